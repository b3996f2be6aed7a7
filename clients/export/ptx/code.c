#include "clients/export/ptx/code.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "core/base/geometry.h"
#include "core/base/random.h"
#include "proto/codec/text.h"

enum { MAX_SPELLING = 8, CYRILLIC_A = 0x430 };

/* Of a small letter with no accent, or of what a simple reader would take for syntax. NULL if there is none.
 */
static const char *spelling_of(uint32_t character)
{
    static const char *const cyrillic[] = {"a",  "b",  "v",  "g",    "d", "e", "zh", "z", "i",  "y", "k",
                                           "l",  "m",  "n",  "o",    "p", "r", "s",  "t", "u",  "f", "kh",
                                           "ts", "ch", "sh", "shch", "'", "y", "'",  "e", "yu", "ya"};
    static const struct {
        uint32_t character;
        const char *ascii;
    } others[] = {{'"', "'"},  {',', ";"},   {'~', "-"},    {0xdf, "ss"}, {0xe6, "ae"},
                  {0xf8, "o"}, {0x142, "l"}, {0x111, "d"},  {0x131, "i"}, {0x153, "oe"},
                  {0xd7, "x"}, {0xa0, " "},  {0x2013, "-"}, {0x456, "i"}, {0x454, "ye"}};
    if (character - CYRILLIC_A < sizeof cyrillic / sizeof *cyrillic)
        return cyrillic[character - CYRILLIC_A];
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (others[i].character == character)
            return others[i].ascii;
    return NULL;
}

/* Returns what the spelling loses. */
static sl_ptx_loss_t spell(uint32_t character, char out[MAX_SPELLING])
{
    utf8proc_int32_t parts[4];
    const utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts, 4,
                                                           UTF8PROC_DECOMPOSE | UTF8PROC_STRIPMARK, NULL);
    const utf8proc_int32_t base = count == 1 ? parts[0] : (utf8proc_int32_t)character;
    const char *spelling = count == 0 ? "" : spelling_of((uint32_t)utf8proc_tolower(base));
    if (spelling)
        snprintf(out, MAX_SPELLING, "%s", spelling);
    else
        snprintf(out, MAX_SPELLING, "%c", base < ' ' ? ' ' : base < 0x7f ? base : '?');
    if (utf8proc_isupper(base))
        *out = (char)toupper(*out);
    if (!spelling && base >= 0x7f)
        return SL_MAY_LOSE_ANYTHING;
    return (uint32_t)*out == character ? SL_MAY_LOSE_NOTHING : SL_MAY_LOSE_ACCENTS;
}

static void end_with(sl_ptx_code_t *self, size_t most, const char *tail)
{
    const size_t kept = SL_MIN(strlen(self->text), most - strlen(tail));
    snprintf(self->text + kept, sizeof self->text - kept, "%s", tail);
}

sl_ptx_code_t sl_ptx_code(const char *name, size_t most, sl_ptx_loss_t allowed)
{
    sl_ptx_code_t self = {""};
    size_t size = 0;
    uint64_t digest = 0;
    bool needs_tag = false;
    while (name && *name) {
        char ascii[MAX_SPELLING];
        const uint32_t character = sl_utf8_next(&name);
        digest = sl_mix(digest + character);
        needs_tag |= spell(character, ascii) > allowed;
        if (size + strlen(ascii) <= most)
            memcpy(self.text + size, ascii, strlen(ascii));
        size += strlen(ascii);
    }
    if (needs_tag || (size > most && allowed != SL_MAY_LOSE_ANYTHING)) {
        char tag[16];
        snprintf(tag, sizeof tag, "~%08X", (unsigned)digest);
        end_with(&self, most, tag);
    }
    return self;
}

void sl_ptx_code_number(sl_ptx_code_t *self, size_t number)
{
    char *tag = self->text + strcspn(self->text, "~"), tail[sizeof self->text + 24];
    snprintf(tail, sizeof tail, "%s~%zu", tag, number);
    *tag = '\0';
    end_with(self, SL_PTX_MAX_CODE, tail);
}

#include "core/base/tuning.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT(type, name, value) .name = (value),
const sl_tuning_t sl_default_tuning = {SL_TUNING_TABLE(DEFAULT)};

bool sl_tuning_set(sl_tuning_t *self, const char *setting)
{
    const char *equals = strchr(setting, '=');
    char *end = NULL;
    double number = equals ? strtod(equals + 1, &end) : 0;
    if (!equals || end == equals + 1 || *end || !(number >= 0 && number <= 1e9))
        return false;
#define SET(type, name, value)                                                                               \
    if (strncmp(setting, #name "=", sizeof #name) == 0) {                                                    \
        self->name = (type)number;                                                                           \
        return true;                                                                                         \
    }
    SL_TUNING_TABLE(SET)
    return false;
}

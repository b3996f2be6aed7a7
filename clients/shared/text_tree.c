#include "clients/shared/text_tree.h"

#include "clients/shared/length_text.h"
#include "proto/cutlist/text/words.h"

enum { INDENT = 2, LINE_WIDTH = 100, MAX_COLUMNS = 16, MAX_SCALAR = 64 };

static bool is_list_of_texts(const sl_node_t *node)
{
    const msgpack_object_array list = node->value.via.array;
    for (size_t i = 0; node->value.type == MSGPACK_OBJECT_ARRAY && i < list.size; i++)
        if (list.ptr[i].type != MSGPACK_OBJECT_STR)
            return false;
    return node->value.type == MSGPACK_OBJECT_ARRAY && list.size > 0;
}

/* For a cell of a table: as many as fit, and then how many more there are. */
static msgpack_object_str join(msgpack_object_array texts, char room[MAX_SCALAR])
{
    int used = 0;
    for (uint32_t i = 0; i < texts.size; i++) {
        const msgpack_object_str text = texts.ptr[i].via.str;
        const char *joint = i > 0 ? ", " : "";
        if ((size_t)used + text.size > MAX_SCALAR / 2) {
            snprintf(room + used, (size_t)(MAX_SCALAR - used), i > 0 ? " and %u more" : "%u", texts.size - i);
            break;
        }
        used += snprintf(room + used, (size_t)(MAX_SCALAR - used), "%s%.*s", joint, (int)text.size, text.ptr);
    }
    return sl_text_object(room).via.str;
}

static bool has_key(const sl_node_t *node, const char *keys)
{
    return node->key.size > 0 && sl_words_have(keys, node->key.ptr, node->key.size);
}

/* The amounts of an order's row are lengths if it counts a total length or width. */
static bool is_length(const sl_node_t *node)
{
    if (has_key(node, "ordered remade reserved cut left") && node->parent) {
        const sl_node_t counts = sl_node_member(node->parent, "counts");
        if (sl_node_is_text(&counts, "length") || sl_node_is_text(&counts, "width"))
            return true;
    }
    return has_key(node,
                   "length width thickness max_length max_width x y x1 y1 x2 y2 at arbor_at kerf rip_kerf "
                   "cross_kerf defect_margin min_waste min_strip max_strip left right bottom top");
}

/* By the `unit` of the status or plan around it. A scanner's `meta` may hold anything. */
static bool is_in_inches(const sl_node_t *node)
{
    bool is_found = false;
    for (const sl_node_t *outer = node->parent; outer; outer = outer->parent) {
        if (has_key(outer, "meta"))
            return false;
        const sl_node_t unit = sl_node_member(outer, "unit");
        is_found |= sl_node_is_text(&unit, "in");
    }
    return is_found;
}

/* The result may point into the room. */
static msgpack_object_str text_of(const sl_node_t *node, const char *if_none, char room[MAX_SCALAR])
{
    double number;
    if (node->value.type == MSGPACK_OBJECT_STR)
        return node->value.via.str;
    if (node->value.type == MSGPACK_OBJECT_BOOLEAN)
        return sl_text_object(node->value.via.boolean ? "yes" : "no").via.str;
    if (is_list_of_texts(node))
        return join(node->value.via.array, room);
    if (!sl_node_number(node, &number))
        return sl_text_object(if_none).via.str;
    snprintf(room, MAX_SCALAR, "%s",
             sl_number_figure(number, is_length(node) && is_in_inches(node) ? "in" : NULL).text);
    return sl_text_object(room).via.str;
}

static int width_of(msgpack_object_str text)
{
    return sl_text_columns(text.ptr, text.size);
}

static void print_text(int spaces_before, msgpack_object_str text)
{
    printf("%*s", spaces_before, "");
    sl_print_escaped(stdout, text.ptr, text.size);
}

void sl_text_tree_print_scalar(const sl_node_t *node)
{
    print_text(0, text_of(node, "", (char[MAX_SCALAR]){0}));
}

static bool is_map(const sl_node_t *node)
{
    return node->value.type == MSGPACK_OBJECT_MAP;
}

/* A map of scalars, and in a table also of lists of texts. */
static bool is_record(const sl_node_t *node, bool is_in_table)
{
    for (size_t i = 0; i < sl_node_count(node); i++) {
        const sl_node_t child = sl_node_child(node, i);
        if (sl_node_count(&child) > 0 && !(is_in_table && is_list_of_texts(&child)))
            return false;
    }
    return is_map(node);
}

/* Records with the same keys. */
static bool is_table(const sl_node_t *node)
{
    const sl_node_t first = sl_node_child(node, 0);
    for (size_t i = 0; i < sl_node_count(node); i++) {
        const sl_node_t row = sl_node_child(node, i);
        if (!is_record(&row, true) || sl_node_count(&row) != sl_node_count(&first))
            return false;
        for (size_t k = 0; k < sl_node_count(&row); k++)
            if (!msgpack_object_equal(row.value.via.map.ptr[k].key, first.value.via.map.ptr[k].key))
                return false;
    }
    return sl_node_count(&first) < MAX_COLUMNS;
}

static void print_record(const sl_node_t *record, int indent, int column)
{
    for (size_t i = 0; i < sl_node_count(record); i++) {
        const sl_node_t member = sl_node_child(record, i);
        const msgpack_object_str value = text_of(&member, "none", (char[MAX_SCALAR]){0});
        const int width = width_of(member.key) + width_of(value) + (int)sizeof ", ";
        if (i > 0)
            putchar(',');
        if (i > 0 && column + width > LINE_WIDTH) {
            column = indent + INDENT - 1;
            printf("\n%*s", column, "");
        }
        print_text(1, member.key);
        print_text(1, value);
        column += width;
    }
    putchar('\n');
}

/* Row 0 has the headings, and column 0 the keys of a table that is a map. */
static msgpack_object_str cell(const sl_node_t *table, size_t row, size_t column, char room[MAX_SCALAR])
{
    const sl_node_t record = sl_node_child(table, row > 0 ? row - 1 : 0);
    if (column == 0)
        return row > 0 ? record.key : sl_text_object("").via.str;
    const sl_node_t member = sl_node_child(&record, column - 1);
    return row > 0 ? text_of(&member, "-", room) : member.key;
}

static void print_table(const sl_node_t *table, int indent)
{
    const sl_node_t first = sl_node_child(table, 0);
    const size_t rows = sl_node_count(table) + 1, columns = sl_node_count(&first) + 1;
    const size_t leftmost = is_map(table) ? 0 : 1;
    char room[MAX_SCALAR];
    int widths[MAX_COLUMNS] = {0};
    for (size_t row = 0; row < rows; row++)
        for (size_t column = leftmost; column < columns; column++)
            widths[column] = SL_MAX(widths[column], width_of(cell(table, row, column, room)));
    for (size_t row = 0; row < rows; row++) {
        int gap = indent;
        for (size_t column = leftmost; column < columns; column++) {
            const msgpack_object_str text = cell(table, row, column, room);
            print_text(gap, text);
            gap = widths[column] - width_of(text) + 2;
        }
        putchar('\n');
    }
}

static void print_children(const sl_node_t *node, int indent)
{
    for (size_t i = 0; i < sl_node_count(node); i++) {
        const sl_node_t child = sl_node_child(node, i);
        if (indent == 0 && has_key(&child, "unit") && sl_node_is_absent(&child))
            continue; /* scripts read the text of a line that has none */
        print_text(indent, is_map(node) ? child.key : sl_text_object("").via.str);
        putchar(is_map(node) ? ':' : '-');
        if (sl_node_count(&child) == 0) {
            print_text(1, text_of(&child, "none", (char[MAX_SCALAR]){0}));
            putchar('\n');
        } else if (is_record(&child, false)) {
            print_record(&child, indent, indent + width_of(child.key));
        } else {
            putchar('\n');
            (is_table(&child) ? print_table : print_children)(&child, indent + INDENT);
        }
    }
}

void sl_text_tree_print(const sl_node_t *map)
{
    print_children(map, 0);
}

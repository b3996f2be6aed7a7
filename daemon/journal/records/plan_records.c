#include "daemon/journal/records/plan_records.h"

#include <zstd.h>

#include "proto/codec/token.h"

enum {
    LEVEL = 3,
    SMALL = 256,        /* a difference of up to this many bytes is always good enough */
    SHARE_OF_BASE = 16, /* and so is one of a sixteenth of its base list */
    FIRST_FORMAT_WITH_BASES = 3,
};

#define NIL "\xc0"

/* Returns memory that the caller frees, or none after failing the store. */
static sl_bytes_t compress(sl_store_t *store, sl_bytes_t plain, sl_bytes_t base)
{
    ZSTD_CCtx *context = ZSTD_createCCtx();
    size_t size = ZSTD_compressBound(plain.size);
    char *packed = context ? malloc(size) : NULL;
    if (packed) {
        ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, LEVEL);
        ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, true);
        ZSTD_CCtx_refPrefix(context, base.data, base.size);
        size = ZSTD_compress2(context, packed, size, plain.data, plain.size);
    }
    ZSTD_freeCCtx(context);
    if (packed && !ZSTD_isError(size))
        return (sl_bytes_t){packed, size};
    free(packed);
    sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    return (sl_bytes_t){0};
}

/* Returns memory that the caller frees, or none if the bytes are damaged or memory is short. */
static sl_bytes_t decompress(sl_bytes_t packed, sl_bytes_t base)
{
    const unsigned long long size = ZSTD_getFrameContentSize(packed.data, packed.size);
    ZSTD_DCtx *context = size > 0 && size <= INT32_MAX ? ZSTD_createDCtx() : NULL;
    char *plain = context ? malloc(size) : NULL;
    const bool is_whole = plain && !ZSTD_isError(ZSTD_DCtx_refPrefix(context, base.data, base.size)) &&
                          ZSTD_decompressDCtx(context, plain, size, packed.data, packed.size) == size;
    ZSTD_freeDCtx(context);
    if (is_whole)
        return (sl_bytes_t){plain, size};
    free(plain);
    return (sl_bytes_t){0};
}

static void release(sl_bytes_t *bytes)
{
    free((char *)bytes->data);
    *bytes = (sl_bytes_t){0};
}

static void write_replacing(sl_writer_t *out, sl_bytes_t whole, sl_bytes_t part, sl_bytes_t replacement)
{
    const size_t before = (size_t)(part.data - whole.data);
    sl_write_raw(out, whole.data, before);
    sl_write_raw(out, replacement.data, replacement.size);
    sl_write_raw(out, part.data + part.size, whole.size - before - part.size);
}

/* Returns the family's latest base and the difference from it, or 0 if a new base would be better. A damaged
 * base is replaced too, since a failure here would hold up every later plan. */
static int64_t compare_with_base(sl_store_t *store, const char *family, sl_bytes_t pieces,
                                 sl_bytes_t *difference)
{
    sqlite3_stmt *row = sl_store_query(
        store, "SELECT number, body FROM base_lists WHERE cutlist = ? ORDER BY number DESC LIMIT 1",
        SL_VALUES(SL_TEXT(family)));
    if (!sl_store_next(store, row))
        return 0;
    const int64_t number = sqlite3_column_int64(row, 0);
    const sl_bytes_t stored = sl_column_bytes(row, 1);
    sl_bytes_t base = decompress(stored, (sl_bytes_t){0});
    sqlite3_reset(row);
    if (!base.data)
        return 0;
    *difference = compress(store, pieces, base);
    release(&base);
    if (difference->size <= SMALL + stored.size / SHARE_OF_BASE)
        return number;
    release(difference);
    return 0;
}

static void add_pieces(sl_store_t *store, const sl_plan_record_t *plan, sl_bytes_t pieces)
{
    sl_bytes_t difference = {0};
    int64_t base = compare_with_base(store, plan->family, pieces, &difference);
    if (base == 0) {
        sl_bytes_t body = compress(store, pieces, (sl_bytes_t){0});
        base = sl_store_number(store, "INSERT INTO base_lists (cutlist, body) VALUES (?, ?) RETURNING number",
                               SL_VALUES(SL_TEXT(plan->family), SL_BLOB(body)));
        release(&body);
        difference = compress(store, pieces, pieces);
    }
    sl_store_change(store, "INSERT INTO plan_pieces (job, base, body) VALUES (?, ?, ?)",
                    SL_VALUES(SL_INT(plan->job), SL_INT(base), SL_BLOB(difference)));
    release(&difference);
}

void sl_records_add_plan(sl_store_t *store, const sl_plan_record_t *plan)
{
    const sl_bytes_t pieces = plan->family ? sl_token_find(plan->body, "pieces") : (sl_bytes_t){0};
    const bool is_split = pieces.size > SMALL;
    sl_writer_t rest = {0};
    if (is_split)
        write_replacing(&rest, plan->body, pieces, (sl_bytes_t){NIL, 1});
    if (rest.failed)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    sl_store_change(store, "INSERT INTO plans (job, station, seq, planned_ms, body) VALUES (?, ?, ?, ?, ?)",
                    SL_VALUES(SL_INT(plan->job), SL_TEXT(plan->station), SL_INT(plan->seq),
                              SL_INT(plan->planned_ms),
                              SL_BLOB(is_split ? sl_writer_bytes(&rest) : plan->body)));
    sl_writer_reset(&rest);
    if (is_split)
        add_pieces(store, plan, pieces);
}

/* Returns memory that the caller frees, or none if the plan was stored whole. */
static sl_bytes_t read_pieces(sl_store_t *store, int64_t job)
{
    if (sl_store_number(store, "PRAGMA user_version", NULL) < FIRST_FORMAT_WITH_BASES)
        return (sl_bytes_t){0}; /* `sawline replay` reads an older journal as it is */
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT base_lists.body, plan_pieces.body FROM plan_pieces"
                                       " JOIN base_lists ON number = base WHERE job = ?",
                                       SL_VALUES(SL_INT(job)));
    if (!sl_store_next(store, row))
        return (sl_bytes_t){0};
    sl_bytes_t base = decompress(sl_column_bytes(row, 0), (sl_bytes_t){0});
    const sl_bytes_t pieces = decompress(sl_column_bytes(row, 1), base);
    release(&base);
    if (!pieces.data)
        sl_store_fail(store, SQLITE_CORRUPT, "the pieces of a plan are damaged, or memory is short");
    return pieces;
}

static void write_whole(sl_store_t *store, int64_t job, sl_bytes_t body, sl_writer_t *out)
{
    sl_bytes_t pieces = read_pieces(store, job);
    const sl_bytes_t gap = pieces.data ? sl_token_find(body, "pieces") : (sl_bytes_t){0};
    out->failed |= body.size == 0; /* SQLite had no memory for it */
    if (gap.size > 0)
        write_replacing(out, body, gap, pieces);
    else
        sl_write_raw(out, body.data, body.size);
    release(&pieces);
}

bool sl_records_read_plan(sl_store_t *store, int64_t job, sl_writer_t *out)
{
    sqlite3_stmt *row = sl_store_query(store, "SELECT body FROM plans WHERE job = ?", SL_VALUES(SL_INT(job)));
    const bool exists = sl_store_next(store, row);
    if (exists)
        write_whole(store, job, sl_column_bytes(row, 0), out);
    return exists;
}

size_t sl_records_read_plans(sl_store_t *store, const sl_plan_range_t *range, sl_writer_t *out)
{
    sqlite3_stmt *row = sl_store_query(
        store, "SELECT job, body FROM plans WHERE station = ? AND seq > ? ORDER BY seq LIMIT ?",
        SL_VALUES(SL_TEXT(range->station), SL_INT(range->after), SL_INT(range->limit)));
    size_t count = 0;
    for (; sl_store_next(store, row); count++) {
        const size_t size_before = out->buffer.size;
        write_whole(store, sqlite3_column_int64(row, 0), sl_column_bytes(row, 1), out);
        if (count > 0 && out->buffer.size > range->max_bytes) {
            out->buffer.size = size_before;
            break;
        }
    }
    return count;
}

#define NOT_REJECTED "result IS NOT 'rejected'"

sl_job_span_t sl_records_span_not_rejected(sl_store_t *store, int64_t most)
{
    sqlite3_stmt *row =
        sl_store_query(store,
                       "SELECT count(*), min(job), max(job) FROM"
                       " (SELECT job FROM plans WHERE " NOT_REJECTED " ORDER BY job DESC LIMIT ?)",
                       SL_VALUES(SL_INT(most > 0 ? most : -1)));
    if (!sl_store_next(store, row))
        return (sl_job_span_t){0};
    return (sl_job_span_t){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                           sqlite3_column_int64(row, 2)};
}

int64_t sl_records_next_not_rejected(sl_store_t *store, int64_t first, int64_t last)
{
    return sl_store_number(
        store, "SELECT job FROM plans WHERE job BETWEEN ? AND ? AND " NOT_REJECTED " ORDER BY job LIMIT 1",
        SL_VALUES(SL_INT(first), SL_INT(last)));
}

/* Solves small jobs with little work, to try very many mixes of rules. An input is the choices that make one.
 */
#include "tests/fuzz/job_maker.h"
#include "tests/fuzz/support.h"
#include "tests/fuzz/trial.h"

static const run_t runs[] = {{SL_ENGINE_LID, 1}, {SL_ENGINE_AUTO, 10000}, {SL_ENGINE_BTHC, 3000}};

/* A hash picks the few inputs that get every engine, as the fuzzer would favour a choice that did. */
static bool is_thorough(const uint8_t *data, size_t size)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = hash * 31 + data[i];
    return hash % 23 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    made_job_t made;
    make_job((sl_bytes_t){(const char *)data, size}, true, &made);
    if (getenv("SAWLINE_PRINT_JOB")) {
        sl_writer_t job = {0};
        write_job(&made.job, &job);
        print_job(sl_writer_bytes(&job));
        sl_writer_reset(&job);
    }
    if (is_thorough(data, size))
        try_job(&made.job, runs, sizeof runs / sizeof *runs, NULL);
    else
        try_job(&made.job, &runs[1], 1, NULL);
    return 0;
}

/* Solves small jobs with little work, to try very many mixes of rules. An input is the choices that make one.
 */
#include "tests/fuzz/job_maker.h"
#include "tests/fuzz/support.h"
#include "tests/fuzz/trial.h"

static const run_t runs[] = {{SL_ENGINE_LID, 1}, {SL_ENGINE_AUTO, 20000}, {SL_ENGINE_BTHC, 3000}};

/* The job's own hash picks the few that get every engine, as the fuzzer would favour a choice that did. */
static bool is_thorough(sl_bytes_t job)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < job.size; i++)
        hash = hash * 31 + (uint8_t)job.data[i];
    return hash % 7 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sl_writer_t job = {0};
    make_job((sl_bytes_t){(const char *)data, size}, true, &job);
    const sl_bytes_t bytes = sl_writer_bytes(&job);
    if (is_thorough(bytes))
        try_job(bytes, runs, sizeof runs / sizeof *runs, false);
    else
        try_job(bytes, &runs[1], 1, false);
    sl_writer_reset(&job);
    return 0;
}

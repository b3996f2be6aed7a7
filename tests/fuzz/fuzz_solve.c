/* Solves jobs of any size with every engine. An input is a job in JSON, or else the choices that make one. */
#include "proto/codec/json.h"
#include "tests/fuzz/job_maker.h"
#include "tests/fuzz/support.h"
#include "tests/fuzz/trial.h"

/* The last finds the tables that the one before it left, and has the time to prove small boards. */
static const run_t runs[] = {
    {SL_ENGINE_LID, 1}, {SL_ENGINE_BTHC, 200000}, {SL_ENGINE_AUTO, 50000}, {SL_ENGINE_AUTO, 2000000}};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const sl_bytes_t input = {(const char *)data, size};
    sl_writer_t job = {0};
    if (sl_json_to_msgpack(input, &job, &(sl_refusal_t){0}) < 0) {
        made_job_t made;
        make_job(input, false, &made);
        write_job(&made.job, &job);
    }
    if (getenv("SAWLINE_PRINT_JOB"))
        print_job(sl_writer_bytes(&job));
    sl_ticket_t *ticket = decode(sl_writer_bytes(&job));
    if (ticket)
        try_job(&ticket->job, runs, sizeof runs / sizeof *runs, ticket);
    sl_ticket_destroy(&ticket);
    sl_writer_reset(&job);
    return 0;
}

#include "proto/job/saw_check.h"

/* The key of one limit that the stage sets, or NULL. */
static const char *any_limit(const sl_stage_limits_t *limits)
{
    if (limits->min_strip > 0)
        return "min_strip";
    if (limits->max_strip > 0)
        return "max_strip";
    return limits->limits_cuts ? "max_cuts" : NULL;
}

static int check_stage(const sl_saw_t *saw, int index, sl_spelling_t spelling, sl_refusal_t *refusal)
{
    const sl_stage_limits_t *limits = &saw->stages[index];
    const char *key = any_limit(limits);
    if (!key)
        return 0;
    char field[64];
    if (spelling == SL_AS_IN_A_JOB)
        snprintf(field, sizeof field, "saw.stages[%d].%s", index, key);
    else
        snprintf(field, sizeof field, "stages.%d.%s", index + 1, key);

    if (saw->max_stages > 0 && index >= saw->max_stages)
        return SL_REFUSE(refusal, SL_INVALID_JOB, field, "limits stage %d, but max_stages is %d", index + 1,
                         saw->max_stages);
    if (limits->max_strip > 0 && limits->min_strip > limits->max_strip)
        return SL_REFUSE(refusal, SL_INVALID_JOB, field,
                         "must be at most that stage's max_strip, which is %.13g",
                         (double)limits->max_strip / SL_UNIT);
    return 0;
}

int sl_saw_check(const sl_saw_t *saw, sl_spelling_t spelling, sl_refusal_t *refusal)
{
    const bool in_job = spelling == SL_AS_IN_A_JOB;
    if (saw->pocket_count > 0 && saw->first_cut != SL_FIRST_RIP)
        return SL_REFUSE(refusal, SL_INVALID_JOB, in_job ? "saw.arbor" : "arbor", "needs a first_cut of rip");
    if (saw->stage_count > 0 && saw->first_cut == SL_FIRST_ANY)
        return SL_REFUSE(refusal, SL_INVALID_JOB, in_job ? "saw.stages" : "stages",
                         "needs a first_cut of rip or cross");
    int error = 0;
    for (int i = 0; !error && i < saw->stage_count; i++)
        error = check_stage(saw, i, spelling, refusal);
    return error;
}

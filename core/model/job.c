#include "core/model/job.h"

#include <math.h>

static bool fits(const sl_job_t *job, sl_length_t length, sl_length_t width)
{
    return length <= job->board[SL_X] && width <= job->board[SL_Y];
}

static double grid_count(const sl_job_t *job, const sl_length_t size[2])
{
    sl_length_t along = (job->board[SL_X] + job->saw.kerf) / (size[SL_X] + job->saw.kerf);
    sl_length_t across = (job->board[SL_Y] + job->saw.kerf) / (size[SL_Y] + job->saw.kerf);
    return (double)along * (double)across;
}

static double padded_area(const sl_job_t *job, const sl_length_t size[2])
{
    return (double)(size[SL_X] + job->saw.kerf) * (double)(size[SL_Y] + job->saw.kerf);
}

double sl_job_capacity(const sl_job_t *job)
{
    double any_mix = 0;  /* all of the board in the smallest piece */
    double free_mix = 0; /* the same among pieces with no quantity */
    double counted = 0;  /* the pieces that have one */
    double each_alone = 0;
    for (size_t i = 0; i < job->piece_count; i++) {
        const sl_piece_t *piece = &job->pieces[i];
        bool turns = piece->rotate && fits(job, piece->size[SL_Y], piece->size[SL_X]);
        if (piece->quantity == 0 || piece->value <= 0 ||
            !(turns || fits(job, piece->size[SL_X], piece->size[SL_Y])))
            continue;
        double by_area = floor(padded_area(job, job->board) / padded_area(job, piece->size) + 1e-9);
        double copies = fmin(turns ? by_area : grid_count(job, piece->size), (double)piece->quantity);
        any_mix = fmax(any_mix, by_area);
        each_alone += copies;
        if (piece->quantity == SL_NO_LIMIT)
            free_mix = fmax(free_mix, by_area);
        else
            counted += copies;
    }
    return fmin(fmin(any_mix, each_alone), free_mix + counted);
}

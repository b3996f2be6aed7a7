#include "core/model/job.h"

#include <math.h>
#include <string.h>

static bool fits(const sl_job_t *job, sl_length_t length, sl_length_t width)
{
    return length <= job->board[SL_X] && width <= job->board[SL_Y];
}

static sl_length_t padded(const sl_job_t *job, const sl_length_t size[2], sl_axis_t axis)
{
    return size[axis] + sl_saw_kerf(&job->saw, axis);
}

static double grid_count(const sl_job_t *job, const sl_length_t size[2])
{
    sl_length_t along = padded(job, job->board, SL_X) / padded(job, size, SL_X);
    sl_length_t across = padded(job, job->board, SL_Y) / padded(job, size, SL_Y);
    return (double)along * (double)across;
}

static double padded_area(const sl_job_t *job, const sl_length_t size[2])
{
    return (double)padded(job, size, SL_X) * (double)padded(job, size, SL_Y);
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
        if (!sl_piece_is_wanted(piece) || !sl_piece_fits(piece, job->board))
            continue;
        double area = padded_area(job, piece->size);
        if (turns)
            area = fmin(area, padded_area(job, (sl_length_t[]){piece->size[SL_Y], piece->size[SL_X]}));
        double by_area = floor(padded_area(job, job->board) / area + 1e-9);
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

void sl_end_stack(const char *stack, sl_piece_t *pieces, size_t count)
{
    for (size_t i = 0; stack && i < count; i++)
        if (pieces[i].stack && strcmp(pieces[i].stack, stack) == 0)
            pieces[i].quantity = 0;
}

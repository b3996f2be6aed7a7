/* The constants that steer the search. They change how good a plan is, and never whether it is right. They
 * were set by trials on generated boards, and `./run bench --tune NAME=VALUE` tries others. */
#ifndef SL_CORE_BASE_TUNING_H
#define SL_CORE_BASE_TUNING_H

#include <stdbool.h>

/* clang-format off */
#define SL_TUNING_TABLE(X) \
    X(double, table_share, 0.4) /* of the time, for building tables */ \
    X(double, quantity_bound_table_share, 0.12) /* the same where a quantity can run out */ \
    X(double, strict_table_share, 0.04) /* under strict rules, where they give little but a bound */ \
    X(double, clear_board_table_share, 0.9) /* and on a board with no defects */ \
    X(int, quick_proof, 1000000) /* work of a proof that is tried before all else */ \
    X(double, proof_share, 0.6) /* of the time left, for a proof */ \
    X(double, before_proof_share, 0.1) /* for finding a good plan before it */ \
    X(double, unstaged_share, 0.6) /* for ignoring a limit of over six stages */ \
    X(int, first_plan_lines, 14) /* on each axis of the first pass */ \
    X(int, first_pass_lines, 15) /* the same as the local search starts */ \
    X(int, last_pass_lines, 36) /* and once it has run for long */ \
    X(int, patience, 8) /* steps without a gain before a climb ends */ \
    X(int, quantity_bound_patience, 150) /* more, since a refill often loses */ \
    X(double, descent_odds, 0.6) /* of refilling a still smaller part */ \
    X(double, quantity_bound_descent_odds, 0.8) \
    X(double, mating_odds, 0.4) /* of crossing a plan with an earlier one */ \
    X(int, repair_lines, 10) /* in a pass over what a sold-out piece left */ \
    X(double, priced_odds, 0.5) /* of a refill at prices of its own */ \
    X(double, by_area_odds, 0.2) /* of those prices being areas */ \
    X(double, grids_odds, 0.25) /* of grids, if a piece is in no table */ \
    X(double, max_noise, 0.05) /* in those prices */ \
    X(double, max_size_bonus, 2) /* for large pieces, in those prices */ \
    X(double, edge_odds, 0.35) /* of a new line being a defect's edge */ \
    X(double, strip_odds, 0.9) /* of any other ending a good strip */ \
    X(double, panel_size_odds, 0.35) /* of a strip having a present panel's size */ \
    X(double, few_pieces_odds, 0.8) /* or else a few pieces' size */ \
    X(double, one_more_odds, 0.3) /* of one more piece among those few */ \
    X(double, strip_edges_odds, 0.6) /* of lines for the last stage's strips */ \
    X(double, parting_odds, 0.3) /* of keeping the cuts in a clear panel */ \
    X(double, thinned_parting_odds, 0.5) /* the same with a thinned table */ \
    X(int, strip_tries, 7) /* of which the densest strip is taken */ \
    X(int, window_tries, 200) /* to find a gap among many defects */ \
    X(int, min_new_lines, 9) /* on each axis of a pass */ \
    X(double, quantity_bound_proof_share, 0.3) /* of the time left, for a proof under quantities */ \
    X(double, trial_share, 0.1) /* for the local search to show what it can do */ \
    X(double, clear_trial_part, 0.2) /* of that, on a clear board */ \
    X(int, few_defects, 6) /* that count as clear there, under strict rules and quantities */ \
    X(double, entering_share, 0.75) /* at most, for setting up beams and their first passes */ \
    X(double, qualifying_share, 0.15) /* for the beams to show what they can do */ \
    X(double, clear_beam_share, 0.5) /* of the rest, for beams on a clear board */ \
    X(double, leading_beam_share, 0.8) /* with defects, if they did better */ \
    X(double, trailing_beam_share, 0.15) /* or worse */ \
    X(double, beam_handicap, 0.003) /* by which they may trail and still lead */ \
    X(double, second_round_share, 0.3) /* of the beams' time */ \
    X(double, team_round_share, 0.15) /* the same where other threads try other runners */ \
    X(double, most_growth, 40) /* of a beam from one pass to the next */ \
    X(double, width_surplus, 1.2) /* since a pass can narrow, but not widen */ \
    X(double, buckets_per_piece, 2) /* that a pass is expected to place */ \
    X(double, ordinary_from, 1.35) /* boards; see prices.h */ \
    X(double, ordinary_spread, 0.4) /* of that, among runners */ \
    X(double, corner_toll, 0.95) /* on dense pieces, in a corner search */ \
    X(double, staircase_toll, 0.6) /* and in a staircase */ \
    X(double, scarcity_toll, 0.02) /* on pieces whose copies cover little wood */ \
    X(double, scarce_share, 0.03) /* of the board, at which that toll is halved */ \
    X(double, refining_share, 0.1) /* at most, of the time for entering, for refining their prices */ \
    X(double, refining_side, 0.2) /* of the tables for that, over those of the runner */ \
    X(int, refining_rounds, 24) \
    X(double, refining_step, 0.9) /* of the gap between bound and plan, in the first round */ \
    X(double, refining_decay, 0.9) /* of that step, from round to round */ \
    X(double, refining_momentum, 0.5) /* share of the last direction in the next */ \
    X(int, most_corner_defects, 16) /* on a board for the corner search */ \
    X(double, defect_hope, 0.2) /* share of a defect's estimated loss that is waived */ \
    X(double, lasting_loss, 0.9) /* share of that loss that is expected of a child */ \
    X(double, defect_polish_share, 0.7) /* of the last part of the time, among defects */ \
    X(double, toll_spread, 0.15) /* among runners */ \
    X(double, corner_table_share, 0.2) /* of the time, for their tables */ \
    X(double, team_table_share, 0.38) /* the same for each of several threads */ \
    X(double, bonus_from, 0.4) /* share of its tolls that a young node is credited with */ \
    X(double, bonus_to, 0.9) /* and a finished one */ \
    X(int, block_rounds, 3) /* of joining blocks in pairs */ \
    X(int, blocks_per_round, 70) \
    X(double, block_part_cost, 0.005) /* taken off a block's merit for each piece */ \
    X(double, row_gap_share, 1) /* of a useless gap at a row's end that counts as lost */ \
    X(double, stack_gap_share, 0.7) /* the same under stacks */ \
    X(double, rare_size_share, 0.1) /* of the shapes, that may then fit such a gap */ \
    X(int, polish_width, 6) /* of a beam that refills a part, on average */ \
    X(double, polish_slack, 0.1) /* in average pieces, by which a polished layout may be worse, on average */ \
    X(double, polish_noise, 0.1) /* at most, in the prices of a refill */ \
    X(double, polish_scarcity_toll, 0.2) /* at most, on its small pieces */ \
    X(int, least_reopened, 3) /* pieces in a strip that is entered */ \
    X(double, enter_odds, 0.4) /* of reopening only within one strip */ \
    X(double, feed_share, 0.15) /* of the time for entering, for each runner to choose a feed */ \
    X(double, strips_share, 0.85) /* at most, for the program over strips */ \
    X(double, strips_guess_share, 0.3) /* of that, where it cannot be exact */ \
    X(double, strips_aside_share, 0.03) /* or where more stages would do much better */ \
    X(double, oversold_discount, 0.85) /* on a piece that it wanted too often */ \
    X(double, stretch_share, 0.03) /* for growing variable pieces at the end */ \
    X(double, rank_share, 0.55) /* of the time left, for each rank but the last */ \
    X(double, last_rank_share, 0.12) /* of all the time, below which the remaining ranks go as one */ \
    X(double, shortening_step, 0.4) /* of the way to a length that was too short */ \
    X(double, shortening_share, 0.25) /* of the time left, for each length */
/* clang-format on */

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, and its order is by topic */
typedef struct {
#define SL_DECLARE(type, name, value) type name;
    SL_TUNING_TABLE(SL_DECLARE)
#undef SL_DECLARE
} sl_tuning_t;

extern const sl_tuning_t sl_default_tuning;

/* Takes NAME=VALUE. Returns false if there is no such constant, or the value is not a number from 0 to 10^9.
 */
bool sl_tuning_set(sl_tuning_t *self, const char *setting);

#endif

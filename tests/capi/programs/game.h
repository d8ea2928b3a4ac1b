// From state 0, each step wins (state 1) with a probability in [1/8, 3/8], loses (state 2) with 1/2, and
// otherwise stays. So the chance of winning is from 1/5 to 3/7, and the game lasts from 8/7 to 8/5 steps.
#include "check.h"

enum { STATES = 3 };
static const uint8_t PLAYING[STATES] = {1, 0, 0}, WON[STATES] = {0, 1, 0}, OVER[STATES] = {0, 1, 1};

static inline cb_matrix dense(const double *values) {
    return (cb_matrix){.size = sizeof(cb_matrix), .layout = CB_DENSE_ROWS, .states = STATES, .entries = 9,
                       .values = values};
}

// Reward 0 is a stake of 3 a round, and reward 1 a prize of 8 for the winning move.
static inline cb_model *new_game(void) {
    const double least[9] = {0.125, 0.125, 0.5}, greatest[9] = {0.375, 0.375, 0.5}, stakes[] = {3, 0, 0}, prizes[9] = {0, 8};
    const cb_matrix lower = dense(least), upper = dense(greatest), prize = dense(prizes);
    cb_model *model;
    CHECK_OK(cb_model_new(&lower, &upper, NULL, &model));
    CHECK_OK(cb_model_set_label(model, "won", WON, STATES));
    cb_reward reward = {.size = sizeof reward, .name = "stake", .states = STATES, .state_lower = stakes};
    CHECK_OK(cb_model_add_reward(model, &reward));
    reward = (cb_reward){.size = sizeof reward, .name = "prize", .transition_lower = &prize};
    CHECK_OK(cb_model_add_reward(model, &reward));
    return model;
}

static inline cb_measure measure_of(uint32_t kind, const uint8_t *target) {
    return (cb_measure){.size = sizeof(cb_measure), .kind = kind, .states = STATES, .target = target};
}

// Both extremes from state 0 are enclosed, and the range runs from one to the other.
static inline void check_range(const cb_result *result, double least, double greatest) {
    double lower[STATES], upper[STATES], low, high;
    CHECK_OK(cb_result_at(result, 0, &low, &high));
    CHECK_OK(cb_result_get_extreme(result, CB_MIN, lower, upper, STATES));
    CHECK_ENCLOSES(lower[0], upper[0], least);
    CHECK(low == lower[0]);
    CHECK_OK(cb_result_get_extreme(result, CB_MAX, lower, upper, STATES));
    CHECK_ENCLOSES(lower[0], upper[0], greatest);
    CHECK(high == upper[0]);
}

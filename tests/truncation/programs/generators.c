// Generators, tails and exit rates through the C ABI.
#include "check.h"

// An M/M/1 queue of mean length 1. Its second number is 1 in states that only `hidden_states` lists.
typedef struct {
    int32_t fail_at, lose_at, listed, shares;
} queue;

static int32_t successors(void *user_data, const int32_t *state, size_t length, cb_successors *out) {
    const queue *self = user_data;
    CHECK(length == 2);
    CHECK_OK(cb_successors_add(out, (int32_t[]){state[0] + 1, 0}, 2, state[0] < 40 ? 1 : 0));
    CHECK_OK(cb_successors_add(out, (int32_t[]){state[0] - 1, 0}, 2, state[0] > 0 ? 2 : 0));
    if (state[0] == self->lose_at) {
        CHECK_FAILS(cb_successors_add(out, NULL, 2, 1), CB_ERROR_ARGUMENT, "`target` is null");
    }
    return state[0] == self->fail_at ? CB_FAIL : CB_CONTINUE;
}

static int32_t level(void *user_data, const int32_t *state, size_t length, size_t *out) {
    (void)user_data, (void)length;
    *out = (size_t)state[0];
    return CB_CONTINUE;
}

static int32_t reward(void *user_data, const int32_t *state, size_t length, double *out) {
    (void)user_data, (void)length;
    *out = state[0];
    return CB_CONTINUE;
}

static int32_t hidden_states(void *user_data, size_t at, cb_state_list *states) {
    ((queue *)user_data)->listed++;
    CHECK_OK(cb_state_list_add(states, (int32_t[]){(int32_t)at, 1}, 2));
    return CB_CONTINUE;
}

static int32_t entry_share(void *user_data, const int32_t *state, size_t length, double *lower, double *upper) {
    ((queue *)user_data)->shares++;
    CHECK(length == 2 && *lower == 0 && *upper == 1);
    *lower = *upper = state[1] == 0;
    return CB_CONTINUE;
}

static const int32_t EMPTY[] = {0, 0};
static const double LENGTH[] = {0, 1}, UP[] = {1};

static cb_generator generator_of(queue *self) {
    return (cb_generator){.size = sizeof(cb_generator), .user_data = self, .initial = EMPTY,
                          .initial_length = 2, .successors = successors, .level = level, .reward = reward};
}

static cb_band stated_band(double down) {
    return (cb_band){.size = sizeof(cb_band), .kind = CB_BAND_STATED, .first_level = 1, .down = down,
                     .up = UP, .up_length = 1, .least = LENGTH, .least_length = 2,
                     .greatest = LENGTH, .greatest_length = 2};
}

static cb_tail *tail_of(cb_band band) {
    cb_tail *tail;
    CHECK_OK(cb_tail_new(&tail));
    CHECK_OK(cb_tail_add_band(tail, &band));
    return tail;
}

// Bounds the mean length, and sets a bit in `kinds` for each kind of assumption.
static cb_long_run_info solve(cb_generator generator, cb_tail *tail, const cb_goal *goal, unsigned *kinds) {
    cb_long_run *result;
    cb_long_run_info info = {.size = sizeof info};
    cb_assumption assumption = {.size = sizeof assumption};
    CHECK_OK(cb_bound_long_run(&generator, tail, goal, NULL, &result));
    cb_tail_free(tail);
    CHECK_OK(cb_long_run_get_info(result, &info));
    CHECK(info.lower <= 1 - 41 / (pow(2, 41) - 1) && 1 - 41 / (pow(2, 41) - 1) <= info.upper);
    *kinds = 0;
    for (size_t index = 0; index < info.assumptions; index++) {
        CHECK_OK(cb_long_run_get_assumption(result, index, &assumption));
        CHECK(assumption.first_level <= assumption.last_level && strncmp(assumption.text, "level", 5) == 0);
        *kinds |= 1u << assumption.kind;
    }
    CHECK_FAILS(cb_long_run_get_assumption(result, info.assumptions, &assumption), CB_ERROR_ARGUMENT, "among");
    cb_long_run_free(result);
    return info;
}

static void goals_and_bands(void) {
    queue self = {-1, -1, 0, 0};
    cb_generator generator = generator_of(&self);
    unsigned kinds;
    cb_long_run_info info = solve(generator, tail_of(stated_band(2)), NULL, &kinds);
    CHECK(info.outcome == CB_CONVERGED && info.upper - info.lower <= 1e-6 && info.states < 30);
    CHECK(kinds == (1u << CB_ASSUMES_RATES | 1u << CB_ASSUMES_REWARDS | 1u << CB_ASSUMES_LEVEL_STRUCTURE |
                    1u << CB_ASSUMES_ENTRY_STATES));

    cb_goal goal = {.size = sizeof goal, .relative_width = 1e-8};
    cb_band enumerated = {.size = sizeof enumerated, .kind = CB_BAND_ENUMERATED};
    info = solve(generator, tail_of(enumerated), &goal, &kinds);
    CHECK(info.upper - info.lower <= 1e-8 && info.states < 41 && info.explored == 41 && kinds == 0);

    cb_tail *tail = tail_of(stated_band(1));
    CHECK_OK(cb_tail_set_last_level(tail, 40));
    CHECK_OK(cb_tail_set_detour(tail, 1));
    generator.hidden_states = hidden_states;
    generator.entry_share = entry_share;
    goal.max_states = 10;
    info = solve(generator, tail, &goal, &kinds);
    CHECK(info.outcome == CB_ITERATION_LIMIT && info.levels == 4 && info.states == 8 && info.explored == 10);
    CHECK(self.listed == 6 && self.shares == 10);
    CHECK((kinds & 1u << CB_ASSUMES_LAST_LEVEL) && (kinds & 1u << CB_ASSUMES_ENTRY_SHARES));
}

static void failures(void) {
    queue self = {3, -1, 0, 0};
    cb_generator generator = generator_of(&self);
    cb_tail *tail = tail_of(stated_band(2)), *unstable = tail_of(stated_band(1)), *rosy = tail_of(stated_band(3));
    cb_long_run *result = NULL;
    CHECK_FAILS(cb_bound_long_run(&generator, tail, NULL, NULL, &result), CB_ERROR_CALLBACK, "-1 for [3, 0]");
    self = (queue){-1, 3, 0, 0};
    CHECK_FAILS(cb_bound_long_run(&generator, tail, NULL, NULL, &result), CB_ERROR_ARGUMENT, "`target` is null");
    CHECK_FAILS(cb_bound_long_run(&generator, unstable, NULL, NULL, &result), CB_ERROR_MODEL, "stable");
    CHECK_FAILS(cb_bound_long_run(&generator, rosy, NULL, NULL, &result), CB_ERROR_MODEL, "state [1, 0]");
    CHECK_FAILS(cb_bound_long_run(&generator, NULL, NULL, NULL, &result), CB_ERROR_ARGUMENT, "`tail` is null");
    generator.reward = NULL;
    CHECK_FAILS(cb_bound_long_run(&generator, tail, NULL, NULL, &result), CB_ERROR_ARGUMENT, "`reward` is null");
    CHECK(result == NULL);

    cb_band band = stated_band(2);
    band.kind = CB_BAND_LIKE_LEVEL;
    CHECK_FAILS(cb_tail_add_band(tail, &band), CB_ERROR_ARGUMENT, "takes no `down`");
    band.kind = 0;
    CHECK_FAILS(cb_tail_add_band(tail, &band), CB_ERROR_ARGUMENT, "`kind`");
    CHECK_FAILS(cb_state_list_add(NULL, EMPTY, 2), CB_ERROR_ARGUMENT, "`states` is null");
    cb_tail_free(tail), cb_tail_free(unstable), cb_tail_free(rosy);
}

// Two phases of rate 1 in a row: the rate is 1/2 from the first and 1 from the second.
static void exit_rates(void) {
    const double rates[] = {0, 1, 0, 0, 0, 1, 0, 0, 0};
    const uint8_t inside[] = {1, 1, 0}, target[] = {0, 0, 1};
    cb_matrix matrix = {.size = sizeof matrix, .layout = CB_DENSE_ROWS, .states = 3, .entries = 9, .values = rates};
    cb_model_options ctmc = {.size = sizeof ctmc, .chain_type = CB_CTMC};
    cb_subset subset = {.size = sizeof subset, .states = 3, .inside = inside, .target = target};
    cb_model *model;
    CHECK_OK(cb_model_new(&matrix, NULL, &ctmc, &model));
    for (uint32_t method = CB_EXIT_SHARP; method <= CB_EXIT_CARRASCO; method++) {
        double lower, upper;
        uint32_t outcome;
        CHECK_OK(cb_bound_exit_rate(model, &subset, method, NULL, &lower, &upper, &outcome));
        CHECK(outcome == CB_CONVERGED && 0.499999 <= lower && lower <= 0.5);
        CHECK(method == CB_EXIT_CARRASCO ? isinf(upper) != 0 : 1 <= upper && upper <= 1.000002);
    }
    CHECK_FAILS(cb_bound_exit_rate(model, &subset, 9, NULL, NULL, NULL, NULL), CB_ERROR_ARGUMENT, "`method`");
    subset.jumps = model;
    CHECK_FAILS(cb_bound_exit_rate(model, &subset, 0, NULL, NULL, NULL, NULL), CB_ERROR_ARGUMENT, "DTMC");
    cb_model_free(model);
}

int main(void) {
    goals_and_bands();
    failures();
    exit_rates();
    return 0;
}

// Every typed measure, the extreme chain, and reading a model back.
#include "game.h"

static void check_measure(const cb_model *model, cb_measure measure, double least, double greatest) {
    cb_result *result;
    CHECK_OK(cb_bound(model, &measure, NULL, &result));
    check_range(result, least, greatest);
    cb_result_info info = {.size = sizeof info};
    CHECK_OK(cb_result_get_info(result, &info));
    CHECK(info.outcome == CB_CONVERGED && info.optimum == CB_RANGE && info.states == STATES && *info.method);
    cb_result_free(result);
}

static void every_kind(const cb_model *model) {
    check_measure(model, measure_of(CB_NEXT, WON), 0.125, 0.375);
    check_measure(model, measure_of(CB_UNTIL, WON), 0.2, 3.0 / 7);
    check_measure(model, measure_of(CB_LONG_RUN_SHARE, WON), 0.2, 3.0 / 7);
    check_measure(model, measure_of(CB_TIME_UNTIL, OVER), 8.0 / 7, 1.6);
    check_measure(model, measure_of(CB_REWARD_UNTIL, OVER), 24.0 / 7, 4.8);
    check_measure(model, measure_of(CB_LONG_RUN_REWARD, NULL), 0, 0);

    cb_measure measure = measure_of(CB_TIMED_UNTIL, WON);
    measure.safe = PLAYING;
    measure.start = measure.time = 2;
    check_measure(model, measure, 0.125 * 0.125, 0.375 * 0.375);

    measure = measure_of(CB_GLOBALLY, NULL);
    measure.safe = (const uint8_t[]){1, 1, 0};
    check_measure(model, measure, 0.2, 3.0 / 7);
    measure.kind = CB_TIMED_GLOBALLY;
    measure.time = 1;
    check_measure(model, measure, 0.5, 0.5);

    measure = measure_of(CB_INSTANTANEOUS_REWARD, NULL);
    measure.time = 1;
    check_measure(model, measure, 0.375, 1.125);
    measure.kind = CB_CUMULATIVE_REWARD;
    measure.reward = 1;
    check_measure(model, measure, 1, 3);
}

static void the_extreme_chain_outlives_its_model_and_attains_the_bound(void) {
    cb_model *model = new_game(), *chain;
    cb_measure measure = measure_of(CB_UNTIL, WON);
    measure.optimum = CB_MAX;
    const cb_options options = {.size = sizeof options, .witness = 1};
    cb_result *result;
    CHECK_OK(cb_bound(model, &measure, &options, &result));
    cb_model_free(model);
    CHECK_FAILS(cb_result_witness(result, CB_MIN, &chain), CB_ERROR_ARGUMENT, "other extreme");
    CHECK_OK(cb_result_witness(result, CB_MAX, &chain));
    cb_result_free(result);
    check_measure(chain, measure_of(CB_UNTIL, WON), 3.0 / 7, 3.0 / 7);
    cb_model_free(chain);
}

static void contents(const cb_model *model) {
    cb_model_info info = {.size = sizeof info};
    CHECK_OK(cb_model_get_info(model, &info));
    CHECK(info.transitions == 3 && info.stored_transitions == 5 && info.labels == 2 && info.rewards == 2);
    char name[8];
    CHECK(cb_model_get_label_name(model, 1, name, sizeof name, NULL) == CB_OK && !strcmp(name, "won"));
    CHECK(cb_model_get_reward_name(model, 1, name, sizeof name, NULL) == CB_OK && !strcmp(name, "prize"));
    uint8_t states[STATES];
    CHECK(cb_model_get_label(model, "init", states, STATES) == CB_OK && !memcmp(states, PLAYING, STATES));
    double values[5];
    CHECK(cb_model_get_state_rewards(model, 0, values, NULL, 5) == CB_OK && values[0] == 3 && values[1] == 0);
    CHECK(cb_model_get_transition_rewards(model, 1, NULL, values, 5) == CB_OK && values[0] == 0 && values[1] == 8);
}

static void other_kinds_of_chain(void) {
    const double values[9] = {0, 0.25, 0.5};
    const cb_matrix matrix = dense(values);
    cb_model *model;
    cb_model_options options = {.size = sizeof options, .chain_type = CB_CTMC};
    CHECK_OK(cb_model_new(&matrix, NULL, &options, &model));
    check_measure(model, measure_of(CB_TIME_UNTIL, OVER), 4.0 / 3, 4.0 / 3);
    cb_model_free(model);

    options = (cb_model_options){.size = sizeof options, .lower_only = 1};
    CHECK_OK(cb_model_new(&matrix, NULL, &options, &model));
    check_measure(model, measure_of(CB_NEXT, WON), 0.25, 0.5);
    // The rows of zeros are free, so a lost game may still be won.
    check_measure(model, measure_of(CB_UNTIL, WON), 0.25, 1);
    cb_model_free(model);
}

int main(void) {
    cb_model *model = new_game();
    every_kind(model);
    contents(model);
    cb_model_free(model);
    the_extreme_chain_outlives_its_model_and_attains_the_bound();
    other_kinds_of_chain();
    return 0;
}

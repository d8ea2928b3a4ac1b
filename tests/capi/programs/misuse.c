// Null pointers, wrong sizes, bad enumerations, short buffers, and structs of other versions.
#include "game.h"

#define CHECK_REFUSED(call, words) CHECK_FAILS(call, CB_ERROR_ARGUMENT, words)

static void null_pointers(cb_model *model, const cb_result *result) {
    const cb_measure measure = measure_of(CB_UNTIL, WON), aimless = measure_of(CB_UNTIL, NULL);
    cb_result *made = NULL;
    cb_model *other = NULL;
    cb_model_info info = {.size = sizeof info};
    CHECK_REFUSED(cb_bound(NULL, &measure, NULL, &made), "`model` is null");
    CHECK_REFUSED(cb_bound(model, NULL, NULL, &made), "`measure` is null");
    CHECK_REFUSED(cb_bound(model, &measure, NULL, NULL), "`result` is null");
    CHECK_REFUSED(cb_bound(model, &aimless, NULL, &made), "needs `target`");
    CHECK_REFUSED(cb_check(model, NULL, NULL, NULL, &made), "`property` is null");
    CHECK_REFUSED(cb_check_listed(model, NULL, 0, NULL, NULL, &made), "`properties` is null");
    CHECK_REFUSED(cb_model_new(NULL, NULL, NULL, &other), "`lower` is null");
    CHECK_REFUSED(cb_model_set_label(NULL, "a", WON, STATES), "`model` is null");
    CHECK_REFUSED(cb_model_set_label(model, NULL, WON, STATES), "`name` is null");
    CHECK_REFUSED(cb_model_set_label(model, "a", NULL, STATES), "`states` is null");
    CHECK_REFUSED(cb_model_add_reward(model, NULL), "`reward` is null");
    CHECK_REFUSED(cb_model_get_info(NULL, &info), "`model` is null");
    CHECK_REFUSED(cb_model_get_info(model, NULL), "`info` is null");
    CHECK_REFUSED(cb_result_at(NULL, 0, NULL, NULL), "`result` is null");
    CHECK_REFUSED(cb_result_witness(result, CB_MIN, NULL), "`model` is null");
    CHECK(made == NULL && other == NULL);
    cb_model_free(NULL);
    cb_result_free(NULL);
    cb_properties_free(NULL);
}

#define CHECK_BOUND_REFUSED(change, words)                                                                   \
    do {                                                                                                     \
        cb_measure measure = measure_of(CB_TIMED_UNTIL, WON);                                                \
        cb_options options = {.size = sizeof options};                                                       \
        change;                                                                                              \
        cb_result *result = NULL;                                                                            \
        CHECK_REFUSED(cb_bound(model, &measure, &options, &result), words);                                  \
        CHECK(result == NULL);                                                                               \
    } while (0)

static void bad_fields(const cb_model *model) {
    CHECK_BOUND_REFUSED(measure.size = 0, "sizeof");
    CHECK_BOUND_REFUSED(options.size = 13, "sizeof");
    CHECK_BOUND_REFUSED(options.size = SIZE_MAX - 7, "sizeof");
    CHECK_BOUND_REFUSED(measure.kind = 0, "`kind`");
    CHECK_BOUND_REFUSED(measure.kind = UINT32_MAX, "`kind`");
    CHECK_BOUND_REFUSED(measure.optimum = 3, "`optimum`");
    CHECK_BOUND_REFUSED(measure.states = 2, "2 states");
    CHECK_BOUND_REFUSED(measure.states = SIZE_MAX, "cannot hold");
    CHECK_BOUND_REFUSED(measure.time = 0.5, "whole number");
    CHECK_BOUND_REFUSED(measure.time = NAN, "span of time");
    CHECK_BOUND_REFUSED(measure.start = 1, "span of time");
    CHECK_BOUND_REFUSED((measure.kind = CB_UNTIL, measure.time = 5), "takes no `time`");
    CHECK_BOUND_REFUSED((measure.kind = CB_NEXT, measure.safe = WON), "takes no `safe`");
    CHECK_BOUND_REFUSED((measure.kind = CB_REWARD_UNTIL, measure.reward = 2), "no reward structure 2");
    CHECK_BOUND_REFUSED(options.precision = -1, "precision");
    CHECK_BOUND_REFUSED(options.precision = NAN, "precision");
    CHECK_BOUND_REFUSED(options.time_limit = -1, "time_limit");
    CHECK_BOUND_REFUSED((options.focus = WON, options.focus_length = 2), "2 states");
}

static void a_refused_change_leaves_the_model_as_it_was(cb_model *model) {
    const double values[9] = {0, 0, 0, 1};
    const cb_matrix absent = dense(values);
    cb_reward reward = {.size = sizeof reward, .states = 2, .state_lower = values};
    CHECK_REFUSED(cb_model_add_reward(model, &reward), "2 values for 3 states");
    reward = (cb_reward){.size = sizeof reward, .states = STATES, .state_upper = values};
    CHECK_REFUSED(cb_model_add_reward(model, &reward), "needs `state_lower`");
    reward = (cb_reward){.size = sizeof reward, .transition_lower = &absent};
    CHECK_FAILS(cb_model_add_reward(model, &reward), CB_ERROR_MODEL, "no such transition");
    CHECK_REFUSED(cb_model_set_label(model, "short", WON, 2), "2 states");
    cb_model_info info = {.size = sizeof info};
    CHECK(cb_model_get_info(model, &info) == CB_OK && info.labels == 2 && info.rewards == 2);
    const cb_model_options options = {.size = sizeof options, .chain_type = 3};
    CHECK_REFUSED(cb_model_new(&absent, NULL, &options, &model), "`chain_type`");
}

static void short_buffers(const cb_model *model, const cb_result *result) {
    double lower[STATES] = {-1, -1, -1};
    char name[3] = "ab";
    size_t size = 0;
    CHECK_REFUSED(cb_result_get_bounds(result, lower, NULL, 2), "room for 2");
    CHECK_REFUSED(cb_result_at(result, STATES, lower, NULL), "state 3");
    CHECK_REFUSED(cb_result_get_extreme(result, CB_RANGE, lower, NULL, STATES), "CB_MIN or CB_MAX");
    CHECK_REFUSED(cb_model_get_transitions(model, NULL, NULL, lower, NULL, STATES), "room for 3");
    CHECK_REFUSED(cb_model_get_label_name(model, 1, name, sizeof name, &size), "room for 3");
    CHECK_REFUSED(cb_format_interval(0, 1, 9, name, sizeof name, &size), "room for 3");
    CHECK(lower[0] == -1 && !strcmp(name, "ab") && size == 0);
    CHECK(cb_model_get_label_name(model, 1, NULL, 0, &size) == CB_OK && size == 4);
    CHECK(cb_result_get_bounds(result, lower, NULL, STATES) == CB_OK && lower[1] == 1 && lower[2] == 0);
}

// They are on the heap, where valgrind sees a byte too many being read or written.
static void structs_of_other_versions(const cb_model *model) {
    const cb_measure measure = measure_of(CB_UNTIL, WON);
    cb_result *result;
    struct older_options { size_t size; double precision; } *older = malloc(sizeof *older);
    *older = (struct older_options){sizeof *older, -1};
    CHECK_REFUSED(cb_bound(model, &measure, (void *)older, &result), "precision");
    older->precision = 1e-9;
    CHECK_OK(cb_bound(model, &measure, (void *)older, &result));
    check_range(result, 0.2, 3.0 / 7);
    free(older);

    struct older_info { size_t size; uint32_t outcome, optimum; } *info = calloc(1, sizeof *info);
    info->size = sizeof *info;
    CHECK(cb_result_get_info(result, (void *)info) == CB_OK && info->outcome == CB_CONVERGED && info->size == sizeof *info);
    free(info);
    struct { cb_result_info known; uint64_t added; } longer = {.known.size = sizeof longer, .added = 7};
    CHECK(cb_result_get_info(result, &longer.known) == CB_OK && longer.known.states == STATES && longer.added == 0);
    cb_result_free(result);

    struct { cb_options known; uint64_t added; } newer = {.known.size = sizeof newer};
    CHECK_OK(cb_bound(model, &measure, &newer.known, &result));
    cb_result_free(result);
    newer.added = 1;
    CHECK_FAILS(cb_bound(model, &measure, &newer.known, &result), CB_ERROR_UNSUPPORTED, "does not know");
}

int main(void) {
    CHECK(!strcmp(cb_last_error(), ""));
    cb_model *model = new_game();
    const cb_measure measure = measure_of(CB_UNTIL, WON);
    cb_result *result;
    CHECK_OK(cb_bound(model, &measure, NULL, &result));
    null_pointers(model, result);
    bad_fields(model);
    a_refused_change_leaves_the_model_as_it_was(model);
    short_buffers(model, result);
    structs_of_other_versions(model);
    cb_result_free(result);
    cb_model_free(model);
    return 0;
}

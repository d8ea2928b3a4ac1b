// Every classical call, on the second example of Ait-Salaht, Fourneau and Pekergin and on a two-state chain.
#include "check.h"

#define CHECK_NEAR(found, known) CHECK(fabs((found) - (known)) < 5e-5)

static cb_model *dense(size_t states, const double *values, uint32_t lower_only) {
    cb_matrix matrix = {.size = sizeof matrix, .layout = CB_DENSE_ROWS, .states = states,
                        .entries = states * states, .values = values};
    cb_model_options options = {.size = sizeof options, .lower_only = lower_only};
    cb_model *model = NULL;
    CHECK_OK(cb_model_new(&matrix, NULL, &options, &model));
    return model;
}

// Checks the bounds at one state, and frees the result.
static void check_result(cb_result *result, size_t state, double least, double greatest, uint32_t outcome) {
    double lower, upper;
    cb_result_info info = {.size = sizeof info};
    CHECK_OK(cb_result_at(result, state, &lower, &upper));
    CHECK_OK(cb_result_get_info(result, &info));
    CHECK_NEAR(lower, least);
    CHECK_NEAR(upper, greatest);
    CHECK(info.outcome == outcome);
    cb_result_free(result);
}

static void mean_time_to_failure(void) {
    const double values[] = {1,   0,  0,  0,  0,  0,  0,  1,  0,  0,  0,  0,  .3, .1, .2, .1, .1, .2,
                             .2,  .3, .2, .1, 0,  .1, .25, .2, .1, .2, .2, 0,  .1, 0,  .2, .1, .2, .1};
    const uint8_t down[] = {1, 1, 0, 0, 0, 0};
    const double initial[] = {0, 0, 0, 0, 0.75, 0};
    cb_model *model = dense(6, values, 1);
    cb_measure mttf = {.size = sizeof mttf, .kind = CB_TIME_UNTIL, .states = 6, .target = down};
    cb_options three_steps = {.size = sizeof three_steps, .max_iterations = 3};
    cb_result *result = NULL;
    CHECK_OK(cb_bound_polyhedral(model, &mttf, NULL, &result));
    check_result(result, 4, 2.007217, 2.503852, CB_CONVERGED);
    CHECK_OK(cb_bound_nabla(model, &mttf, &three_steps, &result));
    check_result(result, 4, 1.84689, 7.85707, CB_ITERATION_LIMIT);
    CHECK_OK(cb_forward_distribution(model, initial, 6, 1, NULL, &result));
    check_result(result, 0, 0.1875, 0.475, CB_CONVERGED);
    CHECK_OK(cb_forward_absorption(model, initial, 6, 1, NULL, &result));
    check_result(result, 0, 0.1875, 0.85, CB_CONVERGED);
    CHECK_FAILS(cb_forward_absorption(model, NULL, 6, 1, NULL, &result), CB_ERROR_ARGUMENT, "`initial` is null");
    CHECK_FAILS(cb_stationary_nabla(model, NULL, NULL, &result), CB_ERROR_UNSUPPORTED, "polyhedral");

    cb_nabla *iteration = NULL;
    CHECK_OK(cb_nabla_new(model, &mttf, 4, NULL, &iteration));
    cb_model_free(model);
    cb_nabla_info info = {.size = sizeof info};
    do {
        uint32_t outcome;
        CHECK_OK(cb_nabla_advance(iteration, 1, NULL, &outcome));
        CHECK_OK(cb_nabla_get_info(iteration, &info));
        CHECK(outcome == CB_CONVERGED && info.lower < 2.007217 && 2.503852 < info.upper);
    } while (info.steps < 84);
    CHECK_NEAR(info.upper, 2.504328);
    double lower[5], upper[5];
    CHECK(info.states == 5);
    CHECK_FAILS(cb_nabla_get_envelope(iteration, lower, upper, 4), CB_ERROR_ARGUMENT, "room");
    CHECK_OK(cb_nabla_get_envelope(iteration, lower, upper, 5));
    CHECK_NEAR(2 / upper[0] - 2, info.lower);
    cb_nabla_free(iteration);
}

// State 0 is left with a chance from 1/4 to 1/2, and state 1 with 1/2.
static void long_run(void) {
    const double values[] = {0.5, 0.25, 0.5, 0.5}, a[] = {0.5, 0.25}, b[] = {0.25, 0}, rates[] = {3, 5};
    cb_model *model = dense(2, values, 1);
    cb_nabla_start start = {.size = sizeof start, .states = 2, .a = a, .b = b};
    cb_result *result = NULL;
    CHECK_OK(cb_stationary(model, NULL, &result));
    check_result(result, 0, 0.5, 2.0 / 3, CB_CONVERGED);
    CHECK_OK(cb_stationary_polyhedral(model, NULL, &result));
    check_result(result, 0, 0.5, 2.0 / 3, CB_CONVERGED);
    CHECK_OK(cb_stationary_nabla(model, &start, NULL, &result));
    check_result(result, 0, 0.5, 2.0 / 3, CB_CONVERGED);

    const uint8_t first[] = {1, 0}, both[] = {1, 1};
    cb_reward reward = {.size = sizeof reward, .states = 2, .state_lower = rates};
    CHECK_OK(cb_model_add_reward(model, &reward));
    double lower, upper;
    uint32_t outcome;
    CHECK_OK(cb_conditional_reward(model, first, 2, 0, CB_CONDITIONAL_CLASSICAL, NULL, &lower, &upper, &outcome));
    CHECK_ENCLOSES(lower, upper, 3.0);
    CHECK_OK(cb_conditional_reward(model, both, 2, 0, CB_CONDITIONAL_SHARP, NULL, &lower, &upper, &outcome));
    CHECK(outcome == CB_CONVERGED);
    CHECK_NEAR(lower, 11.0 / 3);
    CHECK_NEAR(upper, 4);
    CHECK_FAILS(cb_conditional_reward(model, both, 2, 0, CB_CONDITIONAL_CLASSICAL, NULL, &lower, &upper, &outcome),
                CB_ERROR_UNSUPPORTED, "Lemma 2.4");
    CHECK(cb_last_error_state() == 1);
    cb_model_free(model);
}

int main(void) {
    mean_time_to_failure();
    long_run();
    return 0;
}

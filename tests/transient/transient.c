// Curves, distributions and Mercier's method on one unit that fails at rate 1 and is repaired at rate 3.
#include "check.h"

static const uint8_t DOWN[] = {0, 1};

static double unavailability(double time) { return -expm1(-4 * time) / 4; }

static void curve(const cb_model *model) {
    cb_measure measure = {.size = sizeof measure, .kind = CB_TIMED_UNTIL, .states = 2, .target = DOWN};
    const double times[] = {0, 0.5, 2}, backwards[] = {2, 1};
    double lower[3], upper[3];
    uint32_t outcome = 0;
    CHECK_OK(cb_curve(model, &measure, times, 3, NULL, lower, upper, &outcome));
    CHECK(outcome == CB_CONVERGED);
    for (int i = 0; i < 3; i++) CHECK_ENCLOSES(lower[i], upper[i], -expm1(-times[i]));

    measure.start = measure.time = 1;
    CHECK_OK(cb_curve(model, &measure, times, 3, NULL, lower, upper, &outcome));
    for (int i = 0; i < 3; i++) CHECK_ENCLOSES(lower[i], upper[i], unavailability(times[i]));
    CHECK_FAILS(cb_curve(model, &measure, backwards, 2, NULL, lower, upper, &outcome), CB_ERROR_ARGUMENT, "ascend");
    CHECK_FAILS(cb_curve(model, &measure, times, 3, NULL, lower, upper, NULL), CB_ERROR_ARGUMENT, "outcome");
}

static void distribution(const cb_model *model) {
    const double up[] = {1, 0}, too_little[] = {0.5, 0};
    double lower[2], upper[2];
    cb_result *result = NULL;
    CHECK_OK(cb_transient_distribution(model, up, 2, 0.5, NULL, &result));
    CHECK_OK(cb_result_get_bounds(result, lower, upper, 2));
    CHECK_ENCLOSES(lower[0], upper[0], 1 - unavailability(0.5));
    CHECK_ENCLOSES(lower[1], upper[1], unavailability(0.5));
    cb_result_free(result);
    CHECK_FAILS(cb_transient_distribution(model, too_little, 2, 1, NULL, &result), CB_ERROR_ARGUMENT, "sum");
}

static void geometric(const cb_model *model) {
    const cb_measure measure = {
        .size = sizeof measure, .kind = CB_TIMED_UNTIL, .states = 2, .target = DOWN, .start = 1, .time = 1};
    cb_result *result = NULL;
    double lower, upper;
    CHECK_OK(cb_bound_geometric(model, &measure, 10000, NULL, &result));
    CHECK_OK(cb_result_at(result, 0, &lower, &upper));
    CHECK(lower < unavailability(1) && unavailability(1) < upper && upper - lower < 1e-3);
    cb_result_free(result);
    CHECK_FAILS(cb_bound_geometric(model, &measure, 0, NULL, &result), CB_ERROR_ARGUMENT, "steps");
}

static void mean_time_down(const cb_model *model) {
    const double down[] = {0, 1};
    const cb_renewal renewal = {.size = sizeof renewal, .states = 2, .rate = down, .time = 2, .steps = 10000, .points = 2};
    double lower[4], upper[4], estimate[4];
    uint32_t outcome = 0;
    CHECK_OK(cb_renewal_bounds(model, &renewal, NULL, lower, upper, 4, &outcome));
    CHECK_OK(cb_renewal_approximate(model, &renewal, CB_UPPER_GEOMETRIC, NULL, estimate, 4));
    CHECK(outcome == CB_CONVERGED);
    for (int point = 0; point < 2; point++) {
        const double time = point + 1, truth = (time - unavailability(time)) / 4;
        CHECK(lower[2 * point] < truth && truth < upper[2 * point] && upper[2 * point] - lower[2 * point] < 1e-3);
        CHECK(fabs(estimate[2 * point] - truth) < 1e-3);
    }
    CHECK_FAILS(cb_renewal_bounds(model, &renewal, NULL, lower, upper, 3, &outcome), CB_ERROR_ARGUMENT, "room");
    CHECK_FAILS(cb_renewal_approximate(model, &renewal, 0, NULL, estimate, 4), CB_ERROR_ARGUMENT, "scheme");
}

int main(void) {
    const double rates[] = {0, 1, 3, 0};
    const cb_matrix matrix = {.size = sizeof matrix, .layout = CB_DENSE_ROWS, .states = 2, .entries = 4, .values = rates};
    const cb_model_options continuous = {.size = sizeof continuous, .chain_type = CB_CTMC};
    cb_model *model = NULL;
    CHECK_OK(cb_model_new(&matrix, NULL, &continuous, &model));
    curve(model);
    distribution(model);
    geometric(model);
    mean_time_down(model);
    cb_model_free(model);
    return 0;
}

// Lumping from C: a description by callbacks, a model with a partition, and a partial order.
#include "check.h"

// Machines that fail at the rate 0.01 to 0.02 in all and are repaired at the rate 1, by how many are broken.
// A failure is split into `causes` events, of which no single one is certain.
enum { MACHINES = 3, BLOCKS = MACHINES + 1, FAILURE = 7 };
typedef struct {
    size_t causes, fails_at;
} workshop;

static int32_t list_events(void *data, size_t broken, cb_event *events, size_t capacity, size_t *count) {
    const workshop *shop = data;
    if (broken == shop->fails_at) return CB_FAIL;
    size_t failures = broken < MACHINES ? shop->causes : 0;
    *count = failures + (broken > 0);
    if (*count > capacity) return CB_CONTINUE;
    for (size_t cause = 0; cause < failures; cause++) events[cause] = (cb_event){broken + 1, broken + 1, 0, 0.02, FAILURE};
    if (broken > 0) events[failures] = (cb_event){broken - 1, broken - 1, 1, 1, 0};
    return CB_CONTINUE;
}

static int32_t joint_rate(void *data, size_t broken, const cb_event *group, size_t count, double *lower, double *upper) {
    const workshop *shop = data;
    size_t failures = 0;
    for (size_t index = 0; index < count; index++) failures += group[index].tag == FAILURE;
    CHECK(broken < MACHINES && *lower == 0 && isinf(*upper));
    if (failures == shop->causes) {
        *lower = (double)(count - failures) + 0.01;
        *upper = (double)(count - failures) + 0.02;
    }
    return CB_CONTINUE;
}

// The long-run share of time in which all are broken.
static double all_broken(double load) { return pow(load, MACHINES) * (1 - load) / (1 - pow(load, BLOCKS)); }

static void check_ends(const cb_lumping *lumping, const cb_measure *measure, double least, double most) {
    cb_result *result = NULL;
    double lower, upper;
    CHECK_OK(cb_lumping_bound(lumping, measure, NULL, &result));
    CHECK_OK(cb_result_at(result, 0, &lower, &upper));
    CHECK_ENCLOSES(lower, least, least);
    CHECK_ENCLOSES(most, upper, most);
    cb_result_free(result);
}

static void from_events(void) {
    workshop shop = {.causes = 100, .fails_at = BLOCKS};
    cb_event_model description = {.size = sizeof description, .chain_type = CB_CTMC, .macro_states = BLOCKS,
                                  .events = list_events, .joint_rate = joint_rate, .user_data = &shop};
    const uint8_t down[BLOCKS] = {0, 0, 0, 1};
    const double loss[BLOCKS] = {0, 0, 0, 5};
    cb_measure share = {.size = sizeof share, .kind = CB_LONG_RUN_SHARE, .states = BLOCKS, .target = down};
    cb_measure cost = {.size = sizeof cost, .kind = CB_LONG_RUN_REWARD};
    cb_reward reward = {.size = sizeof reward, .states = BLOCKS, .state_lower = loss};
    const uint32_t methods[] = {CB_LUMPING_INTERVAL, CB_LUMPING_LL1, CB_LUMPING_LL2};
    cb_lumping *lumping = NULL;
    for (size_t index = 0; index < 3; index++) {
        CHECK_OK(cb_lumping_from_events(&description, NULL, 0, methods[index], NULL, &lumping));
        check_ends(lumping, &share, all_broken(0.01), all_broken(0.02));
        CHECK_OK(cb_lumping_add_reward(lumping, &reward));
        check_ends(lumping, &cost, 5 * all_broken(0.01), 5 * all_broken(0.02));
        cb_lumping_free(lumping);
    }

    const int64_t keys[BLOCKS] = {-1, 4, 4, 9};
    cb_model *chain = NULL;
    cb_model_info info = {.size = sizeof info};
    description.joint_rate = NULL;
    CHECK_OK(cb_lumping_from_events(&description, keys, BLOCKS, CB_LUMPING_LL, NULL, &lumping));
    CHECK_FAILS(cb_lumping_chain(lumping, 0, NULL, &chain), CB_ERROR_ARGUMENT, "which");
    CHECK_OK(cb_lumping_chain(lumping, CB_UPPER_CHAIN, NULL, &chain));
    cb_lumping_free(lumping);
    CHECK_OK(cb_model_get_info(chain, &info));
    CHECK(info.states == 3 && info.chain_type == CB_CTMC && !info.interval);
    cb_model_free(chain);

    lumping = NULL;
    CHECK_FAILS(cb_lumping_from_events(&description, keys, 3, 0, NULL, &lumping), CB_ERROR_ARGUMENT, "3 states");
    CHECK_FAILS(cb_lumping_from_events(&description, NULL, 0, 9, NULL, &lumping), CB_ERROR_ARGUMENT, "method");
    shop.fails_at = 2;
    CHECK_FAILS(cb_lumping_from_events(&description, NULL, 0, 0, NULL, &lumping), CB_ERROR_CALLBACK, "events");
    CHECK(cb_last_error_state() == 2);
    description.events = NULL;
    CHECK_FAILS(cb_lumping_from_events(&description, NULL, 0, 0, NULL, &lumping), CB_ERROR_ARGUMENT, "null");
    CHECK(lumping == NULL);
}

static void from_a_model(void) {
    const double rows[3][3] = {{0.5, 0.25, 0.25}, {0.25, 0.25, 0.5}, {0.25, 0.25, 0.5}};
    cb_matrix matrix = {.size = sizeof matrix, .layout = CB_DENSE_ROWS, .states = 3, .entries = 9, .values = rows[0]};
    const size_t lesser[] = {0, 1}, greater[] = {1, 2};
    const int64_t keys[] = {0, 0, 1};
    const uint8_t top[] = {0, 0, 1};
    cb_measure share = {.size = sizeof share, .kind = CB_LONG_RUN_SHARE, .states = 3, .target = top};
    cb_model *model = NULL;
    cb_partial_order *order = NULL;
    cb_lumping *lumpings[3] = {NULL};
    CHECK_OK(cb_model_new(&matrix, NULL, NULL, &model));
    CHECK_OK(cb_partial_order_new(3, lesser, greater, 2, &order));

    int64_t first, second;
    uint32_t is_below;
    CHECK_OK(cb_partial_order_monotonicity_fault(order, model, NULL, &first, &second));
    CHECK(first == -1 && second == -1);
    CHECK_OK(cb_partial_order_comparison_fault(order, model, model, NULL, &first));
    CHECK(first == -1);
    CHECK_OK(cb_partial_order_distribution_is_below(order, rows[0], rows[1], 3, NULL, &is_below));
    CHECK(is_below == 1);
    CHECK_OK(cb_partial_order_distribution_is_below(order, rows[1], rows[0], 3, NULL, &is_below));
    CHECK(is_below == 0);

    CHECK_OK(cb_lumping_from_model(model, keys, 3, CB_LUMPING_INTERVAL, NULL, &lumpings[0]));
    CHECK_OK(cb_lumping_from_model(model, keys, 3, CB_LUMPING_LL2, NULL, &lumpings[1]));
    CHECK_OK(cb_lumping_from_monotone_model(model, keys, 3, order, NULL, &lumpings[2]));
    cb_model_free(model);
    cb_partial_order_free(order);
    for (size_t index = 0; index < 3; index++) {
        check_ends(lumpings[index], &share, 1.0 / 3, 0.5);
        cb_lumping_free(lumpings[index]);
    }
}

int main(void) {
    from_events();
    from_a_model();
    return 0;
}

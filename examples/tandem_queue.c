// The mean number of customers in an infinite M/E2/1 -> ./E2/1 tandem, as in tandem_queue.rs.
//
//   cargo build --release
//   cc -Iinclude examples/tandem_queue.c target/release/libchainbounds.a -lm -pthread -o tandem_queue
#include <chainbounds.h>
#include <stdio.h>
#include <stdlib.h>

// A state is the length and the service phase of the first queue, then those of the second.
enum { FIRST, FIRST_PHASE, SECOND, SECOND_PHASE, LENGTH };

typedef struct {
    double arrival, service_phase;
} tandem;

static int32_t successors(void *user_data, const int32_t *state, size_t length, cb_successors *out) {
    const tandem *rates = user_data;
    int32_t first = state[FIRST], p = state[FIRST_PHASE], second = state[SECOND], q = state[SECOND_PHASE];
    cb_successors_add(out, (int32_t[]){first + 1, p, second, q}, length, rates->arrival);
    if (first > 0) {
        cb_successors_add(out, (int32_t[]){first - p, 1 - p, second + p, q}, length, rates->service_phase);
    }
    if (second > 0) {
        cb_successors_add(out, (int32_t[]){first, p, second - q, 1 - q}, length, rates->service_phase);
    }
    return CB_CONTINUE;
}

static int32_t level(void *user_data, const int32_t *state, size_t length, size_t *out) {
    (void)user_data, (void)length;
    *out = (size_t)(state[FIRST] + state[SECOND]);
    return CB_CONTINUE;
}

static int32_t reward(void *user_data, const int32_t *state, size_t length, double *out) {
    (void)user_data, (void)length;
    *out = state[FIRST] + state[SECOND];
    return CB_CONTINUE;
}

static void check(cb_status status) {
    if (status != CB_OK) {
        fprintf(stderr, "%s\n", cb_last_error());
        exit(EXIT_FAILURE);
    }
}

static void report(const cb_generator *generator, const cb_tail *tail, double width) {
    cb_goal goal = {.size = sizeof goal, .width = width};
    cb_long_run *mean;
    check(cb_bound_long_run(generator, tail, &goal, NULL, &mean));

    cb_long_run_info info = {.size = sizeof info};
    char bounds[64];
    check(cb_long_run_get_info(mean, &info));
    check(cb_format_interval(info.lower, info.upper, 12, bounds, sizeof bounds, NULL));
    printf("mean length %s from %zu states, assuming\n", bounds, info.states);
    for (size_t index = 0; index < info.assumptions; index++) {
        cb_assumption assumption = {.size = sizeof assumption};
        check(cb_long_run_get_assumption(mean, index, &assumption));
        printf("  %s\n", assumption.text);
    }
    cb_long_run_free(mean);
}

int main(void) {
    tandem rates = {.arrival = 0.18, .service_phase = 1};
    const int32_t empty[LENGTH] = {0};
    cb_generator generator = {.size = sizeof generator, .user_data = &rates,
                              .initial = empty, .initial_length = LENGTH,
                              .successors = successors, .level = level, .reward = reward};

    // On any level the next departure is at most four phases away, as it is on level 1.
    const double customers[] = {0, 1};
    cb_band band = {.size = sizeof band, .kind = CB_BAND_LIKE_LEVEL, .first_level = 1, .like_level = 1,
                    .least = customers, .least_length = 2, .greatest = customers, .greatest_length = 2};
    cb_tail *tail;
    check(cb_tail_new(&tail));
    check(cb_tail_add_band(tail, &band));
    report(&generator, tail, 0.02);
    report(&generator, tail, 1e-9);
    cb_tail_free(tail);
    return EXIT_SUCCESS;
}

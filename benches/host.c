// Two measurements that need native code.
//
//   host small           builds and bounds a chain of 100 states through the C ABI
//   host read BYTES N    reads a buffer of that size with N threads, as fast as a plain loop can
#define _POSIX_C_SOURCE 200809L
#include <chainbounds.h>
#include <dirent.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STATES = 100, EDGES = 4, REPEATS = 1001, PASSES = 20, MAX_THREADS = 256 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static int32_t count_threads(void *most, const char *phase, uint64_t done, uint64_t total) {
    (void)phase, (void)done, (void)total;
    DIR *tasks = opendir("/proc/self/task");
    int count = -2;
    while (tasks && readdir(tasks)) {
        count++;
    }
    if (tasks) {
        closedir(tasks);
    }
    *(int *)most = count > *(int *)most ? count : *(int *)most;
    return 0;
}

// One component with random edges, each known to 10%; states 0 and 1 absorb.
static int small_chain(void) {
    static int32_t sources[STATES * EDGES], targets[STATES * EDGES];
    static double least[STATES * EDGES], greatest[STATES * EDGES], seconds[REPEATS];
    const uint8_t goal[STATES] = {1};
    size_t entries = 0;
    for (int32_t state = 2; state < STATES; state++) {
        for (int edge = 0; edge < EDGES; edge++, entries++) {
            sources[entries] = state;
            targets[entries] = edge == 0 ? (state + 1) % STATES : rand() % STATES;
            least[entries] = 0.9 / EDGES;
            greatest[entries] = 1.1 / EDGES;
        }
    }
    const cb_matrix lower = {.size = sizeof lower, .layout = CB_TRIPLETS, .states = STATES, .entries = entries,
                             .rows = sources, .row_bits = 32, .columns = targets, .column_bits = 32, .values = least};
    cb_matrix upper = lower;
    upper.values = greatest;
    const cb_measure measure = {.size = sizeof measure, .kind = CB_UNTIL, .states = STATES, .target = goal};
    int threads = 0;
    const cb_options watched = {.size = sizeof watched, .progress = count_threads, .user_data = &threads};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        cb_model *model;
        cb_result *result;
        const double start = now();
        if (cb_model_new(&lower, &upper, NULL, &model) || cb_bound(model, &measure, repeat ? NULL : &watched, &result)) {
            fprintf(stderr, "%s\n", cb_last_error());
            return 1;
        }
        cb_result_free(result);
        cb_model_free(model);
        seconds[repeat] = now() - start;
    }
    count_threads(&threads, "", 0, 0);
    qsort(seconds, REPEATS, sizeof *seconds, ascending);
    printf("%g %d\n", seconds[REPEATS / 2], threads);
    return 0;
}

struct share {
    const uint64_t *words;
    size_t count;
    volatile uint64_t sum;
};

static void *read_share(void *argument) {
    struct share *share = argument;
    for (int pass = 0; pass < PASSES; pass++) {
        uint64_t sum = share->sum;
        for (size_t word = 0; word < share->count; word++) {
            sum += share->words[word];
        }
        share->sum = sum;
    }
    return NULL;
}

// Prints bytes per second, the best of five tries.
static int read_loop(size_t bytes, size_t threads) {
    uint64_t *words = malloc(bytes);
    if (!words || threads < 1 || threads > MAX_THREADS) {
        return 1;
    }
    memset(words, 1, bytes);
    const size_t count = bytes / sizeof *words / threads;
    double best = 0;
    for (int try = 0; try < 5; try++) {
        pthread_t readers[MAX_THREADS];
        struct share shares[MAX_THREADS];
        const double start = now();
        for (size_t at = 0; at < threads; at++) {
            shares[at] = (struct share){words + at * count, count, 0};
            if (pthread_create(&readers[at], NULL, read_share, &shares[at])) {
                return 1;
            }
        }
        for (size_t at = 0; at < threads; at++) {
            pthread_join(readers[at], NULL);
        }
        const double speed = (double)bytes * PASSES / (now() - start);
        best = speed > best ? speed : best;
    }
    printf("%g\n", best);
    free(words);
    return 0;
}

int main(int count, char **arguments) {
    if (count == 4 && strcmp(arguments[1], "read") == 0) {
        return read_loop(strtoull(arguments[2], NULL, 10), strtoull(arguments[3], NULL, 10));
    }
    return count == 2 && strcmp(arguments[1], "small") == 0 ? small_chain() : 2;
}

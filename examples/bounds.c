// Builds an interval chain from arrays and bounds a typed measure; then loads a file and checks a property.
//
//   cargo build --release
//   cc examples/bounds.c -Iinclude -Ltarget/release -lchainbounds -Wl,-rpath,target/release -o target/bounds
//   target/bounds examples/pumps.tra 'T=? [ F "down" ]'
#include <chainbounds.h>
#include <stdio.h>
#include <stdlib.h>

static void require(cb_status status) {
    if (status != CB_OK) {
        fprintf(stderr, "error: %s\n", cb_last_error());
        exit(1);
    }
}

// printf would round the ends to nearest, and the text would no longer be a bound.
static void print_bounds(const char *what, double lower, double upper) {
    char text[64];
    require(cb_format_interval(lower, upper, 9, text, sizeof text, NULL));
    printf("%s: %s\n", what, text);
}

// A message in state 0 is sent again, delivered (state 1) or lost (state 2).
static void bound_a_chain_from_arrays(void) {
    const int32_t offsets[] = {0, 3, 4, 5}, targets[] = {0, 1, 2, 1, 2};
    const double least[] = {0.1, 0.6, 0.01, 1, 1}, greatest[] = {0.3, 0.9, 0.02, 1, 1};
    const cb_matrix lower = {
        .size = sizeof lower,
        .layout = CB_COMPRESSED_ROWS,
        .states = 3,
        .entries = 5,
        .rows = offsets,
        .row_bits = 32,
        .columns = targets,
        .column_bits = 32,
        .values = least,
    };
    cb_matrix upper = lower;
    upper.values = greatest;
    cb_model *model;
    require(cb_model_new(&lower, &upper, NULL, &model));

    const uint8_t lost[] = {0, 0, 1};
    const cb_measure measure = {.size = sizeof measure, .kind = CB_UNTIL, .states = 3, .target = lost};
    const cb_options options = {.size = sizeof options, .precision = 1e-10};
    cb_result *result;
    require(cb_bound(model, &measure, &options, &result));
    double low, high;
    require(cb_result_at(result, 0, &low, &high));
    print_bounds("the probability of losing the message", low, high);
    cb_result_free(result);
    cb_model_free(model);
}

static void check_a_file(const char *path, const char *property) {
    cb_model *model;
    require(cb_model_read(path, NULL, &model));
    cb_result *result;
    require(cb_check(model, property, NULL, NULL, &result));
    cb_answer answer = {.size = sizeof answer};
    require(cb_result_get_answer(result, &answer));
    print_bounds(property, answer.lower, answer.upper);
    if (answer.outcome != CB_CONVERGED) {
        puts("These bounds are valid, but wider than the precision.");
    }
    cb_result_free(result);
    cb_model_free(model);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: %s MODEL PROPERTY\n", argv[0]);
        return 2;
    }
    bound_a_chain_from_arrays();
    check_a_file(argv[1], argv[2]);
    return 0;
}

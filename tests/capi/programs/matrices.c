// One interval chain in the memory layouts of several hosts, and matrices that must be refused.
#include "check.h"

enum { STATES = 3, ENTRIES = 4 };
static const size_t SOURCES[ENTRIES] = {0, 0, 1, 2}, TARGETS[ENTRIES] = {1, 2, 0, 2};
static const double LOWER[ENTRIES] = {0, 0.25, 1, 1}, UPPER[ENTRIES] = {0.75, 1, 1, 1};

static void check_makes_the_chain(cb_matrix lower, cb_matrix upper) {
    cb_model *model = NULL;
    CHECK_OK(cb_model_new(&lower, &upper, NULL, &model));
    cb_model_info info = {.size = sizeof info};
    CHECK_OK(cb_model_get_info(model, &info));
    CHECK(info.chain_type == CB_DTMC && info.interval && !info.lower_only);
    CHECK(info.states == STATES && info.stored_transitions == ENTRIES);
    size_t sources[ENTRIES], targets[ENTRIES];
    double least[ENTRIES], greatest[ENTRIES];
    CHECK_OK(cb_model_get_transitions(model, sources, targets, least, greatest, ENTRIES));
    CHECK(!memcmp(sources, SOURCES, sizeof sources) && !memcmp(targets, TARGETS, sizeof targets));
    CHECK(!memcmp(least, LOWER, sizeof least) && !memcmp(greatest, UPPER, sizeof greatest));
    cb_model_free(model);
}

static cb_matrix with_values(cb_matrix matrix, const double *values) {
    matrix.values = values;
    return matrix;
}

static cb_matrix sparse(uint32_t layout, uint32_t bits, size_t entries, const void *rows, const void *columns,
                        const double *values) {
    return (cb_matrix){.size = sizeof(cb_matrix), .layout = layout, .row_bits = bits, .column_bits = bits,
                       .states = STATES, .entries = entries, .rows = rows, .columns = columns, .values = values};
}

static void interleaved_rows(void) {
    const uint64_t offsets[] = {0, 2, 3, 4};
    const struct { uint64_t column; double lower, upper; int kinds[2]; } entries[] = {
        {1, 0, 0.75, {1, 1}}, {2, 0.25, 1, {1, 1}}, {0, 1, 1, {1, 1}}, {2, 1, 1, {1, 1}}};
    cb_matrix lower = sparse(CB_COMPRESSED_ROWS, 64, 4, offsets, &entries->column, &entries->lower);
    lower.column_stride = lower.value_stride = sizeof *entries;
    check_makes_the_chain(lower, with_values(lower, &entries->upper));
}

static void columns_from_one_with_different_patterns(void) {
    const int64_t lower_offsets[] = {1, 2, 2, 4}, lower_rows[] = {2, 1, 3};
    const int64_t upper_offsets[] = {1, 2, 3, 5}, upper_rows[] = {2, 1, 1, 3};
    const double least[] = {1, 0.25, 1}, greatest[] = {1, 0.75, 1, 1};
    cb_matrix lower = sparse(CB_COMPRESSED_COLUMNS, 64, 3, lower_rows, lower_offsets, least);
    cb_matrix upper = sparse(CB_COMPRESSED_COLUMNS, 64, 4, upper_rows, upper_offsets, greatest);
    lower.base = upper.base = 1;
    check_makes_the_chain(lower, upper);
}

static void unsorted_triplets_with_an_absorbing_state(void) {
    const int32_t rows[] = {1, 0, 0}, columns[] = {0, 2, 1};
    const double least[] = {1, 0.25, 0}, greatest[] = {1, 1, 0.75};
    cb_matrix lower = sparse(CB_TRIPLETS, 32, 3, rows, columns, least);
    check_makes_the_chain(lower, with_values(lower, greatest));
}

static void dense(void) {
    const double by_rows[] = {0, 0, 0.25, 1, 0, 0, 0, 0, 1}, by_columns[] = {0, 1, 0, 0.75, 0, 0, 1, 0, 1};
    check_makes_the_chain(sparse(CB_DENSE_ROWS, 0, 9, NULL, NULL, by_rows),
                          sparse(CB_DENSE_COLUMNS, 0, 9, NULL, NULL, by_columns));
}

#define CHECK_REFUSED(change, status, words)                                                                 \
    do {                                                                                                     \
        cb_matrix matrix = good;                                                                             \
        matrix.change;                                                                                       \
        cb_model *model = NULL;                                                                              \
        CHECK_FAILS(cb_model_new(&matrix, NULL, NULL, &model), status, words);                               \
        CHECK(model == NULL);                                                                                \
    } while (0)

static void refusals(void) {
    const int32_t offsets[] = {0, 2, 3, 4}, columns[] = {1, 2, 0, 2};
    const int32_t descending[] = {0, 3, 2, 4}, negative[] = {1, -1, 0, 2}, beyond[] = {1, 3, 0, 2};
    const double values[] = {0.5, 0.5, 1, 1}, short_row[] = {0.5, 0.5, 0.5, 1}, no_number[] = {NAN, 0.5, 1, 1};
    const cb_matrix good = sparse(CB_COMPRESSED_ROWS, 32, 4, offsets, columns, values);
    CHECK_REFUSED(size = 0, CB_ERROR_ARGUMENT, "sizeof");
    CHECK_REFUSED(layout = 0, CB_ERROR_ARGUMENT, "layout");
    CHECK_REFUSED(layout = CB_DENSE_ROWS, CB_ERROR_ARGUMENT, "squared");
    CHECK_REFUSED(base = 2, CB_ERROR_ARGUMENT, "base");
    CHECK_REFUSED(base = 1, CB_ERROR_ARGUMENT, "from 1 to 5");
    CHECK_REFUSED(row_bits = 4, CB_ERROR_ARGUMENT, "32 or 64");
    CHECK_REFUSED(states = SIZE_MAX, CB_ERROR_ARGUMENT, "states");
    CHECK_REFUSED(entries = 5, CB_ERROR_ARGUMENT, "offsets");
    CHECK_REFUSED(rows = descending, CB_ERROR_ARGUMENT, "ascend");
    CHECK_REFUSED(rows = NULL, CB_ERROR_ARGUMENT, "`lower.rows` is null");
    CHECK_REFUSED(columns = negative, CB_ERROR_ARGUMENT, "`lower.columns[1]` is -1");
    CHECK_REFUSED(columns = beyond, CB_ERROR_ARGUMENT, "`lower.columns[1]` is 3");
    CHECK_REFUSED(values = NULL, CB_ERROR_ARGUMENT, "`lower.values` is null");
    CHECK_REFUSED(value_stride = 1, CB_ERROR_ARGUMENT, "bytes");
    CHECK_REFUSED(value_stride = SIZE_MAX, CB_ERROR_ARGUMENT, "cannot hold");
    CHECK_REFUSED(values = no_number, CB_ERROR_MODEL, "NaN");
    CHECK_REFUSED(values = short_row, CB_ERROR_MODEL, "state 1");
    CHECK(cb_last_error_state() == 1 && cb_last_error_line() == -1);
}

int main(void) {
    CHECK(cb_abi_version() == CB_ABI_VERSION);
    interleaved_rows();
    columns_from_one_with_different_patterns();
    unsorted_triplets_with_an_absorbing_state();
    dense();
    refusals();
    return 0;
}

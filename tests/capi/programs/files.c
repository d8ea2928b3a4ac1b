// Reading and writing files. The argument is an empty folder.
#include "check.h"

static cb_model_info info_of(const cb_model *model) {
    cb_model_info info = {.size = sizeof info};
    CHECK_OK(cb_model_get_info(model, &info));
    return info;
}

static void check_pump(cb_model *model, size_t rewards) {
    cb_model_info info = info_of(model);
    CHECK(info.chain_type == CB_DTMC && info.states == 4 && info.transitions == 7 && info.rewards == rewards);
    uint8_t down[4];
    CHECK_OK(cb_model_get_label(model, "down", down, 4));
    CHECK(!down[0] && !down[1] && !down[2] && down[3]);
    cb_model_free(model);
}

static void write_then_read(const char *folder) {
    cb_model *model, *again;
    char path[4096];
    CHECK_OK(cb_model_read("tests/formats/samples/pump.tra", NULL, &model));
    const char *names[] = {"pump.tra", "pump.drn", "pump.pexp"};
    for (size_t i = 0; i < 3; i++) {
        snprintf(path, sizeof path, "%s/%s", folder, names[i]);
        CHECK_OK(cb_model_write(model, path));
        CHECK_OK(cb_model_read(path, NULL, &again));
        check_pump(again, 1);
    }
    snprintf(path, sizeof path, "%s/absent/pump.drn", folder);
    CHECK_FAILS(cb_model_write(model, path), CB_ERROR_IO, "absent/pump.drn");
    CHECK_FAILS(cb_model_write(model, NULL), CB_ERROR_ARGUMENT, "`path` is null");
    check_pump(model, 1);
}

static void named_files(void) {
    const char text[] = "4 7\n0 0 .9\n0 1 .1\n1 0 .5\n1 2 .25\n1 3 .25\n2 1 1\n3 3 1\n";
    const char *state_rewards[] = {"tests/formats/samples/pump.srew"};
    const char *transition_rewards[] = {"tests/formats/samples/pump.trew"};
    cb_read_options options = {.size = sizeof options,
                               .label_file = "tests/formats/samples/pump.lab",
                               .state_file = "tests/formats/samples/pump.sta",
                               .state_reward_files = state_rewards,
                               .state_reward_file_count = 1,
                               .transition_reward_files = transition_rewards,
                               .transition_reward_file_count = 1};
    cb_model *model;
    CHECK_OK(cb_model_read_bytes(text, strlen(text), &options, &model));
    CHECK(info_of(model).variables == 2);
    check_pump(model, 1);
    options.state_reward_files = NULL;
    CHECK_FAILS(cb_model_read_bytes(text, strlen(text), &options, &model), CB_ERROR_ARGUMENT, "state_reward_files");
}

static void options_and_limits(void) {
    const char text[] = "9 2\n0 1 0.5\n1 0 0.5\n";
    const size_t length = strlen(text);
    cb_model *model = NULL;
    CHECK_FAILS(cb_model_read_bytes(text, length, NULL, &model), CB_ERROR_MODEL, "sum to 0.5");
    CHECK(model == NULL && cb_last_error_line() == 2 && cb_last_error_state() == 0);
    CHECK_FAILS(cb_model_read("absent.drn", NULL, &model), CB_ERROR_IO, "absent.drn");

    const size_t size = sizeof(cb_read_options);
    const cb_read_options accepted[] = {{.size = size, .chain_type = CB_CTMC},
                                        {.size = size, .lower_only = 1},
                                        {.size = size, .row_sum_tolerance = 0.6}};
    for (size_t i = 0; i < 3; i++) {
        CHECK_OK(cb_model_read_bytes(text, length, &accepted[i], &model));
        CHECK((info_of(model).chain_type == CB_CTMC) == (i == 0) && info_of(model).lower_only == (i == 1));
        cb_model_free(model);
    }
    const cb_read_options limited[] = {{.size = size, .max_states = 8},
                                       {.size = size, .max_transitions = 1},
                                       {.size = size, .max_isolated_states = 4},
                                       {.size = size, .max_line_length = 6}};
    for (size_t i = 0; i < 4; i++) {
        CHECK_FAILS(cb_model_read_bytes(text, length, &limited[i], &model), CB_ERROR_LIMIT, "over the limit");
    }
    const cb_read_options one_name = {.size = size, .max_names = 1};
    CHECK_FAILS(cb_model_read("tests/formats/samples/pump.drn", &one_name, &model), CB_ERROR_LIMIT, "labels");
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    write_then_read(argv[1]);
    named_files();
    options_and_limits();
    return 0;
}

// Properties as text, lists of them, verdicts, variables and methods.
#include "game.h"

static cb_answer answer_of(cb_result *result) {
    cb_answer answer = {.size = sizeof answer};
    CHECK_OK(cb_result_get_answer(result, &answer));
    cb_result_free(result);
    return answer;
}

static void single(const cb_model *model) {
    cb_result *result;
    CHECK_OK(cb_check(model, "P>0.3 [ F \"won\" ]", NULL, NULL, &result));
    check_range(result, 0.2, 3.0 / 7);
    uint8_t flags[STATES];
    CHECK_OK(cb_result_get_verdicts(result, flags, STATES));
    CHECK(flags[0] == CB_VERDICT_MIXED && flags[1] == CB_VERDICT_TRUE && flags[2] == CB_VERDICT_FALSE);
    CHECK(cb_result_get_answer_states(result, flags, STATES) == CB_OK && !memcmp(flags, PLAYING, STATES));
    CHECK(answer_of(result).verdict == CB_VERDICT_MIXED);

    CHECK(cb_model_select(model, "!\"init\"", NULL, flags, STATES) == CB_OK && !memcmp(flags, OVER, STATES));
    CHECK_FAILS(cb_check(model, "P=? [ F", NULL, NULL, &result), CB_ERROR_SYNTAX, "column 8");
    CHECK_FAILS(cb_check(model, "S=? [ \"wo\" ]", NULL, NULL, &result), CB_ERROR_ARGUMENT, "\"won\"");
    CHECK_FAILS(cb_check(model, "\"\xff\"", NULL, NULL, &result), CB_ERROR_ARGUMENT, "UTF-8");
}

static void listed(const cb_model *model) {
    const char *text = "const k;\n\"soon\": Pmax=? [ F<=k \"won\" ]\n((true))";
    cb_property_options options = {.size = sizeof options, .constants = "k=1", .max_nesting = 2};
    cb_properties *properties;
    CHECK_FAILS(cb_properties_new(text, &options, &properties), CB_ERROR_LIMIT, "nested");
    CHECK(cb_last_error_line() == 2);
    options.max_nesting = 0;
    CHECK_OK(cb_properties_new(text, &options, &properties));
    size_t count;
    char buffer[32];
    CHECK(cb_properties_count(properties, &count) == CB_OK && count == 2);
    CHECK(cb_properties_get_name(properties, 0, buffer, sizeof buffer, NULL) == CB_OK && !strcmp(buffer, "soon"));
    CHECK(cb_properties_get_text(properties, 1, buffer, sizeof buffer, NULL) == CB_OK && !strcmp(buffer, "((true))"));
    cb_result *result;
    CHECK_FAILS(cb_check_listed(model, properties, 2, NULL, NULL, &result), CB_ERROR_ARGUMENT, "no property 2");
    CHECK_OK(cb_check_listed(model, properties, 0, NULL, NULL, &result));
    const cb_answer answer = answer_of(result);
    CHECK_ENCLOSES(answer.lower, answer.upper, 0.375);
    CHECK(answer.verdict == CB_VERDICT_NONE && answer.outcome == CB_CONVERGED);
    cb_properties_free(properties);
}

static void from_files(void) {
    cb_model *model;
    cb_properties *properties;
    cb_result *result;
    CHECK_OK(cb_model_read("examples/pumps.tra", NULL, &model));
    CHECK_FAILS(cb_properties_read("examples/absent.props", NULL, &properties), CB_ERROR_IO, "absent.props");
    CHECK_OK(cb_properties_read("examples/pumps.props", NULL, &properties));
    CHECK_OK(cb_check_listed(model, properties, 0, NULL, NULL, &result));
    const cb_answer sharp = answer_of(result);

    const int64_t blocks[] = {0, 1, 2, 3};
    cb_method method = {.size = sizeof method, .kind = CB_METHOD_LUMP_INTERVAL, .partition = blocks, .partition_length = 4};
    CHECK_OK(cb_check_listed(model, properties, 0, &method, NULL, &result));
    const cb_answer lumped = answer_of(result);
    CHECK(fabs(lumped.lower / sharp.lower - 1) < 3e-6 && fabs(lumped.upper / sharp.upper - 1) < 3e-6);
    method.partition_length = 3;
    CHECK_FAILS(cb_check_listed(model, properties, 0, &method, NULL, &result), CB_ERROR_ARGUMENT, "partition");
    for (int kind = 0; kind < 2; kind++) {
        const cb_method classical = {.size = sizeof classical, .kind = kind ? CB_METHOD_NABLA : CB_METHOD_POLYHEDRAL};
        CHECK_OK(cb_check(model, "S=? [ \"down\" ]", &classical, NULL, &result));
        // The sharp range is [5.98201802e-9, 5.7781656e-7]; these methods ignore the upper bounds.
        const cb_answer wide = answer_of(result);
        CHECK(5.9e-9 < wide.lower && wide.lower < 5.982e-9 && 5.779e-7 < wide.upper && wide.upper < 0.04);
    }
    method.kind = 99;
    CHECK_FAILS(cb_check_listed(model, properties, 0, &method, NULL, &result), CB_ERROR_ARGUMENT, "kind");

    char name[8];
    int64_t failed[4];
    CHECK(cb_model_get_variable_name(model, 0, name, sizeof name, NULL) == CB_OK && !strcmp(name, "failed"));
    CHECK(cb_model_get_variable(model, 0, failed, 4) == CB_OK && !memcmp(failed, blocks, sizeof failed));
    CHECK_FAILS(cb_model_get_variable(model, 1, failed, 4), CB_ERROR_ARGUMENT, "no variable 1");
    cb_properties_free(properties);
    cb_model_free(model);
}

int main(void) {
    cb_model *model = new_game();
    single(model);
    listed(model);
    cb_model_free(model);
    from_files();
    return 0;
}

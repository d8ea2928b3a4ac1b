// Variables that the host gives, and properties vetted against them.
#include "game.h"

static void add_variables(cb_model *model) {
    const int64_t money[STATES] = {5, 10, -1}, over[STATES] = {0, 1, 1};
    CHECK_OK(cb_model_add_variable(model, "money", money, STATES, 0));
    CHECK_FAILS(cb_model_add_variable(model, "money", over, STATES, 0), CB_ERROR_ARGUMENT, "already");
    CHECK_FAILS(cb_model_add_variable(model, "over", over, STATES - 1, 1), CB_ERROR_ARGUMENT, "2 states");
    CHECK_FAILS(cb_model_add_variable(model, "over", money, STATES, 1), CB_ERROR_ARGUMENT, "0 or 1");
    CHECK_FAILS(cb_model_add_variable(model, "over", NULL, STATES, 1), CB_ERROR_ARGUMENT, "null");
    CHECK_OK(cb_model_add_variable(model, "over", over, STATES, 1));

    int64_t values[STATES];
    uint32_t boolean;
    CHECK(cb_model_get_variable(model, 0, values, STATES) == CB_OK && !memcmp(values, money, sizeof money));
    CHECK(cb_model_get_variable(model, 1, values, STATES) == CB_OK && !memcmp(values, over, sizeof over));
    CHECK(cb_model_variable_is_boolean(model, 0, &boolean) == CB_OK && boolean == 0);
    CHECK(cb_model_variable_is_boolean(model, 1, &boolean) == CB_OK && boolean == 1);
    CHECK_FAILS(cb_model_variable_is_boolean(model, 2, &boolean), CB_ERROR_ARGUMENT, "no variable 2");
}

int main(void) {
    cb_model *model = new_game();
    cb_properties *properties;
    CHECK_OK(cb_properties_new("P=? [ F over & money>5 ]", NULL, &properties));
    CHECK(cb_properties_validate(properties, 0, model) != CB_OK && strstr(cb_last_error(), "over"));
    add_variables(model);
    CHECK_OK(cb_properties_validate(properties, 0, model));
    CHECK_FAILS(cb_properties_validate(properties, 1, model), CB_ERROR_ARGUMENT, "no property 1");

    cb_result *result;
    CHECK_OK(cb_check_listed(model, properties, 0, NULL, NULL, &result));
    check_range(result, 0.2, 3.0 / 7);
    cb_result_free(result);
    cb_properties_free(properties);
    cb_model_free(model);
    return 0;
}

// What the host does around a call: callbacks, threads, and the floating-point mode.
#include "game.h"
#include <fenv.h>
#include <float.h>
#include <pthread.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

typedef struct {
    pthread_t thread;
    int32_t reply;
    int calls;
} listener;

static int32_t on_progress(void *user_data, const char *phase, uint64_t done, uint64_t total) {
    listener *heard = user_data;
    CHECK(pthread_equal(heard->thread, pthread_self()) && *phase && (total == 0 || done <= total));
    heard->calls++;
    return heard->reply;
}

static cb_status check_with(const cb_model *model, listener *heard, cb_answer *answer) {
    const cb_options options = {.size = sizeof options, .progress = on_progress, .user_data = heard};
    cb_result *result = NULL;
    const cb_status status = cb_check(model, "Pmax=? [ F<=1000 \"won\" ]", NULL, &options, &result);
    CHECK((status == CB_OK) == (result != NULL));
    CHECK(result == NULL || cb_result_get_answer(result, answer) == CB_OK);
    cb_result_free(result);
    return status;
}

static void callbacks(const cb_model *model) {
    cb_answer answer = {.size = sizeof answer};
    listener heard = {pthread_self(), CB_CONTINUE, 0};
    CHECK(check_with(model, &heard, &answer) == CB_OK && heard.calls > 0 && answer.outcome == CB_CONVERGED);

    heard = (listener){pthread_self(), CB_STOP, 0};
    CHECK(check_with(model, &heard, &answer) == CB_OK && heard.calls == 1 && answer.outcome == CB_CANCELLED);
    CHECK(0 <= answer.lower && answer.lower < 3.0 / 7 && 3.0 / 7 < answer.upper && answer.upper <= 1);

    heard = (listener){pthread_self(), CB_FAIL, 0};
    CHECK_FAILS(check_with(model, &heard, &answer), CB_ERROR_CALLBACK, "returned -1");
    CHECK(heard.calls == 1);
}

static void *solve_repeatedly(void *model) {
    CHECK(!strcmp(cb_last_error(), ""));
    for (int round = 0; round < 20; round++) {
        cb_answer answer = {.size = sizeof answer};
        listener heard = {pthread_self(), CB_CONTINUE, 0};
        CHECK_OK(check_with(model, &heard, &answer));
        CHECK_ENCLOSES(answer.lower, answer.upper, 3.0 / 7);
        CHECK_FAILS(cb_model_get_info(model, NULL), CB_ERROR_ARGUMENT, "`info` is null");
    }
    return NULL;
}

static void threads_share_a_model_but_not_their_errors(cb_model *model) {
    CHECK_FAILS(cb_model_get_info(NULL, NULL), CB_ERROR_ARGUMENT, "`model` is null");
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, solve_repeatedly, model) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(strstr(cb_last_error(), "`model` is null"));
}

// Valgrind ignores the mode, so this looks at what the arithmetic really does.
static int arithmetic_is_default(void) {
    volatile double one = 1, low = one + DBL_EPSILON / 4, high = one + 0.75 * DBL_EPSILON;
    volatile double least = DBL_MIN, half = least / 2, back = half * 2;
    return low == 1 && high > 1 && back == DBL_MIN;
}

static void check_mode_is_refused(const cb_model *model) {
    if (arithmetic_is_default()) return;
    const cb_measure measure = measure_of(CB_UNTIL, WON);
    const double values[9] = {0};
    const cb_matrix matrix = dense(values);
    cb_result *result;
    cb_model *other;
    CHECK_FAILS(cb_bound(model, &measure, NULL, &result), CB_ERROR_FLOATING_POINT_MODE, "restore");
    CHECK(cb_check(model, "S=? [ \"won\" ]", NULL, NULL, &result) == CB_ERROR_FLOATING_POINT_MODE);
    CHECK(cb_model_new(&matrix, NULL, NULL, &other) == CB_ERROR_FLOATING_POINT_MODE);
    CHECK(!arithmetic_is_default());
}

static int32_t round_upward(void *user_data, const char *phase, uint64_t done, uint64_t total) {
    (void)user_data, (void)phase, (void)done, (void)total;
    fesetround(FE_UPWARD);
    return CB_CONTINUE;
}

static void floating_point_modes(const cb_model *model) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int i = 0; i < 3; i++) {
        CHECK(fesetround(modes[i]) == 0);
        check_mode_is_refused(model);
    }
    fesetround(FE_TONEAREST);
#ifdef __SSE2__
    const unsigned normal = _mm_getcsr(), flush_to_zero = 0x8000, denormals_are_zero = 0x40;
    _mm_setcsr(normal | flush_to_zero);
    check_mode_is_refused(model);
    _mm_setcsr(normal | denormals_are_zero);
    check_mode_is_refused(model);
    _mm_setcsr(normal);
#endif
    const cb_options options = {.size = sizeof options, .progress = round_upward};
    cb_result *result = NULL;
    const cb_status status = cb_check(model, "P=? [ F<=1000 \"won\" ]", NULL, &options, &result);
    CHECK(status == (arithmetic_is_default() ? CB_OK : CB_ERROR_FLOATING_POINT_MODE));
    fesetround(FE_TONEAREST);
    cb_result_free(result);
}

int main(void) {
    cb_model *model = new_game();
    callbacks(model);
    threads_share_a_model_but_not_their_errors(model);
    floating_point_modes(model);
    cb_model_free(model);
    return 0;
}

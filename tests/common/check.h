// Assertions for the C tests. Each failure names its line and ends the program.
#ifndef CHECK_H
#define CHECK_H

#include <chainbounds.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                                     \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, cb_last_error()); \
            exit(1);                                                                                         \
        }                                                                                                    \
    } while (0)

#define CHECK_OK(call) CHECK((call) == CB_OK)

// The call fails with this status, and its message holds these words.
#define CHECK_FAILS(call, status, words) CHECK((call) == (status) && strstr(cb_last_error(), (words)) != NULL)

// The bounds hold `value`, which may be off by rounding, and are within a relative 2e-6 of each other.
#define CHECK_ENCLOSES(lower, upper, value)                                                                  \
    CHECK((lower) <= (value) + 1e-14 * fabs(value) && (value) - 1e-14 * fabs(value) <= (upper) &&            \
          (upper) - (lower) <= 2e-6 * fabs(value))

#endif

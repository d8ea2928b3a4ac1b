// Assertions for the C++ tests.
#include <chainbounds.hpp>
#include <check.h>

using namespace chainbounds;

// The statement throws an Error with this status, whose message holds these words.
#define CHECK_THROWS(statement, expected, words)                                                             \
    do {                                                                                                     \
        bool thrown = false;                                                                                 \
        try {                                                                                                \
            statement;                                                                                       \
        } catch (const Error &error) {                                                                       \
            thrown = error.status() == (expected) && strstr(error.what(), (words)) != nullptr;               \
        }                                                                                                    \
        CHECK(thrown);                                                                                       \
    } while (0)

// The bounds hold the range, whose ends may be off by rounding, and exceed it by a relative `slack` at most.
inline bool spans(Interval bounds, Interval range, double slack = 2e-6) {
    const double below = range.lower - bounds.lower, above = bounds.upper - range.upper;
    const double low = fabs(range.lower), high = fabs(range.upper);
    const bool holds = below >= -1e-14 * low && above >= -1e-14 * high;
    if (holds && below <= slack * low && above <= slack * high) return true;
    fprintf(stderr, "%s does not span %s\n", bounds.to_string().c_str(), range.to_string().c_str());
    return false;
}

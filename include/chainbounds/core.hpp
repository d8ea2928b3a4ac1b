// Errors, intervals, options and the plumbing that every call shares. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_CORE_HPP
#define CHAINBOUNDS_CORE_HPP

#include "../chainbounds.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace chainbounds {

// A call failed. An unfinished solve is no failure: it gives wider bounds and an Outcome.
class Error : public std::runtime_error {
public:
    Error(cb_status status, const std::string &message, std::int64_t line = -1, std::int64_t state = -1)
        : std::runtime_error(message), status_(status), line_(line), state_(state) {}

    // One of the CB_ERROR_ codes.
    cb_status status() const noexcept { return status_; }
    // The line, counted from 1, and the state that the message names.
    std::optional<std::size_t> line() const noexcept { return known(line_); }
    std::optional<std::size_t> state() const noexcept { return known(state_); }

private:
    static std::optional<std::size_t> known(std::int64_t place) noexcept {
        return place < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(place));
    }

    cb_status status_;
    std::int64_t line_, state_;
};

// Throws unless a call of the C ABI succeeded.
inline void throw_if_failed(cb_status status) {
    if (status != CB_OK) throw Error(status, cb_last_error(), cb_last_error_line(), cb_last_error_state());
}

// Of the loaded library.
inline std::string_view version() noexcept { return cb_version(); }
inline std::uint32_t abi_version() noexcept { return cb_abi_version(); }

struct Interval {
    double lower = 0, upper = 0;

    constexpr Interval() = default;
    constexpr Interval(double point) : lower(point), upper(point) {}
    constexpr Interval(double least, double greatest) : lower(least), upper(greatest) {}

    constexpr bool contains(double value) const noexcept { return lower <= value && value <= upper; }

    // Rounds outward, so that the text is still a bound.
    std::string to_string(unsigned digits = 17) const {
        char text[64];
        throw_if_failed(cb_format_interval(lower, upper, digits, text, sizeof text, nullptr));
        return text;
    }
};

// Prints as many significant digits as the stream's precision, rounded outward.
inline std::ostream &operator<<(std::ostream &stream, const Interval &interval) {
    const auto digits = std::clamp<std::streamsize>(stream.precision(), 1, 19);
    return stream << interval.to_string(static_cast<unsigned>(digits));
}

enum class ChainType : std::uint32_t { Dtmc = CB_DTMC, Ctmc = CB_CTMC };

enum class Optimum : std::uint32_t { Range = CB_RANGE, Min = CB_MIN, Max = CB_MAX };

// How a computation ended. The bounds are valid in every case.
enum class Outcome : std::uint32_t {
    Converged = CB_CONVERGED,
    PrecisionLimit = CB_PRECISION_LIMIT,
    IterationLimit = CB_ITERATION_LIMIT,
    TimeLimit = CB_TIME_LIMIT,
    Cancelled = CB_CANCELLED,
};

// Bounds on one quantity or several, and how their computation ended.
template <class Value> struct Proved {
    Value bounds;
    Outcome outcome;
};

// One flag a state: not 0 for members.
using StateSet = std::vector<std::uint8_t>;

inline StateSet state_set(std::size_t states, const std::vector<std::size_t> &members) {
    StateSet flags(states);
    for (const std::size_t member : members) {
        if (member >= states) throw Error(CB_ERROR_ARGUMENT, "there is no state " + std::to_string(member));
        flags[member] = 1;
    }
    return flags;
}

struct Progress {
    // Valid until the callback returns.
    std::string_view phase;
    // `total` is 0 if it is unknown.
    std::uint64_t done, total;
};

// See cb_options.
struct Options {
    double precision = 0;
    double time_limit = 0;
    std::uint64_t max_iterations = 0;
    std::uint32_t threads = 0;
    bool witness = false;
    StateSet focus = {};
    // Returns true to go on, or false to stop with wider bounds.
    std::function<bool(const Progress &)> progress = nullptr;
};

namespace detail {

inline void require(bool condition, const char *message) {
    if (!condition) throw Error(CB_ERROR_ARGUMENT, message);
}

template <class Struct> Struct sized() {
    Struct zeros{};
    zeros.size = sizeof zeros;
    return zeros;
}

template <class Enumeration> constexpr std::uint32_t code(Enumeration value) {
    return static_cast<std::uint32_t>(value);
}

template <class T> const T *or_null(const std::vector<T> &values) {
    return values.empty() ? nullptr : values.data();
}

// C would silently drop what follows a NUL.
inline const char *c_text(const std::string &text) {
    require(text.find('\0') == std::string::npos, "text must not hold a NUL");
    return text.c_str();
}

template <class Raw, void (*free_raw)(Raw *)> class Handle {
public:
    using raw_type = Raw;

    // Takes over a handle of the C ABI.
    explicit Handle(Raw *owned) noexcept : raw_(owned) {}

    // For calls of the C ABI. Null after a move, which every call refuses.
    const Raw *get() const noexcept { return raw_.get(); }
    Raw *get() noexcept { return raw_.get(); }
    Raw *release() noexcept { return raw_.release(); }

private:
    struct Free {
        void operator()(Raw *raw) const noexcept { free_raw(raw); }
    };
    std::unique_ptr<Raw, Free> raw_;
};

// Calls a function whose last parameter receives a new handle.
template <class Owner, class Function, class... Arguments>
Owner make(Function function, Arguments... arguments) {
    typename Owner::raw_type *raw = nullptr;
    throw_if_failed(function(arguments..., &raw));
    return Owner(raw);
}

// Calls a function whose last parameter is a struct to fill in.
template <class Struct, class Function, class... Arguments>
Struct describe(Function function, Arguments... arguments) {
    auto filled = sized<Struct>();
    throw_if_failed(function(arguments..., &filled));
    return filled;
}

// Calls a function that ends with `buffer, capacity, size`.
template <class Function, class... Arguments> std::string copy_text(Function function, Arguments... arguments) {
    std::size_t size = 0;
    throw_if_failed(function(arguments..., nullptr, 0, &size));
    std::string text(size, '\0');
    throw_if_failed(function(arguments..., text.data(), size, nullptr));
    text.pop_back();
    return text;
}

// Calls a function that ends with `values, capacity`.
template <class T, class Function, class... Arguments>
std::vector<T> copy_array(std::size_t count, Function function, Arguments... arguments) {
    std::vector<T> values(count);
    throw_if_failed(function(arguments..., values.data(), count));
    return values;
}

// Intervals as the two arrays of the C ABI.
struct Ends {
    std::vector<double> lower, upper;

    explicit Ends(std::size_t count) : lower(count), upper(count) {}

    std::vector<Interval> intervals() const {
        std::vector<Interval> joined(lower.size());
        for (std::size_t index = 0; index < joined.size(); ++index) joined[index] = {lower[index], upper[index]};
        return joined;
    }
};

// Calls a function that ends with `lower, upper, capacity`.
template <class Function, class... Arguments>
std::vector<Interval> copy_intervals(std::size_t count, Function function, Arguments... arguments) {
    Ends ends(count);
    throw_if_failed(function(arguments..., ends.lower.data(), ends.upper.data(), count));
    return ends.intervals();
}

// One computation. It keeps the exception of a callback, which must not unwind through the library.
class Call {
public:
    explicit Call(const Options &options) : given_(options) {
        raw_.precision = options.precision;
        raw_.time_limit = options.time_limit;
        raw_.max_iterations = options.max_iterations;
        raw_.threads = options.threads;
        raw_.witness = options.witness;
        raw_.focus = or_null(options.focus);
        raw_.focus_length = options.focus.size();
        raw_.progress = options.progress ? report : nullptr;
        raw_.user_data = this;
    }
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;

    const cb_options *options() const noexcept { return &raw_; }

    // Runs the body of a callback.
    template <class Body> std::int32_t guard(Body body) noexcept {
        if (thrown_) return CB_FAIL;
        try {
            body();
            return CB_CONTINUE;
        } catch (...) {
            thrown_ = std::current_exception();
            return CB_FAIL;
        }
    }

    void finish(cb_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        throw_if_failed(status);
    }

    // Calls a function that ends with the options and a new handle.
    template <class Owner, class Function, class... Arguments> Owner make(Function function, Arguments... arguments) {
        typename Owner::raw_type *raw = nullptr;
        const cb_status status = function(arguments..., options(), &raw);
        Owner owner(raw);
        finish(status);
        return owner;
    }

    // Calls a function that ends with `options, lower, upper, outcome`.
    template <class Function, class... Arguments> Proved<Interval> prove(Function function, Arguments... arguments) {
        Interval bounds;
        std::uint32_t outcome = 0;
        finish(function(arguments..., options(), &bounds.lower, &bounds.upper, &outcome));
        return {bounds, Outcome{outcome}};
    }

private:
    static std::int32_t report(void *self, const char *phase, std::uint64_t done, std::uint64_t total) noexcept {
        Call &call = *static_cast<Call *>(self);
        bool go_on = true;
        const std::int32_t verdict = call.guard([&] { go_on = call.given_.progress({phase, done, total}); });
        return go_on ? verdict : CB_STOP;
    }

    const Options &given_;
    cb_options raw_ = sized<cb_options>();
    std::exception_ptr thrown_;
};

} // namespace detail
} // namespace chainbounds

#endif

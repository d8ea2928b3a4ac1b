// Curves, distributions at a time, and Mercier's method. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_TRANSIENT_HPP
#define CHAINBOUNDS_TRANSIENT_HPP

#include "measure.hpp"

namespace chainbounds {

// Bounds a measure with its horizon replaced by each of the ascending `times`. See cb_curve.
inline Proved<std::vector<Interval>> curve(const Model &model, const Measure &measure,
                                           const std::vector<double> &times, Optimum optimum = Optimum::Range,
                                           const Options &options = {}) {
    const cb_measure raw = measure.to_c(optimum);
    detail::Ends ends(times.size());
    std::uint32_t outcome = 0;
    detail::Call call(options);
    call.finish(cb_curve(model.get(), &raw, times.data(), times.size(), call.options(), ends.lower.data(),
                         ends.upper.data(), &outcome));
    return {ends.intervals(), Outcome{outcome}};
}

// The result's bounds at a state are those of its probability at `time`.
inline Result transient_distribution(const Model &model, const std::vector<double> &initial, double time,
                                     const Options &options = {}) {
    return detail::Call(options).make<Result>(cb_transient_distribution, model.get(), initial.data(),
                                              initial.size(), time);
}

inline Result bound_geometric(const Model &model, const Measure &measure, std::uint64_t steps,
                              Optimum optimum = Optimum::Range, const Options &options = {}) {
    return detail::bound_by(cb_bound_geometric, model, measure, optimum, options, steps);
}

// See cb_renewal. An empty array is all zeros.
struct Renewal {
    std::vector<double> start = {}, rate = {}, departure = {};
    double time = 0;
    std::uint64_t steps = 0, points = 0;
};

enum class Scheme : std::uint32_t {
    UpperGeometric = CB_UPPER_GEOMETRIC,
    LowerGeometric = CB_LOWER_GEOMETRIC,
    MiddleOfBounds = CB_MIDDLE_OF_BOUNDS,
};

namespace detail {

inline cb_renewal to_c(const Renewal &renewal, const Model &model) {
    auto raw = sized<cb_renewal>();
    raw.states = common_length({model.states(), renewal.start.size(), renewal.rate.size(), renewal.departure.size()});
    raw.start = or_null(renewal.start);
    raw.rate = or_null(renewal.rate);
    raw.departure = or_null(renewal.departure);
    raw.time = renewal.time;
    raw.steps = renewal.steps;
    raw.points = renewal.points == 0 ? 1 : renewal.points;
    require(raw.states == 0 || raw.points <= SIZE_MAX / raw.states, "`points` is too large");
    return raw;
}

} // namespace detail

// The bounds for every starting state at the first point, then at the second, and so on.
inline Proved<std::vector<Interval>> renewal_bounds(const Model &model, const Renewal &renewal,
                                                    const Options &options = {}) {
    const cb_renewal raw = detail::to_c(renewal, model);
    detail::Ends ends(raw.states * raw.points);
    std::uint32_t outcome = 0;
    detail::Call call(options);
    call.finish(cb_renewal_bounds(model.get(), &raw, call.options(), ends.lower.data(), ends.upper.data(),
                                  ends.lower.size(), &outcome));
    return {ends.intervals(), Outcome{outcome}};
}

// In the same order, values that are NOT BOUNDS.
inline std::vector<double> renewal_approximate(const Model &model, const Renewal &renewal, Scheme scheme,
                                               const Options &options = {}) {
    const cb_renewal raw = detail::to_c(renewal, model);
    std::vector<double> unproved(raw.states * raw.points);
    detail::Call call(options);
    call.finish(cb_renewal_approximate(model.get(), &raw, detail::code(scheme), call.options(), unproved.data(),
                                       unproved.size()));
    return unproved;
}

} // namespace chainbounds

#endif

// The classical bounds that need only lower bounds or part of a chain. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_CLASSICAL_HPP
#define CHAINBOUNDS_CLASSICAL_HPP

#include "measure.hpp"

namespace chainbounds {

inline Result bound_polyhedral(const Model &model, const Measure &measure, Optimum optimum = Optimum::Range,
                               const Options &options = {}) {
    return detail::bound_by(cb_bound_polyhedral, model, measure, optimum, options);
}

inline Result bound_nabla(const Model &model, const Measure &measure, Optimum optimum = Optimum::Range,
                          const Options &options = {}) {
    return detail::bound_by(cb_bound_nabla, model, measure, optimum, options);
}

inline Result stationary_polyhedral(const Model &model, const Options &options = {}) {
    return detail::Call(options).make<Result>(cb_stationary_polyhedral, model.get());
}

// See cb_nabla_start. An empty array gives the default.
struct NablaStart {
    std::vector<double> a = {}, b = {};
};

namespace detail {

inline cb_nabla_start to_c(const NablaStart &start) {
    auto raw = sized<cb_nabla_start>();
    raw.states = common_length({start.a.size(), start.b.size()});
    raw.a = or_null(start.a);
    raw.b = or_null(start.b);
    return raw;
}

} // namespace detail

inline Result stationary_nabla(const Model &model, const NablaStart &start = {}, const Options &options = {}) {
    const cb_nabla_start raw = detail::to_c(start);
    return detail::Call(options).make<Result>(cb_stationary_nabla, model.get(), &raw);
}

// IVL and IVU under way. The bounds are valid after any number of steps.
class Nabla : public detail::Handle<cb_nabla, cb_nabla_free> {
public:
    using Handle::Handle;

    static Nabla stationary(const Model &model, const NablaStart &start = {}) {
        const cb_nabla_start raw = detail::to_c(start);
        return detail::make<Nabla>(cb_nabla_new, model.get(), nullptr, std::size_t{0}, &raw);
    }

    static Nabla measure(const Model &model, const Measure &measure, std::size_t from = 0,
                         const NablaStart &start = {}) {
        const cb_measure wanted = measure.to_c(Optimum::Range);
        const cb_nabla_start raw = detail::to_c(start);
        return detail::make<Nabla>(cb_nabla_new, model.get(), &wanted, from, &raw);
    }

    Outcome advance(std::uint64_t steps, const Options &options = {}) {
        std::uint32_t outcome = 0;
        detail::Call call(options);
        call.finish(cb_nabla_advance(get(), steps, call.options(), &outcome));
        return Outcome{outcome};
    }

    std::uint64_t steps() const { return info().steps; }
    double gap() const { return info().gap; }

    // The bounds of the measure.
    Interval bounds() const {
        const cb_nabla_info now = info();
        return {now.lower, now.upper};
    }

    // The bounds on the stationary probability of each state of the iterated chain.
    std::vector<Interval> envelope() const {
        return detail::copy_intervals(info().states, cb_nabla_get_envelope, get());
    }

private:
    cb_nabla_info info() const { return detail::describe<cb_nabla_info>(cb_nabla_get_info, get()); }
};

inline Result forward_distribution(const Model &model, const std::vector<double> &initial, std::uint64_t steps,
                                   const Options &options = {}) {
    return detail::Call(options).make<Result>(cb_forward_distribution, model.get(), initial.data(),
                                              initial.size(), steps);
}

inline Result forward_absorption(const Model &model, const std::vector<double> &initial, std::uint64_t steps,
                                 const Options &options = {}) {
    return detail::Call(options).make<Result>(cb_forward_absorption, model.get(), initial.data(), initial.size(),
                                              steps);
}

enum class ConditionalMethod : std::uint32_t { Sharp = CB_CONDITIONAL_SHARP, Classical = CB_CONDITIONAL_CLASSICAL };

// The steady-state mean of a reward, given that the chain is in `subset`.
inline Proved<Interval> conditional_reward(const Model &model, const StateSet &subset, std::size_t reward,
                                           ConditionalMethod method = ConditionalMethod::Sharp,
                                           const Options &options = {}) {
    return detail::Call(options).prove(cb_conditional_reward, model.get(), subset.data(), subset.size(), reward,
                                       detail::code(method));
}

} // namespace chainbounds

#endif

// Typed measures and their sharp bounds. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_MEASURE_HPP
#define CHAINBOUNDS_MEASURE_HPP

#include "model.hpp"

namespace chainbounds {

// From one time to another, which may be infinite. Times of a DTMC are whole steps.
struct Window {
    double start, end;

    constexpr Window(double from, double to) : start(from), end(to) {}
    static constexpr Window up_to(double time) { return {0, time}; }
    static constexpr Window at(double time) { return {time, time}; }
};

// What to bound. `reward` is the number of one of the model's reward structures.
class Measure {
public:
    static Measure next(StateSet target) { return {CB_NEXT, std::move(target), {}}; }

    static Measure reach(StateSet target, std::optional<Window> window = {}) {
        return {window ? CB_TIMED_UNTIL : CB_UNTIL, std::move(target), {}, 0, window};
    }

    static Measure until(StateSet safe, StateSet target, std::optional<Window> window = {}) {
        detail::require(safe.size() == target.size(), "`safe` and `target` differ in length");
        return {window ? CB_TIMED_UNTIL : CB_UNTIL, std::move(target), std::move(safe), 0, window};
    }

    static Measure globally(StateSet safe, std::optional<Window> window = {}) {
        return {window ? CB_TIMED_GLOBALLY : CB_GLOBALLY, {}, std::move(safe), 0, window};
    }

    static Measure reward_until(std::size_t reward, StateSet target) {
        return {CB_REWARD_UNTIL, std::move(target), {}, reward};
    }

    static Measure time_until(StateSet target) { return {CB_TIME_UNTIL, std::move(target), {}}; }

    static Measure cumulative_reward(std::size_t reward, double time) {
        return {CB_CUMULATIVE_REWARD, {}, {}, reward, Window::up_to(time)};
    }

    static Measure instantaneous_reward(std::size_t reward, double time) {
        return {CB_INSTANTANEOUS_REWARD, {}, {}, reward, Window::up_to(time)};
    }

    static Measure long_run_share(StateSet states) { return {CB_LONG_RUN_SHARE, std::move(states), {}}; }
    static Measure long_run_reward(std::size_t reward) { return {CB_LONG_RUN_REWARD, {}, {}, reward}; }

    // Valid while this measure lives.
    cb_measure to_c(Optimum optimum) const {
        auto raw = detail::sized<cb_measure>();
        raw.kind = static_cast<std::uint32_t>(kind_);
        raw.optimum = detail::code(optimum);
        raw.states = detail::common_length({target_.size(), safe_.size()});
        raw.target = detail::or_null(target_);
        raw.safe = detail::or_null(safe_);
        raw.reward = reward_;
        raw.start = window_.start;
        raw.time = window_.end;
        return raw;
    }

private:
    Measure(int kind, StateSet target, StateSet safe, std::size_t reward = 0, std::optional<Window> window = {})
        : kind_(kind), target_(std::move(target)), safe_(std::move(safe)), reward_(reward),
          window_(window.value_or(Window::at(0))) {}

    int kind_;
    StateSet target_, safe_;
    std::size_t reward_;
    Window window_;
};

// Proved bounds for every starting state. They are valid whatever the outcome, and outlive their model.
class Result : public detail::Handle<cb_result, cb_result_free> {
public:
    using Handle::Handle;

    std::size_t states() const { return info().states; }
    Outcome outcome() const { return Outcome{info().outcome}; }
    bool converged() const { return outcome() == Outcome::Converged; }
    Optimum optimum() const { return Optimum{info().optimum}; }
    std::uint64_t iterations() const { return info().iterations; }
    std::string method() const { return info().method; }

    Interval at(std::size_t state) const {
        Interval bounds;
        throw_if_failed(cb_result_at(get(), state, &bounds.lower, &bounds.upper));
        return bounds;
    }

    std::vector<Interval> bounds() const { return detail::copy_intervals(states(), cb_result_get_bounds, get()); }

    // The enclosure of the minimum or the maximum in every state. A range has both.
    std::vector<Interval> extreme(Optimum which) const {
        return detail::copy_intervals(states(), cb_result_get_extreme, get(), detail::code(which));
    }

    // The point chain that attains an extreme. Needs Options::witness and an unbounded measure.
    Model witness(Optimum which) const { return detail::make<Model>(cb_result_witness, get(), detail::code(which)); }

private:
    cb_result_info info() const { return detail::describe<cb_result_info>(cb_result_get_info, get()); }
};

namespace detail {

// Calls a function that takes a subject, a measure, `extra` arguments, the options and a result.
template <class Function, class Subject, class... Extra>
Result bound_by(Function function, const Subject &subject, const Measure &measure, Optimum optimum,
                const Options &options, Extra... extra) {
    const cb_measure raw = measure.to_c(optimum);
    return Call(options).make<Result>(function, subject.get(), &raw, extra...);
}

} // namespace detail

inline Result bound(const Model &model, const Measure &measure, Optimum optimum = Optimum::Range,
                    const Options &options = {}) {
    return detail::bound_by(cb_bound, model, measure, optimum, options);
}

// The result's bounds at a state are those of its long-run probability.
inline Result stationary(const Model &model, const Options &options = {}) {
    return detail::Call(options).make<Result>(cb_stationary, model.get());
}

} // namespace chainbounds

#endif

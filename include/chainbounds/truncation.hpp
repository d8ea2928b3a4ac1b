// Long-run rewards of chains that are too large to build. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_TRUNCATION_HPP
#define CHAINBOUNDS_TRUNCATION_HPP

#include "model.hpp"

namespace chainbounds {

using State = std::vector<std::int32_t>;

// Collects the transitions out of one state, until the callback that received it returns.
class Successors {
public:
    explicit Successors(cb_successors *raw) noexcept : raw_(raw) {}
    Successors(const Successors &) = delete;
    Successors &operator=(const Successors &) = delete;

    void add(const State &target, double rate) {
        throw_if_failed(cb_successors_add(raw_, target.data(), target.size(), rate));
    }

private:
    cb_successors *raw_;
};

// See cb_generator. The last two callbacks are optional.
struct Generator {
    State initial = {};
    std::function<void(const State &, Successors &)> successors = nullptr;
    std::function<std::size_t(const State &)> level = nullptr;
    std::function<double(const State &)> reward = nullptr;
    std::function<std::vector<State>(std::size_t level)> hidden_states = nullptr;
    std::function<Interval(const State &)> entry_share = nullptr;
};

// The reward bound `(c[0] + c[1] L + c[2] L^2 + ...) * growth^L` on level `L`.
struct Envelope {
    std::vector<double> coefficients;
    double growth;

    static Envelope constant(double value) { return {{value}, 1}; }
    static Envelope polynomial(std::vector<double> c, double growth = 1) { return {std::move(c), growth}; }
};

// What holds on the levels that are not solved: bands in ascending order, each reaching to the next. See cb_band.
class Tail : public detail::Handle<cb_tail, cb_tail_free> {
public:
    using Handle::Handle;

    Tail() : Tail(detail::make<Tail>(cb_tail_new)) {}

    Tail &add_stated_band(std::size_t first_level, double down, const std::vector<double> &up,
                          const Envelope &least, const Envelope &greatest) {
        cb_band raw = band(CB_BAND_STATED, first_level, least, greatest);
        raw.down = down;
        raw.up = up.data();
        raw.up_length = up.size();
        return changed(cb_tail_add_band(get(), &raw));
    }

    Tail &add_band_like_level(std::size_t first_level, std::size_t like_level, const Envelope &least,
                              const Envelope &greatest) {
        cb_band raw = band(CB_BAND_LIKE_LEVEL, first_level, least, greatest);
        raw.like_level = like_level;
        return changed(cb_tail_add_band(get(), &raw));
    }

    Tail &add_enumerated_band(std::size_t first_level) {
        const cb_band raw = band(CB_BAND_ENUMERATED, first_level, {}, {});
        return changed(cb_tail_add_band(get(), &raw));
    }

    Tail &set_last_level(std::size_t level) { return changed(cb_tail_set_last_level(get(), level)); }
    Tail &set_detour(std::size_t levels) { return changed(cb_tail_set_detour(get(), levels)); }

private:
    static cb_band band(std::uint32_t kind, std::size_t first_level, const Envelope &least,
                        const Envelope &greatest) {
        auto raw = detail::sized<cb_band>();
        raw.kind = kind;
        raw.first_level = first_level;
        raw.least = detail::or_null(least.coefficients);
        raw.least_length = least.coefficients.size();
        raw.least_growth = least.growth;
        raw.greatest = detail::or_null(greatest.coefficients);
        raw.greatest_length = greatest.coefficients.size();
        raw.greatest_growth = greatest.growth;
        return raw;
    }

    Tail &changed(cb_status status) {
        throw_if_failed(status);
        return *this;
    }
};

// See cb_goal.
struct Goal {
    double width = 0, relative_width = 0;
    std::size_t max_states = 0, max_enumerated = 0;
};

// See cb_assumption.
struct Assumption {
    std::uint32_t kind;
    std::size_t first_level, last_level;
    std::string text;
};

// See cb_long_run_info. The bounds are valid if the assumptions are true.
struct LongRun {
    Interval bounds;
    Outcome outcome;
    std::size_t states, levels, explored;
    std::vector<Assumption> assumptions;
};

namespace detail {

class GeneratorCall : public Call {
public:
    GeneratorCall(const Generator &generator, const Options &options) : Call(options), generator_(generator) {}

    cb_generator to_c() {
        auto raw = sized<cb_generator>();
        raw.user_data = this;
        raw.initial = generator_.initial.data();
        raw.initial_length = generator_.initial.size();
        raw.successors = generator_.successors ? successors : nullptr;
        raw.level = generator_.level ? level : nullptr;
        raw.reward = generator_.reward ? reward : nullptr;
        raw.hidden_states = generator_.hidden_states ? hidden_states : nullptr;
        raw.entry_share = generator_.entry_share ? entry_share : nullptr;
        return raw;
    }

private:
    using Word = std::int32_t;

    template <class Body>
    static std::int32_t visit(void *self, const Word *state, std::size_t length, Body body) noexcept {
        auto &call = *static_cast<GeneratorCall *>(self);
        return call.guard([&] {
            call.state_.assign(state, state + length);
            body(call.generator_, call.state_);
        });
    }

    static std::int32_t successors(void *self, const Word *words, std::size_t length, cb_successors *raw) noexcept {
        Successors out(raw);
        return visit(self, words, length, [&](auto &chain, auto &state) { chain.successors(state, out); });
    }

    static std::int32_t level(void *self, const Word *words, std::size_t length, std::size_t *out) noexcept {
        return visit(self, words, length, [&](auto &chain, auto &state) { *out = chain.level(state); });
    }

    static std::int32_t reward(void *self, const Word *words, std::size_t length, double *out) noexcept {
        return visit(self, words, length, [&](auto &chain, auto &state) { *out = chain.reward(state); });
    }

    static std::int32_t entry_share(void *self, const Word *words, std::size_t length, double *lower,
                                    double *upper) noexcept {
        return visit(self, words, length, [&](auto &chain, auto &state) {
            const Interval share = chain.entry_share(state);
            *lower = share.lower;
            *upper = share.upper;
        });
    }

    static std::int32_t hidden_states(void *self, std::size_t of_level, cb_state_list *out) noexcept {
        auto &call = *static_cast<GeneratorCall *>(self);
        return call.guard([&] {
            for (const State &state : call.generator_.hidden_states(of_level)) {
                throw_if_failed(cb_state_list_add(out, state.data(), state.size()));
            }
        });
    }

    const Generator &generator_;
    // Reused, to save an allocation in every callback.
    State state_;
};

} // namespace detail

inline LongRun bound_long_run(const Generator &generator, const Tail &tail, const Goal &goal = {},
                              const Options &options = {}) {
    auto wanted = detail::sized<cb_goal>();
    wanted.width = goal.width;
    wanted.relative_width = goal.relative_width;
    wanted.max_states = goal.max_states;
    wanted.max_enumerated = goal.max_enumerated;
    detail::GeneratorCall call(generator, options);
    const cb_generator raw = call.to_c();
    using Owner = detail::Handle<cb_long_run, cb_long_run_free>;
    const auto result = call.make<Owner>(cb_bound_long_run, &raw, tail.get(), &wanted);

    const auto info = detail::describe<cb_long_run_info>(cb_long_run_get_info, result.get());
    LongRun answer{{info.lower, info.upper}, Outcome{info.outcome}, info.states, info.levels, info.explored, {}};
    for (std::size_t index = 0; index < info.assumptions; ++index) {
        const auto stated = detail::describe<cb_assumption>(cb_long_run_get_assumption, result.get(), index);
        answer.assumptions.push_back({stated.kind, stated.first_level, stated.last_level, stated.text});
    }
    return answer;
}

enum class ExitMethod : std::uint32_t {
    Sharp = CB_EXIT_SHARP,
    HaddadMoreaux = CB_EXIT_HADDAD_MOREAUX,
    Carrasco = CB_EXIT_CARRASCO,
};

// The long-run rate from `inside` into `target`, per unit of time spent inside. See cb_subset for `jumps`.
inline Proved<Interval> bound_exit_rate(const Model &model, const StateSet &inside, const StateSet &target,
                                        ExitMethod method = ExitMethod::Sharp, const Options &options = {},
                                        const Model *jumps = nullptr) {
    detail::require(inside.size() == target.size(), "`inside` and `target` differ in length");
    auto subset = detail::sized<cb_subset>();
    subset.states = inside.size();
    subset.inside = inside.data();
    subset.target = target.data();
    subset.jumps = jumps ? jumps->get() : nullptr;
    return detail::Call(options).prove(cb_bound_exit_rate, model.get(), &subset, detail::code(method));
}

} // namespace chainbounds

#endif

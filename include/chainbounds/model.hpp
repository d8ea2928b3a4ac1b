// Sets of Markov chains, from matrices and files. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_MODEL_HPP
#define CHAINBOUNDS_MODEL_HPP

#include "matrix.hpp"

namespace chainbounds {

struct Transition {
    std::size_t source, target;
    // The probability or rate.
    Interval value;
};

// See cb_model_options.
struct ModelOptions {
    ChainType chain_type = ChainType::Dtmc;
    bool lower_only = false;
    double row_sum_tolerance = 0;
};

// A cb_read_options that has its size, and the defaults until fields are set.
struct ReadOptions : cb_read_options {
    ReadOptions() : cb_read_options(detail::sized<cb_read_options>()) {}
};

// Threads may share a model while none of them changes it.
class Model : public detail::Handle<cb_model, cb_model_free> {
public:
    using Handle::Handle;

    // A point or lower-only chain.
    static Model from_matrix(const Matrix &values, const ModelOptions &options = {}) {
        return create(values.get(), nullptr, options);
    }

    static Model from_bounds(const Matrix &lower, const Matrix &upper, const ModelOptions &options = {}) {
        return create(lower.get(), upper.get(), options);
    }

    static Model from_transitions(std::size_t states, const std::vector<Transition> &transitions,
                                  const ModelOptions &options = {}) {
        auto lower = detail::sized<cb_matrix>();
        lower.layout = CB_TRIPLETS;
        lower.states = states;
        lower.entries = transitions.size();
        lower.row_bits = lower.column_bits = 8 * sizeof(std::size_t);
        lower.row_stride = lower.column_stride = lower.value_stride = sizeof(Transition);
        const Transition none{}, &first = transitions.empty() ? none : transitions.front();
        lower.rows = &first.source;
        lower.columns = &first.target;
        lower.values = &first.value.lower;
        cb_matrix upper = lower;
        upper.values = &first.value.upper;
        const auto is_point = [](const Transition &given) { return given.value.lower == given.value.upper; };
        const bool points = std::all_of(transitions.begin(), transitions.end(), is_point);
        return create(&lower, points ? nullptr : &upper, options);
    }

    static Model read(const std::string &path, const ReadOptions &options = {}) {
        return detail::make<Model>(cb_model_read, detail::c_text(path), &options);
    }

    // Reads the contents of a file. Decimals count as written, so 0.1 is one tenth.
    static Model read_bytes(std::string_view bytes, const ReadOptions &options = {}) {
        return detail::make<Model>(cb_model_read_bytes, bytes.data(), bytes.size(), &options);
    }

    void write(const std::string &path) const { throw_if_failed(cb_model_write(get(), detail::c_text(path))); }

    // "init" sets the initial states.
    void set_label(const std::string &name, const StateSet &states) {
        throw_if_failed(cb_model_set_label(get(), detail::c_text(name), states.data(), states.size()));
    }

    // Returns the number of the new reward structure.
    std::size_t add_reward(const Reward &reward) {
        const cb_reward raw = detail::to_c(reward);
        throw_if_failed(cb_model_add_reward(get(), &raw));
        return info().rewards - 1;
    }

    void add_variable(const std::string &name, const std::vector<std::int64_t> &values, bool boolean = false) {
        throw_if_failed(cb_model_add_variable(get(), detail::c_text(name), values.data(), values.size(), boolean));
    }

    cb_model_info info() const { return detail::describe<cb_model_info>(cb_model_get_info, get()); }
    std::size_t states() const { return info().states; }
    ChainType chain_type() const { return ChainType{info().chain_type}; }

    // Sorted by source and target, with each bound as the nearest double.
    std::vector<Transition> transitions() const {
        const std::size_t count = info().stored_transitions;
        std::vector<std::size_t> sources(count), targets(count);
        const auto values =
            detail::copy_intervals(count, cb_model_get_transitions, get(), sources.data(), targets.data());
        std::vector<Transition> joined(count);
        for (std::size_t index = 0; index < count; ++index) {
            joined[index] = {sources[index], targets[index], values[index]};
        }
        return joined;
    }

    std::vector<std::string> label_names() const { return names(info().labels, cb_model_get_label_name); }
    std::vector<std::string> reward_names() const { return names(info().rewards, cb_model_get_reward_name); }
    std::vector<std::string> variable_names() const { return names(info().variables, cb_model_get_variable_name); }

    StateSet label(const std::string &name) const {
        return detail::copy_array<std::uint8_t>(states(), cb_model_get_label, get(), detail::c_text(name));
    }

    // The states in which a formula such as `"up" & x>2` holds.
    StateSet select(const std::string &formula, const Options &options = {}) const {
        StateSet members(states());
        detail::Call call(options);
        call.finish(cb_model_select(get(), detail::c_text(formula), call.options(), members.data(), members.size()));
        return members;
    }

    std::vector<Interval> state_rewards(std::size_t reward) const {
        return detail::copy_intervals(states(), cb_model_get_state_rewards, get(), reward);
    }

    // In the order of transitions().
    std::vector<Interval> transition_rewards(std::size_t reward) const {
        return detail::copy_intervals(info().stored_transitions, cb_model_get_transition_rewards, get(), reward);
    }

    std::vector<std::int64_t> variable(std::size_t index) const {
        return detail::copy_array<std::int64_t>(states(), cb_model_get_variable, get(), index);
    }

    bool variable_is_boolean(std::size_t index) const {
        std::uint32_t boolean = 0;
        throw_if_failed(cb_model_variable_is_boolean(get(), index, &boolean));
        return boolean != 0;
    }

private:
    static Model create(const cb_matrix *lower, const cb_matrix *upper, const ModelOptions &options) {
        auto raw = detail::sized<cb_model_options>();
        raw.chain_type = detail::code(options.chain_type);
        raw.lower_only = options.lower_only;
        raw.row_sum_tolerance = options.row_sum_tolerance;
        return detail::make<Model>(cb_model_new, lower, upper, &raw);
    }

    std::vector<std::string> names(std::size_t count, decltype(cb_model_get_label_name) *name_of) const {
        std::vector<std::string> all(count);
        for (std::size_t index = 0; index < count; ++index) all[index] = detail::copy_text(name_of, get(), index);
        return all;
    }
};

} // namespace chainbounds

#endif

// Properties in PRISM's syntax. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_PROPERTY_HPP
#define CHAINBOUNDS_PROPERTY_HPP

#include "measure.hpp"

namespace chainbounds {

// See the CB_VERDICT_ constants.
enum class Verdict : std::uint8_t {
    NotACondition = CB_VERDICT_NONE,
    Holds = CB_VERDICT_TRUE,
    Fails = CB_VERDICT_FALSE,
    Mixed = CB_VERDICT_MIXED,
    Unknown = CB_VERDICT_UNKNOWN,
};

// One key a state. Equal keys share a block, and blocks are in the order of their keys.
using Partition = std::vector<std::int64_t>;

// How the operators of a property are bounded.
class Method {
public:
    static Method sharp() { return {CB_METHOD_AUTO, 0, {}}; }
    static Method polyhedral() { return {CB_METHOD_POLYHEDRAL, 0, {}}; }
    static Method nabla() { return {CB_METHOD_NABLA, 0, {}}; }
    static Method geometric(std::uint32_t steps) { return {CB_METHOD_GEOMETRIC, steps, {}}; }
    static Method lump_interval(Partition keys) { return {CB_METHOD_LUMP_INTERVAL, 0, std::move(keys)}; }
    static Method lump_order(Partition keys) { return {CB_METHOD_LUMP_ORDER, 0, std::move(keys)}; }

    // Valid while this method lives.
    cb_method to_c() const {
        auto raw = detail::sized<cb_method>();
        raw.kind = kind_;
        raw.steps = steps_;
        raw.partition = detail::or_null(keys_);
        raw.partition_length = keys_.size();
        return raw;
    }

private:
    Method(std::uint32_t kind, std::uint32_t steps, Partition keys)
        : kind_(kind), steps_(steps), keys_(std::move(keys)) {}

    std::uint32_t kind_, steps_;
    Partition keys_;
};

class Answer {
public:
    explicit Answer(Result result)
        : result_(std::move(result)), raw_(detail::describe<cb_answer>(cb_result_get_answer, result_.get())) {}

    // The value in the initial states, or the result of the filter; for a threshold, what was compared.
    Interval bounds() const { return {raw_.lower, raw_.upper}; }
    Verdict verdict() const { return static_cast<Verdict>(raw_.verdict); }
    Outcome outcome() const { return Outcome{raw_.outcome}; }
    bool converged() const { return outcome() == Outcome::Converged; }

    // The bounds in each state before any filter, and the extreme chains.
    const Result &by_state() const & { return result_; }
    Result by_state() && { return std::move(result_); }

    // The states that the answer is about.
    StateSet states() const { return flags(cb_result_get_answer_states); }

    std::vector<Verdict> verdicts() const {
        std::vector<Verdict> all;
        for (const std::uint8_t verdict : flags(cb_result_get_verdicts)) all.push_back(Verdict{verdict});
        return all;
    }

private:
    StateSet flags(decltype(cb_result_get_verdicts) *copy) const {
        return detail::copy_array<std::uint8_t>(result_.states(), copy, result_.get());
    }

    Result result_;
    cb_answer raw_;
};

inline Answer check(const Model &model, const std::string &property, const Options &options = {},
                    const Method &method = Method::sharp()) {
    const cb_method raw = method.to_c();
    return Answer(detail::Call(options).make<Result>(cb_check, model.get(), detail::c_text(property), &raw));
}

// See cb_property_options.
struct PropertyOptions {
    std::string constants = {};
    std::size_t max_nesting = 0, max_file_size = 0;
};

// The properties of a file, with its constants, formulas and labels.
class Properties : public detail::Handle<cb_properties, cb_properties_free> {
public:
    using Handle::Handle;

    static Properties parse(const std::string &text, const PropertyOptions &options = {}) {
        return create(cb_properties_new, text, options);
    }

    static Properties read(const std::string &path, const PropertyOptions &options = {}) {
        return create(cb_properties_read, path, options);
    }

    std::size_t size() const {
        std::size_t count = 0;
        throw_if_failed(cb_properties_count(get(), &count));
        return count;
    }

    std::string text(std::size_t index) const { return detail::copy_text(cb_properties_get_text, get(), index); }
    std::string name(std::size_t index) const { return detail::copy_text(cb_properties_get_name, get(), index); }

    // Throws, without solving anything, if a property does not fit the model.
    void validate(const Model &model) const {
        for (std::size_t index = 0, count = size(); index < count; ++index) {
            throw_if_failed(cb_properties_validate(get(), index, model.get()));
        }
    }

    Answer check(const Model &model, std::size_t index, const Options &options = {},
                 const Method &method = Method::sharp()) const {
        const cb_method raw = method.to_c();
        return Answer(detail::Call(options).make<Result>(cb_check_listed, model.get(), get(), index, &raw));
    }

private:
    static Properties create(decltype(cb_properties_new) *function, const std::string &source,
                             const PropertyOptions &options) {
        auto raw = detail::sized<cb_property_options>();
        raw.constants = options.constants.empty() ? nullptr : detail::c_text(options.constants);
        raw.max_nesting = options.max_nesting;
        raw.max_file_size = options.max_file_size;
        return detail::make<Properties>(function, detail::c_text(source), &raw);
    }
};

} // namespace chainbounds

#endif

// Hands a sparse DTMC or CTMC of Storm, with doubles or intervals, to chainbounds. MIT OR Apache-2.0.
#ifndef CHAINBOUNDS_STORM_HPP
#define CHAINBOUNDS_STORM_HPP

#include <chainbounds.hpp>

#include <storm/adapters/IntervalAdapter.h>
#include <storm/models/sparse/Model.h>
#include <storm/models/sparse/StandardRewardModel.h>

#include <cmath>
#include <iterator>
#include <map>
#include <type_traits>

namespace chainbounds {
namespace detail::storm_adapter {

inline const double &lower_of(const double &value) { return value; }
inline const double &upper_of(const double &value) { return value; }
inline const double &lower_of(const storm::Interval &value) { return value.lower(); }
inline const double &upper_of(const storm::Interval &value) { return value.upper(); }

inline Interval ends_of(double value) { return value; }

// An open end counts as closed, which only adds chains. An infinite one is a flag beside a meaningless number.
inline Interval ends_of(const storm::Interval &value) {
    if (value.lowerBoundType() == carl::BoundType::INFTY || value.upperBoundType() == carl::BoundType::INFTY) {
        throw Error(CB_ERROR_MODEL, "the model has an interval with an infinite end");
    }
    return {value.lower(), value.upper()};
}

// The strides rest on one array of entries, each of which holds its column and its numbers in place.
template <class Value> constexpr void check_layout() {
    using Sparse = storm::storage::SparseMatrix<Value>;
    using Entry = storm::storage::MatrixEntry<typename Sparse::index_type, Value>;
    using Index = typename Sparse::index_type;
    static_assert(std::is_integral_v<Index> && sizeof(Index) == 8, "Storm's indices are not of 64 bits");
    static_assert(std::is_same_v<typename Sparse::const_iterator, typename std::vector<Entry>::const_iterator>,
                  "Storm's entries are not in one array");
    static_assert(std::is_same_v<decltype(std::declval<const Sparse &>().getRowIndices()), const std::vector<Index> &>,
                  "Storm's row offsets are not in one array");
    static_assert(std::is_same_v<decltype(std::declval<const Entry &>().getColumn()), const Index &> &&
                      std::is_same_v<decltype(std::declval<const Entry &>().getValue()), const Value &> &&
                      sizeof(Entry) == sizeof(Index) + sizeof(Value),
                  "an entry of Storm is not a column beside a value");
    static_assert(std::is_same_v<decltype(std::declval<const storm::Interval &>().lower()), const double &> &&
                      std::is_same_v<decltype(std::declval<const storm::Interval &>().upper()), const double &> &&
                      sizeof(storm::Interval) == 2 * sizeof(double) + 2 * sizeof(carl::BoundType),
                  "an interval of Storm is not two doubles and their kinds");
}

// The lower and the upper bounds of a matrix, where Storm has them.
template <class Value> std::pair<cb_matrix, cb_matrix> view(const storm::storage::SparseMatrix<Value> &matrix) {
    check_layout<Value>();
    auto lower = sized<cb_matrix>();
    lower.layout = CB_COMPRESSED_ROWS;
    lower.row_bits = lower.column_bits = 64;
    lower.states = matrix.getRowCount();
    lower.entries = matrix.getEntryCount();
    lower.rows = matrix.getRowIndices().data();
    if (lower.entries == 0) return {lower, lower};

    const auto &first = *matrix.begin();
    lower.columns = &first.getColumn();
    lower.values = &lower_of(first.getValue());
    lower.column_stride = lower.value_stride = sizeof first;
    cb_matrix upper = lower;
    upper.values = &upper_of(first.getValue());
    return {lower, upper};
}

inline Interval outward_sum(Interval left, Interval right) {
    const auto add = [](double a, double b, double toward) {
        return a == 0 || b == 0 ? a + b : std::nextafter(a + b, toward);
    };
    return {add(left.lower, right.lower, -HUGE_VAL), add(left.upper, right.upper, HUGE_VAL)};
}

// Storm's action reward is earned by each jump out of a state, so every transition of the row gets it.
template <class Value, class Rewards>
std::vector<Interval> jump_rewards(const storm::storage::SparseMatrix<Value> &matrix, const Rewards &rewards) {
    std::vector<Interval> earned;
    earned.reserve(matrix.getEntryCount());
    for (std::uint64_t state = 0; state < matrix.getRowCount(); ++state) {
        const Interval action = rewards.hasStateActionRewards() ? ends_of(rewards.getStateActionReward(state)) : 0.0;
        std::map<std::uint64_t, Interval> by_target;
        if (rewards.hasTransitionRewards()) {
            for (const auto &entry : rewards.getTransitionRewardMatrix().getRow(state)) {
                by_target[entry.getColumn()] = ends_of(entry.getValue());
            }
        }
        for (const auto &entry : matrix.getRow(state)) {
            const auto own = by_target.find(entry.getColumn());
            // A stored zero is no transition, and cannot have a reward.
            const bool is_absent = upper_of(entry.getValue()) == 0;
            earned.push_back(is_absent ? 0.0 : own == by_target.end() ? action : outward_sum(action, own->second));
        }
    }
    return earned;
}

template <class Value, class Rewards>
void add_reward(Model &model, const std::string &name, const storm::storage::SparseMatrix<Value> &matrix,
                const Rewards &rewards) {
    Reward reward{name};
    if (rewards.hasStateRewards()) {
        for (const auto &value : rewards.getStateRewardVector()) {
            const Interval ends = ends_of(value);
            reward.state_lower.push_back(ends.lower);
            reward.state_upper.push_back(ends.upper);
        }
    }
    const bool on_jumps = rewards.hasStateActionRewards() || rewards.hasTransitionRewards();
    const std::vector<Interval> earned = on_jumps ? jump_rewards(matrix, rewards) : std::vector<Interval>();
    if (!earned.empty()) {
        cb_matrix pattern = view(matrix).first;
        pattern.value_stride = sizeof(Interval);
        pattern.values = &earned.front().lower;
        reward.transition_lower = pattern;
        pattern.values = &earned.front().upper;
        reward.transition_upper = pattern;
    }
    model.add_reward(reward);
}

} // namespace detail::storm_adapter

// Copies a model with its labels and rewards. States keep their numbers, and reward structures are numbered
// in the order of their names. `row_sum_tolerance` is that of ModelOptions.
template <class Value, class Rewards>
Model from_storm(const storm::models::sparse::Model<Value, Rewards> &source, double row_sum_tolerance = 0) {
    static_assert(std::is_same_v<Value, double> || std::is_same_v<Value, storm::Interval>,
                  "the values of the model must be double or storm::Interval");
    namespace adapter = detail::storm_adapter;
    const auto type = source.getType();
    if (type != storm::models::ModelType::Dtmc && type != storm::models::ModelType::Ctmc) {
        throw Error(CB_ERROR_UNSUPPORTED, "the model is neither a DTMC nor a CTMC");
    }
    const auto chain_type = type == storm::models::ModelType::Dtmc ? ChainType::Dtmc : ChainType::Ctmc;
    const ModelOptions options{chain_type, false, row_sum_tolerance};

    const auto &matrix = source.getTransitionMatrix();
    const auto [lower, upper] = adapter::view(matrix);
    constexpr bool is_point = std::is_same_v<Value, double>;
    if constexpr (!is_point) {
        for (const auto &entry : matrix) adapter::ends_of(entry.getValue());
    }
    Model model = is_point ? Model::from_matrix(lower, options) : Model::from_bounds(lower, upper, options);

    const auto &labeling = source.getStateLabeling();
    for (const std::string &label : labeling.getLabels()) {
        StateSet members(lower.states);
        for (const auto state : labeling.getStates(label)) members[state] = 1;
        model.set_label(label, members);
    }
    std::map<std::string, const Rewards *> by_name;
    for (const auto &[name, rewards] : source.getRewardModels()) by_name[name] = &rewards;
    for (const auto &[name, rewards] : by_name) adapter::add_reward(model, name, matrix, *rewards);
    return model;
}

} // namespace chainbounds

#endif

// Views of the host's matrices, and rewards made of them. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_MATRIX_HPP
#define CHAINBOUNDS_MATRIX_HPP

#include "core.hpp"

#include <iterator>
#include <type_traits>

namespace chainbounds {

// A square matrix in arrays that the host owns, and that must outlive it. Each array may be any contiguous
// container, of doubles or of 32- or 64-bit integers. For strides or base 1, convert from a cb_matrix.
class Matrix {
public:
    Matrix(const cb_matrix &raw) noexcept : raw_(raw) {}

    template <class Offsets, class Columns, class Values>
    static Matrix compressed_rows(const Offsets &offsets, const Columns &columns, const Values &values) {
        return sparse(CB_COMPRESSED_ROWS, states_of(offsets, columns, values), offsets, columns, values);
    }

    template <class Offsets, class Rows, class Values>
    static Matrix compressed_columns(const Offsets &offsets, const Rows &rows, const Values &values) {
        return sparse(CB_COMPRESSED_COLUMNS, states_of(offsets, rows, values), rows, offsets, values);
    }

    template <class Rows, class Columns, class Values>
    static Matrix triplets(std::size_t states, const Rows &rows, const Columns &columns, const Values &values) {
        require_same_length(rows, values);
        require_same_length(columns, values);
        return sparse(CB_TRIPLETS, states, rows, columns, values);
    }

    template <class Values> static Matrix dense_rows(std::size_t states, const Values &values) {
        return of_values(CB_DENSE_ROWS, states, values);
    }

    template <class Values> static Matrix dense_columns(std::size_t states, const Values &values) {
        return of_values(CB_DENSE_COLUMNS, states, values);
    }

    const cb_matrix *get() const noexcept { return &raw_; }

private:
    template <class Indices, class Values>
    static void require_same_length(const Indices &indices, const Values &values) {
        detail::require(std::size(indices) == std::size(values), "a matrix needs as many indices as values");
    }

    template <class Offsets, class Indices, class Values>
    static std::size_t states_of(const Offsets &offsets, const Indices &indices, const Values &values) {
        detail::require(std::size(offsets) > 0, "a matrix needs one more offset than it has states");
        require_same_length(indices, values);
        return std::size(offsets) - 1;
    }

    template <class Index> static constexpr std::uint32_t bits(const Index *) {
        static_assert(std::is_integral_v<Index> && (sizeof(Index) == 4 || sizeof(Index) == 8),
                      "indices must be integers of 32 or 64 bits");
        return 8 * sizeof(Index);
    }

    template <class Values>
    static cb_matrix of_values(std::uint32_t layout, std::size_t states, const Values &values) {
        auto raw = detail::sized<cb_matrix>();
        raw.layout = layout;
        raw.states = states;
        raw.entries = std::size(values);
        raw.values = std::data(values);
        return raw;
    }

    template <class Rows, class Columns, class Values>
    static cb_matrix sparse(std::uint32_t layout, std::size_t states, const Rows &rows, const Columns &columns,
                            const Values &values) {
        cb_matrix raw = of_values(layout, states, values);
        raw.rows = std::data(rows);
        raw.row_bits = bits(std::data(rows));
        raw.columns = std::data(columns);
        raw.column_bits = bits(std::data(columns));
        return raw;
    }

    cb_matrix raw_;
};

// See cb_reward. Leave out the upper bounds for point rewards.
struct Reward {
    std::string name = {};
    std::vector<double> state_lower = {}, state_upper = {};
    std::optional<Matrix> transition_lower = {}, transition_upper = {};
};

namespace detail {

inline const cb_matrix *or_null(const std::optional<Matrix> &matrix) { return matrix ? matrix->get() : nullptr; }

// The length that all the arrays have, except empty ones.
inline std::size_t common_length(std::initializer_list<std::size_t> lengths) {
    const std::size_t longest = (std::max)(lengths);
    for (const std::size_t length : lengths) {
        require(length == 0 || length == longest, "the arrays over the states differ in length");
    }
    return longest;
}

inline cb_reward to_c(const Reward &reward) {
    auto raw = sized<cb_reward>();
    raw.name = c_text(reward.name);
    raw.states = common_length({reward.state_lower.size(), reward.state_upper.size()});
    raw.state_lower = or_null(reward.state_lower);
    raw.state_upper = or_null(reward.state_upper);
    raw.transition_lower = or_null(reward.transition_lower);
    raw.transition_upper = or_null(reward.transition_upper);
    return raw;
}

} // namespace detail
} // namespace chainbounds

#endif

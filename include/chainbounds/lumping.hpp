// Lumping large chains into small bounding ones. Include <chainbounds.hpp> instead.
#ifndef CHAINBOUNDS_LUMPING_HPP
#define CHAINBOUNDS_LUMPING_HPP

#include "property.hpp"

namespace chainbounds {

enum class LumpingMethod : std::uint32_t {
    IntervalChain = CB_LUMPING_INTERVAL,
    Ll = CB_LUMPING_LL,
    Ll1 = CB_LUMPING_LL1,
    Ll2 = CB_LUMPING_LL2,
};

enum class LumpedChain : std::uint32_t {
    Lower = CB_LOWER_CHAIN,
    Upper = CB_UPPER_CHAIN,
    LowerRows = CB_LOWER_ROWS,
    UpperRows = CB_UPPER_ROWS,
};

using Event = cb_event;

// See cb_event_model.
struct EventModel {
    ChainType chain_type = ChainType::Dtmc;
    std::size_t macro_states = 0;
    // Must give the same events whenever it is asked for the same macro-state.
    std::function<std::vector<Event>(std::size_t macro_state)> events = nullptr;
    // Optional: bounds on the sum of the rates of a group of events.
    std::function<Interval(std::size_t macro_state, const std::vector<Event> &group)> joint_rate = nullptr;
};

class PartialOrder : public detail::Handle<cb_partial_order, cb_partial_order_free> {
public:
    using Handle::Handle;
    // A lesser and a greater state.
    using Pair = std::pair<std::size_t, std::size_t>;

    static PartialOrder from_pairs(std::size_t states, const std::vector<Pair> &pairs) {
        std::vector<std::size_t> lesser, greater;
        for (const Pair &pair : pairs) {
            lesser.push_back(pair.first);
            greater.push_back(pair.second);
        }
        return detail::make<PartialOrder>(cb_partial_order_new, states, lesser.data(), greater.data(), pairs.size());
    }

    bool distribution_is_below(const std::vector<double> &lower, const std::vector<double> &upper,
                               const Options &options = {}) const {
        detail::require(lower.size() == upper.size(), "the distributions differ in length");
        std::uint32_t is_below = 0;
        detail::Call call(options);
        call.finish(cb_partial_order_distribution_is_below(get(), lower.data(), upper.data(), lower.size(),
                                                           call.options(), &is_below));
        return is_below != 0;
    }

    // The first state whose row in `lower` is not stochastically below its row in `upper`.
    std::optional<std::size_t> comparison_fault(const Model &lower, const Model &upper,
                                                const Options &options = {}) const {
        std::int64_t state = -1;
        detail::Call call(options);
        call.finish(cb_partial_order_comparison_fault(get(), lower.get(), upper.get(), call.options(), &state));
        return state < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(state));
    }

    // Two states in this order whose rows are not.
    std::optional<Pair> monotonicity_fault(const Model &model, const Options &options = {}) const {
        std::int64_t lesser = -1, greater = -1;
        detail::Call call(options);
        call.finish(cb_partial_order_monotonicity_fault(get(), model.get(), call.options(), &lesser, &greater));
        return lesser < 0 ? std::nullopt : std::optional(Pair(lesser, greater));
    }
};

// Small chains on the blocks of a partition. An empty partition joins no states.
class Lumping : public detail::Handle<cb_lumping, cb_lumping_free> {
public:
    using Handle::Handle;

    static Lumping from_model(const Model &model, const Partition &keys, LumpingMethod method,
                              const Options &options = {}) {
        return detail::Call(options).make<Lumping>(cb_lumping_from_model, model.get(), detail::or_null(keys),
                                                   keys.size(), detail::code(method));
    }

    static Lumping from_monotone_model(const Model &model, const Partition &keys, const PartialOrder &order,
                                       const Options &options = {}) {
        return detail::Call(options).make<Lumping>(cb_lumping_from_monotone_model, model.get(),
                                                   detail::or_null(keys), keys.size(), order.get());
    }

    static Lumping from_events(const EventModel &model, const Partition &keys, LumpingMethod method,
                               const Options &options = {}) {
        Host host{model, detail::Call(options)};
        auto raw = detail::sized<cb_event_model>();
        raw.chain_type = detail::code(model.chain_type);
        raw.macro_states = model.macro_states;
        raw.events = model.events ? Host::events : nullptr;
        raw.joint_rate = model.joint_rate ? Host::joint_rate : nullptr;
        raw.user_data = &host;
        return host.call.make<Lumping>(cb_lumping_from_events, &raw, detail::or_null(keys), keys.size(),
                                       detail::code(method));
    }

    // See cb_lumping_add_reward for its number.
    void add_reward(const Reward &reward) {
        const cb_reward raw = detail::to_c(reward);
        throw_if_failed(cb_lumping_add_reward(get(), &raw));
    }

    Result bound(const Measure &measure, Optimum optimum = Optimum::Range, const Options &options = {}) const {
        return detail::bound_by(cb_lumping_bound, *this, measure, optimum, options);
    }

    Model chain(LumpedChain which, const Options &options = {}) const {
        return detail::Call(options).make<Model>(cb_lumping_chain, get(), detail::code(which));
    }

private:
    struct Host {
        const EventModel &model;
        detail::Call call;

        static std::int32_t events(void *self, std::size_t macro_state, Event *out, std::size_t capacity,
                                   std::size_t *count) noexcept {
            Host &host = *static_cast<Host *>(self);
            return host.call.guard([&] {
                const std::vector<Event> all = host.model.events(macro_state);
                std::copy_n(all.begin(), (std::min)(capacity, all.size()), out);
                *count = all.size();
            });
        }

        static std::int32_t joint_rate(void *self, std::size_t macro_state, const Event *group, std::size_t count,
                                       double *lower, double *upper) noexcept {
            Host &host = *static_cast<Host *>(self);
            return host.call.guard([&] {
                const Interval sum = host.model.joint_rate(macro_state, std::vector<Event>(group, group + count));
                *lower = sum.lower;
                *upper = sum.upper;
            });
        }
    };
};

} // namespace chainbounds

#endif

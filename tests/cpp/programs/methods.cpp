// Each method through its C++ call, on chains with closed forms.
#include "check.hpp"

static const ModelOptions CTMC{ChainType::Ctmc};
static const StateSet DOWN{0, 1};

// It fails at the rate 1 and is repaired at the rate 3.
static Model machine() { return Model::from_transitions(2, {{0, 1, 1}, {1, 0, 3}}, CTMC); }
static double down_at(double time) { return (1 - exp(-4 * time)) / 4; }

static void transient() {
    const Model model = machine();
    const auto failed = curve(model, Measure::reach(DOWN, Window::up_to(1)), {0.5, 2});
    CHECK(failed.outcome == Outcome::Converged && failed.bounds.size() == 2);
    CHECK(spans(failed.bounds[0], 1 - exp(-0.5)) && spans(failed.bounds[1], 1 - exp(-2.0)));
    CHECK(spans(transient_distribution(model, {1, 0}, 0.5).at(1), down_at(0.5)));
    CHECK(spans(bound_geometric(model, Measure::reach(DOWN, Window::up_to(1)), 1000).at(0), 1 - exp(-1.0), 0.01));

    Renewal renewal;
    renewal.start = {0, 1};
    renewal.time = 1;
    renewal.steps = 1000;
    renewal.points = 2;
    const auto proved = renewal_bounds(model, renewal);
    CHECK(proved.bounds.size() == 4 && spans(proved.bounds[0], down_at(0.5), 0.1));
    CHECK(spans(proved.bounds[2], down_at(1), 0.1));
    CHECK(fabs(renewal_approximate(model, renewal, Scheme::UpperGeometric)[2] - down_at(1)) < 1e-3);
    renewal.rate = {1};
    CHECK_THROWS(renewal_bounds(model, renewal), CB_ERROR_ARGUMENT, "length");
}

// A quarter of each row is missing, so the share of state 1 is from 1/3 to 2/3.
static void classical() {
    Model model = Model::from_transitions(2, {{0, 0, 0.5}, {0, 1, 0.25}, {1, 0, 0.25}, {1, 1, 0.5}},
                                          {ChainType::Dtmc, true});
    const Interval share{1.0 / 3, 2.0 / 3};
    const Measure measure = Measure::long_run_share(DOWN);
    model.set_label("down", DOWN);
    for (const Result &result : {stationary(model), stationary_polyhedral(model), stationary_nabla(model),
                                 bound_polyhedral(model, measure), bound_nabla(model, measure)}) {
        CHECK(spans(result.at(1), share, 1e-5));
    }
    for (const Method &method : {Method::polyhedral(), Method::nabla(), Method::lump_interval({0, 1})}) {
        CHECK(spans(check(model, R"(S=? [ "down" ])", {}, method).bounds(), share, 1e-5));
    }
    Nabla iteration = Nabla::measure(model, measure);
    CHECK(iteration.advance(100) == Outcome::Converged && iteration.steps() == 100 && iteration.gap() < 1e-9);
    CHECK(spans(iteration.bounds(), share) && spans(iteration.envelope()[0], share));
    CHECK(Nabla::stationary(model, {{}, {0.25, 0.125}}).envelope()[1].contains(0.5));
    CHECK(spans(forward_distribution(model, {1, 0}, 1).at(1), {0.25, 0.5}));

    const Model game = Model::from_transitions(3, {{0, 0, 0.5}, {0, 1, 0.125}, {0, 2, 0.375}});
    CHECK(spans(forward_absorption(game, {1, 0, 0}, 60).at(1), 0.25));
}

// A queue of at most 3 customers, who come at the rate 1 and leave at the rate 2: the weights are 8, 4, 2, 1.
static Model queue() {
    return Model::from_transitions(4, {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {1, 0, 2}, {2, 1, 2}, {3, 2, 2}}, CTMC);
}

static void subsets() {
    Model model = queue();
    const std::size_t length = model.add_reward({"length", {0, 1, 2, 3}});
    // Entering at state 0 gives the weights 3 and 1, and entering at state 1 gives 2 and 1.
    CHECK(spans(conditional_reward(model, {1, 1, 0, 0}, length).bounds, {0.25, 1.0 / 3}));
    CHECK(spans(bound_exit_rate(model, {1, 1, 0, 0}, {0, 0, 1, 0}).bounds, {0.25, 1.0 / 3}));
    CHECK_THROWS(bound_exit_rate(model, {1, 1, 0, 0}, {0}), CB_ERROR_ARGUMENT, "length");
}

static void lumping() {
    const Model model = queue();
    const Measure full = Measure::long_run_share({0, 0, 0, 1});
    Lumping exact = Lumping::from_model(model, {}, LumpingMethod::Ll2);
    exact.add_reward({"length", {0, 1, 2, 3}});
    CHECK(spans(exact.bound(full).at(0), 1.0 / 15) && spans(exact.bound(Measure::long_run_reward(0)).at(0), 11.0 / 15));
    const Lumping coarse = Lumping::from_model(model, {0, 1, 1, 2}, LumpingMethod::IntervalChain);
    CHECK(coarse.chain(LumpedChain::Upper).states() == 3 && coarse.bound(full).at(0).contains(1.0 / 15));

    const PartialOrder order = PartialOrder::from_pairs(2, {{0, 1}});
    const Model calm = Model::from_transitions(2, {{0, 0, 0.75}, {0, 1, 0.25}, {1, 0, 0.5}, {1, 1, 0.5}});
    const Model flip = Model::from_transitions(2, {{0, 1, 1}, {1, 0, 1}});
    CHECK(order.distribution_is_below({1, 0}, {0.5, 0.5}) && !order.distribution_is_below({0, 1}, {0.5, 0.5}));
    CHECK(!order.comparison_fault(calm, calm) && order.comparison_fault(calm, flip) == 1u);
    CHECK(!order.monotonicity_fault(calm) && order.monotonicity_fault(flip) == PartialOrder::Pair(0, 1));
    CHECK(spans(Lumping::from_monotone_model(calm, {}, order).bound(Measure::long_run_share(DOWN)).at(0), 1.0 / 3));
}

int main() {
    transient();
    classical();
    subsets();
    lumping();
}

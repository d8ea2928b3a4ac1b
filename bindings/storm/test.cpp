// Models that the real Storm builds or holds, against closed forms.
#include <chainbounds/storm.hpp>

#include <storm-parsers/parser/PrismParser.h>
#include <storm/builder/ExplicitModelBuilder.h>
#include <storm/models/sparse/Dtmc.h>
#include <storm/settings/SettingsManager.h>

#include "../../tests/cpp/programs/check.hpp"

template <class Value> static Model build(const std::string &text) {
    const auto program = storm::parser::PrismParser::parseFromString(text, "test", true);
    const storm::builder::BuilderOptions all_rewards_and_labels(true, true);
    return from_storm(*storm::builder::ExplicitModelBuilder<Value>(program, all_rewards_and_labels).build());
}

static void an_interval_dtmc() {
    const Model game = build<storm::Interval>(R"(dtmc
        module game x : [0..2];
            [play] x=0 -> [0.125,0.375]:true + [0.125,0.375]:(x'=1) + 0.5:(x'=2);
        endmodule
        label "won" = x=1; label "over" = x>0;
        rewards "stake" x=0 : 1; [play] true : 2; endrewards
        rewards "rounds" x=0 : 1; endrewards)");
    CHECK(game.info().interval && game.reward_names() == std::vector<std::string>({"rounds", "stake"}));
    CHECK(spans(check(game, R"(P=? [ F "won" ])").bounds(), {0.2, 3.0 / 7}));
    CHECK(spans(check(game, R"(R{"stake"}=? [ F "over" ])").bounds(), {24.0 / 7, 24.0 / 5}));
}

// The machine is up 3/4 of the time, and meanwhile is inspected twice and fails once per unit of time.
static void a_ctmc_with_action_rewards() {
    const Model machine = build<double>(R"(ctmc
        module machine up : bool init true;
            [inspect] up -> 2:true;
            [fail] up -> 1:(up'=false);
            [repair] !up -> 3:(up'=true);
        endmodule
        label "up" = up;
        rewards "cost" !up : 8; [inspect] true : 3; [repair] true : 4; endrewards)");
    CHECK(machine.chain_type() == ChainType::Ctmc && !machine.info().interval);
    CHECK(spans(check(machine, R"(S=? [ "up" ])").bounds(), 0.75));
    CHECK(spans(check(machine, "R=? [ S ]").bounds(), 0.25 * 8 + 0.75 * 2 * 3 + 0.25 * 3 * 4));
}

// State 0 stays with a probability in `stay`, or else moves on; state 1 has a stored zero.
static storm::storage::SparseMatrix<storm::Interval> two_states(storm::Interval stay, storm::Interval move) {
    storm::storage::SparseMatrixBuilder<storm::Interval> builder(2, 2);
    builder.addNextValue(0, 0, stay);
    builder.addNextValue(0, 1, move);
    builder.addNextValue(1, 0, storm::Interval(0.0));
    builder.addNextValue(1, 1, storm::Interval(1.0));
    return builder.build();
}

static void interval_rewards_on_actions_and_transitions() {
    using Ends = storm::Interval;
    storm::models::sparse::StateLabeling labels(2);
    labels.addLabel("init");
    labels.addLabelToState("init", 0);
    storm::models::sparse::Dtmc<Ends> chain(two_states(Ends(0.5), Ends(0.5)), labels);
    const std::vector<Ends> actions{Ends(1.0, 2.0), Ends(1.0)};
    chain.addRewardModel("", {std::nullopt, actions, two_states(Ends(0.0), Ends(10.0, 20.0))});
    const Result total = bound(from_storm(chain), Measure::reward_until(0, {0, 1}));
    CHECK(spans(total.at(0), {2 * 1 + 10, 2 * 2 + 20}));

    chain.getTransitionMatrix().begin()->setValue(Ends::unboundedInterval());
    CHECK_THROWS(from_storm(chain), CB_ERROR_MODEL, "infinite end");
}

int main() {
    storm::settings::initializeAll("test", "test");
    an_interval_dtmc();
    a_ctmc_with_action_rewards();
    interval_rewards_on_actions_and_transitions();
    const char *choices = "mdp module m x : [0..1]; [] x=0 -> true; [] x=0 -> (x'=1); endmodule";
    CHECK_THROWS(build<double>(choices), CB_ERROR_UNSUPPORTED, "neither");
    puts("the Storm adapter passed");
}

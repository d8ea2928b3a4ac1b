// Models, typed measures, properties, errors and ownership.
#include "check.hpp"

#include <array>
#include <sstream>

static_assert(!std::is_copy_constructible_v<Model> && std::is_nothrow_move_constructible_v<Model>);

// Each step wins (state 1) with a probability in [1/8, 3/8], loses (state 2) with 1/2, and otherwise stays.
static Model game() {
    return Model::from_transitions(3, {{0, 0, {0.125, 0.375}}, {0, 1, {0.125, 0.375}}, {0, 2, 0.5}});
}
static const StateSet WON{0, 1, 0}, OVER{0, 1, 1}, NOT_WON{1, 0, 1};
static const Interval WINS{0.2, 3.0 / 7}, ROUNDS{8.0 / 7, 8.0 / 5};

static void matrices() {
    const std::vector<int> offsets{0, 3, 3, 3}, column_offsets{0, 1, 2, 3};
    const std::array<std::uint64_t, 3> targets{0, 1, 2}, sources{0, 0, 0};
    const double least[] = {0.125, 0.125, 0.5}, greatest[] = {0.375, 0.375, 0.5};
    const double by_rows[9] = {0.125, 0.125, 0.5}, by_columns[9] = {0.125, 0, 0, 0.125, 0, 0, 0.5};
    for (const Matrix &lower : {Matrix::compressed_rows(offsets, targets, least),
                                Matrix::compressed_columns(column_offsets, sources, least),
                                Matrix::triplets(3, sources, targets, least), Matrix::dense_rows(3, by_rows),
                                Matrix::dense_columns(3, by_columns)}) {
        const Model model = Model::from_bounds(lower, Matrix::triplets(3, sources, targets, greatest));
        CHECK(spans(bound(model, Measure::reach(WON)).at(0), WINS));
    }
    const Model free = Model::from_matrix(Matrix::dense_rows(3, by_rows), {ChainType::Dtmc, true});
    CHECK(spans(bound(free, Measure::next(WON)).at(0), {0.125, 0.375}));
    CHECK(Model::from_transitions(2, {}).transitions().size() == 2);
    CHECK_THROWS(Matrix::compressed_rows(offsets, targets, by_rows), CB_ERROR_ARGUMENT, "as many indices");
    CHECK_THROWS(Matrix::compressed_rows(std::vector<int>(), targets, least), CB_ERROR_ARGUMENT, "offset");
}

static void measures() {
    Model model = game();
    const double prizes[9] = {0, 8};
    CHECK(model.add_reward({"stake", {3, 0, 0}, {4, 0, 0}}) == 0);
    CHECK(model.add_reward({"prize", {}, {}, Matrix::dense_rows(3, prizes)}) == 1);
    CHECK(model.state_rewards(0)[0].upper == 4 && model.transition_rewards(1)[1].lower == 8);
    CHECK(model.reward_names() == std::vector<std::string>({"stake", "prize"}));
    const std::pair<Measure, Interval> cases[] = {
        {Measure::reach(WON, Window::up_to(1)), {0.125, 0.375}},
        {Measure::until({0, 0, 1}, WON), 0.0},
        {Measure::until(NOT_WON, WON, Window::at(2)), {1.0 / 64, 9.0 / 64}},
        {Measure::globally(NOT_WON), {4.0 / 7, 0.8}},
        {Measure::globally(NOT_WON, Window(0, 1)), {0.625, 0.875}},
        {Measure::time_until(OVER), ROUNDS},
        {Measure::reward_until(1, OVER), {8 * WINS.lower, 8 * WINS.upper}},
        {Measure::cumulative_reward(0, 2), {3 * 1.125, 4 * 1.375}},
        {Measure::instantaneous_reward(0, 1), {3 * 0.125, 4 * 0.375}},
        {Measure::long_run_share(WON), WINS},
        {Measure::long_run_reward(0), 0.0},
    };
    for (const auto &[measure, range] : cases) CHECK(spans(bound(model, measure).at(0), range));

    Options options;
    options.witness = true;
    const Result result = bound(game(), Measure::reach(WON), Optimum::Max, options);
    CHECK(result.converged() && result.optimum() == Optimum::Max && !result.method().empty());
    CHECK(spans(result.extreme(Optimum::Max)[0], WINS.upper) && result.bounds()[1].lower == 1);
    const Transition winning = result.witness(Optimum::Max).transitions()[1];
    CHECK(winning.source == 0 && winning.target == 1 && spans(winning.value, 0.375));
    CHECK_THROWS(result.witness(Optimum::Min), CB_ERROR_ARGUMENT, "other extreme");
}

static void properties() {
    Model model = game();
    const Properties list = Properties::parse("const k;\n\"soon\": Pmax=? [ F<=k won ]", {"k=1"});
    CHECK(list.size() == 1 && list.name(0) == "soon" && list.text(0) == "Pmax=? [ F<=k won ]");
    CHECK_THROWS(list.validate(model), CB_ERROR_ARGUMENT, "won");
    model.add_variable("won", {0, 1, 0}, true);
    list.validate(model);
    CHECK(model.variable_names()[0] == "won" && model.variable(0)[1] == 1 && model.variable_is_boolean(0));
    CHECK(spans(list.check(model, 0).bounds(), 0.375) && model.select("!won") == NOT_WON);

    const Answer answer = check(model, "P>0.3 [ F won ]");
    CHECK(answer.verdict() == Verdict::Mixed && answer.converged() && answer.states() == StateSet({1, 0, 0}));
    CHECK(answer.verdicts() == std::vector({Verdict::Mixed, Verdict::Holds, Verdict::Fails}));
    CHECK(spans(check(model, "P=? [ F won ]").by_state().at(0), WINS));
}

static void files(const std::string &folder) {
    Model::read("examples/pumps.tra").write(folder + "/pumps.pexp");
    const Model pumps = Model::read(folder + "/pumps.pexp");
    CHECK(pumps.chain_type() == ChainType::Ctmc && pumps.label("down") == state_set(4, {3}));
    CHECK(pumps.label_names() == std::vector<std::string>({"init", "degraded", "down"}));
    Properties::read("examples/pumps.props").validate(pumps);
    ReadOptions options;
    options.max_states = 3;
    CHECK_THROWS(Model::read("examples/pumps.tra", options), CB_ERROR_LIMIT, "states");
    CHECK(Model::read_bytes("2 1\n0 1 1\n").states() == 2);
}

template <class Body> static Error error_of(Body body) {
    try {
        body();
    } catch (const Error &error) {
        return error;
    }
    return Error(CB_OK, "");
}

static void errors_and_ownership() {
    const Error row = error_of([] { Model::from_transitions(2, {{1, 0, 0.5}}); });
    CHECK(row.status() == CB_ERROR_MODEL && row.state() == 1u && !row.line());
    CHECK(error_of([] { Model::read_bytes("2 1\n0 1 one\n"); }).line() == 2u);
    CHECK_THROWS(state_set(2, {2}), CB_ERROR_ARGUMENT, "no state 2");
    CHECK_THROWS(Measure::until({1}, WON), CB_ERROR_ARGUMENT, "length");
    CHECK_THROWS(game().add_reward({"", {1, 2, 3}, {4}}), CB_ERROR_ARGUMENT, "length");
    CHECK_THROWS(check(game(), std::string("true\0x", 6)), CB_ERROR_ARGUMENT, "NUL");

    Model first = game(), second = Model::from_transitions(1, {});
    second = std::move(first);
    CHECK(second.states() == 3 && Model(second.release()).states() == 3);
    CHECK_THROWS(first.states(), CB_ERROR_ARGUMENT, "null");
}

int main(int, char **argv) {
    matrices();
    measures();
    properties();
    files(argv[1]);
    errors_and_ownership();
    std::ostringstream text;
    text.precision(3);
    text << Interval(2.0 / 3);
    CHECK(text.str() == "[0.666, 0.667]" && abi_version() == CB_ABI_VERSION && !version().empty());
}

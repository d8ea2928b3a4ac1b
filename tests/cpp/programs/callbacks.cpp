// Lambdas as callbacks. What one throws reaches the caller as it was, and nothing leaks on the way.
#include "check.hpp"

// Not a std::exception, and not copied into one.
struct Thrown {
    int number;
};

template <class Body> static bool passes_on(int number, Body body) {
    try {
        body();
    } catch (const Thrown &thrown) {
        return thrown.number == number;
    }
    return false;
}

// An M/M/1 queue with a load of 1/2, whose mean length is 1.
static Generator queue() {
    Generator generator;
    generator.initial = {0};
    generator.successors = [](const State &state, Successors &out) {
        out.add({state[0] + 1}, 1);
        if (state[0] > 0) out.add({state[0] - 1}, 2);
    };
    generator.level = [](const State &state) { return state[0]; };
    generator.reward = [](const State &state) { return state[0]; };
    generator.hidden_states = [](std::size_t level) { return std::vector<State>{{static_cast<int>(level)}}; };
    generator.entry_share = [](const State &) { return Interval(1); };
    return generator;
}

static void generators() {
    const Envelope length = Envelope::polynomial({0, 1});
    Tail tail;
    tail.add_band_like_level(1, 1, length, length).set_detour(0);
    const LongRun mean = bound_long_run(queue(), tail, {1e-9});
    CHECK(spans(mean.bounds, 1, 1e-9) && mean.outcome == Outcome::Converged && mean.states > 0);
    CHECK(!mean.assumptions.empty() && !mean.assumptions[0].text.empty());

    Generator chain = queue();
    chain.successors = [](const State &state, Successors &out) {
        if (state[0] < 2) out.add({state[0] + 1}, 1);
        if (state[0] > 0) out.add({state[0] - 1}, 2);
    };
    CHECK(spans(bound_long_run(chain, Tail().add_enumerated_band(1).set_last_level(2)).bounds, 4.0 / 7));

    const auto fails = [&](int number) { return passes_on(number, [&] { bound_long_run(chain, tail); }); };
    (chain = queue()).successors = [](const State &, Successors &) { throw Thrown{1}; };
    CHECK(fails(1));
    (chain = queue()).level = [](const State &state) { return state[0] < 3 ? state[0] : throw Thrown{2}; };
    CHECK(fails(2));
    (chain = queue()).reward = [](const State &) -> double { throw Thrown{3}; };
    CHECK(fails(3));
    (chain = queue()).hidden_states = [](std::size_t) -> std::vector<State> { throw Thrown{4}; };
    CHECK(fails(4));
    (chain = queue()).entry_share = [](const State &) -> Interval { throw Thrown{5}; };
    CHECK(fails(5));
    (chain = queue()).successors = [](const State &, Successors &out) { out.add({1}, -1); };
    CHECK_THROWS(bound_long_run(chain, tail), CB_ERROR_MODEL, "rate");
    (chain = queue()).level = nullptr;
    CHECK_THROWS(bound_long_run(chain, tail), CB_ERROR_ARGUMENT, "level");
}

static void events() {
    // So many events that they do not fit at once; together they fail at the rate 1, and repair at 3.
    EventModel model{ChainType::Ctmc, 2};
    model.events = [](std::size_t from) {
        const double rate = (from == 0 ? 1.0 : 3.0) / 128;
        return std::vector<Event>(128, Event{1 - from, 1 - from, 0, 2 * rate, 0});
    };
    model.joint_rate = [](std::size_t from, const std::vector<Event> &group) {
        return group.size() == 128 ? Interval(from == 0 ? 1 : 3) : Interval(0, HUGE_VAL);
    };
    const auto lump = [&] { return Lumping::from_events(model, {}, LumpingMethod::Ll1); };
    CHECK(spans(lump().bound(Measure::long_run_share({0, 1})).at(0), 0.25));
    model.joint_rate = [](std::size_t, const std::vector<Event> &) -> Interval { throw Thrown{6}; };
    CHECK(passes_on(6, lump));
    model.events = [](std::size_t) -> std::vector<Event> { throw Thrown{7}; };
    CHECK(passes_on(7, lump));
}

static void progress() {
    const Model model = Model::from_transitions(2, {{0, 0, 0.5}, {0, 1, 0.5}, {1, 0, 1}});
    const Measure far = Measure::reach({0, 1}, Window::at(1000));
    Options options;
    int calls = 0;
    options.progress = [&](const Progress &now) { return ++calls > 0 && !now.phase.empty(); };
    CHECK(spans(bound(model, far, Optimum::Range, options).at(0), 1.0 / 3) && calls > 0);

    options.progress = [](const Progress &) { return false; };
    const Result stopped = bound(model, far, Optimum::Range, options);
    CHECK(stopped.outcome() == Outcome::Cancelled && stopped.at(0).contains(1.0 / 3));

    options.progress = [](const Progress &) -> bool { throw Thrown{8}; };
    CHECK(passes_on(8, [&] { bound(model, far, Optimum::Range, options); }));
    // A callback may itself call the library, and fail there.
    options.progress = [&](const Progress &) { return model.label("absent").empty(); };
    CHECK_THROWS(bound(model, far, Optimum::Range, options), CB_ERROR_ARGUMENT, "absent");
}

int main() {
    generators();
    events();
    progress();
}

// An interval chain with its worst member, and an infinite queue given by lambdas.
//
//   c++ -std=c++17 examples/bounds.cpp $(pkg-config --cflags --libs chainbounds) -o bounds
#include <chainbounds.hpp>
#include <iostream>

namespace cb = chainbounds;

// A message in state 0 is sent again, delivered (state 1) or lost (state 2).
static void bound_a_protocol() {
    auto model = cb::Model::from_transitions(3, {{0, 0, {0.1, 0.3}}, {0, 1, {0.6, 0.9}}, {0, 2, {0.01, 0.02}}});
    model.set_label("lost", cb::state_set(3, {2}));

    cb::Options options;
    options.precision = 1e-10;
    options.witness = true;
    const cb::Answer answer = cb::check(model, R"(P=? [ F "lost" ])", options);
    std::cout << "lost: " << answer.bounds() << '\n';

    const cb::Model worst = answer.by_state().witness(cb::Optimum::Max);
    const cb::Result result = cb::bound(worst, cb::Measure::reach(worst.label("lost")));
    std::cout << "lost in the worst chain: " << result.at(0) << '\n';
}

static void bound_a_queue(double arrival, double service) {
    cb::Generator queue;
    queue.initial = {0};
    queue.successors = [&](const cb::State &state, cb::Successors &out) {
        out.add({state[0] + 1}, arrival);
        if (state[0] > 0) out.add({state[0] - 1}, service);
    };
    queue.level = [](const cb::State &state) { return state[0]; };
    queue.reward = [](const cb::State &state) { return state[0]; };

    const auto customers = cb::Envelope::polynomial({0, 1});
    cb::Tail tail;
    tail.add_stated_band(1, service, {arrival}, customers, customers);
    std::cout << "mean length: " << cb::bound_long_run(queue, tail).bounds << '\n';
}

int main() try {
    bound_a_protocol();
    bound_a_queue(2, 3);
    return 0;
} catch (const cb::Error &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}

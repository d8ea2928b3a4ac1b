"""The real Storm builds each model, and confirms the values of our extreme chains."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import stormpy
from support import CHECKOUT, assert_spans

import chainbounds as cb

PUMPS = CHECKOUT / "bindings/storm/pumps.prism"

WALK = """dtmc
module walk x : [0..20] init 8;
    [] x>0 & x<20 -> [0.3,0.45]:(x'=x+1) + [0.35,0.4]:(x'=x-1) + [0.15,0.35]:true;
endmodule
label "won" = x=20;
label "lost" = x=0;
"""

# Up 3/4 of the time, and meanwhile inspected twice and failing once per unit of time.
MACHINE = """ctmc
module machine up : bool init true;
    [inspect] up -> 2:true;
    [fail] up -> 1:(up'=false);
    [repair] !up -> 3:(up'=true);
endmodule
label "down" = !up;
rewards "cost" !up : 8; [inspect] true : 3; [repair] true : 4; endrewards
"""


def build(path, values=float):
    program = stormpy.parse_prism_program(path, prism_compatibility=True)
    return stormpy.build_model[values](program, options=stormpy.BuilderOptions(build_full=True))


def build_text(folder, text, values=float):
    (folder / "model.prism").write_text(text)
    return build(folder / "model.prism", values)


def storm_value(model, text):
    return float(stormpy.model_checking(model, stormpy.parse_property(text))[model.initial_states[0]])


@pytest.mark.parametrize("optimum", ["min", "max"])
@pytest.mark.parametrize(
    "source, text",
    [
        (WALK, 'P=? [ F "won" ]'),
        (WALK, 'T=? [ F "won" | "lost" ]'),
        (PUMPS.read_text(), 'R{"cost"}=? [ F "down" ]'),
        (PUMPS.read_text(), 'LRA=? [ "down" ]'),
        (PUMPS.read_text(), 'R{"cost"}=? [ LRA ]'),
    ],
    ids=["probability", "time", "reward", "share", "mean"],
)
def test_storm_confirms_the_extreme_chain(tmp_path, source, text, optimum):
    model = cb.from_stormpy(build_text(tmp_path, source, stormpy.Interval))
    answer = cb.check(model, text, cb.Options(precision=1e-9, witness=True))
    witness = answer.witness(optimum)
    (lower, upper), (chosen, _) = model.matrices(), witness.matrices()
    assert answer.converged and (lower - chosen).max() < 1e-15 and (chosen - upper).max() < 1e-15
    end = answer.bounds.lower if optimum == "min" else answer.bounds.upper
    assert storm_value(cb.to_stormpy(witness), text) == pytest.approx(end, rel=2e-6)


def test_states_keep_their_numbers_labels_and_variables():
    built = build(PUMPS, stormpy.Interval)
    model = cb.from_stormpy(built)
    down = [built.labeling.get_state_has_label("down", state) for state in range(built.nr_states)]
    assert model.label("down").tolist() == cb.select(model, "failed=3").tolist() == down
    again = cb.from_stormpy(cb.to_stormpy(model))
    assert all(
        (ours != theirs).nnz == 0 for ours, theirs in zip(model.matrices(), again.matrices(), strict=True)
    )


def test_a_ctmc_earns_action_rewards_per_jump(tmp_path):
    built = build_text(tmp_path, MACHINE)
    model = cb.from_stormpy(built)
    assert model.chain_type == "ctmc" and not model.is_interval
    assert_spans(cb.check(model, "S=? [ up ]").bounds, 0.75)
    assert_spans(cb.check(model, "R=? [ S ]").bounds, Fraction(19, 2))
    for text in (
        'R=? [ F "down" ]',
        "R=? [ C<=2 ]",
        "R=? [ I=0.5 ]",
        'P=? [ F<=0.5 "down" ]',
        'P=? [ X "down" ]',
    ):
        for theirs in (built, cb.to_stormpy(model)):
            assert list(cb.check(model, text).bounds) == pytest.approx(
                [storm_value(theirs, text)] * 2, rel=1e-5
            )


def test_an_interval_ctmc_goes_to_storm_and_back():
    model = cb.Model([[0, 1], [2, 0]], [[0, 2], [3, 0]], chain_type="ctmc", rewards={"": [0, 1]})
    again = cb.from_stormpy(cb.to_stormpy(model))
    assert again.chain_type == "ctmc"
    assert_spans(cb.check(again, "R=? [ S ]").bounds, 0.25, 0.5)


def test_transition_rewards_add_to_action_rewards():
    def matrix(rows):
        return stormpy.datastructures.build_sparse_matrix(np.array(rows))

    labeling = stormpy.models.StateLabeling(2)
    for state, name in enumerate(("init", "done")):
        labeling.add_label(name)
        labeling.add_label_to_state(name, state)
    rewards = stormpy.models.SparseRewardModel[float](None, [1.0, 1.0], matrix([[0.0, 10.0], [0.0, 0.0]]))
    parts = stormpy.models.SparseModelComponents[float](
        matrix([[0.5, 0.5], [0.0, 1.0]]), labeling, {"": rewards}
    )
    model = cb.from_stormpy(stormpy.models.SparseDtmc[float](parts))
    assert_spans(cb.check(model, 'R=? [ F "done" ]').bounds, 12)


def test_other_models_are_refused(tmp_path):
    choices = "mdp module m x : [0..1]; [] x=0 -> true; [] x=0 -> (x'=1); endmodule"
    for built in (
        build_text(tmp_path, choices),
        build_text(tmp_path, MACHINE, stormpy.Rational),
        "pumps.prism",
    ):
        with pytest.raises(TypeError, match="sparse DTMC or CTMC of floats or intervals"):
            cb.from_stormpy(built)
    built = build(PUMPS, stormpy.Interval)
    next(iter(built.transition_matrix)).set_value(stormpy.Interval.unboundedInterval())
    with pytest.raises(ValueError, match="infinite end"):
        cb.from_stormpy(built)


def test_the_example():
    example = CHECKOUT / "bindings/python/examples/from_storm.py"
    # The states have the weights 1, 0.03, 0.0006, 6e-6 at best, and 1, 0.12, 0.0096, 0.000384 at worst.
    expected = "cost per hour of every chain: [2.40487, 10.9017]\nStorm's value of the worst chain: 10.902\n"
    assert subprocess.check_output([sys.executable, example], text=True) == expected

"""Matrices, files, labels, rewards and variables."""

import copy
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from support import CHECKOUT, LOWER, UPPER, WINS, assert_spans, game

import chainbounds as cb


def wide_indices(dense):
    matrix = scipy.sparse.csr_array(dense)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


SPARSE = "csr_array csr_matrix csc_array coo_array lil_array dok_array dia_array bsr_array".split()
DENSE = [np.asfortranarray, np.ndarray.tolist, np.float32, lambda dense: np.kron(dense, np.eye(2))[::2, ::2]]


@pytest.mark.parametrize("convert", [*(getattr(scipy.sparse, name) for name in SPARSE), wide_indices, *DENSE])
def test_every_kind_of_matrix(convert):
    model = cb.Model(convert(LOWER), convert(UPPER), labels={"won": [1]})
    assert_spans(cb.check(model, 'P=? [ F "won" ]').bounds, *WINS)
    assert all(
        (matrix.toarray() == dense).all()
        for matrix, dense in zip(model.matrices(), (LOWER, UPPER), strict=True)
    )


def test_point_and_lower_only_chains():
    machine = cb.Model([[0, 1], [3, 0]], chain_type="ctmc", labels={"down": [1], "never": []})
    assert repr(machine) == "<chainbounds.Model: ctmc, 2 states, 2 transitions>"
    assert_spans(cb.check(machine, 'S=? [ "down" ]').bounds, 0.25)
    free = cb.Model(LOWER, lower_only=True, labels={"won": [1]})
    assert_spans(cb.check(free, 'P=? [ X "won" ]').bounds, 0.125, 0.375)


def test_rewards_and_variables():
    prize = scipy.sparse.coo_array(([8.0], ([0], [1])), (3, 3))
    rewards = {
        "rounds": [1, 0, 0],
        "stake": cb.Reward([3, 0, 0], [4, 0, 0]),
        "prize": cb.Reward(transitions=prize, transitions_upper=2 * prize),
    }
    model = game(rewards=rewards, variables={"money": [5, 10, -1], "over": [False, True, True]})
    assert model.reward_names == list(rewards) and model.label_names == ["init", "won", "over"]
    assert_spans(cb.check(model, 'R{"rounds"}=? [ F over ]').bounds, Fraction(8, 7), Fraction(8, 5))
    assert_spans(cb.check(model, 'R{"stake"}=? [ F over ]').bounds, Fraction(24, 7), Fraction(32, 5))
    assert_spans(cb.check(model, 'R{"prize"}=? [ F over ]').bounds, 8 * WINS[0], 16 * WINS[1])
    assert cb.select(model, "over & money>0").tolist() == model.label("won").tolist() == [False, True, False]


def test_files(tmp_path):
    examples = CHECKOUT / "examples"
    cb.Model.read(examples / "pumps.tra").write(tmp_path / "pumps.pexp")
    pumps = cb.Model.read(tmp_path / "pumps.pexp")
    assert (pumps.chain_type, pumps.states, pumps.is_interval) == ("ctmc", 4, True)

    (tmp_path / "own.srew").write_text("4 1\n0 7\n")
    (tmp_path / "own.props").write_text('const t;\n"first": R=? [ I=t ];\nP>=0 [ F "down" ]')
    pumps = cb.Model.read(examples / "pumps.tra", state_reward_files=[tmp_path / "own.srew"])
    (name, first), (text, second) = cb.check_file(pumps, tmp_path / "own.props", constants="t=0")
    assert (name, text, second.verdict) == ("first", 'P>=0 [ F "down" ]', cb.Verdict.TRUE)
    assert_spans(first.bounds, 7)

    with pytest.raises(cb.Error) as caught:
        cb.Model.read(examples / "pumps.tra", max_states=3)
    assert caught.value.kind is cb.ErrorKind.LIMIT


def test_errors_name_their_place(tmp_path):
    with pytest.raises(cb.Error) as caught:
        cb.Model([[1, 0], [0.5, 0]])
    assert (caught.value.kind, caught.value.state, caught.value.line) == (cb.ErrorKind.MODEL, 1, None)
    (tmp_path / "bad.tra").write_text("2 1\n0 1 one\n")
    with pytest.raises(cb.Error) as caught:
        cb.Model.read(tmp_path / "bad.tra")
    assert (caught.value.kind, caught.value.line) == (cb.ErrorKind.SYNTAX, 2)


@pytest.mark.parametrize(
    "mistake, kind, words",
    [
        (lambda: cb.Model([[1, 0]]), ValueError, "square"),
        (lambda: cb.Model([[1j]]), TypeError, "complex"),
        (lambda: cb.Model(LOWER, np.eye(2)), cb.Error, "states"),
        (lambda: cb.Model([[1]], chain_type="mdp"), ValueError, "dtmc, ctmc"),
        (lambda: cb.Model([[1]], labels={"a": [-1]}), ValueError, "among the states"),
        (lambda: cb.Model([[1]], labels={"a": [0.0]}), TypeError, "booleans"),
        (lambda: cb.Model([[1]], labels={"a": [True, False]}), ValueError, "each of 1 states"),
        (lambda: cb.Model([[1]], labels={"a\0b": [0]}), ValueError, "NUL"),
        (lambda: cb.Model([[1]], row_sum_tolerance=0), ValueError, "positive"),
        (lambda: game(rewards={"r": [1]}), ValueError, "each of 3 states"),
        (lambda: game(variables={"x": [0.5, 1, 2]}), TypeError, "float"),
        (lambda: cb.Model.read("absent.tra"), cb.Error, "absent.tra"),
        (lambda: cb.Model.read("absent.tra", max_sates=1), TypeError, "max_sates"),
        (lambda: cb.Model.read("absent.tra", max_states=-1), ValueError, "cannot be -1"),
        (lambda: cb.Model.read("absent.tra", max_isolated_states=0), ValueError, "positive"),
    ],
)
def test_mistakes(mistake, kind, words):
    with pytest.raises(kind, match=words):
        mistake()


def test_copies_outlive_the_original():
    for duplicate in (copy.copy(game()), copy.deepcopy(game())):
        assert_spans(cb.check(duplicate, 'P=? [ F "won" ]').bounds, *WINS)

"""Answers, methods, options, callbacks and threads."""

import concurrent.futures
import math
import os
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import pytest
from support import CHECKOUT, WINS, assert_spans, game

import chainbounds as cb

MACHINE = cb.Model([[0, 1], [3, 0]], chain_type="ctmc", labels={"down": [1]})
FLIPPING = cb.Model([[0.5, 0.5], [1, 0]], labels={"one": [1]})


def test_extremes_and_their_chains():
    answer = cb.check(game(), 'P=? [ F "won" ]', cb.Options(witness=True, precision=1e-12))
    assert answer.converged and answer.verdict is None and answer.method
    assert [end.tolist() for end in answer.by_state()] == [[end, 1, 0] for end in answer.bounds]
    for optimum, value, winning in zip(("min", "max"), WINS, (0.125, 0.375), strict=True):
        assert_spans([end[0] for end in answer.by_state(optimum)], value, slack=2e-12)
        assert answer.witness(optimum).matrices()[0][0, 1] == pytest.approx(winning)


def test_only_a_proved_verdict_is_true():
    verdicts = [cb.check(game(), f'P>{threshold} [ F "won" ]').verdict for threshold in (0.1, 0.3, 0.5)]
    assert verdicts == [cb.Verdict.TRUE, cb.Verdict.MIXED, cb.Verdict.FALSE]
    assert [bool(verdict) for verdict in verdicts] == [True, False, False]


def test_intervals_print_outward():
    third = cb.Interval(1 / 3, 1 / 3)
    assert (f"{third:.3}", str(third)) == ("[0.333, 0.334]", "[0.333333333, 0.333333334]")
    assert 0.5 in cb.Interval(0, 1) and 0.5 not in third
    with pytest.raises(ValueError, match="significant digits"):
        format(third, ".3f")


@pytest.mark.parametrize("method", ["polyhedral", "nabla", "lump-interval", "lump-order"])
def test_long_run_methods(method):
    partition = [0, 1] if method.startswith("lump") else None
    model = cb.Model([[0.75, 0.25], [0.5, 0.5]], labels={"down": [1]})
    answer = cb.check(model, 'S=? [ "down" ]', method=method, partition=partition)
    assert answer.method != cb.check(model, 'S=? [ "down" ]').method
    assert_spans(answer.bounds, Fraction(1, 3), slack=1e-5)


def test_time_bounds_and_distributions():
    coarse = cb.check(MACHINE, 'P=? [ F<=1 "down" ]', method="geometric", steps=1000)
    assert_spans(coarse.bounds, -math.expm1(-1), slack=0.01)
    assert_spans([end[1] for end in cb.stationary(MACHINE, cb.Options(focus=[1])).by_state()], 0.25)
    later = cb.transient_distribution(MACHINE, [1, 0], 0.5)
    assert_spans([end[1] for end in later.by_state()], -math.expm1(-2) / 4)


@pytest.mark.parametrize(
    "mistake, words",
    [
        (lambda: cb.Options(time_limit=0), "positive"),
        (lambda: cb.check(MACHINE, "true", cb.Options(threads=2**32)), "cannot be"),
        (lambda: cb.check(MACHINE, "true", cb.Options(focus=[2])), "among the states"),
        (lambda: cb.check(MACHINE, "true", method="geometric"), "needs `steps`"),
        (lambda: cb.check(MACHINE, "true", method="geometric", steps=-1), "cannot be -1"),
        (lambda: cb.check(MACHINE, "true", partition=[0, 1]), "takes no `partition`"),
        (lambda: cb.check(MACHINE, "true", method="guess"), "one of auto"),
    ],
)
def test_mistakes(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()


def test_progress_goes_on_stops_or_raises():
    def far(progress):
        return cb.check(FLIPPING, 'P=? [ F[1000,1000] "one" ]', cb.Options(progress=progress))

    heard = []
    assert far(heard.append).converged and heard[0].phase
    stopped = far(lambda _: False)
    assert stopped.outcome is cb.Outcome.CANCELLED and 1 / 3 in stopped.bounds
    with pytest.raises(ZeroDivisionError):
        far(lambda _: 1 / 0)


def test_ctrl_c_ends_a_long_computation():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    heard = []

    def start_the_timer(progress):
        heard.append(progress)
        if len(heard) == 1:
            timer.start()

    options = cb.Options(progress=start_the_timer, time_limit=60)
    with pytest.raises(KeyboardInterrupt):
        cb.check(MACHINE, 'P=? [ F<=1 "down" ]', options, method="geometric", steps=4 * 10**9)
    assert heard[-1].done < heard[-1].total / 10
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


def test_threads_share_a_model():
    model = game()
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for answer in pool.map(cb.check, [model] * 16, ['P=? [ F "won" ]'] * 16):
            assert_spans(answer.bounds, *WINS)


def test_the_example():
    example = CHECKOUT / "bindings/python/examples/from_scipy.py"
    # These are 1/90 and 1/35.
    assert subprocess.check_output([sys.executable, example], text=True) == "lost: [0.01111, 0.02858]\n"

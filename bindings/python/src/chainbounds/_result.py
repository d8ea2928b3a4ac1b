"""Proved bounds, and how their computation ended."""

import re
from typing import Literal, NamedTuple

import numpy as np

from . import _abi
from ._arrays import Floats
from ._call import Code, Handle, call, choice, copy_text, describe
from ._model import Model

Optimum = Literal["min", "max"]


class Outcome(Code):
    """How a computation ended. The bounds are valid in every case."""

    OTHER = -1
    CONVERGED = 1
    PRECISION_LIMIT = 2
    ITERATION_LIMIT = 3
    TIME_LIMIT = 4
    CANCELLED = 5


class Verdict(Code):
    """Whether a condition holds for every chain, for none or for some, or the bounds cannot tell."""

    OTHER = -1
    TRUE = 1
    FALSE = 2
    MIXED = 3
    UNKNOWN = 4

    def __bool__(self) -> bool:
        """True only if the condition is proved for every chain."""
        return self is Verdict.TRUE


class Interval(NamedTuple):
    """Holds the true value. `str` and formats such as `.3` round outward, so the text is still a bound."""

    lower: float
    upper: float

    def __contains__(self, value: object) -> bool:
        return bool(self.lower <= value <= self.upper)  # type: ignore[operator]

    def __format__(self, specification: str) -> str:
        digits = re.fullmatch(r"\.(\d\d?)g?", specification or ".9")
        if digits is None:
            raise ValueError(
                f"an interval's format is its significant digits, as in .6, not {specification!r}"
            )
        return copy_text("cb_format_interval", self.lower, self.upper, int(digits[1]))

    def __str__(self) -> str:
        return format(self)


class Result:
    """Bounds for every state.

    Attributes:
        outcome: How the computation ended.
        method: The name of the method.
        iterations: The iterations of its longest loop.
    """

    def __init__(self, function: str, *arguments: object) -> None:
        self._handle = Handle("cb_result_free", function, *arguments)
        info = describe(_abi.cb_result_info, "cb_result_get_info", self._handle)
        self._states: int = info.states
        self.outcome = Outcome(info.outcome)
        self.method: str = info.method.decode()
        self.iterations: int = info.iterations

    @property
    def converged(self) -> bool:
        """Whether each end is proved to be within the precision of the true extreme."""
        return self.outcome is Outcome.CONVERGED

    def by_state(self, optimum: Optimum | None = None) -> tuple[Floats, Floats]:
        """The lower and the upper bounds in each state: of what was asked, or of one extreme of a range."""
        lower, upper = np.empty((2, self._states))
        ends = lower.ctypes, upper.ctypes, self._states
        if optimum is None:
            call("cb_result_get_bounds", self._handle, *ends)
        else:
            call("cb_result_get_extreme", self._handle, choice(optimum, _abi.OPTIMA, "optimum"), *ends)
        return lower, upper

    def witness(self, optimum: Optimum) -> Model:
        """The point chain that attains an extreme. Needs `Options.witness` and an unbounded measure."""
        return Model._made_by("cb_result_witness", self._handle, choice(optimum, _abi.OPTIMA, "optimum"))

    def __repr__(self) -> str:
        return f"<chainbounds.Result: {self._states} states, {self.outcome.name}>"


class Answer(Result):
    """The answer to a property. `by_state` gives the bounds before any filter.

    Attributes:
        bounds: The value in the initial states, or that of the filter; for a threshold, what was compared.
        verdict: Whether a condition holds; None for a number.
    """

    def __init__(self, function: str, *arguments: object) -> None:
        super().__init__(function, *arguments)
        answer = describe(_abi.cb_answer, "cb_result_get_answer", self._handle)
        self.bounds = Interval(answer.lower, answer.upper)
        self.verdict = Verdict(answer.verdict) if answer.verdict else None
        self.outcome = Outcome(answer.outcome)

    def __repr__(self) -> str:
        verdict = "" if self.verdict is None else f"{self.verdict.name}, "
        return f"<chainbounds.Answer: {verdict}{self.bounds}, {self.outcome.name}>"

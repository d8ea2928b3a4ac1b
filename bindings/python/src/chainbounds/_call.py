"""Calling the library: errors, handles, options and callbacks."""

import contextlib
import ctypes
import enum
import os
import signal
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from types import FrameType
from typing import Any, NamedTuple, Self, TypeVar

from numpy.typing import ArrayLike

from . import _abi
from ._arrays import state_set
from ._library import library

Path = str | os.PathLike[str]
_Struct = TypeVar("_Struct", bound=_abi.Sized)


class Code(enum.Enum):
    """An enumeration of the library. A later library may have more members, which become `OTHER`."""

    @classmethod
    def _missing_(cls, value: object) -> Self:
        return cls["OTHER"]


class ErrorKind(Code):
    """Why a call failed."""

    OTHER = -1
    ARGUMENT = 1
    MODEL = 2
    SYNTAX = 3
    UNSUPPORTED = 4
    IO = 5
    LIMIT = 6
    MEMORY = 7
    CALLBACK = 8
    FLOATING_POINT_MODE = 9
    INTERNAL = 10


class Error(Exception):
    """The library refused a call. `line`, from 1, and `state` are those that the message names."""

    def __init__(
        self,
        message: str,
        kind: ErrorKind = ErrorKind.OTHER,
        line: int | None = None,
        state: int | None = None,
    ) -> None:
        super().__init__(message)
        self.kind, self.line, self.state = kind, line, state


def call(function: str, *arguments: Any) -> None:
    loaded = library()
    if status := getattr(loaded, function)(*arguments):
        places = loaded.cb_last_error_line(), loaded.cb_last_error_state()
        line, state = (None if place < 0 else place for place in places)
        raise Error(loaded.cb_last_error().decode(), ErrorKind(status), line, state)


def describe(struct: type[_Struct], function: str, *arguments: Any) -> _Struct:
    """Calls a function whose last parameter is a struct to fill in."""
    filled = struct()
    call(function, *arguments, ctypes.byref(filled))
    return filled


def copy_text(function: str, *arguments: Any) -> str:
    """Calls a function that ends with `buffer, capacity, size`."""
    size = ctypes.c_size_t()
    call(function, *arguments, None, 0, ctypes.byref(size))
    buffer = ctypes.create_string_buffer(size.value)
    call(function, *arguments, buffer, size, None)
    return buffer.value.decode()


def c_text(text: str) -> bytes:
    return _without_nul(text.encode())


def c_path(path: Path) -> bytes:
    return _without_nul(os.fsencode(path))


def _without_nul(text: bytes) -> bytes:
    if b"\0" in text:
        raise ValueError("text must not hold a NUL")
    return text


def choice(name: str, codes: Mapping[str, int], what: str) -> int:
    if name not in codes:
        raise ValueError(f"{what} must be one of {', '.join(codes)}, not {name!r}")
    return codes[name]


class Handle:
    """Owns what a function of the library gives in its last parameter."""

    def __init__(self, free: str, function: str, *arguments: Any) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        # At exit, a daemon thread may still be using it.
        weakref.finalize(self, getattr(library(), free), self._as_parameter_).atexit = False
        call(function, *arguments, ctypes.byref(self._as_parameter_))

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Progress(NamedTuple):
    """`done` of `total` units of `phase` are done; `total` is 0 if it is unknown."""

    phase: str
    done: int
    total: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    """The settings of a computation. Reaching a limit gives valid, wider bounds.

    Attributes:
        precision: The relative distance from the true extreme at which an end counts as converged.
        time_limit: The most seconds of wall time.
        max_iterations: The most iterations.
        threads: The most threads; by default one a core.
        witness: Whether an unbounded measure keeps its extreme chains, for `Result.witness`.
        focus: Further states whose bounds must reach the precision, as a mask or as indices.
        progress: Hears of progress, and returns False to stop. What it raises reaches the caller.
    """

    precision: float = 1e-6
    time_limit: float | None = None
    max_iterations: int | None = None
    threads: int | None = None
    witness: bool = False
    focus: ArrayLike | None = None
    progress: Callable[[Progress], bool | None] | None = None

    def __post_init__(self) -> None:
        # To the library, 0 would mean the default.
        for name in ("precision", "time_limit", "max_iterations", "threads"):
            if (value := getattr(self, name)) is not None and not value > 0:
                raise ValueError(f"{name} must be positive, not {value}")


@contextlib.contextmanager
def _interrupts_into(raised: list[BaseException]) -> Iterator[None]:
    """Keeps a KeyboardInterrupt, which ctypes would drop if it arose on entering a callback."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return

    def keep(number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as exception:
            raised.append(exception)

    signal.signal(signal.SIGINT, keep)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextlib.contextmanager
def computing(options: Options | None, states: int) -> Iterator[Any]:
    """Gives a pointer to the options. Ctrl-C or a failing callback ends the call, and is raised after it."""
    given = options or Options()
    raised: list[BaseException] = []

    def report(_: object, phase: bytes, done: int, total: int) -> int:
        try:
            wish = given.progress(Progress(phase.decode(), done, total)) if given.progress else None
            verdict = _abi.CB_CONTINUE if wish is None or wish else _abi.CB_STOP
        except BaseException as exception:
            raised.append(exception)
        return _abi.CB_FAIL if raised else verdict

    raw = _abi.cb_options(
        precision=given.precision,
        time_limit=given.time_limit or 0.0,
        max_iterations=given.max_iterations or 0,
        threads=given.threads or 0,
        witness=bool(given.witness),
        progress=_abi.cb_progress_callback(report),
    )
    if given.focus is not None:
        focus = state_set(given.focus, states, "focus")
        raw.focus, raw.focus_length = focus.ctypes.data, states
    try:
        with _interrupts_into(raised):
            yield ctypes.byref(raw)
    except Error:
        if not raised:
            raise
    if raised:
        raise raised[0]

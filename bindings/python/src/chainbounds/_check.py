"""The questions that can be put to a model."""

import ctypes
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Mask, by_state
from ._call import Handle, Options, Path, c_path, c_text, call, choice, computing, copy_text
from ._model import Model
from ._result import Answer, Result

Method = Literal["auto", "polyhedral", "nabla", "geometric", "lump-interval", "lump-order"]


class _Method:
    """A cb_method that keeps its partition alive."""

    def __init__(self, model: Model, name: Method, steps: int | None, partition: ArrayLike | None) -> None:
        raw = _abi.cb_method(kind=choice(name, _abi.METHODS, "method"), steps=steps or 0)
        takes = ("steps", steps, name == "geometric"), ("partition", partition, name.startswith("lump"))
        for argument, value, is_needed in takes:
            if is_needed != (value is not None):
                raise ValueError(f"the method {name} {'needs' if is_needed else 'takes no'} `{argument}`")
        if partition is not None:
            self._keys = by_state(partition, np.int64, model.states, "the partition")
            raw.partition, raw.partition_length = self._keys.ctypes.data, self._keys.size
        self._as_parameter_ = ctypes.byref(raw)


def check(
    model: Model,
    property: str,
    options: Options | None = None,
    *,
    method: Method = "auto",
    steps: int | None = None,
    partition: ArrayLike | None = None,
) -> Answer:
    """Bounds a property in PRISM's syntax, such as `Pmax=? [ F "goal" ]`.

    The method "geometric" needs `steps`. Those that lump need a `partition`: the block number of each state.
    """
    chosen = _Method(model, method, steps, partition)
    with computing(options, model.states) as raw:
        return Answer("cb_check", model._handle, c_text(property), chosen, raw)


def check_file(
    model: Model,
    path: Path,
    options: Options | None = None,
    *,
    constants: str = "",
    method: Method = "auto",
    steps: int | None = None,
    partition: ArrayLike | None = None,
) -> list[tuple[str, Answer]]:
    """Gives the name, or else the text, and the answer of each property in a file.

    `constants` are as in "T=100,N=4". Nothing is solved unless all the properties fit the model.
    """
    chosen = _Method(model, method, steps, partition)
    parsing = _abi.cb_property_options(constants=c_text(constants) or None)
    properties = Handle("cb_properties_free", "cb_properties_read", c_path(path), ctypes.byref(parsing))
    count = ctypes.c_size_t()
    call("cb_properties_count", properties, ctypes.byref(count))
    for index in range(count.value):
        call("cb_properties_validate", properties, index, model._handle)

    def answer(index: int) -> tuple[str, Answer]:
        name = copy_text("cb_properties_get_name", properties, index)
        title = name or copy_text("cb_properties_get_text", properties, index)
        with computing(options, model.states) as raw:
            return title, Answer("cb_check_listed", model._handle, properties, index, chosen, raw)

    return [answer(index) for index in range(count.value)]


def select(model: Model, formula: str, options: Options | None = None) -> Mask:
    """Whether a formula such as `"up" & x>2` holds in each state."""
    mask = np.empty(model.states, np.bool_)
    with computing(options, model.states) as raw:
        call("cb_model_select", model._handle, c_text(formula), raw, mask.ctypes, mask.size)
    return mask


def stationary(model: Model, options: Options | None = None) -> Result:
    """Bounds the long-run probability of each state, in every chain."""
    with computing(options, model.states) as raw:
        return Result("cb_stationary", model._handle, raw)


def transient_distribution(
    model: Model, initial: ArrayLike, time: float, options: Options | None = None
) -> Result:
    """Bounds the probability of each state at `time`, from the probabilities `initial`."""
    start = by_state(initial, np.float64, model.states, "initial")
    with computing(options, model.states) as raw:
        return Result("cb_transient_distribution", model._handle, start.ctypes, start.size, time, raw)

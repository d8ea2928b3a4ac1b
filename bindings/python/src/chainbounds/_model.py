"""Sets of Markov chains, from matrices and files."""

import ctypes
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Mask, Matrix, MatrixLike, by_state, state_set
from ._call import Handle, Path, c_path, c_text, call, choice, copy_text, describe

ChainType = Literal["dtmc", "ctmc"]


@dataclass(frozen=True, eq=False)
class Reward:
    """What a chain earns in each state, per step or unit of time, and on each transition, per jump.

    With the upper bounds, `states` and `transitions` are lower bounds.
    """

    states: ArrayLike | None = None
    states_upper: ArrayLike | None = None
    transitions: "MatrixLike | None" = None
    transitions_upper: "MatrixLike | None" = None


def _tolerance(value: float) -> float:
    # To the library, 0 would mean the default.
    if not value > 0:
        raise ValueError(f"row_sum_tolerance must be positive, not {value}")
    return value


class Model:
    """A set of Markov chains with labels and rewards. It never changes, so threads may share it."""

    def __init__(
        self,
        lower: MatrixLike,
        upper: "MatrixLike | None" = None,
        *,
        chain_type: ChainType = "dtmc",
        lower_only: bool = False,
        labels: Mapping[str, ArrayLike] | None = None,
        rewards: Mapping[str, Reward | ArrayLike] | None = None,
        variables: Mapping[str, ArrayLike] | None = None,
        row_sum_tolerance: float = 1e-5,
    ) -> None:
        """Copies the chains between two sparse or dense matrices, whose rows are the source states.

        Args:
            lower: The probabilities or rates, or their lower bounds. A CTMC has no negative diagonal.
            upper: The upper bounds; None for a point or lower-only chain.
            chain_type: Whether time is discrete or continuous.
            lower_only: Whether the missing mass of a row may go to any state.
            labels: Sets of states, as boolean masks or as indices. "init" is state 0 unless it is given.
            rewards: Reward structures; an array stands for state rewards.
            variables: An integer or a boolean for each state, for properties such as `P=? [ F x>2 ]`.
            row_sum_tolerance: How far from 1 the bounds that fill a row may sum and be rescaled.
        """
        options = _abi.cb_model_options(
            chain_type=choice(chain_type, _abi.CHAIN_TYPES, "chain_type"),
            lower_only=bool(lower_only),
            row_sum_tolerance=_tolerance(row_sum_tolerance),
        )
        bounds = Matrix(lower), None if upper is None else Matrix(upper)
        self._handle = Handle("cb_model_free", "cb_model_new", *bounds, ctypes.byref(options))
        states = self.states
        for name, members in (labels or {}).items():
            mask = state_set(members, states, f"the label {name!r}")
            call("cb_model_set_label", self._handle, c_text(name), mask.ctypes, states)
        for name, reward in (rewards or {}).items():
            self._add_reward(name, reward if isinstance(reward, Reward) else Reward(reward))
        for name, values in (variables or {}).items():
            column = by_state(values, np.int64, states, f"the variable {name!r}")
            boolean = np.asarray(values).dtype == np.bool_
            call("cb_model_add_variable", self._handle, c_text(name), column.ctypes, states, boolean)

    def _add_reward(self, name: str, reward: Reward) -> None:
        vectors = {
            field: by_state(values, np.float64, self.states, f"the reward {name!r}")
            for field, values in (("state_lower", reward.states), ("state_upper", reward.states_upper))
            if values is not None
        }
        given = ("transition_lower", reward.transitions), ("transition_upper", reward.transitions_upper)
        matrices = {field: Matrix(values) for field, values in given if values is not None}
        raw = _abi.cb_reward(
            name=c_text(name),
            states=self.states,
            **{field: vector.ctypes.data for field, vector in vectors.items()},
            **{field: matrix.address for field, matrix in matrices.items()},
        )
        call("cb_model_add_reward", self._handle, ctypes.byref(raw))

    @classmethod
    def _made_by(cls, function: str, *arguments: object) -> Self:
        model = cls.__new__(cls)
        model._handle = Handle("cb_model_free", function, *arguments)
        return model

    @classmethod
    def read(
        cls,
        path: Path,
        *,
        chain_type: ChainType | None = None,
        lower_only: bool = False,
        row_sum_tolerance: float = 1e-5,
        label_file: Path | None = None,
        state_file: Path | None = None,
        state_reward_files: Sequence[Path] = (),
        transition_reward_files: Sequence[Path] = (),
        **limits: int,
    ) -> Self:
        """Reads a DRN, UMB, .pexp or .tra file. The files beside a .tra are found unless others are named.

        The arguments are the fields of `cb_read_options`; `limits` are those from `max_states` on.
        """
        for name, limit in limits.items():
            if not (name.startswith("max_") and hasattr(_abi.cb_read_options, name)):
                raise TypeError(f"read() got an unexpected keyword argument {name!r}")
            # To the library, 0 would mean the default.
            if limit == 0:
                raise ValueError(f"{name} must be positive, not 0")
        on_states, on_transitions = (
            (ctypes.c_char_p * len(paths))(*map(c_path, paths))
            for paths in (state_reward_files, transition_reward_files)
        )
        options = _abi.cb_read_options(
            chain_type=0 if chain_type is None else choice(chain_type, _abi.CHAIN_TYPES, "chain_type"),
            lower_only=bool(lower_only),
            row_sum_tolerance=_tolerance(row_sum_tolerance),
            label_file=None if label_file is None else c_path(label_file),
            state_file=None if state_file is None else c_path(state_file),
            state_reward_files=on_states,
            state_reward_file_count=len(on_states),
            transition_reward_files=on_transitions,
            transition_reward_file_count=len(on_transitions),
            **limits,
        )
        return cls._made_by("cb_model_read", c_path(path), ctypes.byref(options))

    def write(self, path: Path) -> None:
        """Writes the format that the suffix names: .tra with its companions, .drn, or otherwise .pexp."""
        call("cb_model_write", self._handle, c_path(path))

    def _info(self) -> _abi.cb_model_info:
        return describe(_abi.cb_model_info, "cb_model_get_info", self._handle)

    @property
    def states(self) -> int:
        """The number of states."""
        return int(self._info().states)

    @property
    def chain_type(self) -> ChainType:
        """Whether time is discrete or continuous."""
        return "dtmc" if self._info().chain_type == _abi.CHAIN_TYPES["dtmc"] else "ctmc"

    @property
    def is_interval(self) -> bool:
        """Whether the model has proper intervals or is lower-only."""
        return bool(self._info().interval)

    @property
    def label_names(self) -> list[str]:
        """The names of the labels, "init" first."""
        return self._names("cb_model_get_label_name", self._info().labels)

    @property
    def reward_names(self) -> list[str]:
        """The names of the reward structures, in their order."""
        return self._names("cb_model_get_reward_name", self._info().rewards)

    def _names(self, function: str, count: int) -> list[str]:
        return [copy_text(function, self._handle, index) for index in range(count)]

    def label(self, name: str) -> Mask:
        """Whether each state has the label."""
        mask = np.empty(self.states, np.bool_)
        call("cb_model_get_label", self._handle, c_text(name), mask.ctypes, mask.size)
        return mask

    def matrices(self) -> tuple[scipy.sparse.csr_array, scipy.sparse.csr_array]:
        """The lower and the upper bounds of the transitions, each as the nearest double."""
        count, shape = self._info().stored_transitions, (self.states, self.states)
        sources, targets = np.empty((2, count), np.intp)
        lower, upper = np.empty((2, count))
        arrays = (array.ctypes for array in (sources, targets, lower, upper))
        call("cb_model_get_transitions", self._handle, *arrays, count)
        least, greatest = (scipy.sparse.csr_array((end, (sources, targets)), shape) for end in (lower, upper))
        return least, greatest

    def __repr__(self) -> str:
        info = self._info()
        kind = ("lower-only " if info.lower_only else "interval " if info.interval else "") + self.chain_type
        return f"<chainbounds.Model: {kind}, {info.states} states, {info.transitions} transitions>"

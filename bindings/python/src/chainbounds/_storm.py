"""To and from the sparse models of stormpy, which is imported only when it is needed."""

import pathlib
import tempfile
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._arrays import Floats
from ._model import ChainType, Model, Reward


def _ends_of(value: Any) -> tuple[float, float]:
    if isinstance(value, float):
        return value, value
    # An open end counts as closed, which only adds chains. An infinite one has a meaningless number.
    if value.isUnbounded():
        raise ValueError("the model has an interval with an infinite end")
    return value.lower(), value.upper()


def _ends(values: Iterable[Any]) -> Floats:
    """Two rows: the lower and the upper ends."""
    return np.fromiter((end for value in values for end in _ends_of(value)), np.float64).reshape(-1, 2).T


def _matrices(matrix: Any) -> list[scipy.sparse.csr_array]:
    states = matrix.nr_rows
    offsets = np.cumsum([0, *(len(matrix.get_row(state)) for state in range(states))])
    targets = np.fromiter((entry.column for entry in matrix), np.int64)
    ends = _ends(entry.value for entry in matrix)
    return [scipy.sparse.csr_array((end, targets, offsets), (states, states)) for end in ends]


def _reward(rewards: Any, possible: scipy.sparse.coo_array) -> Reward:
    """Storm's action reward is earned by each jump out of a state, so every transition of the row gets it."""
    states = _ends(rewards.state_rewards) if rewards.has_state_rewards else (None, None)
    if not (rewards.has_state_action_rewards or rewards.has_transition_rewards):
        return Reward(*states)
    places = possible.row, possible.col
    earned = np.zeros((2, possible.nnz))
    if rewards.has_state_action_rewards:
        earned = _ends(rewards.state_action_rewards)[:, possible.row]
    if rewards.has_transition_rewards:
        own = np.array([np.ravel(end[places]) for end in _matrices(rewards.transition_rewards)])
        outward = np.nextafter(earned + own, [[-np.inf], [np.inf]])
        earned = np.where((earned == 0) | (own == 0), earned + own, outward)
    lower, upper = (scipy.sparse.coo_array((end, places), possible.shape) for end in earned)
    return Reward(states[0], states[1], lower, upper)


def _variables(model: Any) -> dict[str, ArrayLike]:
    if not model.has_state_valuations():
        return {}
    valuations = model.state_valuations
    return {
        variable.name: valuations.get_values_states(variable)
        for variable in sorted(valuations.get_all_variables(), key=lambda variable: variable.name)
        if variable.has_boolean_type() or variable.has_integer_type()
    }


def from_stormpy(model: Any, *, row_sum_tolerance: float = 1e-5) -> Model:
    """Copies a sparse DTMC or CTMC of floats or intervals, with its labels, rewards and state valuations.

    States keep their numbers. Reward structures are in the order of their names.
    """
    import stormpy

    families: dict[ChainType, Any] = {"dtmc": stormpy.models.SparseDtmc, "ctmc": stormpy.models.SparseCtmc}
    types = {
        family[values]: name for name, family in families.items() for values in (float, stormpy.Interval)
    }
    if type(model) not in types:
        raise TypeError(f"expected a sparse DTMC or CTMC of floats or intervals, not {type(model).__name__}")
    lower, upper = _matrices(model.transition_matrix)
    # A stored zero is no transition, and cannot have a reward.
    possible = (upper > 0).tocoo()
    labeling = model.labeling
    return Model(
        lower,
        upper if model.supports_uncertainty else None,
        chain_type=types[type(model)],
        labels={name: list(labeling.get_states(name)) for name in sorted(labeling.get_labels())},
        rewards={name: _reward(model.reward_models[name], possible) for name in sorted(model.reward_models)},
        variables=_variables(model),
        row_sum_tolerance=row_sum_tolerance,
    )


def to_stormpy(model: Model) -> Any:
    """Makes a stormpy model, such as an extreme chain for Storm to check, by way of a temporary DRN file.

    It keeps the labels and rewards, but not the variables. Rewards on the transitions of a row must be equal.
    """
    import stormpy

    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "model.drn")
        model.write(path)
        with path.open() as lines:
            has_intervals = any(line.startswith("@value_type") and "interval" in line for line in lines)
        return stormpy.build_model_from_drn[stormpy.Interval if has_intervals else float](path)

"""Guaranteed bounds for Markov chains whose probabilities are uncertain.

Make a `Model` from matrices, a file or a stormpy model, and `check` properties in PRISM's syntax. The work is
done by the chainbounds library, which is found through CHAINBOUNDS_LIBRARY or on the system's path.
"""

from ._call import Error, ErrorKind, Options, Progress
from ._check import Method, check, check_file, select, stationary, transient_distribution
from ._library import library_version
from ._model import ChainType, Model, Reward
from ._result import Answer, Interval, Optimum, Outcome, Result, Verdict
from ._storm import from_stormpy, to_stormpy

__all__ = [
    "Answer",
    "ChainType",
    "Error",
    "ErrorKind",
    "Interval",
    "Method",
    "Model",
    "Optimum",
    "Options",
    "Outcome",
    "Progress",
    "Result",
    "Reward",
    "Verdict",
    "check",
    "check_file",
    "from_stormpy",
    "library_version",
    "select",
    "stationary",
    "to_stormpy",
    "transient_distribution",
]

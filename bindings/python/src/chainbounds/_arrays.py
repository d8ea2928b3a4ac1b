"""From NumPy's and SciPy's arrays to those of the library."""

import ctypes
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _abi

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
MatrixLike: TypeAlias = "ArrayLike | scipy.sparse.sparray | scipy.sparse.spmatrix"


def contiguous(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Refuses what would be changed, such as complex numbers or, for integers, fractions."""
    return np.require(np.asarray(values).astype(dtype, casting="safe", copy=False), requirements=["C", "A"])


def by_state(values: ArrayLike, dtype: DTypeLike, states: int, what: str) -> NDArray[Any]:
    array = contiguous(values, dtype)
    if array.shape != (states,):
        raise ValueError(
            f"{what} must have one value for each of {states} states, not the shape {array.shape}"
        )
    return array


def state_set(members: ArrayLike, states: int, what: str) -> Mask:
    """From a mask of booleans, or from the numbers of states."""
    array = np.asarray(members)
    if array.dtype == np.bool_:
        return by_state(array, np.bool_, states, what)
    mask = np.zeros(states, np.bool_)
    if array.size > 0:
        if array.dtype.kind not in "iu":
            raise TypeError(f"{what} must be booleans or the numbers of states, not {array.dtype}")
        if array.min() < 0 or array.max() >= states:
            raise ValueError(f"{what} must be among the states 0 to {states - 1}")
        mask[array] = True
    return mask


class Matrix:
    """A cb_matrix that keeps its arrays alive."""

    def __init__(self, source: MatrixLike) -> None:
        matrix: Any = source if scipy.sparse.issparse(source) else np.asarray(source)
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"a matrix must be square, not of the shape {matrix.shape}")
        self.states: int = matrix.shape[0]
        self._raw = _abi.cb_matrix(states=self.states)
        if isinstance(matrix, np.ndarray):
            self._raw.layout, values = _abi.CB_DENSE_ROWS, matrix
        elif matrix.format == "csr":
            self._set_indices(_abi.CB_COMPRESSED_ROWS, matrix.indptr, matrix.indices)
            values = matrix.data[: matrix.nnz]
        else:
            triplets = matrix.tocoo()
            self._set_indices(_abi.CB_TRIPLETS, triplets.row, triplets.col)
            values = triplets.data
        self._values = contiguous(values, np.float64)
        self._raw.values, self._raw.entries = self._values.ctypes.data, self._values.size
        self.address = ctypes.addressof(self._raw)
        self._as_parameter_ = ctypes.c_void_p(self.address)

    def _set_indices(self, layout: int, rows: NDArray[Any], columns: NDArray[Any]) -> None:
        self._rows, self._columns = (contiguous(indices, indices.dtype) for indices in (rows, columns))
        self._raw.layout = layout
        self._raw.rows, self._raw.row_bits = self._rows.ctypes.data, 8 * rows.itemsize
        self._raw.columns, self._raw.column_bits = self._columns.ctypes.data, 8 * columns.itemsize

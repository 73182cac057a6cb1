"""NumPy's masks, which `np.asarray` drops, and so would pass hidden values off as data."""

from collections.abc import Sequence
from typing import Any

import numpy as np

# NumPy would import it on first use, under a lock that a forked child could inherit.
import numpy.ma
from numpy.typing import ArrayLike, NDArray


def is_masked(value: object) -> bool:
    """Return whether `value` is a single masked entry."""
    return isinstance(value, np.ma.MaskedArray) and value.ndim == 0 and bool(value.mask)


def split(values: ArrayLike) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """Return `values` as a plain array, and where they are masked, at any depth of nesting."""
    if isinstance(values, np.ma.MaskedArray):
        return np.asarray(values), np.ma.getmaskarray(values)
    if not (isinstance(values, Sequence) and _holds_mask(values)):
        return np.asarray(values), None
    parts = [split(item) for item in values]
    masks = [np.zeros(part.shape, np.bool_) if mask is None else mask for part, mask in parts]
    return np.array([part for part, _ in parts]), np.array(masks)


def _holds_mask(values: object, depth: int = 3) -> bool:
    """Look `depth` levels down, which is as many as a batch of matrices has."""
    if isinstance(values, np.ma.MaskedArray):
        return True
    if depth == 0 or not isinstance(values, Sequence) or isinstance(values, memoryview):
        return False
    # Rows of plain numbers are the usual case, and their types are quick to gather.
    if set(map(type, values)) <= {float, int, bool}:
        return False
    return any(_holds_mask(item, depth - 1) for item in values)

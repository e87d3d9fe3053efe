"""Reading a sky model as a sum of terms `w(sample) · s(tilt) · cos(θ)^p`.

The model is called once with a plane whose attributes are `Terms` instead of arrays, and its own
arithmetic builds the sum. So no model is written twice, and a reader's model gets the fast map
too. A model that does anything else with the plane raises `TypeError`, and is evaluated directly.
"""

from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from solarkit.models.arrays import Array

Term = tuple[Array, Array, int]  # by sample (or a number), by tilt (or a number), and the power of cos θ
MAX_POWER = 2


class Terms(NDArrayOperatorsMixin):
    """A sum of terms. A plain array that meets one is taken to be by sample."""

    def __init__(self, terms: list[Term]) -> None:
        self.terms = _merged(terms)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> "Terms":
        if method != "__call__" or kwargs:
            raise TypeError("not a separable operation")
        operands = [x.terms if isinstance(x, Terms) else [(x, 1.0, 0)] for x in inputs]
        if all(np.ndim(w) == 0 and p == 0 for terms in operands for w, _, p in terms):
            return Terms([(1.0, ufunc(*(sum(w * s for w, s, _ in terms) for terms in operands)), 0)])

        first, last = operands[0], operands[-1]
        if ufunc is np.add:
            return Terms(first + last)
        if ufunc is np.multiply and max(p for *_, p in first) + max(p for *_, p in last) <= MAX_POWER:
            return Terms([(w * v, s * t, p + q) for w, s, p in first for v, t, q in last])
        if ufunc is np.negative:
            return -1.0 * self
        if ufunc is np.subtract:
            return Terms(first) + -Terms(last)
        if ufunc is np.divide and len(last) == 1 and last[0][2] == 0:
            return Terms([(w / last[0][0], s / last[0][1], p) for w, s, p in first])
        if ufunc is np.square or (ufunc is np.power and np.isscalar(inputs[1]) and inputs[1] == 2):
            return self * self
        raise TypeError("not a separable operation")

    def __array__(self, *args: Any, **kwargs: Any) -> Array:
        raise TypeError("not a separable operation")

    def __bool__(self) -> bool:
        raise TypeError("not a separable operation")


def _merged(terms: list[Term]) -> list[Term]:
    """Add up the terms that differ only by sample."""
    merged: dict[tuple[bytes, int], Term] = {}
    for w, s, p in terms:
        key = np.asarray(s, dtype=float).tobytes(), p
        merged[key] = (merged[key][0] + w if key in merged else w, s, p)
    return list(merged.values())

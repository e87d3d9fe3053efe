"""Polynomials in pieces: the form of most published splits, written as one row of numbers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from solarkit.models.arrays import Array
from solarkit.models.catalogue import register

# Pieces and the limits between them, in turn. A piece lists its coefficients from the constant up.
Pieces = Sequence[Any]


def below(limit: float) -> float:
    """A limit that itself belongs to the next piece."""
    return float(np.nextafter(limit, 0))


def piecewise(x: Array, *pieces: Any) -> Array:
    """A fraction from 0 to 1, from the piece in which `x` lies. A limit belongs to the piece before it."""
    inside = [np.less_equal(x, limit) for limit in (*pieces[1::2], np.inf)]
    return np.clip(np.select(inside, [polyval(x, piece) for piece in pieces[::2]], np.nan), 0, 1)[()]


def register_split(id: str, pieces: Pieces, where: str, citation: str, standing: str, **details: Any) -> None:
    """Register a diffuse fraction that is piecewise in the clearness index."""
    degree = ("Lines", "A quadratic", "A cubic", "A quartic")[max(map(len, pieces[::2])) - 2]
    form = "A line" if (degree, len(pieces)) == ("Lines", 1) else degree
    description = f"{form} in the clearness index, fitted {where}."
    register("split", id, citation=citation, standing=standing, description=description, **details)(
        _of_clearness(pieces)
    )


def _of_clearness(pieces: Pieces) -> Callable[[Array], Array]:
    return lambda kt: piecewise(kt, *pieces)

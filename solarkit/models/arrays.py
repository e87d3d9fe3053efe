"""Trigonometry in degrees and a safe ratio, so that the models read like their equations."""

from typing import Any

import numpy as np

# A NumPy array, or a number that broadcasts like one.
Array = Any


def sin(degrees: Array) -> Array:
    return np.sin(np.radians(degrees))


def cos(degrees: Array) -> Array:
    return np.cos(np.radians(degrees))


def tan(degrees: Array) -> Array:
    return np.tan(np.radians(degrees))


def acos(x: Array) -> Array:
    """In degrees, with the argument clipped to ±1."""
    return np.degrees(np.arccos(np.clip(x, -1, 1)))


def atan2(y: Array, x: Array) -> Array:
    return np.degrees(np.arctan2(y, x))


def ratio(numerator: Array, denominator: Array, otherwise: float = 0.0) -> Array:
    """numerator / denominator where the denominator is positive. A missing value stays missing."""
    empty = np.less_equal(denominator, 0)
    return np.where(empty, otherwise, numerator / np.where(empty, 1.0, denominator))[()]

"""Matching a model's named inputs and its valid range against what a record offers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solarkit.errors import InputError
from solarkit.models.arrays import Array, ratio
from solarkit.models.catalogue import INPUTS, Model

OFTEN = 0.2  # a model is out of its range if this share of the sunlight is

Offer = Mapping[str, Any] | Any  # inputs by name: a table of days, or the hours' conditions


def lacking(model: Model, offer: Offer) -> list[str]:
    """The model's inputs that are not on offer."""
    return [name for name in model.inputs if name not in offer]


def require(model: Model, offer: Offer) -> None:
    """Refuse a model that was asked for and cannot be fed."""
    if names := lacking(model, offer):
        needs = " and ".join(map(_name, names))
        raise InputError(
            f"The model {model.id} needs {needs}, which this record does not give. "
            f"`solarkit models {model.family}` lists the other models and their inputs."
        )


def present(model: Model, offer: Offer, rows: int) -> Array:
    """The rows that have every input."""
    mask = np.ones(rows, dtype=bool)
    for name in model.inputs:
        if (values := np.asarray(offer[name] if name != "times" else 0)).dtype.kind == "f":
            mask &= ~np.isnan(values)
    return mask


def beyond(model: Model, offer: Offer, weight: Array) -> float:
    """The share of `weight` in the rows that lie outside the model's range."""
    outside = np.zeros(len(weight), dtype=bool)
    for name, (low, high) in model.limits.items():
        if name in offer:
            outside |= np.asarray((offer[name] < low) | (offer[name] > high))
    return float(ratio(np.asarray(weight)[outside].sum(), np.sum(weight)))


def range_in_words(model: Model) -> str:
    """The model's limits, to follow "outside its range"."""
    return " and ".join(
        f"{_name(name)} from {low:g} to {high:g}" for name, (low, high) in model.limits.items()
    )


def _name(key: str) -> str:
    return "clearness" if key == "kt" else INPUTS.get(key, key).rsplit(", ", 1)[0]


def diffuse_fraction(model: Model, offer: Offer, rows: int) -> Array:
    """A split model's answer from 0 to 1, with its inputs held within its range; NaN where one is missing."""
    inputs = {name: offer[name] if name == "times" else np.asarray(offer[name]) for name in model.inputs}
    for name in inputs.keys() & model.limits.keys():
        inputs[name] = np.clip(inputs[name], *model.limits[name])
    return np.where(present(model, offer, rows), np.clip(model(**inputs), 0, 1), np.nan)

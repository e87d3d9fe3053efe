"""Several files or sheets of one station, as one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.records.raw import Raw

_SAME_SITE = 0.05  # degrees


def merge(parts: list[Raw]) -> Raw:
    """Rows that the parts share are dealt with later, like any repeated row."""
    first, *others = parts
    if not others:
        return first
    names = [part.origin for part in parts]
    if any(part.typical and _days(part) > 366 for part in parts) and not all(
        part.values.index.equals(first.values.index) for part in parts
    ):
        raise InputError("A typical year cannot be joined to other years. Read one of these files at a time.")
    whole = replace(
        first,
        origin=", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} more files",
        typical=all(part.typical for part in parts),
        vetted=all(part.vetted for part in parts),
    )
    for part in others:
        if differs := _difference(whole, part):
            raise InputError(
                f"{first.origin or 'One sheet'} and {part.origin or 'another'} differ in {differs}. "
                "Files that are read together must come from one station and be laid out alike."
            )
        whole.stated, whole.headers = part.stated | whole.stated, part.headers | whole.headers
        whole.units = part.units | {name: unit for name, unit in whole.units.items() if unit}
        for reason, number in part.quality.items():
            whole.count(reason, number)
        for notice in part.warnings:
            whole.warn(notice.code, notice.message)
    whole.values = pd.concat([part.values for part in parts])
    if (
        _days(whole) > 366 >= max(map(_days, parts))
    ):  # real years, in a format that is mostly for typical ones
        whole.typical = False
    if first.offsets is not None:
        whole.offsets = np.concatenate([part.offsets for part in parts if part.offsets is not None])
    return whole


def _days(raw: Raw) -> int:
    return (raw.values.index.max() - raw.values.index.min()).days


def _difference(one: Raw, other: Raw) -> str:
    if one.spacing != other.spacing:
        return f"the spacing of their rows ({one.spacing} and {other.spacing})"
    if (one.offsets is None) != (other.offsets is None):
        return "whether the stamps carry a zone"
    for key in ("latitude", "longitude", "timezone", "label"):
        a, b = one.stated.get(key), other.stated.get(key)
        if a is not None and b is not None and (abs(a - b) > _SAME_SITE if "tude" in key else a != b):
            return f"{key} ({a} and {b})"
    for name in one.values.columns.intersection(other.values.columns):
        if (a := one.units.get(name, "")) != (b := other.units.get(name, "")):
            return f"the unit of {name} ({a or 'none given'} and {b or 'none given'})"
    return ""

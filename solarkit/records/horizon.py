"""A skyline file, as elevations by azimuth from north."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.files import PathLike
from solarkit.models.arrays import Array
from solarkit.records.cells import to_numbers
from solarkit.records.dates import plain
from solarkit.records.table import SEPARATORS, split
from solarkit.records.unpack import texts

_FORM = "Give one pair on each line: the azimuth from north (90 is east), then the elevation, in degrees."
_AZIMUTH, _ELEVATION = (
    r"az|bearing|compass|direction|^a(_hor)?$",
    r"elev|height|alt|horizon|^h(_hor)?$|^el\b|hohe",
)
_PAIR = r"""^[\s"']*[-+−(]?[.,]?\d|^\w+[,;\t][\s"]*-?[\d.]+[\s"]*[,;\t][\s"]*-?\d"""  # perhaps after a label
_FROM_SOUTH = r"\bh_hor\b|\b0\W{0,3}= ?s(outh)?\b|\bsouth ?= ?0|from (the )?south"


def read_horizon(path: PathLike) -> pd.Series:
    """Pairs of azimuth and elevation, or PVGIS's horizon as CSV or JSON, which counts from south."""
    path = Path(path)
    try:
        text = next(iter(texts(path).values()), b"").decode(errors="replace")
        azimuth, elevation = _from_json(text) if text.lstrip().startswith("{") else _from_lines(text)
        if re.search(_FROM_SOUTH, text.lower()):
            azimuth = azimuth + 180
        elif (azimuth < 0).any():
            raise InputError(
                f"The azimuth {azimuth.min():g} is negative. If these count from south, add a first line "
                "that says `azimuth from south`; otherwise give them from 0 to 360, clockwise from north."
            )
        if ((azimuth < 0) | (azimuth > 360)).any() or (np.abs(elevation) > 90).any():
            raise InputError(f"An azimuth is beyond 360 or an elevation beyond 90. {_FORM}")
    except InputError as error:
        raise InputError(f"The horizon file {path.name}: {error}") from error
    # Two elevations at one azimuth are the edge of a building: keep both, in the order given.
    order = np.argsort(azimuth, kind="stable")
    skyline = pd.DataFrame({"azimuth": azimuth[order], "elevation": elevation[order]}).drop_duplicates()
    edge = skyline.groupby("azimuth").cumcount() * 1e-6 - (skyline["azimuth"] == 360) * 1e-4
    closes = (
        (skyline["azimuth"] == 360)
        & (skyline["elevation"] == skyline["elevation"].iloc[0])
        & (azimuth.min() == 0)
    )
    return (
        skyline.assign(azimuth=skyline["azimuth"] + edge)[~closes]
        .set_index("azimuth")["elevation"]
        .sort_index()
    )


def _from_json(text: str) -> Array:
    try:
        points = [(point["A"], point["H_hor"]) for point in json.loads(text)["outputs"]["horizon_profile"]]
        pairs = np.array(points, dtype=float).reshape(-1, 2).T
    except (ValueError, LookupError, TypeError, RecursionError):
        pairs = np.empty((2, 0))
    if not pairs.size or np.isnan(pairs).any():
        raise InputError(f"It is JSON, but not PVGIS's horizon profile. {_FORM}")
    return pairs


def _from_lines(text: str) -> Array:
    lines = text.replace("°", "").split("\n")[:100_000]
    numeric = [n for n, line in enumerate(lines) if re.search(_PAIR, line)]
    if not numeric:
        raise InputError(f"It has no pairs of numbers. {_FORM}")
    separator = next((mark for mark in SEPARATORS if mark in lines[numeric[-1]].strip()), " ")
    rows = [split(re.sub("\t+", "\t", line), separator) for line in lines]
    places, start = [0, 1], None
    for number, row in enumerate(rows[: numeric[-1]]):
        named = [
            [i for i, cell in enumerate(row) if re.search(name, plain(cell))]
            for name in (_AZIMUTH, _ELEVATION)
        ]
        named[1] = [i for i in named[1] if i not in named[0]]
        if all(named) and number not in numeric:
            places, start = [named[0][0], named[1][0]], number
    if start is None and any(any(rows[n][2:]) for n in numeric):
        raise InputError(f"Its lines have more than two numbers, and no header says which is which. {_FORM}")
    # Every line from the first pair to the last must be one: with a point missing it is another skyline.
    if start is not None:
        numeric = [n for n in range(start + 1, numeric[-1] + 1) if re.search(r"\d", "".join(rows[n]))]
    used = [
        n
        for n in range(numeric[0], numeric[-1] + 1)
        if any(rows[n]) and not re.match(r"#(?![A-Z/0]+[!?,;\t])", lines[n])
    ]
    cells = [[(rows[n] + [""] * (1 + max(places)))[i] for n in used] for i in places]
    pairs = np.array([to_numbers(pd.Series(column, dtype=object))[0] for column in cells])
    if (bad := np.isnan(pairs).any(axis=0)).any():
        line = used[int(np.argmax(bad))]
        raise InputError(f"Line {line + 1}, {lines[line].strip()[:40]!r}, is not a pair of numbers. {_FORM}")
    return pairs

"""From cells to numbers: decimal commas, thousands, percent and minus signs and codes for a missing value."""

import re
import unicodedata
from numbers import Real

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, Mask

_NO_VALUE = re.compile(r"|[-–—*?./]+|#?n/?an?|n\.[ad]\.|nd|null|none|missing|m|[-+]?inf(inity)?")
_MARKED = re.compile(r"(?<=\d) ?[*#†‡]+$|(?<=\.\d)[es]$|(?<=\.\d\d)[es]$")  # as estimated or suspect
_PERCENT = re.compile(r"(?<=\d)\s?[%％]")
_LARGEST = 1e15  # well above milliseconds since 1970
_TRACE = ("t", "tr", "trace", "traza", "ip")
_PLAIN = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_NINES = (9999, 9999.9, 9999.99, 99999, 999999)
_SURE_CODES = (
    -999,
    -9900,
    -999.9,
    -999.99,
    -6999,
    -7999,
    -8888,
    -32768,
    32767,
    *_NINES,
    *(-code for code in _NINES),
)
_LIKELY_CODES = (-99, -99.9, -99.99, 99, 99.9, 99.99, 999, 999.9, 999.99, 8888)
_NEAR_CODE = 0.05  # values within this share of a code are its neighbours


def to_numbers(cells: pd.Series, *, trace: bool = False) -> tuple[Array, Mask]:
    """The numbers, and where a cell held something that is neither a number nor a way to say "none".

    Cells that are numbers already are not copied, so the answer must not be changed in place.
    """
    if cells.dtype.kind in "iuf":
        values = cells.to_numpy() if cells.dtype == float else cells.to_numpy(dtype=float, na_value=np.nan)
        unreadable = np.zeros(len(values), dtype=bool)
    else:
        codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
        words = [_tidy(cell) for cell in distinct]
        decimal = _decimal_mark(words)
        numbers = [0.0 if trace and word in _TRACE else _number(word, decimal) for word in words]
        meant = [not _NO_VALUE.fullmatch(word) for word in words]
        parsed = np.array([*numbers, np.nan])  # the code of an empty cell is -1
        garbled = ~np.isfinite(parsed) & [*meant, False]
        values, unreadable = parsed[codes], garbled[codes]
    absurd = (values > _LARGEST) | (values < -_LARGEST)
    return blanked(values, absurd), unreadable | absurd


def blanked(values: Array, where: Mask) -> Array:
    return np.where(where, np.nan, values) if where.any() else values


def in_hours(cells: pd.Series) -> pd.Series | None:
    """Durations such as 7:30 as hours; None if no cell is written so."""
    if cells.dtype.kind != "O":
        return None
    parts = cells.astype(str).str.extract(r"^\s*(\d+):([0-5]\d)(?::\d\d)?\s*$").astype(float)
    hours = parts[0] + parts[1] / 60
    return hours.astype(object).where(hours.notna(), cells) if hours.notna().any() else None


def with_percent_sign(cells: pd.Series) -> Mask:
    """Where a number is written like 35 %. `to_numbers` gives 35 for it."""
    if cells.dtype.kind != "O":
        return np.zeros(len(cells), dtype=bool)
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    signed: Mask = np.array([*(bool(_PERCENT.search(str(cell))) for cell in distinct), False])[codes]
    return signed


def holds_numbers(cells: pd.Series) -> bool:
    """Whether these cells are mostly numbers or blanks, and not words."""
    return cells.dtype.kind in "iuf" or (cells.dtype.kind == "O" and to_numbers(cells)[1].mean() < 0.5)


def missing_codes(values: Array, *, percent: bool = False) -> Mask:
    """Where a value stands for "missing". A 999 does so only if it is far more common than its neighbours."""
    missing = np.zeros(len(values), dtype=bool)
    rows = np.flatnonzero((values < -90) | (values > 940) | ((values > 94) & (values < 105)))  # near a code
    large = values[rows]
    present = set(pd.unique(large))
    for code in (code for code in _SURE_CODES + _LIKELY_CODES if code in present):
        hits = large == code
        neighbours = ((np.abs(large - code) < _NEAR_CODE * abs(code)) & ~hits).sum()
        common = hits.sum() > 2 + neighbours or (code < 0 and not neighbours)
        if code in _SURE_CODES or (common and not (percent and 0 < code < 100)):
            missing[rows[hits]] = True
    return missing


def in_thousands(values: Array) -> Mask:
    """Where 1.234 among whole numbers such as 812 can only mean 1234."""
    if not np.nanmax(values) < 1000 or ((values > 0) & (values < 1)).any():
        return np.zeros(len(values), dtype=bool)
    broken: Mask = np.abs(values - np.round(values)) > 0
    marked = values[broken]
    if not marked.size or marked.min() < 1 or marked.max() >= 100:
        return np.zeros(len(values), dtype=bool)
    whole = values[~broken]
    two_places, three_places = (np.allclose(marked, marked.round(places), 0, 1e-9) for places in (2, 3))
    if three_places and not two_places and len(pd.unique(whole[whole >= 100])) >= 3:
        return broken
    return np.zeros(len(values), dtype=bool)


def _tidy(cell: object) -> str:
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return f"{cell:.17e}"  # already a number, so it says nothing about the decimal mark
    word = unicodedata.normalize("NFKC", str(cell)).strip().strip("\"'").lower()
    word = _PERCENT.sub("", _MARKED.sub("", word))
    word = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", re.sub(r"^[−–] ?(?=[\d.,])", "-", word))
    return re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", word)


def _decimal_mark(words: list[str]) -> str | None:
    """The column's decimal mark, if some cell shows it beyond doubt and none shows the other."""
    marks = set()
    for word in words:
        last = re.fullmatch(r"[-+]?[\d.,]*([.,])\d+", word)
        if last and not _GROUPED[last[1]].fullmatch(word):
            marks.add(last[1])
        elif last and word.count(last[1]) > 1:  # only the mark of thousands comes twice
            marks.add("," if last[1] == "." else ".")
    return marks.pop() if len(marks) == 1 else None


def _number(word: str, decimal: str | None) -> float:
    for mark, other in (".,", ",."):
        whole = word.partition(other)[0]
        if _GROUPED[mark].fullmatch(whole) and (other in word or decimal == other or word.count(mark) > 1):
            word = word.replace(mark, "")
    word = word.replace(",", ".")
    return float(word) if _PLAIN.fullmatch(word) else np.nan

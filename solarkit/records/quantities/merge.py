"""The sheets of a workbook, the members of an archive or the files of a station, as one table."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.options import IRRADIANCES, WEATHER
from solarkit.records.claims import Log
from solarkit.records.container.unpack import HIDDEN
from solarkit.records.quantities.columns import LIGHTS, WORDS
from solarkit.records.quantities.evidence import Column, Evidence
from solarkit.records.quantities.wind import WIND
from solarkit.records.size_limits import TOO_LARGE
from solarkit.records.text import listed

_SAME_SITE = 0.05  # degrees
_DAYS_A_YEAR = 366
_NOTABLE_SHEET = 0.5  # of the size of the sheet that is read
_LOST = ("damaged_file", "file_type", "no_extra", TOO_LARGE)  # a caution, whatever the size
_MOST_NAMED = 3  # files in the record's origin


def best_sheets(sheets: dict[str, Evidence | InputError], sizes: dict[str, int]) -> Evidence:
    """The first sheet with radiation, or else with weather, and the sheets that belong with it."""
    read = {name: sheet for name, sheet in sheets.items() if isinstance(sheet, Evidence)}
    failed = {name: sheet for name, sheet in sheets.items() if isinstance(sheet, InputError)}
    hidden = [name for name, reason in failed.items() if reason.code == HIDDEN]
    unhide = f" Hidden sheets are not read: {listed(hidden)}. Unhide any that should be." if hidden else ""
    if not read:
        reason = failed[max(failed, key=lambda name: sizes.get(name, -1))]
        raise InputError(f"{reason}{unhide}", reason.code)

    def promise(name: str) -> tuple[bool, ...]:
        sheet, raw = read[name], bool(re.search(r"(?i)\braw\b", name))
        useful = sheet.holds((*IRRADIANCES, *WEATHER, "albedo"))
        return sheet.holds(LIGHTS), useful, bool(sheet.publisher.mark), not raw

    def belongs(name: str) -> bool:
        """Whether a sheet continues the first, or holds one other quantity for the same kind of rows."""
        (spacing, ours), (other, theirs) = _layout(read[first]), _layout(read[name])
        continues = theirs == ours and promise(name) == promise(first)
        adds = len(ours) == len(theirs) == 1 and ours.keys() != theirs.keys()
        return other == spacing and (continues or adds)

    first = max(read, key=promise)
    alike = [first, *(name for name in read if name != first and belongs(name))]
    whole = merge([read[name] for name in alike])
    whole.origin = read[first].origin
    if len(sheets) > 1:
        others = [name for name in sheets if name not in (*alike, *hidden)]
        left = f"; not {listed(others)}" if others else ""
        whole.log.lines["Sheets"] = f"Read {listed(alike)}{left}.{unhide}"
    if any(name not in alike and promise(name) == promise(first) for name in read):
        whole.log.assumed.append(f"the sheet to read ({first})")
    for name, reason in failed.items():
        notable = sizes.get(name, 0) > _NOTABLE_SHEET * sizes[first] and not whole.publisher.only
        if notable or reason.code in _LOST:
            whole.log.warn("unreadable", f"The sheet or file {name!r} was left out. {reason}")
    return whole


def _layout(sheet: Evidence) -> tuple[str, dict[str, str]]:
    return sheet.spacing, {name: column.header for name, column in _likeliest(sheet).items() if name != WIND}


def _likeliest(part: Evidence) -> dict[str, Column]:
    """For each quantity, the column with the best claim to it."""
    ranked = sorted(part.columns, key=lambda column: (-column.meaning.source, column.rank))
    return {c.meaning.value: c for c in reversed(ranked) if c.meaning.value in WORDS}


def merge(parts: list[Evidence]) -> Evidence:
    """Rows that the parts share are dealt with later, like any repeated row."""
    first, *others = parts
    if not others:
        return first
    spliced = any(part.typical and _days(part) > _DAYS_A_YEAR for part in parts)
    if spliced and not all(part.values.index.equals(first.values.index) for part in parts):
        raise InputError(
            "A typical year cannot be joined to other years. Read one of these files at a time.",
            "files_differ",
        )
    names = list(dict.fromkeys(part.origin for part in parts))
    origin = ", ".join(names) if len(names) <= _MOST_NAMED else f"{names[0]} and {len(names) - 1} more files"
    whole = replace(
        first,
        origin=origin,
        typical=all(part.typical for part in parts),
        publisher=min((part.publisher for part in parts), key=lambda publisher: publisher.vetted),
    )
    frames, sources = [first.values], list(map(_sources, parts))
    for part in others:
        if differs := _difference(whole, part):
            one, other = (first.origin, part.origin) if len(names) > 1 else ("One sheet", "another")
            raise InputError(
                f"{one} and {other} differ in {differs}. "
                "Files that are read together must come from one station and be laid out alike.",
                "files_differ",
            )
        frames.append(_absorb(whole, part))
    whole.values = pd.concat(frames)
    whole.sources = pd.concat(sources)
    if _days(whole) > _DAYS_A_YEAR >= max(map(_days, parts)):
        whole.typical = False  # real years, in a format that is mostly for typical ones
    if first.offsets is not None:
        whole.offsets = np.concatenate([part.offsets for part in parts if part.offsets is not None])
    return whole


def _sources(part: Evidence) -> pd.Series:
    if part.sources is not None:
        return part.sources
    return pd.Series(part.source(_likeliest(part).get("ghi")), part.values.index)


def _absorb(whole: Evidence, part: Evidence) -> pd.DataFrame:
    """Add a part's claims and notes to the whole. The answer is its values, under the whole's headers."""
    ours, by_header = _likeliest(whole), {column.header: column for column in whole.columns}
    renamed = {c.header: ours[meaning].header for meaning, c in _likeliest(part).items() if meaning in ours}
    renamed = {old: new for old, new in renamed.items() if new not in part.values}
    for column in part.columns:
        if (
            column.meaning.value == WIND
            and WIND in ours
            and (unit := _unit(column, part)) != _unit(ours[WIND], whole)
        ):
            renamed[column.header] = f"{column.header} ({unit})"  # a rival column, and no reason to refuse
        # Tables whose titles say what they hold may have one header for different things.
        if (twin := by_header.get(column.header)) and twin.meaning.value != column.meaning.value:
            renamed.setdefault(column.header, f"{column.header} ({column.meaning.value})")
        if (same := by_header.get(renamed.get(column.header, column.header))) is None:
            whole.columns.append(replace(column, header=renamed.get(column.header, column.header)))
            continue
        same.garbled = same.garbled or column.garbled
        for reason, number in column.counts.items():
            same.counts[reason] = same.counts.get(reason, 0) + number
    for key, claims in part.claims.items():
        whole.claims[key] = whole.claims[key] or claims
    _absorb_log(whole.log, part.log)
    return part.values.rename(columns=renamed)


def _absorb_log(whole: Log, part: Log) -> None:
    for reason, counts in part.counts.items():
        whole.count(reason, sum(counts.values()))
    for notice in part.warnings:
        whole.warn(notice.code, notice.message)
    whole.assumed += [doubt for doubt in part.assumed if doubt not in whole.assumed]


def _days(part: Evidence) -> int:
    return int((part.values.index.max() - part.values.index.min()).days)


def _difference(one: Evidence, other: Evidence) -> str:
    if one.spacing != other.spacing:
        return f"the spacing of their rows ({one.spacing} and {other.spacing})"
    if (one.offsets is None) != (other.offsets is None):
        return "whether the stamps carry a zone"
    for key in ("latitude", "longitude", "timezone", "label"):
        if one.claims[key] and other.claims[key]:
            a, b = (max(part.claims[key], key=lambda claim: claim.source).value for part in (one, other))
            differ = abs(a - b) > _SAME_SITE if isinstance(a, float) else a != b
            if differ:
                return f"{key} ({a} and {b})"
    ours = _likeliest(one)
    for name, column in _likeliest(other).items():
        if name in ours and name != WIND and (a := _unit(ours[name], one)) != (b := _unit(column, other)):
            return f"the unit of {name} ({a} and {b})"
    return ""


def _unit(column: Column, part: Evidence) -> str:
    return str(column.unit(column.meaning.value, part.notes) or "none given")

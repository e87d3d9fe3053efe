"""Tables with the years, months, days or hours across: turned so that each row has one date."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.records.key.dates import YEARS, month_named
from solarkit.records.key.stamps import role_of
from solarkit.records.quantities.columns import NOT_NEEDED, kind_of, recognise
from solarkit.records.table.cells import to_numbers
from solarkit.records.table.table import Table

UNNAMED = "values"  # the header of a turned table that holds one quantity and does not name it
Run = dict[str, int]  # the headers across, with their years, months, days or hours
_NUMBERED = re.compile(r"(\D*?)[ _.-]*(\d{1,4})(?::00|\.0)?[ _.-]*(\D*)")
_PER_PERIOD = re.compile(r"(?i)(/|per )\s*(month|year|yr|a)\b")
_ROUNDING = 0.03  # share by which a printed mean or sum may miss that of its row


def turned(table: Table) -> tuple[Table, list[str]]:
    """The table with time running down, and the headers of the values that ran across, if any did."""
    role, runs = _across(table)
    if not runs:
        return table, []
    across = [header for run in runs.values() for header in run]
    cells, damaged = table.load(table.headers, [header for header in table.headers if header not in across])
    cells = cells.dropna(how="all", subset=across)
    if cells.empty:
        raise InputError(f"There are no values under the {role}s. Export the table again.", "no_data")
    if list(runs) == [UNNAMED]:
        runs = {_named_by_summary(cells, across): runs[UNNAMED]}
    first = table.headers.index(across[0])  # a "Year" after the months is their sum
    others = [
        h for i, h in enumerate(table.headers) if h not in (*across, *runs) and (i < first or not role_of(h))
    ]
    down = cells[others]
    # The corner of such a table is often "Month", which names the row and not the column under it.
    names = {header: f"{header} row" for header in others if role_of(header) == role}
    if others and all(role_of(h) in (None, role) for h in others) and (kind := _kind(down[others[0]])):
        names[others[0]] = kind if kind != role else names.get(others[0], others[0])
    periods = sorted({period for run in runs.values() for period in run.values()})
    frame = (
        down.rename(columns=names).iloc[np.repeat(np.arange(len(cells)), len(periods))].reset_index(drop=True)
    )
    frame[role] = np.tile(periods, len(cells))
    for name, run in runs.items():
        frame[name] = cells[list(run)].rename(columns=run).reindex(columns=periods).to_numpy().ravel()
    return table.holding(frame, damaged), list(runs)


def _across(table: Table) -> tuple[str, dict[str, Run]]:
    """What runs across, and each quantity's columns: Jan to Dec, 1 to 31, or Rain01 to Rain31."""
    headers = table.headers
    named = {header: month for header in headers if (month := month_named(header))}
    if len(set(named.values())) == len(named) >= 3:
        for before, header, after in zip(headers, headers[1:], headers[2:], strict=False):
            if header not in named and before in named and named.get(after) == named[before] + 2:
                named[header] = named[before] + 1  # in a spelling that is not known
        return "month", {UNNAMED: named}
    runs: dict[str, Run] = defaultdict(dict)
    for match in filter(None, map(_NUMBERED.fullmatch, headers)):
        runs[f"{match[1]} {match[3]}".strip()][match[0]] = int(match[2])
    bare = runs.pop("", {})
    if role := _counted(list(bare.values())):
        return role, {UNNAMED: bare}
    if len(years := {header: year for header, year in bare.items() if year in YEARS}) > 1:
        return "year", {UNNAMED: years}
    runs = {stem: run for stem, run in runs.items() if stem != "column" and _counted(list(run.values()))}
    runs = {stem: run for stem, run in runs.items() if recognise(stem) or kind_of(stem) != NOT_NEEDED}
    if not runs:
        return "", {}
    stem, run = next(iter(runs.items()))
    role = _counted(list(run.values()))
    if not _lacks(role, table, headers[: headers.index(next(iter(run)))]):
        return "", {}  # numbered sensors
    runs = {stem: other for stem, other in runs.items() if list(other.values()) == list(run.values())}
    return role, runs if recognise(stem) or any(map(recognise, runs)) else {UNNAMED: run}


def _counted(numbers: list[int]) -> str:
    """What these numbers count, if they are all of a year's months or a month's days, or a day's hours."""
    if len(numbers) < 12 or set(np.diff(numbers)) != {1}:
        return ""
    if numbers[0] == 1 and numbers[-1] in (12, 28, 29, 30, 31):
        return "month" if numbers[-1] == 12 else "day"
    return "hour" if numbers[-1] <= 24 else ""


def _lacks(role: str, table: Table, before: list[str]) -> bool:
    """Whether the columns before a numbered run leave just this part of the time to it."""
    roles = {role_of(header) for header in before}
    if role in roles or any(map(recognise, before)):
        return False
    if role == "month":
        return not roles & {"stamp", "day", "doy", "hour"}
    stamps = [table.sample[header].astype(str) for header in before if role_of(header) in ("stamp", "hour")]
    return not any(cells.str.extract(r"(\d\d?:\d\d)")[0].nunique() > 1 for cells in stamps)


def _named_by_summary(cells: pd.DataFrame, across: list[str]) -> str:
    """The header of a column that is the mean or the sum of each row, if it names a quantity."""
    values = pd.DataFrame({header: to_numbers(cells[header])[0] for header in across})
    for header in (header for header in cells if header not in across and recognise(header)):
        printed = to_numbers(cells[header])[0]
        last_digit = 1 if np.nansum(printed % 1) == 0 else 0.1
        for own in (values.mean(axis=1), values.sum(axis=1)):
            if np.isclose(printed, own, rtol=_ROUNDING, atol=last_digit).mean() > 0.5:
                return _PER_PERIOD.sub("", header)
    return UNNAMED


def _kind(cells: pd.Series) -> str | None:
    """What an unnamed first column counts."""
    texts = cells.astype(str).str.strip()
    for kind, found in {
        "year": texts.str.fullmatch(r"(19|20)\d\d"),
        "hour": texts.str.fullmatch(r"\d\d?(:\d\d)? ?[-–] ?\d\d?(:\d\d)?|\d\d?:\d\d"),
        "month": texts.map(month_named).notna(),
        "day": texts.str.fullmatch(r"[0-3]?\d") & (texts.nunique() >= 28),
    }.items():
        if found.mean() > 0.5:
            return kind
    return None

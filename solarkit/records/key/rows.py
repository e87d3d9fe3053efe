"""A table's rows with their stamps, and an account of those that have none."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.options import Options
from solarkit.records.claims import Claim, Claims, Log, Source
from solarkit.records.clock import timeline
from solarkit.records.key.stamps import Stamps, heading_claims, read_stamps
from solarkit.records.quantities.vocabulary import PERIOD
from solarkit.records.table.cells import to_numbers
from solarkit.records.table.table import Table
from solarkit.records.text import listed, words

_SUMMARY = re.compile(
    r"(?i)\W*(total|sum|mean|av[eg]|ann|year|all\b|min|max|gesamt|mittel|jahr|m[eé]di|moyenne)"
)
_MAX_UNDATED, _NOTABLY_UNDATED = 0.1, 0.01  # shares of the rows, for a refusal and for a warning
_ROWS_EXAMINED = 10_000
_LAST_DAYS = (29, 30, 31)
_LONGEST_TIMED_ROW = 3  # hours


@dataclass(frozen=True)
class DatedRows:
    cells: pd.DataFrame
    index: pd.DatetimeIndex  # days and months have lost their time of day and their zone
    spacing: timeline.Spacing
    offsets: Array | None
    has_year: bool


def dated_rows(
    table: Table,
    roles: dict[str, str],
    headers: list[str],
    aside: list[str],
    claims: Claims,
    options: Options,
    log: Log,
) -> DatedRows:
    """Load the columns `headers`. What the time columns say of the clock is added to `claims`.

    An undated row is no loss if it has values only in the columns `aside`.
    """
    period = [header for header in table.headers if re.fullmatch(PERIOD, words(header))]
    wanted = list(dict.fromkeys([*roles.values(), *headers, *period]))
    cells, damaged = table.load(wanted, [roles["stamp"]] if "stamp" in roles else [])
    log.count("Lines with more cells than the header, left out", damaged)
    if period and period[0] not in roles.values():
        cells = _of_one_period(cells, period[0], log)

    heading = heading_claims(list(roles.values()), table.hints)
    if "timezone" in heading:  # a zone in the notes is then the site's, and not the stamps'
        claims["timezone"] = [claim for claim in claims["timezone"] if claim.source != Source.FILE]
    for key, claim in heading.items():
        claims[key].append(claim)
    orders = claims["date_order"]
    if options.date_order:
        orders = [Claim(options.date_order, Source.OPTION), *orders]
    order = max(orders, key=lambda claim: claim.source, default=None)
    stamps = read_stamps(cells, roles, order.value if order else None)
    if stamps.label:
        claims["label"].append(stamps.label)
    log.lines["Dates"] = f"From {listed(list(roles.values()))}"
    if stamps.order:
        fact = log.settle("the order of the dates", orders or [stamps.order])
        log.lines["Dates"] += f", read {fact.value.replace('-', ' ')} ({fact.how})"
    log.lines["Dates"] += "."

    if (undated := np.isnat(stamps.wall) | timeline.strays(stamps.wall)).any():
        # A form with 31 days for every month may have something in those that do not exist.
        spare = undated & ("day" in roles and np.isin(to_numbers(cells[roles["day"]])[0], _LAST_DAYS))
        filled = cells.loc[spare, [header for header in headers if header not in aside]].notna().any(axis=1)
        log.count("Values for days that the month lacks, left out", filled.sum())
        _account_for(cells[undated & ~spare].drop(columns=aside), len(cells), roles, table.headers, log)
        cells, stamps.wall = cells[~undated], stamps.wall[~undated]
        if stamps.offsets is not None:
            stamps.offsets = stamps.offsets[~undated]
    # A format's label is that of its hours; most stamp a day with its own date.
    labels = [claim for claim in claims["label"] if claim.source != Source.FORMAT] + claims["day_label"]
    if stamps.spacing is None and _shares_out_days(cells[headers], stamps.wall):
        stamps.spacing, stamps.has_clock = "daily", False
    return _placed(cells, stamps, ends=any(claim.value == "end" for claim in labels))


def _shares_out_days(cells: pd.DataFrame, wall: timeline.Times) -> bool:
    """Whether a day has a few rows, and each quantity is in one of them: the one at which it is read."""
    steps = np.abs(np.diff(timeline.seconds_of(wall[:_ROWS_EXAMINED])))
    if not len(steps) or not _LONGEST_TIMED_ROW < np.median(steps) / timeline.HOUR < 24:
        return False
    values = cells.groupby(wall.astype("datetime64[D]")).nunique()
    return bool((values > 1).any(axis=1).mean() < _NOTABLY_UNDATED)


def _of_one_period(cells: pd.DataFrame, header: str, log: Log) -> pd.DataFrame:
    """Where rows cover different numbers of hours, one kind repeats the other. Keep the most useful."""
    hours = to_numbers(cells[header])[0]
    counts = pd.Series(hours).value_counts()
    if len(counts) < 2 or counts.index.max() <= 0 or (hours > 24).sum() > 1:  # one may be a total
        return cells
    kept = counts.index[counts.index > 0][0]  # a row of no hours is a reading at an instant
    if kept > _LONGEST_TIMED_ROW and 24 in counts.index:
        kept = 24
    others = (hours != kept) & ~np.isnan(hours)
    log.count(f"Rows that do not cover {kept:g} h, left out", others.sum())
    log.lines["Periods"] = (
        f"By {header!r}, the rows of {kept:g} h were read, and {others.sum():,} others were left out."
    )
    return cells[~others]


def _account_for(
    undated: pd.DataFrame, rows: int, roles: dict[str, str], headers: list[str], log: Log
) -> None:
    """Rows without a stamp: blanks, totals and repeated headers are harmless, and the rest must be few."""
    lost = []
    valued = [header for header in undated if header not in roles.values()]
    undated = undated.dropna(how="all", subset=valued)
    for row in undated.head(_ROWS_EXAMINED).astype(str).to_dict("records"):
        cells = {header: str(cell).strip() for header, cell in row.items() if pd.notna(cell)}
        if any(cell in headers and cell != header for header, cell in cells.items()):
            raise InputError(
                "The columns change order part of the way down. Give each part as a file of its own.",
                "bad_table",
            )
        stamp = " ".join(cells.get(header, "") for header in roles.values()).strip()
        has_value = any(re.match(r"-?[.,]?\d", cells.get(header, "")) for header in valued)
        if has_value and not _SUMMARY.match(stamp):
            lost.append(stamp)
    number = len(lost) + max(0, len(undated) - _ROWS_EXAMINED)
    example = lost[0][:40] if lost else ""
    found = f"{number:,} of {rows:,} rows have no date that can be read, such as {example!r}"
    if number > max(1, _MAX_UNDATED * rows) or len(undated) == rows:
        raise InputError(
            f"{found}. Write the dates in one form, like 2024-01-31 13:00, and check any `date_order=`.",
            "bad_dates",
        )
    log.count("Rows without a readable date, left out", number)
    if number > _NOTABLY_UNDATED * rows:
        log.warn("unreadable", f"{found}. They were left out.")


def _placed(cells: pd.DataFrame, stamps: Stamps, *, ends: bool) -> DatedRows:
    if not len(wall := stamps.wall):
        raise InputError("No row has both a date and a value. Export the table again.", "no_data")
    timeline.check_day_and_month(wall)
    spacing, offsets = stamps.spacing or timeline.spacing_of(wall), stamps.offsets
    if spacing in ("daily", "monthly"):
        if stamps.has_clock and ends:  # midnight closes the day before
            wall = wall - np.timedelta64(1, "s")
        wall, offsets = wall.astype("datetime64[M]" if spacing == "monthly" else "datetime64[D]"), None
    index = pd.DatetimeIndex(wall.astype("datetime64[s]", copy=False), copy=False)
    return DatedRows(cells, index, spacing, offsets, stamps.has_year)

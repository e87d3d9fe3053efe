"""The general reader: from any table to its stamps and quantities."""

import re

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.options import IRRADIANCES, QUANTITIES, Options
from solarkit.records import columns, units
from solarkit.records.cells import in_thousands, missing_codes, to_numbers
from solarkit.records.dates import month_named, plain
from solarkit.records.notes import site_details
from solarkit.records.raw import Raw
from solarkit.records.reshape import UNNAMED, turned
from solarkit.records.stamps import Stamps, read_stamps, role_of, time_columns
from solarkit.records.table import Table, find_table, unique_names
from solarkit.records.timeline import check_day_and_month, spacing_of, strays

_SUMMARY = re.compile(
    r"(?i)\W*(total|sum|mean|av[eg]|ann|year|all\b|min|max|gesamt|mittel|jahr|m[eé]di|moyenne)"
)
_MAX_UNREADABLE = 0.1


def table_in(text: bytes, options: Options) -> Table:
    named = {plain(header) for header in (*(options.columns or {}).values(), *(options.planes or {}))}
    return find_table(
        text,
        lambda cell: bool(
            role_of(cell) or columns.recognise(cell) or month_named(cell) or plain(cell) in named
        ),
    )


def table_of(frame: pd.DataFrame) -> Table:
    """A DataFrame as a table. Its index becomes a column, unless it only counts the rows."""
    if frame.empty:
        raise InputError("It is empty. Give it a time index and a column such as ghi.")
    index = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
    counted = index.dtype.kind in "iu" and index.name is None and sorted(index[:13]) != list(range(1, 13))
    levels = [] if counted else [index.get_level_values(level) for level in range(index.nlevels)]
    series = [pd.Series(level) for level in levels] + [
        column.reset_index(drop=True) for _, column in frame.items()
    ]
    names = [level.name for level in levels] + list(frame.columns)
    names = [
        " ".join(map(str, name)) if isinstance(name, tuple) else "" if name is None else str(name)
        for name in names
    ]
    return Table.of(pd.DataFrame(dict(zip(unique_names(names), series, strict=True)), copy=False))


def read_table(table: Table, options: Options, known: dict[str, str] | None = None) -> Raw:
    """`known` gives the headers of quantities where the publisher's format settles them."""
    stated = site_details(table)
    table = turned(table)
    given = dict(options.columns or {})
    timing = given.pop("time", None)
    joined = [] if timing is None else [timing] if timing in table.sample else timing.split("+")
    roles = time_columns(table, [columns.find_header(table.headers, name, "--column") for name in joined])
    legends = columns.legends(table)
    chosen = {q: columns.find_header(table.headers, header, "--column") for q, header in given.items()}
    if clash := set(options.planes or {}) & set(QUANTITIES):
        raise InputError(f"--plane names {clash.pop()!r}, the name of another quantity. Rename that column.")
    chosen |= {plane: columns.find_header(table.headers, plane, "--plane") for plane in options.planes or {}}
    chosen = {q: header for q, header in (known or {}).items() if header not in chosen.values()} | chosen
    roles = {
        role: header for role, header in roles.items() if role == "stamp" or header not in chosen.values()
    }
    candidates = _candidates(table, legends, {*roles.values(), *chosen.values()}) | {
        q: [h] for q, h in chosen.items()
    }
    if not set(candidates) - {"albedo", *(options.planes or {})}:
        raise _nothing_found([h for h in table.headers if h not in roles.values()], legends)

    wanted = list(dict.fromkeys([*roles.values(), *(h for headers in candidates.values() for h in headers)]))
    cells, damaged = table.load(wanted, [roles[role] for role in ("stamp",) if role in roles])
    stamps = read_stamps(cells, roles, table.hints, options.date_order)
    raw = Raw(pd.DataFrame(), "timed", stated=stated | stamps.stated, typical=not stamps.has_year)
    raw.count("Lines with more cells than the header, left out", damaged)
    if (undated := np.isnat(stamps.wall) | strays(stamps.wall)).any():
        _account_for(cells[undated], len(cells), roles, table.headers, raw)
        cells, stamps.wall = cells[~undated], stamps.wall[~undated]
        stamps.offsets = None if stamps.offsets is None else stamps.offsets[~undated]

    values = {}
    for name in (name for name in (*QUANTITIES, *(options.planes or {})) if name in candidates):
        for header in candidates[name]:
            if (column := _values(cells[header], name, name in chosen, raw)) is not None:
                values[name], raw.headers[name] = column, header
                _note_choice(name, header, candidates[name], raw)
                break
    if not set(values) - {"albedo", *(options.planes or {})}:
        empty = [header for header in wanted if header not in roles.values()]
        raise InputError(f"There are no numbers under {columns.listed(empty)}. Export the table again.")
    for name, header in raw.headers.items():
        described = (table.hints.get(header, ""), header, legends.get(header, ""))
        raw.units[name] = units.written(name, described, table.lines)
        if name in ("sunshine", "rain") and re.search(r"-1 \w+ ?<", legends.get(header, "")):
            values[name][values[name] == -1] = 0  # the legend's code for a trace
    _place(pd.DataFrame(values, copy=False), stamps, raw)
    order = f", read {stamps.order.replace('-', ' ')}" if stamps.order else ""
    raw.reading["Dates"] = f"From {columns.listed(list(roles.values()))}{order}."
    unused = [h for h in table.headers if h not in (*roles.values(), *raw.headers.values())]
    if unused := [header for header in unused if not re.fullmatch(r"column \d+", header)]:
        raw.reading["Not used"] = f"{columns.listed(unused, 6)}."
    return raw


def _candidates(table: Table, legends: dict[str, str], taken: set[str]) -> dict[str, list[str]]:
    """For each quantity, the headers that fit it best."""
    ranked: dict[str, dict[int, list[str]]] = {}
    for header in (header for header in table.headers if header not in taken):
        found = columns.recognise(header, legends.get(header, ""))
        if header == UNNAMED:  # only the title can say what the table holds
            found = next(filter(None, (columns.recognise("", line) for line in table.lines)), None)
        if found:
            quantity, rank = found
            described = (table.hints.get(header, ""), header)
            statistic = re.search(r"(?i)\b(max|min|std)(imum)?$", described[0])  # a row under the names
            if statistic and quantity != "sunshine" and not quantity.startswith("temp_m"):
                quantity = f"temp_{statistic[1].lower()}" if quantity == "temp_air" else ""
                if quantity not in QUANTITIES:
                    continue
            if "insolation" in plain(header) and not units.written("ghi", described, []):
                quantity = (
                    "sunshine" if units.written("sunshine", described, []) else quantity
                )  # as in French
            ranked.setdefault(quantity, {}).setdefault(rank, []).append(header)
    return {
        quantity: [h for rank in sorted(by_rank) for h in by_rank[rank]]
        for quantity, by_rank in ranked.items()
    }


def _nothing_found(headers: list[str], legends: dict[str, str]) -> InputError:
    if headers == [UNNAMED]:
        return InputError(
            f"The table does not say what its numbers are. Add --column ghi={UNNAMED} if they are global "
            f"radiation, or put another quantity in place of ghi: {', '.join(QUANTITIES[1:])}."
        )
    if tilted := [header for header in headers if columns.is_tilted(f"{header} {legends.get(header, '')}")]:
        return InputError(
            f"{tilted[0]!r} is on a tilted plane, and no column is on the horizontal. solarkit needs global "
            "horizontal radiation or weather; if a column holds that, name it with --column ghi=HEADER."
        )
    return InputError(
        f"No column is recognised as radiation or weather among {columns.listed(headers) or 'the dates'}. "
        f"Say which is which, such as --column ghi=HEADER; the quantities are {', '.join(QUANTITIES)}."
    )


def _account_for(
    undated: pd.DataFrame, rows: int, roles: dict[str, str], headers: list[str], raw: Raw
) -> None:
    """Rows without a stamp: blanks, totals and repeated headers are harmless, and the rest must be few."""
    lost = []
    valued = [header for header in undated if header not in roles.values()]
    undated = undated.dropna(how="all", subset=valued)
    for row in undated.head(10_000).astype(str).to_dict("records"):
        cells = {header: str(cell).strip() for header, cell in row.items() if pd.notna(cell)}
        if any(cell in headers and cell != header for header, cell in cells.items()):
            raise InputError(
                "The columns change order part of the way down. Give each part as a file of its own."
            )
        stamp = " ".join(cells.get(header, "") for header in roles.values()).strip()
        if not _SUMMARY.match(stamp) and any(
            re.match(r"-?[.,]?\d", cells.get(header, "")) for header in valued
        ):
            lost.append(stamp)
    number = len(lost) + max(0, len(undated) - 10_000)
    found = f"{number:,} of {rows:,} rows have no date that can be read, such as {(lost or [''])[0][:40]!r}"
    if number > max(1, _MAX_UNREADABLE * rows) or len(undated) == rows:
        raise InputError(
            f"{found}. Write the dates in one form, like 2024-01-31 13:00, and check any --date-order."
        )
    raw.count("Rows without a readable date, left out", number)
    if number > 0.01 * rows:
        raw.warn("unreadable", f"{found}. They were left out.")


def _values(cells: pd.Series, name: str, chosen: bool, raw: Raw) -> Array | None:
    values, unreadable = to_numbers(cells, trace=name == "rain")
    if unreadable.any():
        example = str(cells[unreadable].iloc[0])[:40]
        found = f"{unreadable.sum():,} cells under {cells.name!r} are not numbers, such as {example!r}"
        # One word that recurs is the file's "missing"; many different ones are numbers in a strange form.
        if cells[unreadable].nunique() > max(2, _MAX_UNREADABLE * cells.nunique()):
            if chosen or name in IRRADIANCES:
                raise InputError(f"{found}. Leave only the number in each cell.")
            raw.warn("unreadable", f"{found}. The column was left out.")
            return None
        raw.count("Cells that hold no number", unreadable.sum())
    codes = missing_codes(values, percent=name in ("relative_humidity", "cloud"))
    raw.count("Codes for a missing value, such as -999", codes.sum())
    values[codes] = np.nan
    if np.isnan(values).all():
        if chosen or name in IRRADIANCES:
            raw.warn("empty_column", f"The column {cells.name!r} has no values.")
        return None
    if (thousands := in_thousands(values)).any():
        values[thousands] = np.round(1000 * values[thousands])
        raw.reading["Numbers"] = "A point or comma before three digits marks thousands."
    return values


def _note_choice(name: str, header: str, candidates: list[str], raw: Raw) -> None:
    rivals = candidates[candidates.index(header) + 1 :]
    if rivals and name in IRRADIANCES and plain(header) != name:
        raw.warn(
            "column_choice",
            f"More than one column could be {columns.WORDS[name]}. {header!r} was taken; "
            f'for the other, add --column "{name}={rivals[0]}".',
        )


def _place(values: pd.DataFrame, stamps: Stamps, raw: Raw) -> None:
    """Give the values their stamps. Days and months lose their time of day and their zone."""
    if not len(stamps.wall):
        raise InputError("No row has both a date and a value. Export the table again.")
    check_day_and_month(stamps.wall)
    raw.spacing = stamps.spacing or spacing_of(stamps.wall)
    wall = stamps.wall
    if raw.timed:
        raw.offsets = stamps.offsets
    else:
        if stamps.has_clock and stamps.stated.get("label") == "end":  # midnight closes the day before
            wall = wall - np.timedelta64(1, "s")
        wall = wall.astype("datetime64[M]" if raw.spacing == "monthly" else "datetime64[D]")
    raw.values = values.set_axis(pd.DatetimeIndex(wall.astype("datetime64[s]", copy=False), copy=False))

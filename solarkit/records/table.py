"""Finding the table in a text: its separator, its header, its rows and the lines around it."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

import pandas as pd

from solarkit.errors import InputError
from solarkit.records.unpack import progress

Row = list[str]
SEPARATORS = ("\t", ";", ",", "|", " ")
_HEAD_LINES, _TAIL_LINES, _CHUNK_ROWS = 200, 100, 250_000
_CELLS_JUDGED = 16
_HEADER_ROWS = 5  # names, units and whatever else a logger stacks above its values
_NUMBER = re.compile(r"[-+−(]?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?[-)]?")
_DATE = re.compile(
    r"\d{1,4}[-/.:]\d{1,4}[-/.:\dTZ+\s]*( ?[A-Za-z]{2,4})?|\d{1,2}[-. ]+\w{3,9}[-., ]+\d{2}[\d: ]*"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)?")
_BLANK = re.compile(r"(?i)|[-–*?.]+|#?n/?an?|null|none|missing")


@dataclass
class Table:
    """A table whose rows are loaded only once the wanted columns are known."""

    sample: pd.DataFrame  # the first rows, under every header
    # Takes the wanted headers, and those that must not become numbers. Also counts the damaged lines.
    load: Callable[[list[str], list[str]], tuple[pd.DataFrame, int]]
    notes: list[Row] = field(default_factory=list)  # the lines above and below
    hints: dict[str, str] = field(default_factory=dict)  # what stands between a header and its values

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Table":
        return cls(frame.head(_HEAD_LINES), lambda wanted, _: (frame[wanted], 0))

    @property
    def headers(self) -> list[str]:
        return list(self.sample.columns)

    @property
    def lines(self) -> list[str]:
        """The notes, with a tab between cells."""
        return ["\t".join(row).strip("#\t ")[:1000] for row in self.notes]


def find_table(text: bytes, known: Callable[[str], bool]) -> Table:
    """The main block of values in a text. `known` tells a column's name from a title or a unit."""
    head = text[:1_000_000].split(b"\n", _HEAD_LINES)[:_HEAD_LINES]
    lines = [line.decode(errors="replace") for line in head]
    layouts = [found for separator in SEPARATORS if (found := _layout(lines, separator, known))]
    if not layouts:
        raise InputError(
            "No table was found. It needs a row of column names, and below it rows that each hold a date "
            "and a value, separated by commas, semicolons, tabs or spaces."
        )
    _, separator, rows, header, first = max(layouts, key=lambda layout: layout[0])
    names = unique_names([rows[header][0].lstrip("# "), *rows[header][1:]])
    if separator == " " and len(rows[first]) == len(names) + 1 and re.match(r"\d\d?:\d\d", rows[first][1]):
        names = unique_names([names[0], "", *names[1:]])  # one name over both the date and the time
    below = [row for row in rows[header + 1 : first] if sum(map(bool, row)) > 1 or not any(row[:1])]
    hints = {name: " ".join(row[i] for row in below if i < len(row)).strip() for i, name in enumerate(names)}
    values = [row for row in rows[first:] if _weight(row)]
    sample = pd.DataFrame(
        [(row + [""] * len(names))[: len(names)] for row in values], columns=names, dtype=object
    )

    start = sum(len(line) + 1 for line in head[:first])
    footer = []
    for line in reversed(text[max(start, len(text) - 100_000) :].split(b"\n")[1:][-_TAIL_LINES:]):
        row = split(line.decode(errors="replace"), separator)
        worded = any(re.search("[A-Za-z]{5}", cell) for cell in row)
        if _weight(row) and (not worded or any(map(_NUMBER.fullmatch, row))):
            break
        footer.append(row)
    commas = any(re.fullmatch(r"-?\d*,\d+", cell) for row in values[:50] for cell in row[:_CELLS_JUDGED])
    decimal = "," if commas and separator != "," else "."
    width = max(len(names), len(rows[first]))
    # pandas reads ISO stamps many times faster than it makes strings. It leaves any others as text.
    iso = {name for name, cell in zip(names, values[0], strict=False) if _ISO.fullmatch(cell)}
    load = partial(_load, text, start, len(footer), separator, decimal, names, iso, width)
    return Table(sample, load, [row for row in rows[:header] + footer[::-1] if any(row)], hints)


def split(line: str, separator: str) -> Row:
    if '"' not in line:
        return line.split() if separator == " " else [cell.strip() for cell in line.split(separator)]
    try:
        line = line.strip() if separator == " " else line
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def unique_names(names: list[str]) -> list[str]:
    unique: list[str] = []
    for number, name in enumerate(names, 1):
        name = " ".join(name.replace("\ufeff", "").split()) or f"column {number}"
        while name in unique:
            name = f"{name} #{number}"
        unique.append(name)
    return unique


def _weight(row: Row) -> int:
    """How many values a row holds; 0 for a title, a header or a row of units."""
    if len(row) < 2:
        return 0
    cells = [cell for cell in row[:_CELLS_JUDGED] if not _BLANK.fullmatch(cell)]
    numbers = [cell for cell in cells if _NUMBER.fullmatch(cell)]
    dates = sum(bool(_DATE.fullmatch(cell)) for cell in cells if cell not in numbers)
    if len(numbers) > 1 and cells[0] not in numbers and not dates and all(map(str.isdecimal, numbers)):
        counted = [int(number[:9]) for number in numbers]
        in_turn = counted == list(range(counted[0], counted[0] + len(counted)))
        if in_turn and (
            1850 < counted[0] < 2100 or (counted[0] <= 7 and len(counted) >= 12 and len(row) < 30)
        ):
            return 0  # years, months or hours as the names of columns
    return len(numbers) + dates if dates or 3 * len(numbers) >= len(cells) else 0


def _layout(
    lines: list[str], separator: str, known: Callable[[str], bool]
) -> tuple[tuple[int, ...], str, list[Row], int, int] | None:
    """A score for this separator, the rows, and which are the header and the first of the values."""
    if sum(separator in line for line in lines) < 2:
        return None
    rows = [split(line, separator) for line in lines]
    weights = {i: _weight(row) for i, row in enumerate(rows) if any(row)}
    runs = [list(run) for holds_values, run in groupby(weights, lambda i: weights[i] > 0) if holds_values]
    if not runs:
        return None
    run = max(runs, key=lambda run: sum(weights[i] for i in run))
    filled = sorted(sum(map(bool, rows[i])) for i in run)[len(run) // 2]
    above = [i for i in weights if i < run[0] and not weights[i] and len(rows[i]) > 1]
    above = [i for i in above if 2 * sum(map(bool, rows[i])) >= filled]
    if not above:
        return None
    # A remark among the values may look like a header, so weigh several.
    stack = above[-_HEADER_ROWS:]
    widths = {len(rows[i]) for i in run}
    header = max(
        stack, key=lambda i: (len(rows[i]) in widths, sum(map(known, rows[i])), len(set(rows[i])), i)
    )
    if not any(map(known, rows[header])):
        header = max(stack, key=lambda i: (any(map(known, rows[i])), i == header))
    # Spaces also part a date from its time, so they are the separator only if nothing else is.
    score = (
        any(map(known, rows[header])),
        separator != " ",
        len(rows[header]) in widths,
        sum(weights.values()),
    )
    header = rows.index(rows[header])  # files that were joined repeat it
    first = next(i for i in weights if i > header and weights[i])
    return score, separator, rows, header, first


def _load(
    text: bytes,
    start: int,
    footer_lines: int,
    separator: str,
    decimal: str,
    names: list[str],
    iso: set[str],
    width: int,
    wanted: list[str],
    as_text: list[str],
) -> tuple[pd.DataFrame, int]:
    end = len(text)
    for _ in range(footer_lines):
        end = text.rfind(b"\n", start, end)
    lines = text.count(b"\n", start, end) + 1
    stream = io.BytesIO(text)
    stream.seek(start)
    positions = [names.index(name) for name in wanted]
    parts, sound = [], 0
    try:
        with pd.read_csv(
            _Until(stream, end),
            sep=r"\s+" if separator == " " else separator,
            decimal=decimal,
            names=range(width),
            dtype={names.index(name): object for name in as_text if name not in iso},
            parse_dates=[names.index(name) for name in as_text if name in iso],
            date_format="ISO8601",
            skipinitialspace=separator != "\t",
            skip_blank_lines=False,
            on_bad_lines="skip",
            encoding_errors="replace",
            low_memory=False,
            chunksize=_CHUNK_ROWS,
        ) as chunks:
            for chunk in progress(chunks, -(-lines // _CHUNK_ROWS), "Reading"):
                if width > len(names):
                    chunk = chunk[chunk.iloc[:, len(names) :].isna().all(axis=1)]
                sound += len(chunk)
                parts.append(chunk[positions])
    except (ValueError, OverflowError) as error:
        raise InputError(
            "A quotation mark is never closed, or the rows are garbled. Save it again."
        ) from error
    if (damaged := max(0, lines - sound)) > max(1, 0.05 * lines) or not sound:
        raise InputError(
            f"{damaged:,} of its {lines:,} rows have more cells than the {len(names)} names in the header. "
            "Give each column a name; and if the numbers hold commas, separate the cells with semicolons."
        )
    return pd.concat(parts, ignore_index=True).set_axis(wanted, axis=1), damaged


class _Until(io.RawIOBase):
    """A stream that stops before the footer, which spares a copy of a long text."""

    def __init__(self, stream: io.BytesIO, end: int) -> None:
        self.stream, self.end = stream, end

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        left = max(0, self.end - self.stream.tell())
        return self.stream.read(left if size < 0 else min(size, left))

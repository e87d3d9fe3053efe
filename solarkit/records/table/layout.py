"""Finding the table in a text: its separator, its header, its rows and the lines around it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import pandas as pd

from solarkit.errors import InputError
from solarkit.records.quantities.vocabulary import NEVER_GLOBAL
from solarkit.records.table.aligned import Span, cells_over, column_spans, with_blanks_marked
from solarkit.records.table.table import SAMPLE_ROWS, SEPARATORS, Body, Row, Table, split, unique_names
from solarkit.records.text import plain, words

Known = Callable[[str], bool]
_HEAD_LINES = (SAMPLE_ROWS, 2000)  # the second look is for preambles that outlast the first
_HEAD_BYTES, _TAIL_BYTES, _TAIL_LINES = 2_000_000, 100_000, 100
_FEWEST_ROWS = 30  # values in view that are enough to stop looking for the table further down
_CELLS_JUDGED, _PERIODS_WITHIN = 16, 64
_HEADER_ROWS = 5  # names, units and whatever else a logger stacks above its values
_REMARK_WORDS = 3  # after the last cell of a row that is parted by spaces
_NUMBER = re.compile(r"[-+−(]?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?[-)]?( ?%)?[*#]?")
_DATE = re.compile(
    r"\d{1,4}[-/.:年]\d{1,4}[-/.:月日\dTZ+\s]*( ?[A-Za-z]{1,4})?|\d{1,2}[-. ]+\w{3,9}[-., ]+\d{2}[\d: ]*"
    r"|\d{4}M\d\d|\d{8,10}[:T ]\d[\d:Z+-]*"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)?")
_BLANK = re.compile(r"(?i)|[-–=_*?./]+|#?n/?an?|null|none|missing")
_COMMENT_MARK = re.compile(r"(?i)^\s*((# ?)?(fields|columns) *[=:]|[#@!%*]+)")
_UNIT = re.compile(r"TS|mm|min|h|%|.?C|[(\[].*")  # some of which are names too
_STATISTIC = re.compile(r"(?i)(max|min|mean|avg|average|high|low)(imum)?\b.{0,12}")


@dataclass(frozen=True)
class _Layout:
    score: tuple[int, ...]
    separator: str
    rows: list[Row]
    header: int
    first: int  # of the rows of values
    last: int


def find_table(text: bytes, known: Known) -> Table:
    """The main block of values in a text. `known` tells a column's name from a title or a unit."""
    text = _unquoted(text)
    for count in _HEAD_LINES:
        head, lines = _head(text, count)
        layouts = [found for separator in SEPARATORS if (found := _layout(lines, separator, known))]
        layout = max(layouts, key=lambda layout: layout.score, default=None)
        if len(head) < count or (layout and layout.last >= max(count - 3, layout.first + _FEWEST_ROWS)):
            break
    if layout is None:
        for separator in SEPARATORS:  # values from the first line on, with no names
            if all(_weight(split(line, separator)) > 1 for line in lines[:2]):
                return table_without_header(text, [], separator, 0)
        raise InputError(
            "No table was found. It needs a row of column names, and below it rows that each hold a date "
            "and a value, separated by commas, semicolons, tabs or spaces.",
            "no_table",
        )
    spans: list[Span] = []
    if layout.separator == " ":
        values = [i for i in range(layout.first, layout.last + 1) if _weight(layout.rows[i])]
        width = max(_filled(layout.rows[i]) for i in values)
        spans = column_spans([lines[i] for i in values], width)
    names, hints, top = _heading(lines, layout, spans, known)
    start = sum(len(line) + 1 for line in head[: layout.first])
    rows = layout.rows[layout.first :]
    return _table(text, start, layout.separator, names, rows, lines[:top], hints, spans)


def table_without_header(text: bytes, names: Sequence[str], separator: str, first: int) -> Table:
    """A format whose rows start on line `first`, counted from 0. Columns after the named ones have none."""
    head, lines = _head(text, first + SAMPLE_ROWS)
    rows = [split(line, separator) for line in lines[first:]]
    every = unique_names([*names, *[""] * (max(map(len, rows)) - len(names))])
    return _table(
        text, sum(len(line) + 1 for line in head[:first]), separator, every, rows, lines[:first], {}
    )


def _head(text: bytes, count: int) -> tuple[list[bytes], list[str]]:
    head = text[:_HEAD_BYTES].split(b"\n", count)[:count]
    return head, [line.decode(errors="replace") for line in head]


def _unquoted(text: bytes) -> bytes:
    """A spreadsheet that did not know the separator saves each whole line as one quoted cell."""
    whole_line = rb'(?m)^"((?:[^"\n\t;,|]|"")*[\t;,|](?:[^"\n]|"")*)"(?:[,;](?:"")?)*$'
    lines = [line for line in _head(text, SAMPLE_ROWS)[0] if line.strip()]
    if 2 * sum(bool(re.fullmatch(whole_line, line)) for line in lines) <= len(lines):
        return text
    return re.sub(whole_line, lambda line: line[1].replace(b'""', b'"'), text)


@lru_cache(maxsize=4096)
def _kind(cell: str) -> str:
    if _BLANK.fullmatch(cell):
        return ""
    if _NUMBER.fullmatch(plain(cell)):
        return "number"
    return "date" if _DATE.fullmatch(cell) else "word"


def _filled(row: Row) -> int:
    """The cells of a row, without any remark at its end."""
    return max((i for i, cell in enumerate(row, 1) if _kind(cell) != "word"), default=0)


def _weight(row: Row) -> int:
    """How many values a row holds; 0 for a title, a header or a row of units."""
    if len(row) < 2:
        return 0
    kinds = list(map(_kind, row[:_CELLS_JUDGED]))
    numbers, dates = kinds.count("number"), kinds.count("date")
    titled = numbers + dates > 1 and (not row[0] or next(filter(None, kinds)) == "word")
    if titled and _count_periods(row):
        return 0
    return numbers + dates if dates or 2 * numbers >= kinds.count("word") else 0


def _count_periods(row: Row) -> bool:
    """Whether a row's numbers are years, months, days or hours, as the names of columns."""
    cells = (cell for cell in row[:_PERIODS_WITHIN] if _kind(cell) in ("number", "date"))
    numbers = [re.sub(r"(\.0?|:00)$", "", cell) for cell in cells]
    if not all(map(str.isdecimal, numbers)):
        return False
    counted = [int(number[:9]) for number in numbers]
    if years := 1850 < counted[0] < 2100:
        counted.sort()  # the latest may come first
    first = counted[0]
    of_a_cycle = first <= 7 and len(counted) >= 12 and counted[-1] <= 31
    return counted == list(range(first, first + len(counted))) and (years or of_a_cycle)


def _layout(lines: list[str], separator: str, known: Known) -> _Layout | None:
    if sum(separator in line for line in lines) < 2:
        return None
    rows = [split(_COMMENT_MARK.sub("", line), separator) for line in lines]
    weights = {i: _weight(row) for i, row in enumerate(rows) if any(map(_kind, row))}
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

    def likeness(i: int) -> tuple[int, ...]:
        units = sum(bool(_UNIT.fullmatch(cell)) for cell in rows[i])
        return len(rows[i]) in widths, sum(map(known, rows[i])), -units, len(set(rows[i])), i

    header = max(stack, key=likeness)
    if not any(map(known, rows[header])):
        header = max(stack, key=lambda i: (any(map(known, rows[i])), i == header))
    # Spaces also part a date from its time, so they are the separator only if nothing else is.
    score = (
        any(map(known, rows[header])),
        separator != " ",
        all(cell.count("\t") < 2 for cell in rows[header]),  # or its commas are those of prose
        len(rows[header]) in widths,
        sum(weights.values()),
    )
    header = rows.index(rows[header])  # files that were joined repeat it
    values = [i for i in weights if i > header and weights[i]]
    return _Layout(score, separator, rows, header, values[0], values[-1])


def _heading(
    lines: list[str], layout: _Layout, spans: list[Span], known: Known
) -> tuple[list[str], dict[str, str], int]:
    """The columns' names, what stands under each, and the number of lines above them."""
    width = len(spans) or len(layout.rows[layout.first])

    def cells(i: int) -> Row:
        if spans and len(layout.rows[i]) != width:
            return cells_over(_COMMENT_MARK.sub(lambda mark: " " * len(mark[0]), lines[i]), spans)
        return layout.rows[i]

    header, names = layout.header, layout.rows[layout.header]
    if layout.separator == " " and len(names) > width:  # a unit in brackets belongs to the name before it
        names = re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?", " ".join(names))
        most = max(len(row) for row in layout.rows[layout.first : layout.last + 1])
        if len(names) > most and not spans:
            raise InputError(
                f"The header has {len(names)} words over {most} columns, so nothing shows which name belongs "
                "to which. Take the spaces out of the names, or separate the cells with commas.",
                "bad_table",
            )
    one_name_for_two = len(layout.rows[layout.first]) == len(names) + 1
    if layout.separator == " " and one_name_for_two and re.match(r"\d\d?:\d\d", layout.rows[layout.first][1]):
        names = [names[0], "", *names[1:]]  # one name over both the date and the time
    elif spans and len(names) != width and not _trailing_names(names, cells(header)):
        names = cells(header)
    top = header
    if header + 1 < layout.first and (joined := _stacked(names, cells(header + 1), known)):
        names, header = joined, header + 1
    elif header and (joined := _stacked(cells(header - 1), names, known)):
        names, top = joined, header - 1
    names = unique_names(names)
    below = [cells(i) for i in range(header + 1, layout.first)]
    below = [row for row in below if sum(map(bool, row)) > 1 or not any(row[:1])]
    hints = {name: " ".join(row[i] for row in below if i < len(row)).strip() for i, name in enumerate(names)}
    return names, hints, top


def _trailing_names(names: Row, placed: Row) -> bool:
    """Whether the names beyond the values are those of empty columns, and not words of longer names."""
    return len(names) > len(placed) and names[: len(placed) - 1] == placed[:-1]


def _stacked(upper: Row, lower: Row, known: Known) -> Row:
    """Names that are split over two rows, joined; empty if these rows are not such a pair."""
    corner = next((i for i, cell in enumerate(lower) if cell), 0)
    tops = [cell for cell in upper if cell]
    if len(upper) <= corner or upper[corner] or not tops or any(_kind(cell) != "word" for cell in tops):
        return []
    if not known(lower[corner]):
        return []
    joined, group = [], ""
    for i, name in enumerate(lower):
        top = upper[i] if i < len(upper) else ""
        group = top or (group if _STATISTIC.fullmatch(name) else "")  # a title over several columns
        joined.append(f"{group} {name}".strip())
    repeats = len({name for name in lower if name}) < sum(map(bool, lower))
    qualifies = any(
        known(name) and re.search(NEVER_GLOBAL, words(top)) for top, name in zip(upper, lower, strict=False)
    )
    return joined if repeats or qualifies or sum(map(known, joined)) > sum(map(known, lower)) else []


def _table(
    text: bytes,
    start: int,
    separator: str,
    names: list[str],
    rows: list[Row],
    above: list[str],
    hints: dict[str, str],
    spans: list[Span] | None = None,
) -> Table:
    """`start` is where the `rows` of values begin in the text."""
    values = [row for row in rows if _weight(row)][:SAMPLE_ROWS] or rows[:1]
    footer = _footer(text, start, separator)
    end = len(text) - sum(len(line) + 1 for line in footer)
    if spans:
        text, start = with_blanks_marked(text[start:end], spans), 0
        end = len(text)
        values = [row for line in _head(text, SAMPLE_ROWS)[1] if _weight(row := split(line, " "))]
    sample = pd.DataFrame(
        [(row + [""] * len(names))[: len(names)] for row in values], columns=names, dtype=object
    )
    judged = (cell for row in values for cell in row[:_CELLS_JUDGED])
    commas = separator != "," and any("," in cell and re.fullmatch(r"-?\d*,\d+", cell) for cell in judged)
    body = Body(
        text,
        start,
        end,
        separator,
        decimal="," if commas else ".",
        names=names,
        iso={name for name, cell in zip(names, values[0], strict=False) if _ISO.fullmatch(cell)},
        width=max(len(names), len(rows[0])) + (_REMARK_WORDS if separator == " " else 0),
    )
    notes = [*above, *(line.decode(errors="replace") for line in footer)]
    return Table(sample, body.load, [line for line in notes if line.strip(f" {separator}")], hints, separator)


def _footer(text: bytes, start: int, separator: str) -> list[bytes]:
    """The lines after the last row of values."""
    footer = []
    for line in reversed(text[max(start, len(text) - _TAIL_BYTES) :].split(b"\n")[1:][-_TAIL_LINES:]):
        row = split(line.decode(errors="replace"), separator)
        worded = any(re.search("[A-Za-z]{5}", cell) for cell in row)
        if _weight(row) and (not worded or any(map(_NUMBER.fullmatch, row))):
            break
        footer.append(line)
    return footer[::-1]

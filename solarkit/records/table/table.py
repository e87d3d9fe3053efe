"""A table with the text around it, and the loading of its rows."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from solarkit.errors import InputError
from solarkit.records import size_limits as limits
from solarkit.records.container.unpack import progress

Row = list[str]
SEPARATORS = ("\t", ";", ",", "|", " ")
SAMPLE_ROWS = 200
_PADDING_SEEN_IN = 1_000_000  # bytes; to skip spaces after separators slows pandas by a third
_CHUNK_ROWS = 250_000
_BLOCK = 1 << 16  # bytes
_LONGEST_NOTE = 1000  # characters
_MAX_DAMAGED = 0.05  # share of the lines


@dataclass
class Table:
    """A table whose rows are loaded only once the wanted columns are known."""

    sample: pd.DataFrame  # the first rows, under every header
    # Takes the wanted headers, and those that must not become numbers. Also counts the damaged lines.
    load: Callable[[list[str], list[str]], tuple[pd.DataFrame, int]]
    notes: list[str] = field(default_factory=list)  # the lines above and below, as written
    hints: dict[str, str] = field(default_factory=dict)  # what stands between a header and its values
    separator: str = "\t"
    title: str = ""  # the name of its sheet

    @classmethod
    def of(cls, frame: pd.DataFrame, notes: list[str] | None = None) -> "Table":
        return cls(frame.head(SAMPLE_ROWS), lambda wanted, _: (frame[wanted], 0), notes or [])

    def holding(self, frame: pd.DataFrame, damaged: int) -> "Table":
        """The same notes around other cells, which are loaded already."""
        sample = frame.head(SAMPLE_ROWS)
        return replace(self, sample=sample, load=lambda wanted, _: (frame[wanted], damaged), hints={})

    @cached_property
    def headers(self) -> list[str]:
        return list(self.sample.columns)

    @cached_property
    def lines(self) -> list[str]:
        """The notes without their comment marks, and with a tab between cells."""
        lines = self.notes
        if self.separator != " ":
            lines = ["\t".join(split(line, self.separator)) for line in lines]
        return [line.strip("#!*\t ")[:_LONGEST_NOTE] for line in lines]


def split(line: str, separator: str) -> Row:
    if '"' not in line:
        return line.split() if separator == " " else list(map(str.strip, line.split(separator)))
    try:
        line = line.strip() if separator == " " else line
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def unique_names(names: list[str]) -> list[str]:
    limits.COLUMNS.check(len(names))
    unique: list[str] = []
    for number, name in enumerate(names, 1):
        name = " ".join(name.replace("\ufeff", "").split()) or f"column {number}"
        while name in unique:
            name = f"{name} #{number}"
        unique.append(name)
    return unique


@dataclass(frozen=True)
class Body:
    """The rows of values within a text."""

    text: bytes
    start: int
    end: int
    separator: str
    decimal: str
    names: list[str]
    iso: set[str]  # pandas reads ISO stamps many times faster than it makes strings
    width: int  # cells in a row, some of which may have no name

    def __post_init__(self) -> None:
        limits.CELLS.check(self.lines * self.width)

    @cached_property
    def lines(self) -> int:
        return self.text.count(b"\n", self.start, self.end) + 1

    def load(self, wanted: list[str], as_text: list[str]) -> tuple[pd.DataFrame, int]:
        names, lines = self.names, self.lines
        spare = unique_names([*names, *[""] * (self.width - len(names))])[len(names) :]
        # Given `usecols`, pandas converts only those, but no longer notices a row with too many cells.
        skip_others = 2 * len(wanted) < len(names) and self._is_even(lines)
        seen = self.text[self.start : self.start + _PADDING_SEEN_IN]
        padded = b" " in seen and f"{self.separator} ".encode() in seen  # one byte is far quicker to seek
        parts = []
        try:
            with pd.read_csv(
                _Between(self.text, self.start, self.end),
                sep=r"\s+" if self.separator == " " else self.separator,
                decimal=self.decimal,
                names=names + spare,
                usecols=wanted + spare if skip_others else None,
                dtype={name: object for name in as_text if name not in self.iso},
                parse_dates=[name for name in as_text if name in self.iso],
                date_format="ISO8601",
                skipinitialspace=padded and self.separator != "\t",
                skip_blank_lines=False,
                on_bad_lines="skip",
                encoding_errors="replace",
                low_memory=False,
                chunksize=_CHUNK_ROWS,
            ) as chunks:
                for chunk in progress(chunks, -(-lines // _CHUNK_ROWS), "Reading"):
                    parts.append(self._sound(chunk, spare)[wanted])
        except (ValueError, OverflowError) as error:
            if "out of memory" in str(error):  # as pandas' parser puts it
                raise MemoryError from error
            raise InputError(
                "A quotation mark is never closed, or the rows are garbled. Save it again.", "bad_table"
            ) from error
        sound = sum(map(len, parts))
        if (damaged := max(0, lines - sound)) > max(1, _MAX_DAMAGED * lines) or not sound:
            raise InputError(
                f"{damaged:,} of its {lines:,} rows have more cells than the {len(names)} names in the "
                "header. Give each column a name; and if the numbers hold commas, separate the cells with "
                "semicolons.",
                "bad_table",
            )
        return pd.concat(parts, ignore_index=True), damaged

    def _is_even(self, lines: int) -> bool:
        """Whether every line has just `width` cells, and no quotation mark hides a separator."""
        mark, stream = self.separator.encode(), _Between(self.text, self.start, self.end)
        others = bytes(range(256)).translate(None, mark + b'"\n')
        left = b"".join(block.translate(None, others) for block in iter(lambda: stream.read(_BLOCK), b""))
        return mark != b" " and left == b"\n".join([mark * (self.width - 1)] * lines)

    def _sound(self, chunk: pd.DataFrame, spare: list[str]) -> pd.DataFrame:
        """The rows with nothing beyond the last name, or only a remark such as "Provisional"."""
        for name in spare:
            extra = chunk[name].dropna()
            if self.separator == " ":
                extra = extra[extra.astype(str).str.contains(r"^[-+.]?\d")]
            chunk = chunk.drop(index=extra.index, errors="ignore")
        return chunk


class _Between:
    """A stream over part of a text, which spares a copy of a long one.

    It is of none of `io`'s classes, since pandas would decode such a stream only to encode it again.
    """

    def __init__(self, text: bytes, start: int, end: int) -> None:
        self.text, self.at, self.end = text, start, end

    def read(self, size: int = -1) -> bytes:
        start, self.at = self.at, self.end if size < 0 else min(self.end, self.at + size)
        return self.text[start : self.at]

    def __iter__(self) -> Iterator[bytes]:
        return iter(self.read().splitlines(keepends=True))

"""From a text to its table. Most have a header; the formats here need code of their own."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.records import size_limits as limits
from solarkit.records.container.frames import notes_of, table_of
from solarkit.records.container.unpack import PARQUET
from solarkit.records.exported import Exported, exported_in
from solarkit.records.key import dates
from solarkit.records.record import TYPICAL_YEAR
from solarkit.records.table.cells import to_numbers
from solarkit.records.table.layout import Known, find_table, table_without_header
from solarkit.records.table.publishers import Publisher, identify, publishers
from solarkit.records.table.siblings import with_siblings
from solarkit.records.table.table import Table, unique_names

_MARKED_WITHIN = 20_000  # bytes from the start of a text
_TMY2_SITE = rb" ?(\d{5}) (.{22}) (..) +(-?\d+) ([NS]) +(\d+) +(\d+) ([EW]) +(\d+) +(\d+) +(-?\d+) *\n"
_TMY2_WIDTH, _GHCN_WIDTH = 142, 269
_TMY2_DATE = {"year": (1, 3), "month": (3, 5), "day": (5, 7), "hour": (7, 9)}
_TMY2_VALUES = {"GHI": (17, 21), "DNI": (23, 27), "DHI": (29, 33), "TotCld": (59, 61)}
_TMY2_VALUES |= {"DryBulb": (67, 71), "RHum": (79, 82), "Wspd": (95, 98)}
_EPW_FIELDS = {"year": 0, "month": 1, "day": 2, "hour": 3, "temp_air": 6, "relative_humidity": 8}
_EPW_FIELDS |= {"ghi": 13, "dni": 14, "dhi": 15, "wind_speed": 21, "total_sky_cover": 22}
_EPW_ALBEDO = 32  # read only from solarkit's own files: others' are often placeholders
_EPW_MARK = rb'(?i)\s*"?LOCATION"? *[,;\t].*\n\s*"?DESIGN CONDITIONS'
_FARTHEST_ZONE = 4  # hours from mean solar time
# What a parser raises when a text is not what its first line promised.
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, NameError, OverflowError, RecursionError)


def table_in(text: bytes, known: Known) -> tuple[Table, Publisher]:
    """A text's table and its publisher. `known` tells a column's name from a title or a unit."""
    head = text[:_MARKED_WITHIN]
    for publisher in (publisher for publisher in publishers() if publisher.names):
        if match := re.match(publisher.mark.encode(), head):
            first = head.count(b"\n", 0, match.end())
            if publisher.skip:
                rows = re.sub(rf"(?m)^{publisher.skip}.*\n?".encode(), b"", text[match.end() :])
                text = text[: match.end()] + rows
            return table_without_header(text, publisher.names.split(), publisher.separator, first), publisher
    table = _in_own_format(text) or find_table(text, known)
    publisher = identify(table.lines, table.headers)
    if re.match(_EPW_MARK, head) and (made := _exported(text)):
        publisher = replace(
            publisher,
            name="EPW, a typical year made by solarkit",
            columns=publisher.columns | {"albedo": ["albedo", "fraction"]},
            missing=publisher.missing | {"albedo": [999]},
            facts=publisher.facts | {"name": made.name},
            modelled_by=f"solarkit made this typical year from another record. {made.account}",
            exported=made,
        )
    return table, publisher


def _exported(text: bytes) -> Exported | None:
    return exported_in(text[:_MARKED_WITHIN].lstrip().replace(b'"', b"").decode(errors="replace"))


def _in_own_format(text: bytes) -> Table | None:
    for name, mark, reader in _FORMATS:
        if re.match(mark, text[:_MARKED_WITHIN]):
            try:
                return reader(text)
            except InputError:
                raise
            except _DAMAGE as error:
                raise InputError(
                    f"It begins like {name}, but is damaged or cut short. Download it again.", "damaged_file"
                ) from error
    return None


def _hour_ends(year: Array, month: Array, day: Array, hour: Array) -> pd.DatetimeIndex:
    days = pd.DatetimeIndex(dates.from_parts(year, month, day))
    if days.empty or days.hasnans or not ((hour >= 0) & (hour <= 24)).all():
        raise ValueError("no such date")
    return days + pd.to_timedelta(hour, "h")


def _epw(text: bytes) -> Table:
    # pvlib's reader refuses many files that EnergyPlus accepts.
    text = text.lstrip().replace(b'"', b"")
    separator = text[len("LOCATION") :].lstrip(b" ")[:1].decode()
    first_row = re.search(rf"(?m)^ *(\d+ *{re.escape(separator)} *){{4}}".encode(), text)
    if first_row is None:
        raise ValueError("no rows")
    head = text[: first_row.start()].decode(errors="replace").split("\n")
    made = _exported(text)
    places = _EPW_FIELDS | ({"albedo": _EPW_ALBEDO} if made else {})
    cells = pd.read_csv(
        io.BytesIO(text[first_row.start() :]),
        sep=separator,
        header=None,
        usecols=list(places.values()),
        quoting=csv.QUOTE_NONE,
        encoding_errors="replace",
        low_memory=False,
    ).dropna(how="all")
    frame = cells.set_axis(list(places), axis=1)
    year, month, day, hour = (to_numbers(frame.pop(name))[0] for name in ("year", "month", "day", "hour"))
    if made:
        frame["temp_air"] = frame["temp_air"].mask(np.isin(month, made.assumed_temperature))
        frame["wind_speed"] = frame["wind_speed"].mask(np.isin(month, made.assumed_wind))
    year = dates.full_year(year)
    stand_in = TYPICAL_YEAR
    if ((month == 2) & (day == 29)).any():
        stand_in -= 1  # a leap year
    year = np.where((year >= dates.YEARS.start) & (year < dates.YEARS.stop), year, stand_in)
    ends = _hour_ends(year, month, day, hour)
    per_hour = re.search(r"(?i)DATA PERIODS\W+\d+\W+(\d+)", "\n".join(head))
    if per_hour and (rows := int(per_hour[1])) > 1:
        to_come = rows - 1 - frame.groupby(ends).cumcount().to_numpy()
        ends -= pd.to_timedelta(to_come * 3600 // rows, "s")
    frame.insert(0, "time", ends)
    location = [cell.strip() for cell in head[0].split(separator)]
    if made:
        location[1] = ""  # the name is read whole from the comments
    offset = [line for line in head if "Irradiance Time Offset" in line]
    return Table.of(frame, ["\t".join(["LOCATION", "-", *location[4:6]]), *_epw_site(location), *offset])


def _epw_site(location: list[str]) -> list[str]:
    """The site's four numbers are fields 7 to 10, unless a comma in the town's name has moved them on."""
    numbers = to_numbers(pd.Series(location, dtype=object))[0]
    fours = [numbers[i : i + 4] for i in range(6, len(numbers) - 3)]
    possible = [four for four in fours if (np.abs(four) <= (90, 180, 14, 10_000)).all()]
    likely = [four for four in possible if abs(four[2] - four[1] / 15) < _FARTHEST_ZONE]
    latitude, longitude, zone, elevation = (likely or possible)[0]
    return [
        f"Name: {location[1].replace('.', ' ').title()}",
        f"Latitude: {latitude:.4f}",
        f"Longitude: {longitude:.4f}",
        f"Elevation: {elevation:g}",
        f"Time zone: {zone:g}",
    ]


def _tmy2(text: bytes) -> Table:
    # pvlib's reader takes a second, and fails on a town with a space in its name.
    site = re.match(_TMY2_SITE, text)
    assert site is not None
    lines = np.array(text[site.end() :].rstrip().split(b"\n"), dtype=f"S{_TMY2_WIDTH}")
    rows = lines.view("S1").reshape(-1, _TMY2_WIDTH)
    year, *rest = (_field(rows, *span) for span in _TMY2_DATE.values())
    values = {name: _field(rows, *span) for name, span in _TMY2_VALUES.items()}
    number, town, _, zone, north, *angles, height = (part.decode(errors="replace") for part in site.groups())
    latitude, longitude = (int(angles[i]) + int(angles[i + 1]) / 60 for i in (0, 3))
    notes = {"WBAN": number, "Name": town.strip().title(), "Time zone": zone, "Elevation": height}
    notes |= {"Latitude": f"{latitude:.4f} {north}", "Longitude": f"{longitude:.4f} {angles[2]}"}
    return Table.of(pd.DataFrame({"time": _hour_ends(1900 + year, *rest)} | values), notes_of(notes))


def _bsrn(text: bytes) -> Table:
    from pvlib.iotools import read_bsrn

    data, meta = read_bsrn(io.StringIO(text.decode()))
    notes = {key: meta[key] for key in ("station identification number", "latitude", "longitude", "altitude")}
    notes["name"] = f"BSRN station {meta['station identification number']}"
    return table_of(data.dropna(axis=1, how="all"), notes)


def _srml(text: bytes) -> Table:
    """Its first line has the station, the year, and each column's code beside a 0 over its flag."""
    cells = pd.read_csv(io.BytesIO(text), sep=r"[\s,;]+", header=None, engine="python").dropna(
        axis=1, how="all"
    )
    station, year, *codes = (f"{code:.0f}" for code in cells.iloc[0])
    names = [name for code in codes[::2] for name in (f"code {code}", f"code {code}_flag")]
    frame = cells.iloc[1:].set_axis(unique_names(["doy", "hhmm", *names]), axis=1)
    return Table.of(frame.assign(year=int(year), hhmm=frame["hhmm"].astype(int)), [f"SRML station {station}"])


def _ghcn(text: bytes) -> Table:
    """A line is one element's month: for each day five characters of value, and three flags."""
    lines = np.array(text.rstrip().split(b"\n"), dtype=f"S{_GHCN_WIDTH}").view("S1").reshape(-1, _GHCN_WIDTH)
    days = lines[:, 21:].reshape(-1, 8)
    values = np.where(np.isin(days[:, 6], (b" ", b"")), _field(days, 0, 5), np.nan)  # a failed quality check
    year, month = (_field(lines, *span).repeat(31) for span in ((11, 15), (15, 17)))
    dated = dates.from_parts(year, month, np.tile(np.arange(1.0, 32), len(lines)))
    element = lines[:, 17:21].copy().view("S4").astype(str).repeat(31)
    frame = pd.DataFrame({"date": dated, "element": element, "value": values}).dropna()
    return table_of(
        frame.pivot(index="date", columns="element", values="value"), {"GHCN-Daily": text[:11].decode()}
    )


def _field(rows: NDArray[np.bytes_], start: int, end: int) -> Array:
    """The number at these places of each row of characters."""
    return rows[:, start:end].copy().view(f"S{end - start}").ravel().astype(float)


def _parquet(content: bytes) -> Table:
    try:
        import pyarrow as pa
        from pyarrow.parquet import ParquetFile
    except ModuleNotFoundError:
        raise InputError(
            'Parquet needs the `parquet` extra. In the checkout, run `pip install ".[parquet]"`.', "no_extra"
        ) from None
    try:
        file = ParquetFile(pa.BufferReader(content))
        about = file.metadata
        limits.COLUMNS.check(about.num_columns)
        limits.BYTES.check(8 * about.num_rows * about.num_columns)  # as numbers
        limits.BYTES.check(sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups)))
        flat = [column.name for column in file.schema_arrow if not pa.types.is_nested(column.type)]
        return table_of(file.read(flat, use_threads=False).to_pandas(use_threads=False))
    except (OSError, NotImplementedError) as error:
        raise ValueError("not sound Parquet") from error


def _json(text: bytes) -> Table:
    """The largest table anywhere in the document; the rest of it becomes the notes."""
    document = _parsed(text)
    if (frame := max(_frames_in(document), key=lambda frame: frame.size, default=None)) is None:
        raise InputError("This JSON holds no table of times and values. Download CSV.", "no_table")
    limits.COLUMNS.check(frame.shape[1])
    plain = [name for name in frame if not isinstance(frame[name].iloc[0], list | dict)]
    return table_of(frame[plain].map(_json_cell), document)


def _json_cell(cell: object) -> object:
    """As text, what no column of numbers can hold."""
    return str(cell) if isinstance(cell, list | dict) or (isinstance(cell, int) and abs(cell) >> 63) else cell


def _parsed(text: bytes) -> Any:
    """One document; or JSON lines, as a list of their rows."""
    limits.check_nesting(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    return json.loads(b"[%b]" % b",".join(filter(None, (line.strip(b" \t,") for line in text.split(b"\n")))))


def _names_in(rows: list[dict[str, Any]]) -> int:
    """The columns that these rows would flatten to."""
    inner = (key for key, cell in rows[0].items() if isinstance(cell, dict))
    within = ([row[key] for row in rows if isinstance(row.get(key), dict)] for key in inner)
    return len(set().union(*rows)) + sum(_names_in(part) - 1 for part in within)


def _frames_in(node: Any) -> Iterator[pd.DataFrame]:
    """Tables in JSON: a list of rows, rows by time, values by column and time, or lists by column."""
    if not isinstance(node, list | dict):
        return
    children = list(node.values()) if isinstance(node, dict) else node
    if not children:
        return
    nested = all(isinstance(child, dict) and child for child in children)
    if nested:  # where each row has names of its own, a short text makes a vast table of blanks
        names = _names_in(children)
        limits.COLUMNS.check(names if isinstance(node, list) else min(names, len(children)))
        limits.CELLS.check(names * len(children))
    if isinstance(node, list) and nested:
        yield pd.json_normalize(node)
        if not any(isinstance(part, list | dict) for part in children[0].values()):
            return
    elif nested and next(iter(node))[:1].isdigit():
        yield pd.DataFrame.from_dict(node, orient="index").rename_axis("time")
        return
    elif nested and all(next(iter(child))[:1].isdigit() for child in children):
        yield pd.DataFrame(node).rename_axis("time")
        return
    elif isinstance(node, dict) and all(
        isinstance(c, list) and len(c) == len(children[0]) > 0 for c in children
    ):
        limits.COLUMNS.check(len(node))
        yield pd.DataFrame(node)
    yield from with_siblings(node, _frames_in)


_FORMATS: tuple[tuple[str, bytes, Callable[[bytes], Table]], ...] = (
    ("EPW", _EPW_MARK, _epw),
    ("NREL TMY2", _TMY2_SITE, _tmy2),
    ("BSRN station-to-archive", rb"\*[UC]0001", _bsrn),
    ("Oregon SRML", rb" *\d{5}[\t ,;]+(19|20)\d\d([\t ,;]+\d{4}[\t ,;]+0)+[\t ,;]*\n", _srml),
    ("NOAA GHCN-Daily", rb"[A-Z]{2}[\w-]{9}\d{6}[A-Z][A-Z\d*]{3}[ \d-]{5}", _ghcn),
    ("Parquet", PARQUET, _parquet),
    ("JSON", limits.JSON_MARK, _json),
)

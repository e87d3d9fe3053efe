"""Telling a file's format by its content, and the formats that are not tables with a header."""

import io
import json
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.options import IRRADIANCES, QUANTITIES, Options
from solarkit.records import dates, publishers
from solarkit.records.general import table_in
from solarkit.records.merge import merge
from solarkit.records.raw import Raw
from solarkit.records.unpack import texts

_TMY2_SITE = rb" ?\d{5} (.{22}) (..) +(-?\d+) ([NS]) +(\d+) +(\d+) ([EW]) +(\d+) +(\d+) +(-?\d+) *\n"
_TMY2_FIELDS = {
    "year": (1, 3),
    "month": (3, 5),
    "day": (5, 7),
    "hour": (7, 9),
    "ghi": (17, 21),
    "dni": (23, 27),
}
_TMY2_FIELDS |= {"dhi": (29, 33), "cloud": (59, 61), "temp_air": (67, 71), "relative_humidity": (79, 82)}
_EPW_MISSING = {
    "ghi": 9999,
    "dhi": 9999,
    "dni": 9999,
    "temp_air": 99.9,
    "relative_humidity": 999,
    "cloud": 99,
}


def read_file(path: Path, options: Options) -> Raw:
    """Messages begin with the file's name, and never give its folder."""
    try:
        sheets = texts(path)
        raw = read_text(sheets.pop(""), options) if "" in sheets else _workbook(sheets, options)
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from error
    raw.origin = path.name
    if not (raw.vetted and "longitude" in raw.stated):  # a service's file names mean nothing to a reader
        raw.stated.setdefault("name", Path(path.name.removesuffix(".gz")).stem)
    return raw


def read_text(text: bytes, options: Options) -> Raw:
    for name, mark, reader in _FORMATS:
        if re.match(mark, text[:2000]):
            try:
                raw = reader(text, options)
            except InputError:
                raise
            except (
                ValueError,
                LookupError,
                TypeError,
                AttributeError,
                NameError,
                OverflowError,
                RecursionError,
            ) as error:
                raise InputError(
                    f"It begins like {name}, but is damaged or cut short. Download it again."
                ) from error
            raw.reading.setdefault("Format", f"{name}.")
            return raw
    return publishers.read_published(table_in(text, options), options)


def _workbook(sheets: dict[str, bytes], options: Options) -> Raw:
    """The first sheet with radiation, or else with weather, and the sheets that are laid out like it."""
    tables, errors = {}, []
    for name, text in sheets.items():
        try:
            tables[name] = read_text(text, options)
        except InputError as error:
            errors.append((len(text), name, error))
    if not tables:
        raise max(errors, key=lambda failed: failed[0])[2] if errors else InputError("It has no sheets.")
    first = max(tables.values(), key=lambda raw: raw.values.columns.isin(IRRADIANCES).any())
    alike = {
        name: raw
        for name, raw in tables.items()
        if (raw.spacing, raw.headers) == (first.spacing, first.headers)
    }
    raw = merge(list(alike.values()))
    if len(sheets) > 1:
        others = ", ".join(repr(name) for name in sheets if name not in alike)
        raw.reading["Sheets"] = f"Read {', '.join(map(repr, alike))}{f'; not {others}' * bool(others)}."
    for size, name, reason in errors:
        if size > 0.5 * len(sheets[next(iter(alike))]):
            raw.warn("unreadable", f"The sheet {name!r} was left out. {reason}")
    return raw


def _fixed_columns(data: pd.DataFrame, options: Options, site: dict[str, Any], **stated: Any) -> Raw:
    """A format whose columns are fixed. `data` has pvlib's names, and `site` is pvlib's metadata."""
    if options.columns or options.planes:
        raise InputError("The format fixes its columns. Leave out --column and --plane.")
    values = data.filter([q for q in QUANTITIES if q != "albedo"]).astype(float).dropna(axis=1, how="all")
    if values.empty:
        raise ValueError("no values")
    stated |= {key: round(site[key], 4) for key in ("latitude", "longitude")}
    stated["elevation"] = site.get("altitude", site.get("elevation"))
    units = dict.fromkeys(IRRADIANCES, "W/m2") | {"cloud": "tenths"}
    return Raw(values.tz_localize(None), "timed", stated=stated, units=units)


def _epw(text: bytes, options: Options) -> Raw:
    from pvlib.iotools import read_epw

    content = text.decode()
    first, _, rest = content.lstrip().partition("\n")
    site = first.rstrip(", ").split(",")  # a town's name may hold commas
    data, meta = read_epw(io.StringIO(",".join([*site[:2], *site[-8:]]) + "\n" + rest))
    data = (
        data.rename(columns={"total_sky_cover": "cloud"})[list(_EPW_MISSING)].tz_localize(None).astype(float)
    )
    missing = data >= pd.Series(_EPW_MISSING)
    per_hour = re.search(r"DATA PERIODS, *\d+, *(\d+)", content[:50_000])
    if per_hour and int(per_hour[1]) > 1:
        data.index += pd.to_timedelta(
            data.groupby(level=0).cumcount().to_numpy() * 3600 // int(per_hour[1]), "s"
        )
    raw = _fixed_columns(data.mask(missing.to_numpy()), options, meta, timezone=meta["TZ"], label="start")
    raw.count("Codes for a missing value, such as -999", missing[list(raw.values)].to_numpy().sum())
    if meta["city"].strip('" ').lower() not in ("unknown", "-", ""):
        raw.stated["name"] = meta["city"].strip('" ').replace(".", " ").title()
    hours = data.index.floor("h").nunique()
    raw.typical, raw.vetted, raw.modelled_by = hours <= 8760, True, publishers.TYPICAL
    if (offset := publishers.pvgis_offset(content[:50_000])) is not None:
        # PVGIS writes UTC whatever zone it names, and counts the offset from the end of the hour.
        raw.values.index += pd.Timedelta(hours=1) + offset
        raw.stated |= {"timezone": "UTC", "label": "instant"}
        raw.terrain_included, raw.modelled_by = True, publishers.SATELLITE.format("PVGIS")
        raw.reading["Format"] = "EPW, from PVGIS."
    return raw


def _tmy2(text: bytes, options: Options) -> Raw:
    # pvlib's reader takes a second, and fails on a town with a space in its name.
    site = re.match(_TMY2_SITE, text)
    assert site is not None
    rows = np.array(text[site.end() :].rstrip().split(b"\n"), dtype="S142").view("S1").reshape(-1, 142)

    def field(start: int, end: int) -> Array:
        return rows[:, start:end].copy().view(f"S{end - start}").ravel().astype(float)

    data = pd.DataFrame({name: field(*span) for name, span in _TMY2_FIELDS.items()})
    days = dates.from_parts(1900 + data["year"].to_numpy(), data["month"].to_numpy(), data["day"].to_numpy())
    data.index = pd.DatetimeIndex(days) + pd.to_timedelta(data["hour"].to_numpy(), "h")
    if data.index.hasnans:
        raise ValueError("no such date")
    data["temp_air"] /= 10
    place = {
        "latitude": (int(site[5]) + int(site[6]) / 60) * (1 if site[4] == b"N" else -1),
        "longitude": (int(site[8]) + int(site[9]) / 60) * (1 if site[7] == b"E" else -1),
        "altitude": int(site[10]),
    }
    raw = _fixed_columns(
        data, options, place, name=site[1].decode().strip().title(), timezone=int(site[3]), label="end"
    )
    raw.typical, raw.vetted, raw.modelled_by = True, True, publishers.TYPICAL
    return raw


def _surfrad(text: bytes, options: Options) -> Raw:
    from pvlib.iotools import read_surfrad

    with tempfile.TemporaryDirectory() as folder:  # pvlib takes only a path
        (path := Path(folder) / "day.dat").write_bytes(text)
        data, meta = read_surfrad(path)
    meta["longitude"] = -abs(
        meta["longitude"]
    )  # every station is in the west, and some files leave out the sign
    names = [name for name in QUANTITIES if f"{name}_flag" in data]
    flagged = data[[f"{name}_flag" for name in names]].to_numpy() == 1
    raw = _fixed_columns(
        data[names].mask(flagged), options, meta, name=meta["name"], timezone="UTC", label="end"
    )
    raw.count("Marked as bad by the publisher", flagged.sum())
    return raw


def _bsrn(text: bytes, options: Options) -> Raw:
    from pvlib.iotools import read_bsrn

    data, meta = read_bsrn(io.StringIO(text.decode()))
    name = f"BSRN station {meta['station identification number']}"
    return _fixed_columns(data, options, meta, name=name, timezone="UTC", label="start")


def _json(text: bytes, options: Options) -> Raw:
    from pvlib.iotools import read_pvgis_hourly, read_pvgis_tmy

    document = json.loads(text)
    outputs = document.get("outputs", {}) if isinstance(document, dict) else {}
    if "tmy_hourly" not in outputs and "hourly" not in outputs:
        raise InputError(
            "The only JSON that can be read is PVGIS's typical year or hourly series. Download CSV."
        )
    reader = read_pvgis_tmy if "tmy_hourly" in outputs else read_pvgis_hourly
    data, _ = reader(io.StringIO(text.decode()), pvgis_format="json", map_variables=False)
    return read_text(publishers.pvgis_text(data, document["inputs"]), options)


_FORMATS: tuple[tuple[str, bytes, Callable[[bytes, Options], Raw]], ...] = (
    ("EPW", rb"(?i)\s*LOCATION,.*\nDESIGN CONDITIONS", _epw),
    ("NREL TMY2", _TMY2_SITE, _tmy2),
    ("NOAA SURFRAD", rb".*\n *-?[\d.]+ +-?[\d.]+ +\d+ m +version \d", _surfrad),
    ("BSRN station-to-archive", rb"\*[UC]0001", _bsrn),
    ("JSON", rb"\s*(\{|\[\s*[\[{])", _json),
)

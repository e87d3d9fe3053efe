"""What a publisher's table leaves unsaid: its clock, and how its values were made."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from solarkit.errors import InputError
from solarkit.options import Options
from solarkit.records.cells import to_numbers
from solarkit.records.general import read_table
from solarkit.records.raw import Raw
from solarkit.records.table import Table
from solarkit.records.zones import offset_text

SATELLITE = (
    "{} derived these values from satellite images and weather models, not from instruments at the site."
)
TYPICAL = "Most radiation in a typical-year file is modelled from cloud reports or satellite images."


@dataclass(frozen=True)
class Publisher:
    name: str
    mark: str  # a pattern that is found in the notes or the headers
    finish: Callable[[Raw, Table, str], None]
    modelled_by: str = ""
    columns: dict[str, str] = field(default_factory=dict)


def read_published(table: Table, options: Options) -> Raw:
    """Read a table with the general reader, and add what is known of its publisher."""
    text = "\n".join([*table.lines, "\t".join(table.headers)])
    publisher = next((p for p in _PUBLISHERS if re.search(p.mark, text)), None)
    if publisher is None:
        raw = read_table(table, options)
        raw.reading["Format"] = "A table."
        return raw
    known = {quantity: header for quantity, header in publisher.columns.items() if header in table.sample}
    if publisher.name == "PVGIS" and "G(h)" not in table.sample:
        table, known = _level_plane(table, text)
    raw = read_table(table, options, known)
    raw.reading["Format"] = f"{publisher.name}."
    raw.modelled_by = publisher.modelled_by.format(publisher.name)
    raw.vetted = bool(publisher.modelled_by)
    publisher.finish(raw, table, text)
    return raw


def _level_plane(table: Table, text: str) -> tuple[Table, dict[str, str]]:
    """PVGIS's hourly series is on the plane that was asked for, whole or in its components."""
    parts = [header for header in ("G(i)", "Gb(i)", "Gd(i)", "Gr(i)") if header in table.sample]
    if not parts:
        return table, {}
    slope = re.search(r"Slope:\s*(-?[\d.]+)", text)
    if not slope or slope[1].strip("0."):
        plane = f"a plane tilted by {slope[1]}°" if slope else "a tilted or tracking plane"
        raise InputError(
            f"This PVGIS series is for {plane}, and has no horizontal radiation. Download it again with "
            "slope 0 and fixed mounting, or download the typical year."
        )
    if "G(i)" in parts:
        return table, {"ghi": "G(i)"}
    cells, _ = table.load(table.headers, table.headers[:1])
    cells[total := " + ".join(parts)] = sum(to_numbers(cells[part])[0] for part in parts)
    whole = Table.of(cells)
    whole.notes = table.notes
    return whole, {"ghi": total} | ({"dhi": "Gd(i)"} if "Gd(i)" in parts else {})


def pvgis_offset(text: str) -> pd.Timedelta | None:
    """How long after its stamp the satellite saw the site."""
    match = re.search(r"Irradiance Time Offset \(h\):\s*(-?\d(?:[.,]\d+)?)", text)
    return pd.Timedelta(seconds=round(3600 * float(match[1].replace(",", ".")))) if match else None


def _pvgis(raw: Raw, table: Table, text: str) -> None:
    raw.terrain_included = not re.search(r"(?i)horizon[^\n:]*:\s*(no|off|false)\b", text)
    raw.stated["timezone"], raw.typical = "UTC", "G(h)" in table.sample and len(raw.values) <= 8784
    if (offset := pvgis_offset(text)) is not None:
        raw.values.index += offset
    if offset is not None or "time" in table.sample:  # older typical years do not give the offset
        raw.stated["label"] = "instant"


def _power(raw: Raw, table: Table, text: str) -> None:
    raw.stated["label"] = "start"
    if re.search(r"\bin UTC\b", text):
        raw.stated["timezone"] = "UTC"
    elif "longitude" in raw.stated and "in LST" in text:  # the hour of the nearest 15° meridian
        raw.stated["timezone"] = offset_text(60 * round(raw.stated["longitude"] / 15))


def _nsrdb(raw: Raw, table: Table, text: str) -> None:
    raw.stated["label"] = "instant"


def _cams(raw: Raw, table: Table, text: str) -> None:
    raw.stated["label"] = "start"


def _tmy3(raw: Raw, table: Table, text: str) -> None:
    raw.stated["label"], raw.typical = "end", len(raw.values) <= 8760
    if table.notes and len(site := table.notes[-1]) >= 7:
        numbers = to_numbers(pd.Series(site[3:7], dtype=object))[0]
        details = zip(("timezone", "latitude", "longitude", "elevation"), numbers, strict=True)
        raw.stated |= {key: float(value) for key, value in details if value == value} | {
            "name": site[1].title()
        }


def _toa5(raw: Raw, table: Table, text: str) -> None:
    if table.notes and len(logger := table.notes[0]) > 1 and re.search("[A-Za-z]", logger[1]):
        raw.stated["name"] = logger[1]
    processing = table.hints.get(raw.headers.get("ghi", ""), "")
    raw.stated["label"] = "instant" if processing.endswith("Smp") else "end"
    if raw.spacing == "daily" and re.search(r" 00:00(:00)?$", str(table.sample.iloc[0, 0])):
        raw.values.index -= pd.Timedelta(days=1)  # the logger writes a day's row once the day is over


_PUBLISHERS = (
    Publisher("Campbell Scientific TOA5", r"^TOA5\b", _toa5),
    Publisher(
        "NREL TMY3", r"Date \(MM/DD/YYYY\)\tTime \(HH:MM\)\tETR", _tmy3, TYPICAL, {"cloud": "TotCld (tenths)"}
    ),
    Publisher("PVGIS", r"PVGIS \(c\)|Radiation database:|time\(UTC\)\t.*G\(h\)", _pvgis, SATELLITE),
    Publisher("NASA POWER", "NASA/POWER", _power, SATELLITE),
    Publisher("NSRDB", r"(?m)^NSRDB\t", _nsrdb, SATELLITE),
    Publisher("CAMS", "CAMS Radiation Service", _cams, SATELLITE),
)


def pvgis_text(frame: pd.DataFrame, inputs: dict) -> bytes:
    """PVGIS's JSON, as pvlib returns it, in the form of its CSV."""
    site = inputs["location"]
    notes = {
        "Latitude": site["latitude"],
        "Longitude": site["longitude"],
        "Elevation (m)": site.get("elevation"),
    }
    notes["Irradiance Time Offset (h)"] = site.get("irradiance_time_offset")
    notes["Radiation database"] = inputs["meteo_data"].get("radiation_db", "unknown")
    notes["Horizon"] = "on" if inputs["meteo_data"].get("use_horizon", True) else "off"
    notes["Slope"] = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
    head = "".join(f"{key}: {value}\n" for key, value in notes.items() if value is not None)
    head += "G(h): Global horizontal irradiance (W/m2)\nGd(h): Diffuse horizontal irradiance (W/m2)\n"
    return (
        head + frame.to_csv(index_label="time(UTC)" if "G(h)" in frame else "time", date_format="%Y%m%d:%H%M")
    ).encode()

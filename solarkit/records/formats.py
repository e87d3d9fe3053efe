"""Standard weather files, recognised by their content."""

from pathlib import Path

import pandas as pd

from solarkit.errors import InputError
from solarkit.options import QUANTITIES, Options
from solarkit.records.raw import Raw, Spacing


def read_file(path: Path, options: Options | None = None) -> Raw:
    try:
        head = path.read_bytes()[:300].decode("latin-1")
    except OSError as error:
        raise InputError(f"Cannot read {path.name}: {error.strerror}. Check the path.") from error
    from pvlib import iotools

    label = "start"
    if head.startswith("LOCATION,"):
        data, meta = iotools.read_epw(path)
        name = meta["city"]
    elif "Date (MM/DD/YYYY),Time (HH:MM)" in head:
        data, meta = iotools.read_tmy3(path, coerce_year=2001)
        name, label = meta["Name"].strip('"'), "end"
    elif path.suffix == ".tm2":
        data, meta = iotools.read_tmy2(path)
        data, name = data.rename(columns=str.lower), meta["City"]
    else:
        return read_frame(pd.read_csv(path), options or Options(), path.name)
    stated = {"name": name, "latitude": meta["latitude"], "longitude": meta["longitude"]}
    stated |= {"elevation": meta["altitude"], "label": label}
    return Raw(data[["ghi", "dhi", "dni"]].astype(float), "timed", path.name, stated, typical=True)


def read_frame(frame: pd.DataFrame, options: Options, origin: str) -> Raw:
    columns = options.columns or {}
    if not isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_index(columns.get("time", frame.columns[0]))
        months = frame.index.name == "month" and frame.index.dtype.kind == "i"
        frame.index = pd.to_datetime([f"2001-{m}-01" for m in frame.index] if months else frame.index)
    frame = frame.assign(**{name: frame[header] for name, header in columns.items() if name != "time"})
    days = frame.index.to_series().diff().median() / pd.Timedelta(days=1)
    spacing: Spacing = "timed" if days < 1 else "daily" if days < 28 else "monthly"
    return Raw(frame.filter([*QUANTITIES, *(options.planes or {})]).astype(float), spacing, origin)

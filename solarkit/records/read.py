"""From whatever the user has to a `Record`."""

from datetime import timedelta, timezone
from pathlib import Path
from typing import Any

import pandas as pd

from solarkit.errors import InputError
from solarkit.models.geometry import equation_of_time_spencer
from solarkit.options import IRRADIANCES, READING, Options
from solarkit.records.examples import EXAMPLES
from solarkit.records.formats import read_file, read_frame
from solarkit.records.record import TYPICAL_YEAR, Record, Site


def read(source: Any = "hambantota", **options: Any) -> Record:
    """Read a path, several paths of one station, a DataFrame or an example's name."""
    given = Options.of(options, READING)
    if isinstance(source, list | tuple):
        (source,) = source
    if isinstance(source, pd.DataFrame):
        raw = read_frame(source, given, "a DataFrame")
    else:
        raw = EXAMPLES[source].load() if source in EXAMPLES else read_file(Path(source), given)
    o = Options(**(raw.stated | given.given()))
    timed = raw.spacing in ("timed", "month-hour")
    if o.latitude is None or (timed and o.longitude is None):
        raise InputError("The site is not in the file. Add --latitude and --longitude.")
    data = raw.values.copy()
    step = pd.Timedelta(data.index.to_series().diff().median())
    hours = step / pd.Timedelta(hours=1) if timed else 24
    for column, unit in (raw.units | (o.units or {})).items():
        if column in (*IRRADIANCES, *(o.planes or {})) and unit != "W/m2":
            data[column] *= {"MJ": 1e6 / 3600, "kWh": 1000, "Wh": 1}[unit.split("/")[0]] / hours
    if timed:
        data.index += {"start": 0.5, "end": -0.5}.get(o.label or "", 0) * step
        if o.timezone == "solar":
            data.index -= pd.to_timedelta(equation_of_time_spencer(data.index.dayofyear.to_numpy()), "min")
            data = data.tz_localize(timezone(timedelta(minutes=round(4 * (o.longitude or 0)))))
        elif data.index.tz is None:
            if o.timezone is None:
                raise InputError("The stamps have no zone. Add --timezone.")
            data = data.tz_localize(o.timezone)
        data = data.tz_convert(timezone(data.index[0].utcoffset()))
    if raw.typical and raw.spacing == "timed":
        data.index = pd.DatetimeIndex([t.replace(year=TYPICAL_YEAR) for t in data.index])
    return Record(
        Site(o.name or raw.origin, o.latitude, o.longitude, o.elevation),
        ("hourly" if hours >= 1 else "subhourly") if raw.spacing == "timed" else raw.spacing,
        data.sort_index(),
        step_hours=hours if timed else 1.0,
        instant=o.label == "instant",
        typical=raw.typical,
        planes=o.planes or {},
        albedo=o.albedo,
        origin=raw.origin,
        modelled_by=raw.modelled_by,
        reading=raw.reading,
        warnings=tuple(raw.warnings),
    )

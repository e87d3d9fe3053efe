"""From whatever the user has to a `Record`."""

import difflib
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from solarkit.errors import InputError
from solarkit.options import READING, Options
from solarkit.records import timeline
from solarkit.records.clock import Clock, settle
from solarkit.records.convert import convert
from solarkit.records.download import SERVICES, download
from solarkit.records.examples import EXAMPLES
from solarkit.records.formats import read_file
from solarkit.records.general import read_table, table_of
from solarkit.records.horizon import read_horizon
from solarkit.records.lists import read_cells
from solarkit.records.merge import merge
from solarkit.records.quality import control
from solarkit.records.raw import Raw
from solarkit.records.record import Record, Resolution, Site
from solarkit.records.unpack import check_size, progress

__all__ = ["NAMED_SOURCES", "read", "read_cells", "read_unscreened"]
NAMED_SOURCES = (*EXAMPLES, *SERVICES)


def read(source: Any = "hambantota", **options: Any) -> Record:
    """Read a station's data, settle its units and its clock, and reject its faulty values.

    `source` is a path, several paths of one station, a DataFrame, an example's name, or `pvgis` or
    `nasa-power` to download. The options are those of the site, the clock and the columns; they
    override what the source says. Input that cannot be used raises `InputError`.
    """
    record, vetted = _read(source, options)
    return control(record, vetted=vetted)


def read_unscreened(source: Any = "hambantota", **options: Any) -> Record:
    """The same without quality control: every value as recorded, night offsets and all."""
    return _read(source, options)[0]


def _read(source: Any, values: dict[str, Any]) -> tuple[Record, bool]:
    given = Options.of(values, READING)
    horizon = read_horizon(given.horizon) if given.horizon else None
    raw = _load(source, given)
    options = _with_stated(raw, given)
    assert options.latitude is not None
    timeline.refuse_rival_rows(raw.values)
    step = timeline.step_of(raw.values.index) if raw.timed else timeline.DAY
    convert(raw, options, step, from_frame=isinstance(source, pd.DataFrame | pd.Series))
    clock = settle(raw, options, given, step) if raw.timed else Clock(_dated(raw), False, (None,) * 12)
    resolution: Resolution = "subhourly" if step < timeline.HOUR else "hourly"
    if raw.spacing != "timed":
        resolution = raw.spacing
    site = Site(options.name or _coordinates(options), options.latitude, options.longitude, options.elevation)
    reading = {
        "Format": "",
        "Coordinates": _site_text(options, given),
        "Rows": _rows_text(clock.values, raw, step),
    } | raw.reading
    if horizon is not None:
        reading["Skyline"] = f"{len(horizon)} points, the highest at {horizon.max():g}°."
    record = Record(
        site,
        resolution,
        clock.values,
        step_hours=step / timeline.HOUR if raw.timed else 1.0,
        instant=clock.instant,
        typical=raw.typical,
        planes={name: angles for name, angles in (options.planes or {}).items() if name in clock.values},
        albedo=options.albedo,
        horizon=horizon,
        terrain_included=raw.terrain_included,
        origin=raw.origin,
        modelled_by=raw.modelled_by,
        reading=reading,
        quality=raw.quality,
        clock_offset_minutes=clock.offset_minutes,
        warnings=tuple(raw.warnings),
    )
    return record, raw.vetted


def _load(source: Any, options: Options) -> Raw:
    if isinstance(source, pd.DataFrame | pd.Series):
        try:
            raw = read_table(table_of(pd.DataFrame(source)), options)
        except InputError as error:
            raise InputError(f"The DataFrame: {error}") from error
        raw.origin, raw.reading["Format"] = "A DataFrame", "A DataFrame."
        return raw
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources or not all(isinstance(item, str | os.PathLike) for item in sources):
        raise InputError("The source must be a path, a list of paths, a DataFrame or an example's name.")
    # A name wins over a folder that happens to bear it, such as the last report's, but not over a file.
    named = [
        s.lower()
        for s in sources
        if isinstance(s, str) and s.lower() in NAMED_SOURCES and not Path(s).is_file()
    ]
    if named and len(sources) > 1:
        raise InputError(f"{named[0]!r} cannot be read together with other sources. Give it alone.")
    if named:
        if options.columns or (options.planes and named[0] in SERVICES):
            raise InputError(f"The columns of {named[0]!r} are fixed. Leave out --column and --plane.")
        return EXAMPLES[named[0]].load() if named[0] in EXAMPLES else download(named[0], options)
    paths = list(dict.fromkeys(map(_existing, sources)))
    with suppress(OSError):  # reading the file will say what is wrong with it
        check_size(sum(path.stat().st_size for path in paths))
    return merge([read_file(path, options) for path in progress(paths, len(paths), "Reading files")])


def _existing(source: str | os.PathLike[str]) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111  (Path.expanduser raises for an unknown user)
    if os.path.isdir(path):  # noqa: PTH112  (Path's tests raise for a name that is too long)
        raise InputError(f"{source} is a folder. Name the files in it, such as {path / '*.csv'}.")
    if not os.path.exists(path):  # noqa: PTH110
        close = difflib.get_close_matches(str(source).lower(), NAMED_SOURCES, n=1)
        hint = (
            f"Did you mean {close[0]!r}?"
            if close
            else f"Check the path, or name one of {', '.join(NAMED_SOURCES)}."
        )
        raise InputError(f"There is no file {str(source)!r}. {hint}")
    return path


def _with_stated(raw: Raw, given: Options) -> Options:
    """What the source states, with what the user gave over it."""
    try:
        options = Options(**(raw.stated | given.given()))
    except InputError as error:
        raise InputError(
            f"{raw.origin} states something impossible, so give it as an option: {error}"
        ) from error
    needed = ("latitude", "longitude") if raw.timed else ("latitude",)
    if missing := [f"--{name}" for name in needed if getattr(options, name) is None]:
        raise InputError(
            f"{raw.origin} does not say where the site is. Add {' and '.join(missing)}, in degrees, "
            "with north and east positive."
        )
    if absent := [plane for plane in options.planes or {} if plane not in raw.values and not raw.headers]:
        raise InputError(f"--plane names {absent[0]!r}, and there is no such column. Leave it out.")
    if unplaced := [name for name in raw.stated.get("planes", {}) if name not in (options.planes or {})]:
        raw.values = raw.values.drop(columns=unplaced)
    return options


def _dated(raw: Raw) -> pd.DataFrame:
    values = raw.values
    if raw.spacing == "daily" and timeline.is_typical(values.index):
        raw.typical = True
        seconds = timeline.in_typical_year(timeline.seconds_of(values.index))
        raw.count("Rows of 29 February, which a typical year lacks", (seconds < 0).sum())
        values = values.set_axis(timeline.index_of(seconds))[seconds >= 0]
    return timeline.in_order(values, raw)


def _coordinates(options: Options) -> str:
    angles = ((options.latitude, "NS"), (options.longitude, "EW"))
    return ", ".join(f"{abs(angle):g}° {sides[angle < 0]}" for angle, sides in angles if angle is not None)


def _site_text(options: Options, given: Options) -> str:
    height = "" if options.elevation is None else f", {options.elevation:.0f} m above sea level"
    return f"{_coordinates(options)}{height}, {'from the source' if given.latitude is None else 'as given'}."


def _rows_text(values: pd.DataFrame, raw: Raw, step: int) -> str:
    kind = {"timed": f"rows {timeline.duration(step)} apart", "month-hour": "means by month and time of day"}
    kind |= {"daily": "days", "monthly": "months"}
    form = "%B %Y" if raw.spacing in ("monthly", "month-hour") else "%d %B %Y"
    first, last = (values.index[end].strftime(form).lstrip("0") for end in (0, -1))
    period = "of a typical year" if raw.typical else f"from {first} to {last}"
    return f"{len(values):,} {kind[raw.spacing]}, {period}."

"""The two ways up the ladder: from rows with a time of day, and from days or months."""

from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder import downscaling
from solarkit.ladder.closure import check_closure, given
from solarkit.ladder.components import complete
from solarkit.ladder.daily_table import clearness, day_table, days_of, is_monthly, sunlight_share
from solarkit.ladder.from_plane import with_global
from solarkit.ladder.from_weather import fill
from solarkit.ladder.mixture import CITATION, clear_beam
from solarkit.ladder.splitting import choose_split, default_splits, split_days
from solarkit.ladder.steps import Trail
from solarkit.models.arrays import Array, Indices, Mask
from solarkit.models.catalogue import find
from solarkit.models.solarposition import Sun
from solarkit.options import WEATHER, Options
from solarkit.records.record import Record

SLIVER = 0.1  # of an interval
MISSING_DAY = 0.5  # a timed day with less of its sunlight measured is filled from the weather
_PROFILE = find("profile", "gueymard_2000")


@dataclass(frozen=True, eq=False)
class Samples:
    """Irradiances in W/m², NaN where nothing could give them. Times without a zone are solar."""

    times: pd.DatetimeIndex
    sun: Sun
    ghi: Array
    dhi: Array
    dni: Array
    filled: Mask
    albedo: Array | None  # the record's column
    step_hours: float

    def take(self, rows: Mask | Indices) -> "Samples":
        """The chosen samples."""
        light = self.ghi[rows], self.dhi[rows], self.dni[rows]
        albedo = None if self.albedo is None else self.albedo[rows]
        return Samples(
            self.times[rows], part_of(self.sun, rows), *light, self.filled[rows], albedo, self.step_hours
        )

    def joined(self, other: "Samples") -> "Samples":
        """These samples and the others, in order of time."""
        times = self.times.append(other.times)
        sun = Sun(*(np.append(getattr(self.sun, f.name), getattr(other.sun, f.name)) for f in fields(Sun)))
        light = np.append(self.ghi, other.ghi), np.append(self.dhi, other.dhi), np.append(self.dni, other.dni)
        filled = np.append(self.filled, other.filled)
        albedo = None if self.albedo is None or other.albedo is None else np.append(self.albedo, other.albedo)
        return Samples(times, sun, *light, filled, albedo, self.step_hours).take(times.argsort())


def climb(record: Record, options: Options, trail: Trail) -> Samples:
    """The record as samples of all three irradiances."""
    if record.modelled_by:
        trail.step("Modelled at the source", record.modelled_by)
    if plane := record.lone_plane:
        record = with_global(record, plane, options, trail)
    measured = set(record.measured)
    has_global = "ghi" in measured or {"dhi", "dni"} <= measured
    if record.timed and has_global:
        samples = _from_rows(record, options, trail)
    else:
        samples = _from_days(record, options, trail)
    if not (samples.ghi > 0).any():
        raise InputError(_why_no_light(record, has_global), "no_light")

    used = {step.model for step in trail.steps}
    unused = {}
    if not samples.filled.any():
        unused["weather_model"] = unused["calibration"] = "no day with weather lacks its measured global"
    if options.split_model and find("split", options.split_model).id not in used:
        unused["split_model"] = "no measured global is left for it to split"
    for name, reason in unused.items():
        if name in options.given("models"):
            trail.warn("option_unused", f"`{name}=` has no effect here: {reason}.")
    return samples


def part_of(sun: Sun, rows: Mask | Indices) -> Sun:
    return Sun(*(getattr(sun, field.name)[rows] for field in fields(sun)))


def without_slivers(sun: Sun, dhi: Array) -> Sun:
    """The sun, put on the horizon in the samples where it shows for a moment and the light is twilight.

    There the diffuse can be many times the extraterrestrial. Perez's sky would take it all for light from
    around the sun, and give a wall more in one such hour than in a week.
    """
    sliver = (sun.sunlit > 0) & (sun.sunlit < SLIVER) & (dhi > sun.ghi_extra + 0.02 * sun.dni_extra)
    return replace(sun, zenith=np.where(sliver, 90.0, sun.zenith)) if sliver.any() else sun


def mixed_beam(record: Record, samples: Samples, sun: Sun, options: Options, trail: Trail) -> Array | None:
    """The cloudless beam where a sample is part sun and part overcast, and 0 elsewhere. None if none is."""
    real_hours = record.resolution in ("hourly", "subhourly") and samples.times.tz is not None
    mixed = samples.filled if real_hours else np.ones(len(samples.ghi), dtype=bool)
    if options.hour_model == "smooth" or not mixed.any():
        return None
    detail = "Each mean or modelled hour was taken as partly sunny and partly overcast, with the same totals."
    trail.step("Sun and overcast", detail, citation=CITATION)
    return np.where(mixed, clear_beam(sun, record, options.hour_model), 0)


def _from_rows(record: Record, options: Options, trail: Trail) -> Samples:
    split = choose_split(options, record.resolution)
    data, filled = _whole_days_filled(record, options, trail)
    albedo = record.data["albedo"].to_numpy() if "albedo" in record.data else None
    light = complete(record, data, split, default_splits(options).other_hours, trail)
    return Samples(record.data.index, record.sun, *light, filled, albedo, record.step_hours)


def _whole_days_filled(record: Record, options: Options, trail: Trail) -> tuple[pd.DataFrame, Mask]:
    """The record's irradiances, with the missing rows of mostly missing days modelled from the weather."""
    data, sun, filled = record.data, record.sun, np.zeros(len(record.data), dtype=bool)
    ghi, dhi, dni = given(data)
    missing = np.isnan(ghi) & np.isnan(dhi + dni)
    gaps, table = np.zeros(0, dtype=bool), pd.DataFrame()
    if (missing & (sun.sunlit > 0)).any() and set(WEATHER) & set(record.measured):
        dates, group = days_of(record)
        gaps = sunlight_share(record, dates, group, ~missing) < MISSING_DAY
        if gaps.any():
            table = day_table(record)
    day_ghi = fill(table, gaps[: len(table)], is_monthly(record), record.site, options, trail)
    if np.isnan(day_ghi).all():
        return data, filled

    chosen = ~np.isnan(day_ghi)
    days = table.assign(ghi=day_ghi, dhi=np.nan, dni=np.nan)[chosen]
    daily = default_splits(options).other_days
    days = split_days(days.assign(kt=clearness(days)), find("split", daily), daily, Trail())
    # A day that lacks some rows keeps only their share of its energy; the mean year makes up the rest.
    share = sunlight_share(record, dates, group, True)[chosen]
    days = days.assign(ghi=share * days["ghi"], dhi=share * days["dhi"])
    rows = np.flatnonzero(chosen[group])
    day = (np.cumsum(chosen) - 1)[group[rows]]
    light = _to_hours(days, part_of(sun, rows), day, record.step_hours, record, options)
    trail.step("Days into hours", "Those days were split and spread over their missing rows.", _PROFILE)

    filled[rows] = missing[rows]
    ghi, dhi = ghi.copy(), dhi.copy()
    wanted = missing[rows]
    at, modelled_ghi, modelled_dhi = rows[wanted], light[0][wanted], light[1][wanted]
    ghi[at] = np.fmax(modelled_ghi, np.fmax(dhi[at], dni[at] * np.cos(np.radians(sun.zenith[at]))))
    dhi[at] = np.where(np.isnan(dhi[at]) & np.isnan(dni[at]), modelled_dhi, dhi[at])
    return pd.DataFrame({"ghi": ghi, "dhi": dhi, "dni": dni}), filled


def _from_days(record: Record, options: Options, trail: Trail) -> Samples:
    split, monthly = choose_split(options, "daily"), is_monthly(record)
    unit = "months" if monthly else "days"
    if record.timed:
        trail.step(f"Rows into {unit}", f"The weather models read {unit}, so the rows were summed to {unit}.")
    table = day_table(record)
    ghi, dhi, dni = given(table)
    if (summed := np.isnan(ghi) & ~np.isnan(dhi + dni)).any():
        trail.step("Global by sum", f"Global is diffuse plus beam in {summed.sum():,} {unit} that lack it.")
    if count := np.sum(np.isnan(dhi) & ~np.isnan(ghi + dni)):
        trail.step("Diffuse by difference", f"Diffuse is global less beam in {count:,} {unit} that lack it.")
    table = downscaling.with_beam(table, monthly)

    dark = table["ghi_extra"] <= 0
    offered = table.dropna(axis=1, how="all")
    modelled = fill(offered, (table["ghi"].isna() & ~dark).to_numpy(), monthly, record.site, options, trail)
    table["filled"] = ~np.isnan(modelled)
    table.loc[table["filled"], "ghi"] = np.fmax(modelled, table["dhi"])[table["filled"]]
    table.loc[dark & table["ghi"].isna(), "ghi"] = 0.0
    days = downscaling.with_beam(table, monthly).dropna(subset="ghi")
    if not (days["ghi"] > 0).any():
        raise InputError(_why_no_light(record, has_global="ghi" in record.measured), "no_light")
    if monthly:
        days = downscaling.to_days(days)
        detail = "Each month was spread into dull and bright days that add up to its total."
        trail.step("Months into days", detail, citation=downscaling.SPREAD_CITATION)
    elif table["filled"].mean() > 0.5 and not options.split_model:
        split = find("split", default_splits(options).modelled_days)
    days = split_days(days, split, default_splits(options).other_days, trail)

    trail.step("Days into hours", "Each day's totals were spread over its hours of solar time.", _PROFILE)
    times, group = downscaling.solar_hours(days.index), np.arange(len(days)).repeat(24)
    sun = downscaling.textbook_sun(times, record.site.latitude)
    light = _to_hours(days, sun, group, 1.0, record, options)
    check_closure(*light, sun, trail)
    albedo = days["albedo"].to_numpy()[group] if "albedo" in days else None
    return Samples(times, sun, *light, days["filled"].to_numpy()[group], albedo, 1.0)


def _to_hours(
    days: pd.DataFrame, sun: Sun, group: Indices, hours: float, record: Record, options: Options
) -> tuple[Array, Array, Array]:
    clear_dni = clear_beam(sun, record, "spells") if options.hour_model in (None, "spells") else None
    return downscaling.to_hours(days, sun, group, hours, _PROFILE, clear_dni)


def _why_no_light(record: Record, has_global: bool) -> str:
    remedy = "`sk.read(source).check()` shows how it was read."
    if has_global:
        return f"The record has no usable sunlight. {remedy}"
    return (
        f"The record has {', '.join(record.measured) or 'no values'}, and that cannot give global radiation. "
        "It needs global; or diffuse and beam; or a tilted sensor by the hour; or sunshine hours, cloud, "
        "each day's highest and lowest temperature, or each day's rain. "
        f"Name such a column with `columns=`. {remedy}"
    )

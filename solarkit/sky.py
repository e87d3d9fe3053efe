"""The top of the ladder: one structure that every study reads, whatever the station recorded."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.errors import WRONG, InputError, Notice, Remedy
from solarkit.files import PathLike
from solarkit.ladder import clock_hours, error_bars, mixture
from solarkit.ladder.adaptation import Adaptation, adapt
from solarkit.ladder.allowance import allowance_of
from solarkit.ladder.mean_year import reweigh, weigh
from solarkit.ladder.missing_hours import unseen_hours
from solarkit.ladder.reference import read_reference
from solarkit.ladder.samples import climb, mixed_beam, without_slivers
from solarkit.ladder.steps import Step, Trail
from solarkit.ladder.surroundings import albedo_of, horizon_of, monthly_albedo
from solarkit.ladder.temperature import temperature_at
from solarkit.models.arrays import Array, Indices, Mask
from solarkit.models.catalogue import Model, models
from solarkit.models.plane import Light
from solarkit.models.solarposition import MONTH_DAYS, SOLAR_CONSTANT
from solarkit.options import IRRADIANCES, LADDER, READING, Monthly, Options, with_options
from solarkit.records.read import Input, read
from solarkit.records.record import Record, Site

_ONLY_OF_THE_SHORT = ("gaps", "hours_never_recorded", "albedo_default", "horizon_ignored", "horizon_twice")


@dataclass(frozen=True, eq=False, repr=False)
class Sky(Light):
    """Samples of the sun's direction and of GHI, DHI and DNI, each a mean over an interval.

    `weight` is the hours of a mean year that a sample stands for, so `weight @ ghi` is Wh/m² in the
    `months` that have a total. Samples of other months weigh nothing. If no month has a total,
    `weight` is simply the length of each sample, and sums are over the record.

    Attributes
    ----------
    times
        The middle of each sample. It is solar time, with no zone, if made from days or months.
    ghi, dhi, dni
        Global horizontal, diffuse horizontal and direct normal irradiance, in W/m².
    months
        The calendar months that have a total, from 1 to 12.
    steps, warnings
        What was modelled on the way up the ladder, and what to doubt.

    Examples
    --------
    >>> sk.load_sky("greensboro")
    Sky of Greensboro (36.10° N, 79.95° W): 1,566 kWh/m² in the year, from 8,760 samples
    Steps: Modelled at the source
    """

    azimuth: Array = field()  # with no default, unlike that of `Light`
    declination: Array
    hour_angle: Array
    sunlit: Array  # share of the interval with the sun up
    albedo: Array
    weight: Array
    filled: Mask  # true where global comes from a weather model
    times: pd.DatetimeIndex  # middle of each interval; solar time, with no zone, if made from days or months
    step_hours: float
    months: tuple[int, ...]
    coverage: float
    record: Record
    leap_day: bool = False  # only where the record makes no whole year
    horizon: pd.Series | None = None  # elevation of the skyline by azimuth, where it is to be applied
    steps: tuple[Step, ...] = ()
    warnings: tuple[Notice, ...] = ()
    clear_dni: Array | None = None  # the cloudless beam where a sample is a mixture, and 0 where it is not
    hour_model: str | None = None  # if one was asked for
    allowance: error_bars.Allowance | None = None  # for what the ladder modelled, if it modelled anything
    unseen: Mask | None = None  # true at times of day that their month never recorded, if there are any
    adaptation: Adaptation | None = None  # if `record` is a reference, corrected
    short: "Sky | None" = None  # the sky that corrected it
    source_uncertainty: float | None = None  # in percent, if the user gave it
    _made_with: Options | None = field(default=None, init=False)  # a changed copy does not inherit them

    @classmethod
    def from_record(
        cls,
        record: Record,
        *,
        albedo: Monthly | None = None,
        split_model: str | None = None,
        weather_model: str | None = None,
        calibration: PathLike | None = None,
        hour_model: str | None = None,
        reference: "Input | Record | None" = None,
        reference_options: Mapping[str, object] | None = None,
        source_uncertainty: float | None = None,
    ) -> "Sky":
        """Carry a record up the ladder. `steps` says what was modelled, and `warnings` what to doubt.

        Parameters
        ----------
        record
            From `read`.
        albedo
            The ground's reflectance from 0 to 1, one number or twelve, in place of the record's.
        split_model, weather_model
            Ids from `sk.models.models()`: the decomposition model, from GHI to DHI and DNI, and the model
            from weather to GHI.
        calibration
            A weather fit saved by `sk.compare(sky).save(path)`.
        hour_model
            "spells" (the default) lights a mean or modelled hour as part sun and part overcast; "mixture"
            does too, but keeps a dull day's sun around noon; "smooth" takes the hour as it stands.
        reference, reference_options
            A long record of the same place, and how to read it. The sky is then that of the reference,
            brought to the level of `record`, whose own sky is `measured`.
        source_uncertainty
            That of the record's instruments or product, in percent, nine times in ten.

        Examples
        --------
        >>> sky = sk.Sky.from_record(sk.read("kuching"), albedo=0.15)
        >>> sky.whole_year
        True
        """
        if not isinstance(record, Record):
            raise InputError(
                f"Sky.from_record takes a Record, and got {type(record).__name__}. "
                "Give it sk.read(source), or use sk.load_sky(source).",
                "wrong_type",
            )
        options = Options.among(locals())
        trail = Trail(warnings=list(record.warnings))
        adaptation = short = None
        if reference is not None:
            short = cls.from_record(
                record, **replace(options, reference=None, reference_options=None).given()
            )
            trail.warnings = [each for each in short.warnings if each.code not in _ONLY_OF_THE_SHORT]
            record, climbed, adaptation = adapt(record, read_reference(record, options), options, trail)
        elif reference_options:
            raise InputError(
                "`reference_options=` needs a `reference=`. Give one, or leave it out.", "bad_option"
            )
        else:
            climbed = climb(record, options, trail)
        known = ~np.isnan(climbed.ghi)
        samples = climbed if known.all() else climbed.take(known)
        year = weigh(record, samples.times, samples.sun, samples.step_hours, trail)
        unseen = None
        if added := unseen_hours(record, samples, year.months, trail):
            samples = samples.joined(added)
            year, unseen = reweigh(record, samples, year), samples.times.isin(added.times)
        sun = without_slivers(samples.sun, samples.dhi)
        stated = options.albedo or record.albedo
        usual = monthly_albedo(climbed.times, climbed.albedo, climbed.sun)
        sky = cls(
            **{f.name: getattr(sun, f.name) for f in fields(sun)},
            ghi=samples.ghi,
            dhi=samples.dhi,
            dni=samples.dni,
            albedo=albedo_of(stated, samples.times, samples.albedo, usual, samples.ghi > 0, trail),
            weight=year.weight,
            filled=samples.filled,
            unseen=unseen,
            allowance=allowance_of(record, samples, options, trail),
            clear_dni=mixed_beam(record, samples, sun, options, trail),
            hour_model=options.hour_model,
            times=samples.times,
            step_hours=samples.step_hours,
            months=year.months,
            coverage=year.coverage,
            record=record,
            leap_day=year.leap_day,
            horizon=horizon_of(record, trail),
            steps=tuple(trail.steps),
            warnings=tuple(dict.fromkeys(trail.warnings)),
            adaptation=adaptation,
            short=short,
            source_uncertainty=options.source_uncertainty,
        )
        vars(sky)["_made_with"] = options
        return sky

    @property
    def site(self) -> Site:
        return self.record.site

    @property
    def measured(self) -> "Sky":
        """The sky of the site's own record, without any reference."""
        return self.short or self

    @property
    def reliable(self) -> bool:
        """False if one of `warnings` says that the results are wrong."""
        return not any(notice.code in WRONG for notice in self.warnings)

    @property
    def whole_year(self) -> bool:
        """Whether every month has a total."""
        return len(self.months) == 12

    @property
    def recorded(self) -> Mask:
        """False for the samples that were added at times of day that their month never recorded."""
        return np.ones(len(self.times), dtype=bool) if self.unseen is None else ~self.unseen

    @property
    def filled_share(self) -> float:
        """The share of the GHI that comes from a weather model."""
        return self.mean_by_ghi(self.filled)

    @property
    def month_days(self) -> Array:
        """The days that each month's total stands for."""
        days = np.array(MONTH_DAYS, dtype=float)
        if self.leap_day:
            days[1] += 1
        return days

    @cached_property
    def month(self) -> Indices:
        """1 to 12, for each sample."""
        return np.asarray(self.times.month)

    @cached_property
    def day(self) -> Indices:
        """The day of a 365-day year, for each sample; 29 February counts as the 28th."""
        day: Indices = self.times.day_of_year.to_numpy()
        after_leap_day: Mask = self.times.is_leap_year & (day >= 60)
        return day - after_leap_day

    @property
    def _light(self) -> Light:
        return Light(self.zenith, self.ghi, self.dhi, self.dni, self.dni_extra, self.azimuth)

    def states(self, model: Model) -> list[tuple[Array, Light]]:
        """What a transposition model is shown of each sample, and for what share of its time.

        A real hour is shown as it is, and a mean or modelled one as part sun and part overcast.
        """
        if self.clear_dni is None or mixture.choose_hour_model(self.hour_model, model) == "smooth":
            return [(np.ones(len(self.ghi)), self._light)]
        return mixture.states(self._light, self.clear_dni)

    def take(self, rows: Mask | Indices | slice) -> Self:
        """The chosen samples. A month that has none of them no longer has a total."""
        left = np.bincount(self.month[rows], minlength=13)
        return replace(super().take(rows), months=tuple(month for month in self.months if left[month]))

    def total(self, irradiance: Array) -> float:
        """Irradiation in kWh/m² over the mean year, or the record's period, from each sample's W/m².

        Examples
        --------
        >>> sky = sk.load_sky("greensboro")
        >>> round(sky.total(sk.plane_irradiance(sky, 30, 180)["poa_global"]), -1)
        1780.0
        """
        return float(self.weight @ self._per_sample(irradiance)) / 1000

    def monthly(self, irradiance: Array) -> Array:
        """Irradiation in kWh/m² in each calendar month, from each sample's W/m²; NaN if it has no total.

        Examples
        --------
        >>> sky = sk.load_sky("greensboro")
        >>> sky.monthly(sky.ghi)[:3].round()
        array([ 75.,  86., 132.])
        """
        sums = np.bincount(self.month - 1, self.weight * self._per_sample(irradiance), 12) / 1000
        return np.where(np.isin(np.arange(1, 13), self.months), sums, np.nan)

    def mean_by_ghi(self, values: Array | Mask) -> float:
        """The mean while the sun shines, weighted by GHI. Of a mask, that is its share of the irradiation."""
        return float(np.average(values, weights=self.weight * self.ghi))

    def _per_sample(self, irradiance: Array) -> Array:
        if np.shape(irradiance) != self.weight.shape:
            raise InputError(
                f"Give one value in W/m² for each of the sky's {len(self.weight):,} samples, "
                'such as sky.ghi or plane_irradiance(...)["poa_global"].',
                "wrong_length",
            )
        return np.asarray(irradiance)

    def to_frame(self) -> pd.DataFrame:
        """A row for each sample, under pvlib's names: W/m² and degrees, and its `weight` in hours.

        Mean and modelled hours are lit as a mixture of sun and overcast, so pvlib's transposition models
        on these rows differ from `plane_irradiance`, unless the hour model is "smooth". For pvlib, use
        `to_weather`.

        Examples
        --------
        >>> list(sk.load_sky("greensboro").to_frame())
        ['ghi', 'dhi', 'dni', 'dni_extra', 'solar_zenith', 'solar_azimuth', 'albedo', 'weight']
        """
        light = {name: getattr(self, name) for name in IRRADIANCES}
        # pvlib divides by it.
        light["dni_extra"] = np.where(self.dni_extra > 0, self.dni_extra, SOLAR_CONSTANT)
        sun = {"solar_zenith": self.zenith, "solar_azimuth": self.azimuth}
        return pd.DataFrame(light | sun | {"albedo": self.albedo, "weight": self.weight}, self.times)

    def to_weather(self, temperature: Monthly | None = None) -> pd.DataFrame:
        """The weather for pvlib's `ModelChain`, from any kind of record whose site has a longitude.

        Hours and minutes keep their own intervals, with gaps as NaN. Days give their hours by the clock,
        and keep their GHI and DHI totals. A table of means gives 8,760 hours, of 2001 if it is undated,
        and keeps each month's totals. Mean and modelled hours are sunny and overcast in turn, unless the
        hour model is "smooth": their sums hold, but no one hour is the weather of its time.

        A skyline is not applied. Nor is the albedo given: pvlib takes 0.25, where solarkit's default is 0.2.

        Parameters
        ----------
        temperature
            The mean air temperature in °C, one number or twelve, for the months in which the record has
            none. Without it, a rough yearly mean is assumed there from the latitude and the elevation.

        Returns
        -------
        pandas.DataFrame
            `ghi`, `dni` and `dhi` in W/m², `temp_air` in °C, and the record's `wind_speed` or else 1 m/s.
            The index is the middle of each interval, with a zone: the record's, or else the nearest whole
            hour to solar time.

        Examples
        --------
        >>> weather = sk.load_sky("kuching").to_weather()  # from twelve monthly means
        >>> len(weather), list(weather)
        (8760, ['ghi', 'dni', 'dhi', 'temp_air', 'wind_speed'])
        """
        given = Options.of({"temperature": temperature}).temperature
        air, _ = temperature_at(self.record, self.times, self.hour_angle, given)
        samples = self.to_frame().assign(temp_air=air)
        if self.times.tz is None or self.record.resolution == "month-hour":
            weather = clock_hours.spread(self.record, samples, self.months, self.hour_model, given)
        else:
            if self.clear_dni is not None:
                day, time = pd.factorize(self.times.date)[0], pd.factorize(self.times.time)[0]
                light = mixture.in_turn(self._light, self.clear_dni, day, time)
                samples = samples.assign(ghi=light.ghi, dni=light.dni)
            weather = samples[self.recorded].reindex(clock_hours.own_intervals(self.record))
        wind, _ = clock_hours.wind_at(self.record, weather.index)
        return weather[["ghi", "dni", "dhi", "temp_air"]].assign(wind_speed=wind).rename_axis("time")

    def __repr__(self) -> str:
        period = wording.period(self.months) or "the recorded period"
        total = f"{self.total(self.ghi):,.0f} kWh/m² in {period}"
        lines = [f"Sky of {self.site}: {total}, from {len(self.times):,} samples"]
        if self.steps:
            lines.append("Steps: " + " → ".join(step.title for step in self.steps))
        return "\n".join([*lines, *map(str, self.warnings)])


def require_sky(given: object) -> Sky:
    """The `Sky` that a study was given. Anything else is refused, with the call that makes a `Sky` of it."""
    if isinstance(given, Sky):
        return given
    got, remedy = type(given).__name__, "Make one with sk.load_sky(source)"
    if isinstance(given, Record):
        got, remedy = "a Record", "Give sk.Sky.from_record(record)"
    elif isinstance(given, str | os.PathLike):
        got, remedy = "a name", f"Give sk.load_sky({os.fspath(given)!r})"
    elif isinstance(given, pd.DataFrame):
        got, remedy = "a DataFrame", "Give sk.load_sky(table, latitude=..., longitude=...)"
    raise InputError(f"This takes a Sky, and got {got}. {remedy}.", "wrong_type")


@with_options(*READING, *LADDER)
def load_sky(source: Input = "hambantota", **options: object) -> Sky:
    """Read a source and carry it up the ladder: `read` and `Sky.from_record` in one call.

    Parameters
    ----------
    source
        Files, a DataFrame, an example's name, "pvgis" or "nasa-power", as for `read`.
    **options

    Examples
    --------
    >>> sky = sk.load_sky("greensboro", albedo=0.25)
    >>> round(sky.total(sky.ghi))
    1566
    """
    return sky_for(source, Options.of(options))


def sky_for(source: "Input | Record | Sky", options: Options) -> Sky:
    """The sky of anything that `assess` takes. What has been read or modelled is not done again."""
    # The catalogue's models all share one sky. Only a user's own refit has the ladder climbed its way.
    model: object = options.sky_model
    model = None if model in models("sky") else model
    hours = mixture.choose_hour_model(options.hour_model, model, options.coefficients)
    if isinstance(source, Sky):
        again = options.given("long_term") if source._made_with else {}
        _refuse_late(options.given(*READING, *LADDER).keys() - again, "a Sky is already made", "sk.load_sky")
        if hours and not source.hour_model:
            again["hour_model"] = hours
        if again and source._made_with:
            return sky_for(source.measured.record, replace(source._made_with, **again))
        return source
    if isinstance(source, Record):
        _refuse_late(options.given(*READING).keys() - {"albedo"}, "a Record is already read", "sk.read")
    else:
        source = read(source, **options.given(*READING))
    return Sky.from_record(source, **replace(options, hour_model=hours).given("albedo", *LADDER))


def _refuse_late(names: Iterable[str], done: str, call: str) -> None:
    if late := wording.listed([str(Remedy(name)) for name in sorted(names)]):
        raise InputError(f"It is too late for {late}: {done}. Give that to {call}.", "option_too_late")

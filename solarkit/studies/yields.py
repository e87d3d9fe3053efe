"""What one mounting gets and gives under one sky. Every kWh/kWp and kWh in solarkit comes from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from solarkit import display, parsers, wording
from solarkit.errors import InputError, Notice
from solarkit.models import electricity, solarposition
from solarkit.models.arrays import Array, ratio
from solarkit.models.catalogue import Model
from solarkit.options import Options, with_options
from solarkit.sky import Sky, require_sky, sky_for
from solarkit.studies import slips, uncertainty
from solarkit.studies.air_temperature import AirTemperature, air_temperature
from solarkit.studies.irradiance import checked_angles, choose_model, open_total
from solarkit.studies.mountings import Mounting, Placement
from solarkit.studies.variability import Variability, variability

Levels = dict[str, dict[str, float]]
# A figure's heading and its form, where people read it.
_SHOWN = {
    "tilt": ("tilt", "{:g}°"),
    "azimuth": ("azimuth", "{:g}°"),
    "annual_kwh_m2": ("kWh/m²", "{:,.0f}"),
    "total_kwh_m2": ("kWh/m²", "{:,.1f}"),
    "uncertainty_pct": ("to within", "±{:.1f} %"),
    "kwh_per_kwp": ("kWh/kWp", "{:,.0f}"),
    "total_kwh_per_kwp": ("kWh/kWp", "{:,.1f}"),
    "kwp": ("kWp", "{:,g}"),
    "annual_kwh": ("kWh", "{:,.0f}"),
    "total_kwh": ("kWh", "{:,.0f}"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Yield(display.Displayed):
    """One mounting's irradiation and electricity under one sky, from `energy_yield` or an assessment.

    Attributes
    ----------
    name, mounting, kwp
        What it is called, what was asked for, and its size if one was given.
    tilt, azimuth
        Where it faces, in degrees, with the azimuth clockwise from north. None for a tracker.
    annual_kwh_m2, kwh_per_kwp, annual_kwh
        A mean year's plane-of-array irradiation, its specific yield, and its electricity. Each is None if
        the record lacks a month, and kWh also if there is no size.
    total_kwh_m2, total_kwh_per_kwp, total_kwh
        The same over the months that the record has.
    monthly_kwh_m2, monthly_kwh_per_kwp, monthly_kwh
        The same for each month; NaN for one that has no total.
    uncertainty_pct, uncertainty_parts
        The yearly irradiation's uncertainty, nine times in ten, and what it is made of. Like all
        that follows from it, it is None if the record lacks a month or is not `reliable`.
    kwh_uncertainty_pct
        The same for the electricity.
    exceedance, exceedance_kwh
        For "one_year" and the "long_term": "p50", "p75", "p90" and "p99", in kWh/kWp and in kWh.
    performance_ratio
        The specific yield over the irradiation.
    losses_pct
        By stage, each a share of what reaches it. It is negative where cold modules gain.
    bifaciality, rear_gain_pct
        The rear's share of the front's efficiency, and what it adds to the light that reaches the cells.
        The irradiation and the performance ratio are of the front alone.

    Examples
    --------
    >>> made = sk.assess("greensboro", faces={"east": [20, 90, 4.5]}).yields["east"]
    >>> round(made.kwh_per_kwp), round(made.annual_kwh)
    (1179, 5307)
    """

    name: str
    mounting: Mounting
    kwp: float | None
    sky: Sky
    model: Model
    air: AirTemperature
    placement: Placement
    light: Array  # W/m² at each sample
    power: Array  # W for each kWp
    stage_totals: dict[str, float]  # what is left after each stage of the electricity
    doubts: tuple[Notice, ...] = ()  # about what was given to `energy_yield`

    @classmethod
    def of(
        cls, sky: Sky, model: Model, air: AirTemperature, losses: float, mounting: Mounting, at: Placement
    ) -> "Yield":
        """With no size, and named for its kind."""
        facing = solarposition.cos_incidence(sky.zenith, sky.azimuth, at.tilt, at.azimuth)
        stages = electricity.stages(
            at.light(sky, model), at.rear, at.tilt, facing, (air.values, air.wind), losses
        )
        totals = dict(zip(electricity.STAGES, map(sky.total, stages[1:]), strict=True))
        name = type(mounting).__name__
        return cls(name, mounting, None, sky, model, air, at, stages[0].copy(), stages[-1].copy(), totals)

    @property
    def warnings(self) -> list[Notice]:
        """The sky's cautions, and from `energy_yield` any questions about its arguments."""
        return [*self.sky.warnings, *self.doubts]

    @property
    def tilt(self) -> float | None:
        return self.placement.fixed and self.placement.fixed[0]

    @property
    def azimuth(self) -> float | None:
        return self.placement.fixed and self.placement.fixed[1]

    @property
    def facing(self) -> str:
        """Its plane, or how it moves, in words."""
        fixed = self.placement.fixed
        return wording.plane(*fixed) if fixed else "turning from east to west"

    @property
    def bifaciality(self) -> float:
        return getattr(self.mounting, "bifaciality", 0.0)

    @property
    def losses_pct(self) -> dict[str, float]:
        changes = _changes({"": self.total_kwh_m2} | self.stage_totals)
        return {stage: 0 - change for stage, change in changes.items() if stage != "rear"}

    @property
    def rear_gain_pct(self) -> float:
        return _changes(self.stage_totals)["rear"]

    def loss_diagram(self) -> pd.DataFrame:
        """From the horizontal to the meter: what is `left` after each step, and its `change_pct`.

        What is left is in kWh/m² as far as the "rear", and from there on in kWh/kWp. A step that does
        not apply is left out.

        Examples
        --------
        >>> list(sk.energy_yield(sk.load_sky("kuching"), sk.Tracker()).loss_diagram().index)
        ['horizontal', 'plane', 'neighbours', 'reflection', 'temperature', 'system', 'inverter']
        """
        sky, at = self.sky, self.placement
        left = {"horizontal": sky.total(sky.ghi)}
        left["plane"] = open_total(replace(sky, horizon=None), self.model, at.tilt, at.azimuth)
        if sky.horizon is not None:
            left["skyline"] = open_total(sky, self.model, at.tilt, at.azimuth)
        if np.ndim(at.kept[0]):
            left["neighbours"] = self.total_kwh_m2
        left |= {
            stage: total for stage, total in self.stage_totals.items() if stage != "rear" or self.bifaciality
        }
        return pd.DataFrame({"left": left, "change_pct": _changes(left)}).rename_axis("step")

    @property
    def total_kwh_m2(self) -> float:
        return self.sky.total(self.light)

    @property
    def total_kwh_per_kwp(self) -> float:
        return self.sky.total(self.power)

    @property
    def total_kwh(self) -> float | None:
        return self.kwp and self.kwp * self.total_kwh_per_kwp

    @property
    def monthly_kwh_m2(self) -> Array:
        return self.sky.monthly(self.light)

    @property
    def monthly_kwh_per_kwp(self) -> Array:
        return self.sky.monthly(self.power)

    @property
    def monthly_kwh(self) -> Array | None:
        return self.kwp * self.monthly_kwh_per_kwp if self.kwp else None

    @property
    def annual_kwh_m2(self) -> float | None:
        return self.total_kwh_m2 if self.sky.whole_year else None

    @property
    def kwh_per_kwp(self) -> float | None:
        return self.total_kwh_per_kwp if self.sky.whole_year else None

    @property
    def annual_kwh(self) -> float | None:
        return self.total_kwh if self.sky.whole_year else None

    @property
    def performance_ratio(self) -> float:
        return float(ratio(self.total_kwh_per_kwp, self.total_kwh_m2))

    @cached_property
    def years(self) -> Variability | None:
        """How its irradiation varies between years; None with fewer than five."""
        return variability(self.sky, self.light)

    @cached_property
    def uncertainty_parts(self) -> list[uncertainty.Part]:
        if not (self.sky.whole_year and self.sky.reliable):
            return []
        return uncertainty.parts(self.sky, self.model, self.placement, self.years)

    @property
    def uncertainty_pct(self) -> float | None:
        return uncertainty.total_pct(self.uncertainty_parts) or None

    @property
    def kwh_uncertainty_pct(self) -> float | None:
        return self.uncertainty_pct and math.hypot(self.uncertainty_pct, uncertainty.ELECTRICITY)

    @property
    def one_year(self) -> uncertainty.Part:
        return uncertainty.one_year(self.sky, self.placement, self.years)

    @property
    def exceedance(self) -> Levels | None:
        return self._levels(self.total_kwh_per_kwp)

    @property
    def exceedance_kwh(self) -> Levels | None:
        return self._levels(self.total_kwh)

    def _levels(self, mean: float | None) -> Levels | None:
        if mean is None or not (size := self.kwh_uncertainty_pct):
            return None
        return uncertainty.exceedance(mean, size, self.one_year.pct)

    def to_frame(self) -> pd.DataFrame:
        """A row for each sample: `poa_global` in W/m², `temp_air` in °C, and AC power in W.

        `weight` is the hours of a mean year that the row stands for.

        Examples
        --------
        >>> list(sk.energy_yield(sk.load_sky("kuching"), sk.Fixed(10), kwp=3).to_frame())
        ['poa_global', 'temp_air', 'ac_w_per_kwp', 'ac_w', 'weight']
        """
        columns = {"poa_global": self.light, "temp_air": self.air.values, "ac_w_per_kwp": self.power}
        if self.kwp:
            columns["ac_w"] = self.kwp * self.power
        return pd.DataFrame(columns | {"weight": self.sky.weight}, self.sky.times)

    def _shown(self) -> display.Shown:
        return f"Yield at {self.sky.site}, {period(self.sky)}", worded(table([self])), self.warnings


def _changes(totals: dict[str, float]) -> dict[str, float]:
    """In percent, each total against the one before."""
    steps = pairwise(totals.items())
    return {
        name: 100 * (float(ratio(after, before, otherwise=1)) - 1) for (_, before), (name, after) in steps
    }


@with_options("sky_model", "coefficients", "electricity")
def energy_yield(sky: Sky, mounting: Mounting, kwp: float | None = None, **options: object) -> Yield:
    """The irradiation and the electricity of one mounting in a mean year.

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`.
    mounting
        A `Fixed` plane, `Rows` or a `Tracker`.
    kwp
        The modules' rated power in kW, if you want kWh as well as the specific yield in kWh/kWp.
    **options

    Examples
    --------
    >>> sk.energy_yield(sk.load_sky("greensboro"), sk.Fixed(20, 90), kwp=4.5)
    Yield at Greensboro (36.10° N, 79.95° W), in a mean year
          tilt azimuth kWh/m² to within kWh/kWp  kWp    kWh
    Fixed  20°     90°  1,519    ±6.8 %   1,179  4.5  5,307
    """
    given = Options.of(options)
    sky, model = sky_for(require_sky(sky), given), choose_model(given.sky_model, given.coefficients)
    if not isinstance(mounting, Mounting):
        raise InputError(
            f"{mounting!r} is no mounting. Give one such as sk.Fixed(20, 180) or sk.Rows(0.4).",
            "wrong_type",
        )
    size = None if kwp is None else parsers.checked("kwp", parsers.kwp, kwp, "The size")
    placement = mounting.place(sky, model)
    checked_angles(model, placement.tilt, placement.azimuth)
    made = Yield.of(sky, model, air_temperature(sky, given.temperature), given.losses, mounting, placement)
    return replace(made, kwp=size, doubts=tuple(slips.of_one_yield(sky, given, made.air, mounting, size)))


class Together(NamedTuple):
    """The electricity of several mountings as one, under the names that a `Yield` has for it."""

    kwp: float
    total_kwh: float
    total_kwh_per_kwp: float
    monthly_kwh: Array
    kwh_uncertainty_pct: float | None
    exceedance_kwh: Levels | None
    name: str = "Together"


def _sizes(yields: Sequence[Yield]) -> Array:
    """In kWp. One with no size is taken as 1."""
    return np.array([each.kwp or 1.0 for each in yields])


def together(yields: Sequence[Yield]) -> Together:
    sky, sizes = yields[0].sky, _sizes(yields)
    kwp, power = float(sizes.sum()), sizes @ [each.power for each in yields]
    total, within, levels = sky.total(power), None, None
    if yields[0].uncertainty_pct:  # the faces share their sky and their errors
        errors = [(each.kwh_uncertainty_pct or 0, each.one_year.pct) for each in yields]
        shares = np.maximum(sizes * [each.total_kwh_per_kwp for each in yields], 1e-9)
        within, year = np.average(errors, 0, shares).tolist()
        levels = uncertainty.exceedance(total, within, year)
    return Together(kwp, total, total / kwp, sky.monthly(power), within, levels)


def mean_loss_diagram(yields: Sequence[Yield]) -> pd.DataFrame:
    """As `Yield.loss_diagram`, for the mean kWp of several."""
    each, sizes = [made.loss_diagram()["left"] for made in yields], _sizes(yields)
    steps = max(each, key=len).index  # a field has every step that a face has
    left = pd.concat(each, axis=1, ignore_index=True).loc[steps].ffill() @ sizes / sizes.sum()
    return pd.DataFrame({"left": left, "change_pct": 100 * left.pct_change()})


def table(yields: Sequence[Yield]) -> pd.DataFrame:
    """A row of figures for each. The `total_` ones are added where the record makes no year."""
    names = [name for name in _SHOWN if not (name.startswith("total_") and yields[0].sky.whole_year)]
    rows = [[getattr(each, name) for name in names] for each in yields]
    return pd.DataFrame(rows, [each.name for each in yields], names, dtype=float)


def worded(figures: pd.DataFrame) -> pd.DataFrame:
    """Such a table for people, less its empty columns."""
    filled = figures.filter(_SHOWN).dropna(axis=1, how="all")
    return pd.DataFrame(
        {_SHOWN[name][0]: filled[name].map(_SHOWN[name][1].format, "ignore") for name in filled}
    )


def period(sky: Sky) -> str:
    return "in a mean year" if sky.whole_year else f"in {wording.period(sky.months) or 'the recorded period'}"

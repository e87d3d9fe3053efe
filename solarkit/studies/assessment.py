"""One sky under one set of options: every study that the report and the summary draw on."""

import warnings
from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from solarkit.errors import Notice, OutOfRangeWarning
from solarkit.models.arrays import ratio
from solarkit.models.catalogue import Model, models
from solarkit.options import Options
from solarkit.sky import Sky
from solarkit.studies import schedules, tilt_sweep, tracking, uncertainty
from solarkit.studies.air_temperature import AirTemperature, air_temperature
from solarkit.studies.cautions import cautions
from solarkit.studies.irradiance import choose_model
from solarkit.studies.mountings import Fixed, Mounting, asked_for
from solarkit.studies.orientation import NEAR, Optimum, during, equator, optimum
from solarkit.studies.variability import Variability, variability
from solarkit.studies.yields import Yield
from solarkit.wording import Unit


class Studies:
    """Each study runs when it is first asked for, and once."""

    def __init__(self, sky: Sky, options: Options) -> None:
        self.sky, self.options = sky, options
        self.unit = Unit(options.energy_unit)  # in which people are shown irradiation
        self.model: Model = choose_model(options.sky_model, options.coefficients)
        self._asked_for = list(asked_for(options))  # which refuses options that conflict
        self._optima: dict[tuple[tuple[str, object], ...], Optimum] = {}

    def _best(self, **constraints: Any) -> Optimum:
        key = tuple(sorted((name, value) for name, value in constraints.items() if value is not None))
        if key not in self._optima:
            # `Studies.warnings` carries this caution, so Python need not print it too.
            with warnings.catch_warnings(action="ignore", category=OutOfRangeWarning):
                self._optima[key] = optimum(self.sky, self.model, **constraints)
        return self._optima[key]

    @property
    def optimum(self) -> Optimum:
        """Under the user's constraints. An azimuth is one of them, unless a tilt makes it a roof."""
        azimuth = self.options.azimuth if self.options.tilt is None else None
        return self._best(azimuth=azimuth, **self.options.given("optimum"))

    @property
    def any_plane(self) -> Optimum:
        """For the user's period and objective, but with tilt and azimuth free."""
        return self._best(**self.options.given("optimum") | {"tilt_range": None})

    @property
    def fixed(self) -> Optimum:
        """The plane that collects most, with no constraint at all."""
        return self._best()

    @property
    def flat_total(self) -> float:
        """kWh/m² at tilt 0 under the same transposition model and skyline: the base for gains."""
        return float(self.fixed.scores.iloc[0, 0])

    @cached_property
    def air(self) -> AirTemperature:
        return air_temperature(self.sky, self.options.temperature)

    def _yield(self, name: str, mounting: Mounting, kwp: float | None = None) -> Yield:
        placement = mounting.place(self.sky, self.model, self.optimum)
        made = Yield.of(self.sky, self.model, self.air, self.options.losses, mounting, placement)
        return replace(made, name=name, kwp=kwp)

    @cached_property
    def best_face(self) -> Yield:
        return self._yield("Best plane", Fixed(self.optimum.tilt, self.optimum.azimuth))

    @cached_property
    def own(self) -> defaultdict[str, list[Yield]]:
        """The yields that the options ask for, under their keys in the summary."""
        found = defaultdict(list)
        for key, name, mounting, kwp in self._asked_for:
            found[key].append(self._yield(name, mounting, kwp))
        return found

    @cached_property
    def yields(self) -> dict[str, Yield]:
        """The user's own, and then the best plane. A name that is already taken gets a prime."""
        found: dict[str, Yield] = {}
        for made in (*chain(*self.own.values()), self.best_face):
            name = made.name
            while name in found:
                name += "'"
            found[name] = made
        return found

    @property
    def roof(self) -> Yield | None:
        return next(iter(self.own["plane"]), None)

    @property
    def faces(self) -> list[Yield]:
        """Those that the user named, in order."""
        return self.own["faces"]

    @property
    def field(self) -> Yield | None:
        """Trackers and rows are alternatives, and the trackers lead."""
        return next(iter(self.own["tracker"] + self.own["rows"]), None)

    def kept_pct(self, made: Yield) -> float:
        """Its irradiation against the optimum's, for the same months, hours and objective."""
        best = self.optimum
        period = during(self.sky, best.months if self.sky.months else None, best.hours)
        if best.worst_month_kwh_m2_day:
            darkest = np.nanmin(period.monthly(made.light) / period.month_days)
            return float(100 * darkest / best.worst_month_kwh_m2_day)
        return 100 * period.total(made.light) / best.total_kwh_m2

    def loss_pct(self, made: Yield) -> float:
        """Of irradiation, against the open plane that gets most."""
        return 100 * (1 - made.total_kwh_m2 / self.fixed.total_kwh_m2)

    def against_best_pct(self, made: Yield) -> float:
        """How much more electricity a kWp of it makes than one on the best plane."""
        return 100 * (float(ratio(made.total_kwh_per_kwp, self.best_face.total_kwh_per_kwp, 1)) - 1)

    @cached_property
    def rack_azimuth(self) -> float:
        """Where an adjustable rack faces: as asked, else the equator unless that loses over 1 %."""
        if self.options.azimuth is not None and self.options.tilt is None:
            return self.options.azimuth
        towards_equator = self.fixed.scores[equator(self.sky)].max() >= NEAR * self.fixed.total_kwh_m2
        return equator(self.sky) if towards_equator else self.fixed.azimuth

    @cached_property
    def seasons(self) -> pd.DataFrame:
        return schedules.seasonal_sweep(self.sky, self.model, self.rack_azimuth, self.options.tilt_range)

    @cached_property
    def schedules(self) -> list[schedules.Schedule]:
        """Empty if the record lacks a month."""
        return schedules.best_schedules(self.seasons, self.rack_azimuth) if self.sky.whole_year else []

    @cached_property
    def trackers(self) -> pd.DataFrame:
        return tracking.trackers(self.sky, self.model)

    @cached_property
    def mountings(self) -> pd.DataFrame:
        """Flat, fixed, adjusted and tracking planes side by side: their kind, kWh/m² and gain over flat."""
        from_schedules = {f"{s.settings} settings a year": s.annual_kwh_m2 for s in self.schedules[1:]}
        if self.schedules:
            from_schedules["Best tilt for each day"] = schedules.by_the_calendar(self.seasons)["daily"]
        roof = {self.roof.name: self.roof.total_kwh_m2} if self.roof else {}
        kinds = {
            "fixed": {"Flat": self.flat_total, **roof, "Best fixed plane": self.fixed.total_kwh_m2},
            "adjusted": from_schedules,
            "tracking": {tracking.MODES[mode]: total for mode, total in self.trackers["total"].items()},
        }
        rows = [(name, kind, total) for kind, totals in kinds.items() for name, total in totals.items()]
        table = pd.DataFrame(rows, columns=["mounting", "kind", "total_kwh_m2"]).set_index("mounting")
        return table.assign(gain_pct=100 * (ratio(table["total_kwh_m2"], self.flat_total, np.nan) - 1))

    @cached_property
    def roofs(self) -> pd.DataFrame:
        return tilt_sweep.roof_table(self.sky, self.model)

    @cached_property
    def model_spread(self) -> pd.DataFrame:
        """The best tilt in the optimum's direction, and its kWh/m², under four transposition models."""
        aim: dict[str, Any] = self.options.given("optimum") | {"azimuth": self.optimum.azimuth}
        own = {self.optimum.sky_model: self.optimum} if self.model in models("sky") else {}
        found = (own.get(name) or optimum(self.sky, name, **aim) for name in uncertainty.SKIES)
        rows = [(best.sky_model, best.tilt, best.total_kwh_m2) for best in found]
        return pd.DataFrame(rows, columns=["sky_model", "tilt", "total_kwh_m2"]).set_index("sky_model")

    @cached_property
    def variability(self) -> dict[str, Variability]:
        """For the "horizontal", the "optimum" and any "plane"; empty with fewer than five years."""
        if not (self.sky.reliable and (horizontal := variability(self.sky, self.sky.ghi))):
            return {}
        planes = {"optimum": self.best_face, "plane": self.roof}
        return {"horizontal": horizontal} | {
            key: each.years for key, each in planes.items() if each and each.years
        }

    @cached_property
    def warnings(self) -> list[Notice]:
        """Everything that a reader of these numbers should know."""
        tilts = [float(np.max(each.placement.tilt)) for each in chain(*self.own.values())]
        return list(cautions(self.options, self.fixed, self.best_face, tilts))

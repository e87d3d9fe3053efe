"""How far off each rung of the ladder may be: the one table that warnings, the report and the docs read.

The measured rows are in error_bars.json, which ladder.py, tilted.py and sunshine.py in benchmarks/ make from
held-out stations. Each figure is the percentage within which about nine stations in ten lie. A rung never
has a smaller one than a rung that knows more.
"""

import json
import math
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import NotRequired, TypedDict

# A rung's resolution, and what its record keeps.
LIGHT_RUNGS = {
    "hourly global": ("hourly", ("ghi",)),
    "month-by-hour global and diffuse": ("month-hour", ("ghi", "dhi")),
    "month-by-hour global": ("month-hour", ("ghi",)),
    "daily global and diffuse": ("daily", ("ghi", "dhi")),
    "daily global": ("daily", ("ghi",)),
    "monthly global and diffuse": ("monthly", ("ghi", "dhi")),
    "monthly global": ("monthly", ("ghi",)),
}
PLANE_RUNGS = ("a tilted sensor", "a sensor on a wall")
WEATHER_RUNGS = {
    "pooled_temperature_rain": "temperature and rain",
    "pooled_temperature": "temperature",
    "pooled_rain": "rain",
}
# The default weather models, the surest first: where each one's errors stand in the file, and its rung.
DEFAULTS = {
    "pooled_sunshine": ("sunshine", "sunshine hours"),
    **{model: ("weather", rung) for model, rung in WEATHER_RUNGS.items()},
    "turner_abdulaziz": ("cloud", "cloud cover"),
}
# For other weather models without a fit, by what they read.
ASSUMED = {"sunshine hours": 15, "cloud cover": 20, "temperature": 30, "rain": 35, "the weather": 35}
FITTED = 5  # assumed, for a model that was fitted near the station, or to one year of its own
# The resolutions that can be averaged to each.
_AS_FINE = {
    "hourly": ("hourly",),
    "month-hour": ("hourly", "month-hour"),
    "daily": ("hourly", "daily"),
    "monthly": ("hourly", "month-hour", "daily", "monthly"),
}
_AMONG_THE_STATIONS = 40  # degrees of latitude
_NOTABLY_WIDER = 1.05
# Degrees: a sensor is as good as a roof's up to the first tilt, or the second if turned beyond the third.
_ROOF, _NEARLY_LEVEL, _TURNED = 50, 10, 45
# Under the midnight sun even a roof has the sun behind it for a third of the GHI. The share is assumed.
_POLAR_CIRCLE, _MIDNIGHT_SUN = 66.6, 0.1
_DOUBLES_IN = 10  # degrees beyond the stations' latitudes, over which an allowance grows to twice its size


@dataclass(frozen=True)
class Allowance:
    """Percentages by which a yearly total may be off on the horizontal, a roof, a wall and a tracker."""

    rung: str
    horizontal_pct: float
    roof_pct: float
    wall_pct: float
    tracker_pct: float
    basis: str = "measured"  # or "assumed"
    stations: str = ""  # where it was measured
    widened: float = 1.0  # by this factor, for a site beyond the stations' latitudes

    @property
    def grounds(self) -> str:
        """What the figures rest on, as a sentence."""
        if self.basis == "assumed":
            return "That allowance is assumed, not measured."
        held = f"That allowance is for nine sites in ten, as measured at {self.stations}"
        if self.widened > _NOTABLY_WIDER:
            return f"{held}; it is {self.widened:.1f} times as wide here, beyond their latitudes."
        return f"{held}."

    def scaled(self, factor: float) -> "Allowance":
        sizes = (self.horizontal_pct, self.roof_pct, self.wall_pct, self.tracker_pct)
        horizontal, roof, wall, tracker = (factor * size for size in sizes)
        return replace(self, horizontal_pct=horizontal, roof_pct=roof, wall_pct=wall, tracker_pct=tracker)


class Measured(TypedDict):
    """Where errors were measured, and each rung's on the "horizontal", a "roof", "wall" or "tracker"."""

    stations: str
    latitudes: list[float]  # the lowest and the highest
    rungs: dict[str, dict[str, float]]
    older_rungs: NotRequired[dict[str, dict[str, dict[str, float]]]]  # by hour model


@cache
def measured() -> dict[str, Measured]:
    """The errors for "light", "plane", "sunshine", "weather" and "cloud"."""
    text = files("solarkit.ladder").joinpath("error_bars.json").read_bytes()
    errors: dict[str, Measured] = json.loads(text)
    return errors


def _at(latitude: float, kind: str, rung: str, sizes: list[float]) -> Allowance:
    low, high = measured()[kind]["latitudes"]
    beyond = max(0, low - abs(latitude), abs(latitude) - high)
    factor = 1 + min(1, beyond / _DOUBLES_IN)
    horizontal, roof, wall, tracker = sizes
    allowance = Allowance(
        rung, horizontal, roof, wall, tracker, "measured", measured()[kind]["stations"], factor
    )
    return allowance.scaled(factor)


def of_light(rung: str, latitude: float, hour_model: str | None = None) -> Allowance:
    """For one of `LIGHT_RUNGS`. The horizontal's total is conserved, so only planes are in doubt.

    Where a rung did better than one that knows more, that was luck, and it takes the other's figure.
    """
    light = measured()["light"]
    rows = light["older_rungs"].get(hour_model or "", light["rungs"])
    resolution, keep = LIGHT_RUNGS[rung]
    richer = [
        rows[name]
        for name, (finer, kept) in LIGHT_RUNGS.items()
        if finer in _AS_FINE[resolution] and set(keep) <= set(kept)
    ]
    sizes = [max(row[plane] for row in richer) for plane in ("roof", "wall", "tracker")]
    return _at(latitude, "light", rung, [0, *sizes])


def poorness(tilt: float, azimuth: float, latitude: float) -> float:
    """How badly a sensor is placed to give GHI: 0 on a roof that faces the equator, and 1 on a wall."""
    turned = abs((azimuth - (180 if latitude >= 0 else 0) + 180) % 360 - 180) > _TURNED
    good, bad = (_NEARLY_LEVEL, _ROOF) if turned else (_ROOF, 90)
    least = _MIDNIGHT_SUN if abs(latitude) > _POLAR_CIRCLE and tilt > _NEARLY_LEVEL else 0
    return min(1, max(least, (tilt - good) / (bad - good)))


def of_plane(tilt: float, azimuth: float, latitude: float) -> Allowance:
    """For GHI from a tilted sensor. Between the two kinds that were measured, a straight line is assumed."""
    roof, wall = (measured()["plane"]["rungs"][rung] for rung in PLANE_RUNGS)
    floor, poor = measured()["light"]["rungs"]["hourly global"], poorness(tilt, azimuth, latitude)
    sizes = [max(size + poor * max(0, wall[on] - size), floor.get(on, 0)) for on, size in roof.items()]
    return _at(latitude, "plane", PLANE_RUNGS[tilt == 90], sizes)


def of_weather(model: str, source: str, latitude: float) -> Allowance:
    """For global from a weather model with no local fit, before the step to a plane."""
    if model not in DEFAULTS:
        return assumed(source, ASSUMED[source])
    kind, rung = DEFAULTS[model]
    size = measured()[kind]["rungs"][rung]["horizontal"]
    return _at(latitude, kind, rung, [size] * 4)


def assumed(rung: str, size: float) -> Allowance:
    return Allowance(rung, size, size, size, size, "assumed")


def with_a_fit(unfitted: Allowance, years: float) -> Allowance:
    """A fit's level is as sure as the years behind it, so gaps are never the worse for being filled."""
    size = FITTED / math.sqrt(years)
    return assumed(f"{unfitted.rung}, with a local fit", size) if size < unfitted.horizontal_pct else unfitted


def combined(light: Allowance, weather: list[tuple[float, Allowance]]) -> Allowance:
    """A rung's allowance with those of the weather, each of which gave a share of the global.

    The weather models' errors may all lean one way, so they add. The step to a plane is independent of them.
    """
    horizontal = sum(share * each.horizontal_pct for share, each in weather)
    main = light  # the larger part gives the whole its name and its basis
    if horizontal > light.roof_pct:
        main = max(weather, key=lambda part: part[0] * part[1].horizontal_pct)[1]
    sizes = light.roof_pct, light.wall_pct, light.tracker_pct
    roof, wall, tracker = (math.hypot(horizontal, size) for size in sizes)
    horizontal = math.hypot(horizontal, light.horizontal_pct)
    return replace(main, horizontal_pct=horizontal, roof_pct=roof, wall_pct=wall, tracker_pct=tracker)


def every_rung() -> list[Allowance]:
    """For a site among the stations' latitudes. Weather is carried on to a plane as daily global is."""
    light = [of_light(rung, _AMONG_THE_STATIONS) for rung in LIGHT_RUNGS]
    weather = [of_weather(model, "", _AMONG_THE_STATIONS) for model in DEFAULTS]
    daily = of_light("daily global", _AMONG_THE_STATIONS)
    planes = [of_plane(tilt, 180, _AMONG_THE_STATIONS) for tilt in (_ROOF, 90)]
    return [*light, *planes, *(combined(daily, [(1, each)]) for each in weather)]

"""Questions about values that can be meant, but are likelier to be slips. Each is still computed as typed.

The limits are judgements of what is built, and are not fitted. `hints` speaks of values that are refused.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from solarkit import wording
from solarkit.errors import Notice, Remedy
from solarkit.ladder.temperature import usual_temperature
from solarkit.models.solarposition import extraterrestrial_daily
from solarkit.options import Options
from solarkit.sky import Sky
from solarkit.studies.air_temperature import AirTemperature
from solarkit.studies.mountings import Fixed, Mounting, Rows, Tracker, asked_for
from solarkit.studies.orientation import equator

_ANY_WAY = 15  # degrees of latitude, within which modules are built facing every way
_NEARLY_FLAT = 5  # degrees of tilt, up to which the direction matters little
_POLEWARD = 60  # degrees of azimuth each side of the pole
_RIGHT_ANGLE = 1.6  # in radians, rounded up
_LOW_SLOPE = 15  # degrees; the roofs that hold megawatts are flatter
# The usual sizes in kWp. Above them lie a balcony's, a house's and a factory's watts; below, megawatts.
_PITCHED, _FLAT, _ROWS, _TRACKERS = (0.05, 800), (0.05, 2000), (3, 500_000), (10, 500_000)
_SNOW, _DARKER_THAN_WATER = 0.7, 0.03  # albedos
_ANTARCTIC = -60  # degrees of latitude
_TOO_WARM = 10  # °C above the latitude's usual year at sea level; twice that for a part of a year
_HIGHEST_TOWN = 5100  # metres
_MOST_LOSSES = 50  # percent
_LEAST_BIFACIALITY = 0.4  # data sheets give 0.6 to 0.95, and the rear's gain is below 0.3
_LEAST_COVERAGE = 0.05
_UNEVEN = 0.25  # the scatter of the months' log clearness; the likelier latitude must halve it
_DAWN = 7  # solar time

# The likelier reading, by option, mounting's field or "kwp". None is a value to correct, or no size.
Meant = dict[str, object]
Spelling = Callable[[Meant], list[Remedy]]


class _Doubt(NamedTuple):
    code: str
    question: str
    taken: str
    meant: Meant


def of_options(sky: Sky, options: Options, air: AirTemperature) -> Iterator[Notice]:
    """For an assessment."""
    asked = list(asked_for(options))
    roofs = [mounting for _, _, mounting, _ in asked if isinstance(mounting, Fixed)]
    for key, name, mounting, kwp in asked:
        called = {"plane": "the roof", "faces": f"the face “{name}”"}.get(key, "the field")
        doubts = _of_a_mounting(sky, called, mounting, kwp, roofs if mounting in roofs else [])
        yield from _notices(doubts, _as_options(key, name, mounting, kwp))
    if options.tilt is None and options.azimuth is not None:
        yield from _notices(_of_a_direction(sky, "the best plane", options.azimuth), _as_arguments)
    yield from _notices(_of_the_settings(sky, options, air), _as_arguments)


def of_one_yield(
    sky: Sky, options: Options, air: AirTemperature, mounting: Mounting, kwp: float | None
) -> Iterator[Notice]:
    """For `energy_yield`."""
    called = "the plane" if isinstance(mounting, Fixed) else "the field"
    yield from _notices(_of_a_mounting(sky, called, mounting, kwp, []), _as_arguments)
    yield from _notices(_of_the_settings(sky, options, air), _as_arguments)


def _notices(doubts: Iterator[_Doubt], spell: Spelling) -> Iterator[Notice]:
    """The remedy has a sentence of its own, which the client's page leaves out."""
    for code, question, taken, meant in doubts:
        remedies = spell(meant)
        verb = "correct" if remedies[0].value is ... else "give"
        named = wording.listed(list(map(str, remedies)))
        yield Notice(code, f"{question}? These figures are for {taken}. If that is a slip, {verb} {named}.")


def _as_arguments(meant: Meant) -> list[Remedy]:
    return [Remedy(name, ... if value is None else value) for name, value in meant.items()]


def _as_options(key: str, name: str, mounting: Mounting, kwp: float | None) -> Spelling:
    def spell(meant: Meant) -> list[Remedy]:
        whole = vars(mounting) | {"kwp": kwp} | meant
        if key == "faces":
            if whole["tilt"] is None:
                return [Remedy("faces")]
            numbers = (whole[each] for each in ("tilt", "azimuth", "kwp"))
            return [Remedy("faces", {name: [number for number in numbers if number is not None]})]
        if key == "rows" and meant.keys() & {"tilt", "azimuth"}:
            return [Remedy("row_plane", [whole["tilt"], whole["azimuth"]])]
        return [Remedy("field_kwp", meant["kwp"])] if "kwp" in meant else _as_arguments(meant)

    return spell


def _of_a_mounting(
    sky: Sky, called: str, mounting: Mounting, kwp: float | None, roofs: Sequence[Fixed]
) -> Iterator[_Doubt]:
    """`roofs` are the faces of the same building."""
    if isinstance(mounting, Fixed | Rows):
        yield from islice(_of_a_plane(sky, called, mounting, kwp, roofs), 1)
    if isinstance(mounting, Fixed):
        yield from _of_a_size(called, kwp, _PITCHED if mounting.tilt > _LOW_SLOPE else _FLAT)
    if isinstance(mounting, Rows | Tracker):
        yield from _of_a_size(called, kwp, _ROWS if isinstance(mounting, Rows) else _TRACKERS)
        yield from _of_a_field(mounting)


def _of_a_size(called: str, kwp: float | None, usual: tuple[float, float]) -> Iterator[_Doubt]:
    if kwp is None or kwp == 1 or usual[0] <= kwp < usual[1]:  # 1 asks for the figures of each kWp
        return
    unit, factor, how = ("megawatts", 1000, "small") if kwp < usual[0] else ("watts", 0.001, "large")
    yield _Doubt(
        "size_doubted",
        f"Was the size of {called} given in {unit}",
        f"{kwp:,.10g} kWp, which is unusually {how}",
        {"kwp": round(kwp * factor, 6)},
    )


def _of_a_plane(
    sky: Sky, called: str, plane: Fixed | Rows, kwp: float | None, roofs: Sequence[Fixed]
) -> Iterator[_Doubt]:
    """The likeliest slip first."""
    tilt, azimuth = plane.tilt, plane.azimuth
    if tilt is not None:
        facing = equator(sky) if azimuth is None else azimuth
        taken = f"a plane that is {wording.plane(tilt, facing)}"
        unknown: Meant = {"tilt": None}
        if _looks_swapped(sky, tilt, azimuth, roofs):
            yield _Doubt(
                "faces_the_ground" if tilt > 90 else "plane_doubted",
                f"Are the tilt and azimuth of {called} swapped",
                f"{taken}, and so faces the ground" if tilt > 90 else taken,
                {"tilt": azimuth, "azimuth": tilt} if azimuth is not None and azimuth <= 90 else unknown,
            )
        if tilt < _RIGHT_ANGLE and facing < 2 * math.pi and facing % 1:
            meant: Meant = {"tilt": _degrees(tilt), "azimuth": _degrees(facing)}
            yield _Doubt("plane_doubted", f"Are the angles of {called} in radians", taken, meant)
        if 0 < tilt < 1:
            yield _Doubt("plane_doubted", f"Is the tilt of {called} a ratio, or in radians", taken, unknown)
        if isinstance(plane, Fixed) and kwp and kwp <= 360 and tilt % 1 == 0 and facing in range(1, 10):
            other_slope = any(roof.azimuth == facing + 180 for roof in roofs)
            like_an_azimuth = kwp % 45 == 0 or (kwp > 90 and tilt > _LOW_SLOPE)
            if not other_slope and (like_an_azimuth or _faces_the_pole(sky, facing)):
                yield _Doubt(
                    "plane_doubted",
                    f"Was the tilt of {called} typed with a decimal comma",
                    f"{kwp:g} kWp, {wording.plane(tilt, facing)}",
                    {"tilt": tilt + facing / 10, "azimuth": kwp, "kwp": None},
                )
    # Beside a face towards the equator, one that faces away is the roof's other slope.
    gabled = any(r.tilt and r.azimuth is not None and _from_the_pole(sky, r.azimuth) > 90 for r in roofs)
    if azimuth is not None and (tilt is None or tilt > _NEARLY_FLAT) and not gabled:
        yield from _of_a_direction(sky, called, azimuth)


def _looks_swapped(sky: Sky, tilt: float, azimuth: float | None, roofs: Sequence[Fixed]) -> bool:
    """A roof's usual pitch stands for the azimuth, and east, or in the south north, for the tilt."""
    if tilt > 90:
        return True
    if azimuth is None or not 10 <= azimuth <= 45:
        return False
    if tilt == 90:
        return not any(roof.tilt == 90 and (roof.azimuth or 0) > 45 for roof in roofs)  # a building's walls
    return tilt == 0 and sky.site.latitude < 0


def _of_a_direction(sky: Sky, called: str, azimuth: float) -> Iterator[_Doubt]:
    if _faces_the_pole(sky, azimuth):
        yield _Doubt(
            "plane_doubted",
            f"Does {called} really face {wording.compass(azimuth)}, away from the midday sun",
            f"an azimuth of {azimuth:g}° from north, but some tools count from south",
            {"azimuth": round((azimuth + 180) % 360, 6)},
        )


def _from_the_pole(sky: Sky, azimuth: float) -> float:
    return abs((azimuth - equator(sky)) % 360 - 180)


def _faces_the_pole(sky: Sky, azimuth: float) -> bool:
    return abs(sky.site.latitude) > _ANY_WAY and _from_the_pole(sky, azimuth) <= _POLEWARD


def _degrees(radians: float) -> float:
    return round(math.degrees(radians))


def _of_a_field(field: Rows | Tracker) -> Iterator[_Doubt]:
    if isinstance(field, Tracker) and 0 < field.max_angle < _RIGHT_ANGLE:
        yield _Doubt(
            "plane_doubted",
            "Is the trackers' travel in radians",
            f"trackers that turn only {field.max_angle:g}° each way",
            {"max_angle": min(90, _degrees(field.max_angle))},
        )
    if field.ground_coverage < _LEAST_COVERAGE:
        taken = f"rows that stand {1 / field.ground_coverage:,.0f} times their width apart"
        yield _ask("Is the ground coverage right", taken, ground_coverage=None)
    if 0 < field.bifaciality < _LEAST_BIFACIALITY or field.bifaciality == 1:
        taken = f"a rear that is {100 * field.bifaciality:g} % as efficient as the front, which is unusual"
        yield _ask("Is the bifaciality that of the modules' data sheet", taken, bifaciality=None)


def _fits_the_longitude(sky: Sky) -> bool:
    """Whether the months' clearness is far more even with the longitude for a latitude."""
    if not sky.whole_year or sky.site.longitude is None or abs(sky.site.longitude) > 90:
        return False
    either = np.array([[sky.site.latitude], [sky.site.longitude]])
    above = extraterrestrial_daily(either, np.cumsum(sky.month_days) - 15)
    daily = sky.monthly(sky.ghi) / sky.month_days
    if min(above.min(), daily.min()) <= 0:  # a polar night
        return False
    as_given, swapped = np.log(daily / above).std(axis=1)
    return bool(as_given > max(_UNEVEN, 2 * swapped))


def _ask(question: str, taken: str, **meant: object) -> _Doubt:
    return _Doubt("option_doubted", question, taken, meant)


def _of_the_settings(sky: Sky, options: Options, air: AirTemperature) -> Iterator[_Doubt]:
    site, least, most = sky.site, float(np.min(sky.albedo)), float(np.max(sky.albedo))
    if least >= _SNOW and sky.whole_year and site.latitude > _ANTARCTIC:
        taken = f"an albedo of at least {least:g} in every month, where grass has 0.2"
        yield _ask("Is the ground as bright as snow all year", taken, albedo=None)
    if 0 < most < _DARKER_THAN_WATER:
        yield _ask("Is the ground nearly black", f"an albedo of {most:g}, where grass has 0.2", albedo=None)
    if options.temperature and air.shares["given"]:
        mean = float(np.mean(options.temperature))
        if mean - usual_temperature(site.latitude, 0) > _TOO_WARM * (1 if sky.whole_year else 2):
            celsius = [round((each - 32) / 1.8, 1) for each in options.temperature]
            taken = f"a mean of {mean:.0f} °C, which is very hot for this latitude"
            meant = celsius if len(set(celsius)) > 1 else celsius[0]
            yield _ask("Is the air's temperature in Fahrenheit", taken, temperature=meant)
    if _fits_the_longitude(sky):
        taken = "a latitude that ill fits the record's seasons"
        swapped = {"latitude": site.longitude, "longitude": site.latitude}
        yield _ask("Are latitude and longitude swapped", taken, **swapped)
    if site.elevation and site.elevation > _HIGHEST_TOWN:
        taken = f"{site.elevation:,.0f} m, which is higher than any town"
        yield _ask("Is the elevation in feet", taken, elevation=round(0.3048 * site.elevation))
    if options.losses > _MOST_LOSSES:
        taken = f"a system that loses {options.losses:g} % of its power"
        yield _ask("Were the losses given as what is kept", taken, losses=round(100 - options.losses, 6))
    if options.tilt_range and options.tilt_range[1] < _RIGHT_ANGLE:
        taken = f"a best plane that is tilted {options.tilt_range[1]:g}° at most"
        yield _ask("Are the allowed tilts in radians", taken, tilt_range=None)
    if options.hours and options.hours[0] >= 1 and options.hours[1] <= _DAWN:
        first, last = options.hours
        taken = f"the best plane from {first:g} to {last:g} in the morning"
        yield _ask("Are the hours those of the afternoon", taken, hours=[first + 12, last + 12])

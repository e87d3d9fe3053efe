"""Checking an exercise's number. Each right answer is worked out when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from solarkit.chapters.poorer_records import cut_down
from solarkit.chapters.sky_dome import diffuse_on, typical_light
from solarkit.errors import InputError
from solarkit.ladder.daily_table import day_table
from solarkit.models import perez, rain, sin, solarposition
from solarkit.records.read import read
from solarkit.sky import Sky, load_sky
from solarkit.studies.compare.measured_planes import with_gain
from solarkit.studies.horizontal import monthly_resource
from solarkit.studies.orientation import optimum, orientation_map
from solarkit.studies.refit.perez_fit import Readings
from solarkit.studies.refit.sensor_check import check_sensors
from solarkit.studies.tilt_sweep import sweep

_DECLINATIONS = solarposition.declination_cooper(np.arange(1, 366))


@dataclass(frozen=True)
class Mark:
    """True if the answer was right. It shows as its message."""

    right: bool
    message: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return self.message


_Answer = Callable[[], float]
_EXERCISES: dict[str, tuple[_Answer, float, str]] = {}


def _exercise(number: str, within: float, hint: str) -> Callable[[_Answer], _Answer]:
    """The function below gives the right answer."""

    def add(answer: _Answer) -> _Answer:
        _EXERCISES[number] = answer, within, hint
        return answer

    return add


def _thesis() -> Sky:
    return load_sky("hambantota", hour_model="smooth")


@_exercise("1.1", 3, "The noon sun is overhead when δ equals the latitude.")
def _first_day_overhead() -> float:
    return float(np.argmax(_DECLINATIONS >= 6) + 1)


@_exercise("1.2", 1, "A day's total depends on how long the sun is up, as well as on how high it stands.")
def _brightest_latitude() -> float:
    return max((0, 23.45, 90), key=lambda at: float(solarposition.extraterrestrial_daily(at, 172)))


@_exercise("1.3", 0.3, "Add the morning's span to the evening's. 15° of hour angle is one hour.")
def _hours_on_the_north_wall() -> float:
    spans = solarposition.sunlit_intervals(31.1, _DECLINATIONS[161], 90, 0)
    return sum(float(end - start) for start, end in spans) / 15


@_exercise("1.4", 1, "For each tilt, add up cos θ over every day. The plane faces 180°.")
def _airless_tilt() -> float:
    by_tilt_and_day = solarposition.cos_incidence_integral(40, _DECLINATIONS, np.arange(91)[:, None], 180)
    return float(by_tilt_and_day.sum(axis=1).argmax())


@_exercise("2.2", 0.02, "np.polyfit(x, y, 1) gives the slope first. The slope is b.")
def _angstrom_b() -> float:
    days = day_table(cut_down(read("greensboro"), "daily", ("ghi", "sunshine")))
    return float(np.polyfit(days["sunshine_fraction"], days["kt"], 1)[0])


@_exercise("2.3", 1, "Solve the rain equation for the share f, and multiply by June's 30 days.")
def _rainy_days() -> float:
    clearness = float(monthly_resource(_thesis()).at[6, "clearness"])
    return 30 * (rain.CLEAR - clearness) / (rain.CLEAR - rain.OVERCAST)


@_exercise("2.4", 0.5, "Give the gain in percent, from the twelve means, with an isotropic sky.")
def _december_gain() -> float:
    means = Sky.from_record(cut_down(read("hambantota"), "monthly"))
    flat, tilted = orientation_map(means, [0, 30], 180, "isotropic", months=12)[180]
    return float(100 * (tilted / flat - 1))


@_exercise("3.1", 2, "A wall that faces away has a tilt of −90. Keep the clearness at 0.65.")
def _diffuse_on_a_shaded_wall() -> float:
    return float(diffuse_on("perez", typical_light(0.65, 40), -90))


@_exercise("4.2", 0.05, "Set 0.4 · F2 · sin β equal to 0.05. Give its size, with no sign.")
def _band_that_mimics_a_gain() -> float:
    return float(0.05 / (0.4 * sin(7)))


@_exercise("4.3", 0.5, "The sensor reads low, so divide by its gain. Give the RMSE in W/m².")
def _mended_error() -> float:
    (sensor,) = check_sensors(_thesis())
    mended = Readings.of(with_gain(_thesis(), 1 / (sensor.gain or 1)))
    return float(np.sqrt(np.mean((mended.predict(perez.TABLE_1990) - mended.measured) ** 2)))


@_exercise("5.1", 1, "A steeper plane sees more of the ground.")
def _tilt_over_snow() -> float:
    return optimum(load_sky("sand-point", albedo=0.8)).tilt


@_exercise("5.2", 0.1, 'Sum the months of sweeps["Perez as published"], and compare −2 with the peak.')
def _price_of_the_slip() -> float:
    along = sweep(_thesis(), range(-45, 46)).sum()
    return float(100 * (1 - along[-2] / along.max()))


@_exercise("5.3", 1, "help(sk.optimum) shows how to change the objective.")
def _tilt_for_the_worst_month() -> float:
    return optimum(load_sky("greensboro"), objective="worst-month").tilt


def marking(exercise: str) -> dict[str, object]:
    """What a page needs to mark the exercise with no kernel."""
    right, within, hint = _EXERCISES[exercise]
    return {"answer": float(right()), "within": within, "hint": hint}


def check(exercise: str, answer: float | None = None) -> Mark:
    """Whether the number is right, with a hint if it is not. With no answer, just the hint."""
    if str(exercise) not in _EXERCISES:
        raise InputError(
            f"Exercise {exercise} has no number to check. These have: {', '.join(_EXERCISES)}.", "bad_option"
        )
    right, within, hint = _EXERCISES[str(exercise)]
    if answer is None:
        return Mark(False, f"Hint: {hint}")
    number = np.asarray(answer).item() if np.size(answer) == 1 else None
    if not isinstance(number, Real) or np.isnan(float(number)):
        raise InputError(f'Give one number, as in check("{exercise}", 12.5).', "bad_option")
    off = float(number) - right()
    if abs(off) <= within:
        return Mark(True, "Right.")
    return Mark(False, f"Too {'high' if off > 0 else 'low'}. Hint: {hint}")

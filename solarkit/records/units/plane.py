"""A tilted sensor with no horizontal one beside it: asking for its angles, and judging its unit."""

import re
from collections.abc import Collection

import numpy as np

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array, ratio
from solarkit.models.plane import fair_day
from solarkit.models.solarposition import declination_cooper
from solarkit.records.claims import Claim, Log, Source
from solarkit.records.quantities import vocabulary
from solarkit.records.quantities.evidence import Column, Evidence
from solarkit.records.text import words
from solarkit.records.units.radiation import option_for, usual_units
from solarkit.records.units.spelling import Unit
from solarkit.records.units.sunlight import Rows, within

# The bright days' peaks, as a share of the light above the air once the tilt is allowed for.
_FAIR, _POSSIBLE = (0.5, 1.1), (0.1, 2.5)
_STEEP, _FAIR_IF_STEEP = 50, (0.5, 1.5)  # degrees; snow may light such a plane
_DULLEST_INSISTED = 0.01


def gives_global(held: Collection[str]) -> bool:
    """Whether these quantities include global, or the two parts that add up to it."""
    return "ghi" in held or ("dhi" in held and bool({"dni", "bhi", "beam"} & set(held)))


def lone_planes(held: Collection[str], planes: Collection[str], rows: Rows) -> list[str]:
    """The planes among these columns, if nothing on the horizontal gives global."""
    if gives_global(held):
        return []
    lone = [name for name in planes if name in held]
    if lone and rows.spacing != "timed":
        raise InputError(
            f"{lone[0]!r} is on a tilted plane, and its rows are means over days or months. Global can be "
            "found from a tilted sensor only by the hour or finer: export those rows. If the table has "
            "weather, leave out `planes=` for an estimate from that.",
            "too_coarse",
        )
    return lone


def doubt_level(ghi: Column, evidence: Evidence, rows: Rows) -> None:
    """Nothing in the values shows a sensor at a roof's tilt, and it reads 10 to 20 % high."""
    others = (column.header for column in evidence.columns if column.header != ghi.header)
    plant = next((header for header in others if re.search(vocabulary.PLANT, words(header))), None)
    if plant and ghi.meaning.source <= Source.NAME and not ghi.says(vocabulary.LEVEL):
        level = Remedy("columns", {"ghi": ghi.header})
        tilted = f"add {Remedy('planes', {ghi.header: [..., ...]})}, where 180 is south"
        evidence.log.warn(
            "level_assumed",
            f"{ghi.header!r} was taken as horizontal, but {plant!r} suggests a PV plant, whose sensor is "
            "usually tilted. The totals would then be too high. If it is tilted, "
            f"{tilted if rows.timed else 'give its hours, with `planes=`'}. If it is level, add {level}.",
        )


def check_unit(
    name: str, values: Array, claim: Claim[Unit], angles: tuple[float, float], rows: Rows, log: Log
) -> None:
    """Hold the sensor's brightest hours against those that a fair day gives its plane."""
    sun = rows.latitude, declination_cooper(np.arange(1, 367))[:, None], np.arange(-180, 180, 5.0)
    gain = ratio(fair_day(*sun, *angles).max(axis=1), fair_day(*sun).max(axis=1), otherwise=1)
    base = rows.level(rows.clearness(values / gain[rows.index.day_of_year - 1]))
    level = base * rows.mean_scale(claim.value)
    if np.isnan(level) or within(level, _FAIR_IF_STEEP if angles[0] > _STEEP else _FAIR):
        return
    fitting = [unit for unit in usual_units(rows) if within(base * rows.mean_scale(unit), _FAIR)]
    if level < _FAIR[0] and level >= rows.likely[0] and (claim.source > Source.DEFAULT or not fitting):
        return  # only a dull season
    found = (
        f"Read as {claim.value.text}, {name!r} peaks at {100 * level:,.3g} % of the sunlight above the air, "
        "once its tilt is allowed for, and fair days reach about 75 %. Check its angles in `planes=`"
    )
    found += f", and its unit: {option_for(name, fitting)} would fit." if fitting else ", and its unit."
    if not within(
        level, (_DULLEST_INSISTED if claim.source == Source.OPTION else _POSSIBLE[0], _POSSIBLE[1])
    ):
        raise InputError(found, "wrong_unit")
    log.warn("units" if level < _FAIR[0] else "sensor_high", found)

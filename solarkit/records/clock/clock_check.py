"""Checking a settled clock against the sun, and naming the causes that fit a miss."""

import calendar

import numpy as np
import pandas as pd

from solarkit.errors import Remedy
from solarkit.models.arrays import Array
from solarkit.records.claims import Log
from solarkit.records.clock import timeline
from solarkit.records.clock.solar_noon import Station, around, seasonal, usual
from solarkit.records.clock.zones import find_zone, offset_text

TOLERANCE = 20  # minutes by which the light may miss the clock
MATCH = 12  # minutes within which the light confirms one reading of the clock
FEW_MONTHS, _MOST_MONTHS = 0.15, 0.7  # shares of the months
_ONE_DAY = 75  # minutes by which one day's clouds may move its light
# Minutes (RMS) that add about 5 % to the best plane, by whether diffuse or beam was recorded beside global.
_HARMFUL = {True: 40, False: 25}
_PART_YEAR = 9  # months; in fewer, an hour's miss throughout may be summer time
MARKS = {"end": "the end of its interval", "start": "the start of its interval"}
MARKS |= {"middle": "the middle of its interval", "instant": "an instant"}


def judge(
    station: Station,
    late: pd.DataFrame,
    offsets: Array,
    zone: str | None,
    label: str,
    log: Log,
    modelled: bool,
) -> str:
    """Warn if the light misses the clock. The answer is a line for the reading."""
    if late.empty:
        return "Not checked: the data does not show both ends of a day."
    miss = late["minutes"].abs()
    off = late[miss > np.maximum(TOLERANCE, _ONE_DAY / np.sqrt(late["days"]))]
    if off.empty or (len(off) < FEW_MONTHS * len(late) and miss.max() < 2 * TOLERANCE):
        return (
            f"No error found: the two are about {timeline.duration(60 * max(1, round(miss.median())))} apart."
        )
    minutes = usual(off)
    throughout = (
        abs(usual(late) - minutes) < MATCH and not seasonal(late) and len(off) > _MOST_MONTHS * len(late)
    )
    names = [calendar.month_abbr[month] for month in sorted(set(off.index.month))]
    if len(off) <= 12 < len(late):
        names = [f"{month:%b %Y}" for month in off.index]
    when = "" if throughout else f" in {', '.join(names)}"
    direction = "later" if minutes > 0 else "earlier"
    found = f"The light runs {abs(minutes):.0f} minutes {direction} than the clock says{when}"
    causes = _causes(station, late, minutes, np.nanmin(offsets), zone, label, throughout)
    if modelled:  # no logger kept this clock
        causes = [cause for cause in causes if "logger" not in cause]
        causes = causes or ["the publisher's model is not in step with its stamps, which no option mends"]
    log.warn(
        "clock",
        f"{found}. That turns the best direction, and moves light between east and west. "
        + " ".join(f"Perhaps {cause}." for cause in causes),
    )
    return f"{found}."


def weigh_miss(late: pd.DataFrame, has_split: bool, log: Log) -> None:
    """Where a clock was found off, say if that is enough to make the totals wrong."""
    if not any(notice.code == "clock" for notice in log.warnings):
        return
    if (miss := np.sqrt(np.average(late["minutes"] ** 2, weights=late["days"]))) > _HARMFUL[has_split]:
        log.warn(
            "clock_far_off",
            f"The light and the clock are about {miss:.0f} minutes apart, so the best direction and the "
            "totals on tilted planes are wrong. Check `longitude=`, `timezone=` and `label=`.",
        )


def _causes(
    station: Station,
    late: pd.DataFrame,
    minutes: float,
    offset: float,
    zone: str | None,
    label: str,
    throughout: bool,
) -> list[str]:
    causes = []
    keeps_summer_time = zone not in (None, "solar") and find_zone(zone).utcoffset(None) is None
    if seasonal(late) or (abs(abs(minutes) - 60) < MATCH and len(late) < _PART_YEAR):
        causes.append(
            f"the logger ignores daylight saving: add {Remedy('timezone', offset_text(offset))}"
            if keeps_summer_time
            else "the logger follows daylight saving: give `timezone=` an IANA name, like America/New_York"
        )
    if throughout:
        for mark in ("start", "middle", "end"):
            if abs(minutes - station.after_middle(mark) + station.after_middle(label)) <= MATCH:
                causes.append(f"each stamp marks {MARKS[mark]}: add {Remedy('label', mark)}")
        other = around(offset + 30 * round(minutes / 30) - 60) + 60
        if zone != "solar" and abs(minutes - 30 * round(minutes / 30)) <= MATCH:
            causes.append(
                f"the zone is another: add {Remedy('timezone', offset_text(other) if other else 'UTC')}"
            )
        if abs(around(minutes - 8 * station.longitude)) <= 2 * TOLERANCE:
            causes.append(
                f"the longitude has the wrong sign (east is positive): add `longitude={-station.longitude:g}`"
            )
    return causes or ["the logger's clock drifted or was reset, or the sensor is not level"]

"""Settling the zone and what a stamp marks, and checking both against the sun."""

import calendar
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.models.geometry import equation_of_time_spencer
from solarkit.options import Options
from solarkit.records import timeline
from solarkit.records.raw import Raw
from solarkit.records.station import Station, around
from solarkit.records.timeline import index_of
from solarkit.records.zones import find_zone, fixed, offset_text

TOLERANCE = 20  # minutes by which the light may miss the clock
_MATCH = 12  # minutes within which the light confirms one reading of the clock
_MIN_DAYS = 7  # fewer cannot settle a clock
_FINE = 600  # seconds; in rows this short, the label is hard to see in the light
_MARKS = {"end": "the end of its interval", "start": "the start of its interval"}
_MARKS |= {"middle": "the middle of its interval", "instant": "an instant"}


@dataclass(frozen=True)
class Clock:
    values: pd.DataFrame  # by the middle of each row, in the site's standard time
    instant: bool
    offset_minutes: tuple[float | None, ...]


def settle(raw: Raw, options: Options, given: Options, step: int) -> Clock:
    """`options` are the source's own with the `given` ones over them."""
    assert options.latitude is not None and options.longitude is not None
    wall = timeline.steadied(timeline.seconds_of(raw.values.index), step)
    station = Station(raw, wall, step, options.latitude, options.longitude)
    zone = "solar" if (options.timezone or "").strip().lower() == "solar" else options.timezone
    label, found = options.label, []
    if raw.offsets is not None:
        zone = _against_stamps(station, zone if given.timezone else None)
    elif zone is None:
        zone, label = _find_zone(station, label)
        label = options.label if step <= _FINE else label
        found = ["zone"] + ["label"] * (label != options.label)
    offsets = station.offsets(zone)
    late = station.lateness(offsets)
    if label is None:
        label, how = _find_label(station, late)
        found.append(how)
    late["minutes"] -= station.after_middle(label)

    raw.reading["Clock"] = _describe(station, zone, label, found)
    raw.reading["Clock against the sun"] = _judge(station, late, offsets, zone, label)
    by_month = late["minutes"].groupby(late.index.month).median().round()
    twelve = tuple(float(by_month[month]) + 0.0 if month in by_month else None for month in range(1, 13))
    return Clock(_placed(station, offsets, zone, label), label == "instant", twelve)


def _usual(late: pd.DataFrame) -> float:
    return float(np.median(np.repeat(late["minutes"], late["days"].astype(int))))


def _seasonal(late: pd.DataFrame) -> bool:
    """Whether some months lie an hour from the others, as daylight saving makes them."""
    minutes = late["minutes"]
    later = minutes > (minutes.max() + minutes.min()) / 2
    return bool(0.2 <= later.mean() <= 0.8 and 45 < minutes[later].median() - minutes[~later].median() < 75)


def _against_stamps(station: Station, zone: str | None) -> str | None:
    """Stamps that carry an offset keep it, unless the sun sides with the zone that was given."""
    if zone is None or np.nanmean(station.offsets(zone) != station.raw.offsets) < 0.01:
        return None
    own, other = (
        station.lateness(station.offsets(choice))["minutes"].abs().mean() for choice in (None, zone)
    )
    if other < own - TOLERANCE:
        return zone
    station.raw.warn(
        "timezone_ignored",
        f"The stamps carry their own offset from UTC, and the light gives no reason to doubt it, so "
        f"--timezone {zone} was not applied. To apply it, remove the offset from the stamps.",
    )
    return None


def _find_zone(station: Station, label: str | None) -> tuple[str, str]:
    nearest = 60 * round(station.longitude / 15)
    late = station.lateness(np.full(len(station.wall), float(nearest)))
    remedy = "Add --timezone with an IANA name, an offset such as +05:30, UTC or solar"
    remedy += "." if label else ", and --label start, middle, end or instant."
    if late["days"].sum() < _MIN_DAYS:
        raise InputError(
            f"The stamps have no zone, and there is too little light in the data to tell it. {remedy}"
        )
    if _seasonal(late):
        raise InputError(
            "The stamps have no zone, and they seem to follow daylight saving. "
            "Add --timezone with the IANA name of the site's zone, such as Europe/Berlin or America/Denver."
        )
    labels = [label] if label else ["end", "start", "middle"] if station.step > _FINE else ["middle"]
    usual = _usual(late)

    def miss(choice: tuple[int, str]) -> float:
        # Readings that put the sun in the same place are told apart only by which is more common.
        rarity = 3 * bool(choice[0] % 60) + abs(choice[0] - nearest) / 1000 * bool(choice[0])
        return abs(around(usual - choice[0] + nearest - station.after_middle(choice[1]))) + rarity

    minutes, label = min(((zone, mark) for zone in range(-720, 841, 30) for mark in labels), key=miss)
    rest = around(late["minutes"] - minutes + nearest - station.after_middle(label))
    sundial_time = (
        4 * station.longitude - nearest + equation_of_time_spencer(late.index.day_of_year.to_numpy() + 14)
    )
    for mark in labels if len(late) >= 6 else []:
        solar = late["minutes"] - sundial_time - station.after_middle(mark)
        if solar.std() < 0.7 * rest.std() and abs(solar.median()) < _MATCH / 2:
            return "solar", mark
    if minutes and abs(around(minutes - 4 * station.longitude)) > 170:
        raise InputError(
            f"The stamps have no zone. The light fits UTC{offset_text(minutes)}, which is odd at longitude "
            f"{station.longitude:g}. Check that --longitude is positive east. {remedy}"
        )
    if abs(rest.median()) > _MATCH or (rest.abs() > 1.5 * TOLERANCE).mean() > 0.15:
        raise InputError(f"The stamps have no zone, and the light fits no one zone throughout. {remedy}")
    return offset_text(minutes), label


def _find_label(station: Station, late: pd.DataFrame) -> tuple[str, str]:
    """The label, and whether it was found ("label") or "assumed"."""
    enough = late["days"].sum() >= _MIN_DAYS
    if station.step <= 120 or not station.raw.values.columns.isin(["ghi", "dhi", "dni"]).any():
        return "middle", "assumed"
    if station.step <= _FINE or (station.step <= 900 and not enough):
        for mark in ("end", "start", "middle") if len(late) >= 6 else ():
            if ((late["minutes"] - station.after_middle(mark)).abs() < station.step / 240).mean() >= 0.75:
                return mark, "label"
        station.raw.warn(
            "label_assumed",
            "Nothing says what a stamp marks, and the light does not settle it, so the rows were taken as "
            "centred. A few minutes can turn the best direction by several degrees. Add --label end if "
            "13:00 means the interval up to 13:00, or else --label start, middle or instant.",
        )
        return "middle", "assumed"
    if not enough:
        raise InputError(
            "Nothing says what a stamp marks, and there is too little light in the data to tell. Add "
            "--label end if 13:00 means the interval up to 13:00, or else --label start, middle or instant."
        )
    usual = _usual(late)
    if _seasonal(late):  # a wrong daylight saving spares the winter
        winter = late[late.index.month.isin((12, 1, 2) if station.latitude > 0 else (6, 7, 8))]
        usual = _usual(winter) if len(winter) else usual
    if abs(usual) > station.step / 120 + TOLERANCE:  # the zone is wrong too, most likely by whole hours
        mark = min(("end", "middle"), key=lambda m: abs((usual - station.after_middle(m) + 30) % 60 - 30))
        return mark, "assumed"
    return min(("end", "start", "middle"), key=lambda mark: abs(usual - station.after_middle(mark))), "label"


def _describe(station: Station, zone: str | None, label: str, found: list[str]) -> str:
    if zone is None:
        name = "The stamps carry their offset from UTC"
    elif zone == "solar":
        name = "Solar time"
    else:
        name = str(find_zone(zone))
    source = {
        "zone": " The zone was not given: it was found from the light.",
        "label": " That was not stated: it was found from the light.",
        "zone label": " Neither was stated: this pair was found from the light.",
        "zone assumed": " The zone was found from the light. The rest is assumed; --label states it.",
        "assumed": " That was not stated, and is assumed; --label states it.",
    }
    return f"{name}, and each stamp marks {_MARKS[label]}.{source.get(' '.join(found), '')}"


def _judge(station: Station, late: pd.DataFrame, offsets: Array, zone: str | None, label: str) -> str:
    """Warn if the light misses the clock. The answer is a line for the reading."""
    if late.empty:
        return "Not checked: the data does not show both ends of a day."
    miss = late["minutes"].abs()
    off = late[
        miss > np.maximum(TOLERANCE, 75 / np.sqrt(late["days"]))
    ]  # a few days' clouds may fall anywhere
    if off.empty or (len(off) < 0.15 * len(late) and miss.max() < 2 * TOLERANCE):
        return (
            f"No error found: the two are about {timeline.duration(60 * max(1, round(miss.median())))} apart."
        )
    minutes = _usual(off)
    throughout = abs(_usual(late) - minutes) < _MATCH and not _seasonal(late) and len(off) > 0.7 * len(late)
    names = [f"{calendar.month_abbr[m.month]}{f' {m.year}' * (len(late) > 12)}" for m in off.index]
    names = (
        [calendar.month_abbr[m] for m in sorted(set(off.index.month))]
        if len(names) > 12 or len(late) <= 12
        else names
    )
    when = "" if throughout else f" in {', '.join(names)}"
    direction = "later" if minutes > 0 else "earlier"
    found = f"The light runs {abs(minutes):.0f} minutes {direction} than the clock says{when}"
    causes = _causes(station, late, minutes, np.nanmin(offsets), zone, label, throughout)
    station.raw.warn(
        "clock",
        f"{found}. Until that is put right, the best direction and every tilted total are wrong. "
        f"{'Causes that fit' if len(causes) > 1 else 'The cause that fits'}: {'; or '.join(causes)}.",
    )
    return f"{found}."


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
    if _seasonal(late) or (abs(abs(minutes) - 60) < _MATCH and len(late) < 9):
        causes.append(
            f"the logger ignores daylight saving (--timezone {offset_text(offset)})"
            if keeps_summer_time
            else "the logger follows daylight saving (give --timezone an IANA name, such as America/New_York)"
        )
    if throughout:
        for mark in ("start", "middle", "end"):
            if abs(minutes - station.after_middle(mark) + station.after_middle(label)) <= _MATCH:
                causes.append(f"each stamp marks {_MARKS[mark]} (--label {mark})")
        other = around(offset + 30 * round(minutes / 30) - 60) + 60
        if zone != "solar" and abs(minutes - 30 * round(minutes / 30)) <= _MATCH:
            causes.append(f"the zone is another (--timezone {offset_text(other) if other else 'UTC'})")
        if abs(around(minutes - 8 * station.longitude)) <= 2 * TOLERANCE:
            causes.append(
                f"the longitude has the wrong sign (east is positive: --longitude {-station.longitude:g})"
            )
    return causes or ["the logger's clock drifted or was reset, or the sensor is not level"]


def _placed(station: Station, offsets: Array, zone: str | None, label: str) -> pd.DataFrame:
    raw, real = station.raw, ~np.isnan(offsets)
    raw.count("Rows in the hour that daylight saving skips, left out", (~real).sum())
    if not real.any():
        raise InputError(
            f"None of these times exists in {zone}. Give --timezone a fixed offset, such as -05:00."
        )
    stated = round(4 * station.longitude if zone == "solar" else np.nanmin(offsets))
    # UTC far from Greenwich would split the site's days in two.
    near = abs(around(stated - 4 * station.longitude)) <= (180 if stated else 30)
    home = stated if near else 60 * round(station.longitude / 15)
    shift = np.round(60 * (np.where(real, offsets, stated) - stated + station.after_middle(label)))
    seconds = station.wall - shift.astype("int64")
    if raw.spacing == "timed" and (raw.typical or timeline.is_typical(index_of(seconds))):
        raw.typical, seconds = True, timeline.in_typical_year(seconds)
        raw.count("Rows of 29 February, which a typical year lacks", (seconds < 0).sum())
        real &= seconds >= 0
        seconds = timeline.wrapped(seconds + 60 * (home - stated))
    else:
        seconds += 60 * (home - stated)
    if raw.spacing == "month-hour":
        seconds = timeline.on_mean_days(seconds)
    values = raw.values.set_axis(index_of(seconds))
    return timeline.in_order(values if real.all() else values[real], raw).tz_localize(fixed(home))

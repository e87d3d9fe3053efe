"""Settling the zone and what a stamp marks, and placing each row at its middle."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.models.solarposition import equation_of_time_spencer
from solarkit.options import Options
from solarkit.records.claims import Claim, Fact, Log, Source
from solarkit.records.clock import timeline
from solarkit.records.clock.clock_check import FEW_MONTHS, MARKS, MATCH, TOLERANCE, judge, weigh_miss
from solarkit.records.clock.solar_noon import Station, around, seasonal, usual
from solarkit.records.clock.timeline import index_of
from solarkit.records.clock.zones import (
    could_be_kept,
    find_zone,
    fixed,
    offset_text,
    same_zone,
    with_summer_time,
)
from solarkit.records.quantities.columns import LIGHTS, ask_for_plane
from solarkit.records.quantities.evidence import Evidence
from solarkit.records.record import Site, lone_plane

_OTHER_LABELS = '`label="start"`, `label="middle"` or `label="instant"`'
_ADD_LABEL = f'Add `label="end"` if 13:00 means the interval up to 13:00, or else {_OTHER_LABELS}.'
_MIN_DAYS = 7  # fewer cannot settle a clock
_MIN_MONTHS = 6  # fewer cannot show solar time, or the label of short rows
# Seconds. In rows this short the label does not matter; is hard to see in the light; is hard to see in days.
_FINEST, _FINE, _QUARTER = 120, 600, 900
_HALF_HOUR_ZONE = 3  # minutes of misfit that the rarity of such a zone counts for
_STEADIER = 0.7  # solar time must shrink the months' scatter to this share
_AGREEING_MONTHS = 0.75
_LONGEST_LAG = 60  # minutes from a stamp to a satellite's look
_HOME_ZONE, _HOME_UTC = 180, 30  # minutes from mean solar time, within which a record keeps its zone
_OWN = "the offset in each stamp"
_LEAP_DAY = "Rows of 29 February, which a typical year lacks"


@dataclass(frozen=True)
class Clock:
    values: pd.DataFrame  # by the middle of each row in the site's standard time, or by date
    typical: bool
    instant: bool = False
    offset_minutes: tuple[float | None, ...] = (None,) * 12


def settle_clock(values: pd.DataFrame, evidence: Evidence, site: Site, step: int, options: Options) -> Clock:
    if not evidence.timed:
        return _dated(values, evidence)
    assert site.longitude is not None
    log, publisher = evidence.log, evidence.publisher
    light = next((values[name].to_numpy() for name in ("ghi", "dhi") if name in values), None)
    wall = timeline.steadied(timeline.seconds_of(values.index), step)
    means = evidence.spacing == "month-hour"
    station = Station(wall, evidence.offsets, light, step, site.latitude, site.longitude, means)
    if plane := lone_plane(values, planes := options.planes or {}, site.latitude):
        station = replace(station, light=values[plane].to_numpy(), facing=planes[plane])
    if isinstance(publisher.lag, float):
        # Once the format's own label has moved a stamp to the middle of its row, it must lie at this lag.
        lag_seconds = 3600 * publisher.lag + 60 * station.after_middle(str(publisher.facts["label"]))
        station = replace(station, wall=wall + round(lag_seconds))

    labels = list(evidence.claims["label"])
    if options.label:
        labels.append(Claim(options.label, Source.OPTION))
    stated = max(labels, key=lambda claim: claim.source).value if labels else None
    lit = bool(plane or set(values) & set(LIGHTS))
    zone_fact, with_zone = _zone(station, evidence, options, stated, lit)
    zone = None if zone_fact.value == _OWN else zone_fact.value
    offsets = station.offsets(zone)
    late = station.lateness(offsets)
    label_fact = log.settle(
        "what a stamp marks", labels or [with_zone or _find_label(station, late, log)], "`label=`"
    )
    label = label_fact.value
    late["minutes"] -= station.after_middle(label)

    if zone is None:
        name = _OWN.capitalize()
    elif zone == "solar":
        name = "Solar time"
    else:
        name = str(find_zone(zone))
    log.lines["Clock"] = f"{name} ({zone_fact.how}), and each stamp marks {MARKS[label]} ({label_fact.how})."
    if isinstance(publisher.lag, str) and late["days"].sum() >= _MIN_DAYS and abs(usual(late)) < _LONGEST_LAG:
        lag = round(usual(late))
        station, late["minutes"] = replace(station, wall=station.wall - 60 * lag), late["minutes"] - lag
        log.lines["Clock"] += (
            f" The file does not say when the satellite looked; the light moves it by {-lag:+d} minutes."
        )
    modelled = bool(publisher.modelled_by)
    log.lines["Clock against the sun"] = judge(station, late, offsets, zone, label, log, modelled)
    weigh_miss(late, len(values.columns.intersection(LIGHTS)) > 1, log)
    by_month = late["minutes"].groupby(late.index.month).median().round()
    by_month += 0.0  # turns -0.0 into 0.0
    twelve = tuple(float(by_month[month]) if month in by_month else None for month in range(1, 13))
    placed, typical = _placed(values, station, offsets, zone, label, evidence)
    instant = label == "instant" or (publisher.lag is not None and label == publisher.facts["label"])
    return Clock(placed, typical, instant, twelve)


def _zone(
    station: Station, evidence: Evidence, options: Options, label: str | None, lit: bool
) -> tuple[Fact[str], Claim[str] | None]:
    """The zone; and the label too, if the light had to tell both."""
    given = "solar" if (options.timezone or "").strip().lower() == "solar" else options.timezone
    claims = [Claim(given, Source.OPTION)] if given else []
    found = None
    if station.own_offsets is not None:
        if given and not _sun_prefers(station, given, evidence.log):
            claims = []
        claims.append(Claim(_OWN, Source.FILE))
    else:
        nearest = offset_text(60 * round(station.longitude / 15))
        stated = evidence.claims["timezone"]
        claims += [replace(claim, value=nearest) if claim.value == "meridian" else claim for claim in stated]
    if not claims and not lit and not evidence.tilted:
        claims = [Claim(nearest, Source.DEFAULT)]  # weather alone is summed to days, which any near zone does
    if not claims:
        if evidence.tilted and station.light is None:  # its light may then tell the zone
            raise InputError(ask_for_plane(evidence.tilted), "no_horizontal")
        zone, mark = _find_zone(station, label)
        claims = [Claim(zone, Source.SUN)]
        found = Claim(mark, Source.SUN) if station.step > _FINE else None

    def agree(one: str, other: str) -> bool:
        return one == other or (not {one, other} & {"solar", _OWN} and same_zone(one, other))

    return evidence.log.settle("the time zone", claims, "`timezone=`", agree), found


def _sun_prefers(station: Station, zone: str, log: Log) -> bool:
    """Stamps that carry an offset keep it, unless the sun sides with the zone that was given."""
    if np.nanmean(station.offsets(zone) != station.own_offsets) < 0.01:
        return False
    own, other = (
        station.lateness(station.offsets(choice))["minutes"].abs().mean() for choice in (None, zone)
    )
    if other < own - TOLERANCE:
        return True
    log.warn(
        "timezone_ignored",
        f"The stamps carry their own offset from UTC, and the light gives no reason to doubt it, so "
        f"{Remedy('timezone', zone)} was not applied. To apply it, remove the offset from the stamps.",
    )
    return False


def _find_zone(station: Station, label: str | None) -> tuple[str, str]:
    nearest = 60 * round(station.longitude / 15)
    late = station.lateness(np.full(len(station.wall), float(nearest)))
    remedy = "Add `timezone=` with an IANA name, an offset such as +05:30, UTC or solar"
    remedy += "." if label else ", and `label=` with end, start, middle or instant."
    if late["days"].sum() < _MIN_DAYS:
        raise InputError(
            f"The stamps have no zone, and there is too little light in the data to tell it. {remedy}",
            "no_timezone",
        )
    if seasonal(late):
        zones = (
            str(Remedy("timezone", zone)) for zone in with_summer_time(station.latitude, station.longitude)
        )
        raise InputError(
            "The stamps have no zone, and they seem to follow daylight saving. "
            + (f"Add {offers}. " if (offers := " or ".join(zones)) else "")
            + "`timezone=` takes the IANA name of any zone.",
            "no_timezone",
        )
    if label:
        labels = [label]
    elif station.step > _FINE:
        labels = ["end", "start", "middle"]
    else:
        labels = ["middle"]
    lateness = usual(late)

    def miss(choice: tuple[int, str]) -> float:
        # Readings that put the sun in the same place are told apart only by which is more common.
        zone, mark = choice
        rarity = abs(zone - nearest) / 1000 if zone else 0
        if zone % 60:
            rarity += _HALF_HOUR_ZONE
        apart: float = around(lateness - zone + nearest - station.after_middle(mark))
        return abs(apart) + rarity

    minutes, label = min(((zone, mark) for zone in range(-720, 841, 30) for mark in labels), key=miss)
    rest = around(late["minutes"] - minutes + nearest - station.after_middle(label))
    mid_month = late.index.day_of_year.to_numpy() + 14
    sundial_time = 4 * station.longitude - nearest + equation_of_time_spencer(mid_month)
    if len(late) >= _MIN_MONTHS:
        for mark in labels:
            solar = late["minutes"] - sundial_time - station.after_middle(mark)
            if solar.std() < _STEADIER * rest.std() and abs(solar.median()) < MATCH / 2:
                return "solar", mark
    if minutes and not could_be_kept(minutes, station.longitude):
        raise InputError(
            f"The stamps have no zone. The light fits UTC{offset_text(minutes)}, which is odd at longitude "
            f"{station.longitude:g}. Check that `longitude=` is positive east. {remedy}",
            "no_timezone",
        )
    if abs(rest.median()) > MATCH or (rest.abs() > 1.5 * TOLERANCE).mean() > FEW_MONTHS:
        raise InputError(
            f"The stamps have no zone, and the light fits no one zone throughout. {remedy}", "no_timezone"
        )
    return offset_text(minutes), label


def _find_label(station: Station, late: pd.DataFrame, log: Log) -> Claim[str]:
    enough = late["days"].sum() >= _MIN_DAYS
    if station.step <= _FINEST or station.light is None:
        return Claim("middle", Source.DEFAULT)
    if station.step <= _FINE or (station.step <= _QUARTER and not enough):
        for mark in ("end", "start", "middle"):
            near = (late["minutes"] - station.after_middle(mark)).abs() < station.step / 60 / 4
            if len(late) >= _MIN_MONTHS and near.mean() >= _AGREEING_MONTHS:
                return Claim(mark, Source.SUN)
        log.warn(
            "label_assumed",
            "Nothing says what a stamp marks, and the light does not settle it, so the rows were taken as "
            f"centred. A few minutes can turn the best direction by several degrees. {_ADD_LABEL}",
        )
        return Claim("middle", Source.DEFAULT)
    if not enough:
        raise InputError(
            f"Nothing says what a stamp marks, and there is too little light to tell. {_ADD_LABEL}",
            "no_label",
        )
    lateness = usual(late)
    if seasonal(late):  # a wrong daylight saving spares the winter
        winter = late[late.index.month.isin((12, 1, 2) if station.latitude > 0 else (6, 7, 8))]
        lateness = usual(winter) if len(winter) else lateness
    if abs(lateness) > station.after_middle("end") + TOLERANCE:
        # The zone is wrong too, likely by whole hours.
        mark = min(("end", "middle"), key=lambda m: abs((lateness - station.after_middle(m) + 30) % 60 - 30))
        return Claim(mark, Source.DEFAULT)
    mark = min(("end", "start", "middle"), key=lambda mark: abs(lateness - station.after_middle(mark)))
    return Claim(mark, Source.SUN)


def _dated(values: pd.DataFrame, evidence: Evidence) -> Clock:
    typical = evidence.typical
    if evidence.spacing == "daily" and timeline.is_typical(values.index):
        typical, seconds = True, timeline.in_typical_year(timeline.seconds_of(values.index))
        evidence.log.count(_LEAP_DAY, (seconds < 0).sum())
        values = values.set_axis(index_of(seconds))[seconds >= 0]
    return Clock(timeline.in_order(values, evidence.log), typical)


def _placed(
    values: pd.DataFrame, station: Station, offsets: Array, zone: str | None, label: str, evidence: Evidence
) -> tuple[pd.DataFrame, bool]:
    """The rows in order by their middles, and whether they make a typical year."""
    log, typical, real = evidence.log, evidence.typical, ~np.isnan(offsets)
    log.count("Rows in the hour that daylight saving skips, left out", (~real).sum())
    if not real.any():
        raise InputError(
            f"None of these times exists in {zone}. Give `timezone=` a fixed offset, such as -05:00.",
            "wrong_timezone",
        )
    stated = round(4 * station.longitude if zone == "solar" else np.nanmin(offsets))
    # UTC far from Greenwich would split the site's days in two.
    near = abs(around(stated - 4 * station.longitude)) <= (_HOME_ZONE if stated else _HOME_UTC)
    home = stated if near else 60 * round(station.longitude / 15)
    others = 0 if (offsets == stated).all() else np.where(real, offsets - stated, 0)  # one zone is the rule
    seconds = station.wall - np.round(60 * (others + station.after_middle(label))).astype("int64")
    if not station.means and (typical or timeline.is_typical(index_of(seconds))):
        typical, seconds = True, timeline.in_typical_year(seconds)
        log.count(_LEAP_DAY, (seconds < 0).sum())
        real &= seconds >= 0
        seconds = timeline.wrapped(seconds + 60 * (home - stated))
    else:
        seconds += 60 * (home - stated)
    if station.means:
        seconds = timeline.on_mean_days(seconds)
    values = values.set_axis(index_of(seconds))
    return timeline.in_order(values if real.all() else values[real], log).tz_localize(fixed(home)), typical

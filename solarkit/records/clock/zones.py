"""Time zones as people write them."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from solarkit.errors import InputError

_NAMED = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3}
_NAMED |= {"est": -5, "cst": -6, "mst": -7, "pst": -8, "akst": -9, "hst": -10, "jst": 9, "aest": 10}
_NAMED |= {"edt": -4, "cdt": -5, "mdt": -6, "pdt": -7}
# Minutes from mean solar time: eastern India and China lie behind their sun, and western China far ahead.
_MOST_BEHIND, _USUALLY_AHEAD, _MOST_AHEAD = 90, 20, 190
_SUMMER_TIME = {  # by whether they are northern
    True: "Europe/London Europe/Berlin Europe/Athens America/Halifax America/New_York America/Chicago "
    "America/Denver America/Los_Angeles America/Anchorage",
    False: "America/Santiago America/Sao_Paulo Australia/Adelaide Australia/Sydney Pacific/Auckland",
}
ZONE_WORDS = "|".join(name for name in _NAMED if name != "z")


def offset_minutes(text: str) -> int | None:
    """Minutes east of Greenwich for +05:30, -0700, UTC+1, 5.5 or MST."""
    text = text.lower().replace("−", "-").replace(" ", "")
    if text in _NAMED:
        return 60 * _NAMED[text]
    match = re.fullmatch(r"(?:utc|gmt|ut)?([-+]?)(\d{1,2}?)(?::?(\d\d)|[.,](\d+))?h?", text)
    if not match:
        return None
    minutes = 60 * float(f"{match[2]}.{match[4] or 0}") + int(match[3] or 0)
    minutes *= -1 if match[1] == "-" else 1
    return int(minutes) if minutes % 15 == 0 and -720 <= minutes <= 840 and int(match[3] or 0) < 60 else None


def offset_text(minutes: float) -> str:
    """The form that `timezone=` takes."""
    hours, rest = divmod(abs(round(minutes)), 60)
    return f"{'-' if minutes < 0 else '+'}{hours:02}:{rest:02}"


def same_zone(one: str, other: str) -> bool:
    """Whether two zones have an offset in common, in winter or in summer."""
    days = [datetime(2020, month, 15) for month in (1, 7)]
    ours, theirs = ({find_zone(zone).utcoffset(day) for day in days} for zone in (one, other))
    return bool(ours & theirs)


def could_be_kept(minutes: int, longitude: float) -> bool:
    """Whether people at this longitude might keep a clock so many minutes east of Greenwich."""
    ahead = (minutes - 4 * longitude + 720) % 1440 - 720
    return -_MOST_BEHIND <= ahead <= _MOST_AHEAD


def with_summer_time(latitude: float, longitude: float) -> list[str]:
    """The best-known zones with daylight saving that might be kept at this place, the likeliest first."""
    winter = datetime(2020, 1 if latitude > 0 else 7, 15)
    hours = {name: ZoneInfo(name).utcoffset(winter) for name in _SUMMER_TIME[latitude > 0].split()}
    minutes = {name: (offset or timedelta()) // timedelta(minutes=1) for name, offset in hours.items()}
    kept = (name for name in minutes if could_be_kept(minutes[name], longitude))
    return sorted(kept, key=lambda name: abs(minutes[name] - 4 * longitude - _USUALLY_AHEAD))[:2]


def fixed(minutes: float) -> timezone:
    return timezone(timedelta(minutes=round(minutes)))


@cache
def find_zone(text: str) -> tzinfo:
    text = text.strip()
    minutes = offset_minutes(text)
    if minutes is not None and text.upper() not in ("CET", "EET"):  # IANA's, with daylight saving
        return fixed(minutes)
    for name in available_timezones():
        if name.lower() == text.lower().replace(" ", "_"):
            return ZoneInfo(name)
    raise InputError(
        f"`timezone=` must be an IANA name such as Asia/Colombo, an offset such as +05:30, UTC or solar; "
        f"got {text!r}.",
        "bad_option",
    )

"""Time zones as people write them."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from solarkit.errors import InputError

_NAMED = {"z": 0, "ut": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3}
_NAMED |= {"est": -5, "cst": -6, "mst": -7, "pst": -8, "akst": -9, "hst": -10, "jst": 9, "aest": 10}
_NAMED |= {"edt": -4, "cdt": -5, "mdt": -6, "pdt": -7}
ZONE_WORDS = "|".join(name for name in _NAMED if name != "z")


def offset_minutes(text: str) -> int | None:
    """Minutes east of Greenwich for +05:30, -0700, UTC+1, 5.5 or MST."""
    text = text.lower().replace("−", "-").replace(" ", "")
    if text in _NAMED:
        return 60 * _NAMED[text]
    match = re.fullmatch(r"(?:utc|gmt)?([-+]?)(\d{1,2}?)(?::?(\d\d)|[.,](\d+))?h?", text)
    if not match:
        return None
    minutes = 60 * float(f"{match[2]}.{match[4] or 0}") + int(match[3] or 0)
    minutes *= -1 if match[1] == "-" else 1
    return int(minutes) if minutes % 15 == 0 and -720 <= minutes <= 840 and int(match[3] or 0) < 60 else None


def offset_text(minutes: float) -> str:
    """The form that `--timezone` takes."""
    hours, rest = divmod(abs(round(minutes)), 60)
    return f"{'-' if minutes < 0 else '+'}{hours:02}:{rest:02}"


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
        f"--timezone must be an IANA name such as Asia/Colombo, an offset such as +05:30, UTC or solar; "
        f"got {text!r}."
    )

"""Dates and times of day from text. Each distinct text is read once, however often it occurs."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solarkit.errors import InputError
from solarkit.models.arrays import Array
from solarkit.records.claims import Claim, Source
from solarkit.records.clock.timeline import Times
from solarkit.records.clock.zones import offset_minutes
from solarkit.records.record import TYPICAL_YEAR
from solarkit.records.text import plain

# English, German, French, Spanish, Portuguese, Italian, Dutch, Indonesian and the Scandinavian languages.
_MONTH_NAMES = (
    "january januar janner janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz maerz mrz mars marzo marco maart mrt maret marts",
    "april avril abril aprile",
    "may mai maj mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus agustus augusti",
    "september septembre septiembre setiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre desember",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_FILLER = re.compile(r"st|nd|rd|th|of|de|t|m|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?")
_CLOCK = re.compile(r"(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])(?:\.? ?m\.?|\b))?\s*(.*)")
_BARE_CLOCK = re.compile(r"(\d{1,6}(?:[.,]\d+)?(?:e-\d+)?)\s*(?:([ap])(?:\.? ?m\.?|\b)|h\b)?\s*(.*)")
_ORDERS = {"day-first": "dmy", "month-first": "mdy", "year-first": "ymd"}
YEARS = range(1800, 2200)
_NEAR_TIE, _YEAR_FIRST_TIE = 0.03, 0.1  # differences in regularity that do not decide between two orders
_MOSTLY, _JUDGED = 0.5, 500  # dates that stand for a long column
Date = tuple[int | None, int, int | None]  # a year or a day that the text leaves out is None


@dataclass(frozen=True)
class Dates:
    days: Times  # datetime64[D], NaT where the text is no date
    has_year: bool = True
    has_day: bool = True
    order: Claim[str] | None = None  # set if the texts could have been in another


@dataclass(frozen=True)
class Clocks:
    seconds: Array  # since midnight, up to a whole day; NaN where the text is no time
    offsets: Array  # minutes east of Greenwich, or NaN
    ranges: bool  # the texts were like 6-7, and these are their starts


def month_named(text: object) -> int | None:
    return _MONTHS.get(plain(text).rstrip("."))


def full_year(year: Array) -> Array:
    """Two digits are the latest such year that has begun, since no record comes from the future."""
    this_year = dt.date.today().year
    return np.where(year < 100, year + (this_year - year) // 100 * 100, year)


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time of day, either of which may be empty."""
    colon = text.find(":")
    if colon == 8 and text[:8].isdigit():
        return text[:8], text[9:]
    if colon < 0 and (match := re.fullmatch(r"(.*日) ?(\d\d?)[時时](?:(\d\d)分)?", text)):
        return match[1], f"{match[2]}:{match[3] or '00'}"
    if colon > 0:
        cut = colon - 2 if colon > 1 and text[colon - 2].isdigit() else colon - 1
        return text[:cut], text[cut:]
    match = re.fullmatch(r"(\d{8}(?=\d\d|[ T_])|\d+[-/.]\d+[-/.]\d+(?=[ T_]))[ T_]*(\d.*)", text)
    return (match[1], match[2]) if match else (text, "")


def is_date(text: str) -> bool:
    """Whether a text can be a month or a day, in some order."""
    tokens = _tokens(split_stamp(text.strip())[0])
    return any(_arrange(form, order) for form in (tokens, _unpacked(tokens)) for order in _ORDERS.values())


def _unpacked(tokens: list[str]) -> list[str]:
    """Six or eight digits as three numbers, the year being the last four or any pair."""
    match = re.fullmatch(r"(\d\d)(\d\d)(\d\d|\d{4})", " ".join(tokens))
    return list(match.groups()) if match else tokens


def _is_packed(tokens: list[list[str]]) -> bool:
    """Whether these are dates such as 210301 or 01032021, and not YYYYMM or YYYYMMDD."""
    packed = [each for each in tokens if _unpacked(each) != each]
    # Eight digits with the year in front may be a projection, but six that land in the future are misread.
    dates = [
        _arrange(each, "ymd")
        for each in packed
        if len(each[0]) == 8 or int(each[0][:4]) <= dt.date.today().year
    ]
    return len(packed) > _MOSTLY * len(tokens) and sum(map(bool, dates)) < _MOSTLY * len(packed)


def read_dates(texts: Sequence[str], order: str | None, *, timed: bool) -> Dates:
    """Distinct dates. Without an `order`, take the one in which they exist and follow each other."""
    tokens = [_tokens(text) for text in texts]
    if _is_packed(tokens[:: 1 + len(tokens) // _JUDGED]):
        tokens = list(map(_unpacked, tokens))
    open_to_doubt = any(len(t) > 1 and all(word.isdigit() for word in t) and len(t[0]) < 3 for t in tokens)
    if order:
        orders = [order]
    elif open_to_doubt:
        orders = list(_ORDERS)
    else:
        orders = ["day-first"]
    readings = {name: _dates([_arrange(t, _ORDERS[name]) for t in tokens]) for name in orders}
    if open_to_doubt:
        sign = "the order in which the dates exist and follow each other"
        readings = {name: replace(d, order=Claim(name, Source.SUN, sign)) for name, d in readings.items()}
    most = max((~np.isnat(dates.days)).sum() for dates in readings.values())
    scores = {
        name: _regularity(d.days, timed) for name, d in readings.items() if (~np.isnat(d.days)).sum() == most
    }
    best = [name for name, score in scores.items() if score > max(scores.values()) - _NEAR_TIE]
    if scores.get("year-first", -1) > max(scores.values()) - _YEAR_FIRST_TIE and best[0] != "year-first":
        # A year's days, read from the wrong end, are the months of 31 years. The rows' order tells which.
        rival, days = readings[best[0]].days, readings["year-first"].days
        if _share(np.unique(days), 1, 1) > _MOSTLY >= _share(rival, 1, 31):
            if _share(days, 1, 1) > _MOSTLY:
                return readings["year-first"]
            raise InputError(
                f"The date {texts[0].strip()} may begin or end with its year. "
                f'Add `date_order="year-first"` or `date_order="{best[0]}"`.',
                "date_order",
            )
    if best[:2] == ["day-first", "month-first"]:
        one, other = (readings[name].days for name in best[:2])
        differ = np.flatnonzero((one != other) & ~np.isnat(one) & ~np.isnat(other))
        if differ.size and re.match(r"\d+\.\d+\.", texts[differ[0]]):  # nobody writes month.day.year
            return replace(readings["day-first"], order=Claim("day-first", Source.FORMAT, "as dots imply"))
        if differ.size:
            raise InputError(
                f"The date {texts[differ[0]].strip()} can be {one[differ[0]].item():%d %B} or "
                f"{other[differ[0]].item():%d %B}. "
                'Add `date_order="day-first"` or `date_order="month-first"`.',
                "date_order",
            )
    return readings[best[0]]


def _tokens(text: str) -> list[str]:
    words = re.findall(r"[0-9]+|[a-z]+", text.lower() if text.isascii() else plain(text))
    return [word[:20] for word in words if word.isdigit() or not _FILLER.fullmatch(word)]


def _arrange(tokens: list[str], order: str) -> Date | None:
    numbers = [token for token in tokens if token.isdigit()]
    names = [_MONTHS.get(token) for token in tokens if not token.isdigit()]
    lengths = [len(number) for number in numbers]
    if names:
        if len(names) > 1 or names[0] is None or len(numbers) > 2:
            return None
        if len(numbers) == 2:
            roles = "yd" if lengths[0] == 4 or (order == "ymd" and lengths[1] != 4) else "dy"
        elif lengths == [4] or (lengths == [2] and tokens[-1].isdigit()):
            roles = "y"  # Jan-15 is a month of 2015, and 15-Jan a day
        else:
            roles = "d" if numbers else ""
        parts = dict(zip(roles, numbers, strict=True)) | {"m": str(names[0])}
    elif lengths == [8]:
        parts = {"y": numbers[0][:4], "m": numbers[0][4:6], "d": numbers[0][6:]}
    elif lengths == [6]:
        parts = {"y": numbers[0][:4], "m": numbers[0][4:]}
    elif lengths in ([7], [4, 3]):
        return _day_of_year(*divmod(int("".join(numbers)), 1000))
    elif len(numbers) == 3:
        parts = dict(zip("ymd" if lengths[0] == 4 else order, numbers, strict=True))
    elif len(numbers) == 2:
        if lengths[0] == 4:
            roles = "ym"
        elif lengths[1] == 4:
            roles = "my"
        else:
            roles = order.replace("y", "")
        parts = dict(zip(roles, numbers, strict=True))
    else:
        return None
    year = int(parts["y"]) if "y" in parts else None
    if year is not None and len(parts["y"]) == 2:
        year = int(full_year(np.array(year)))
    found = (year, int(parts["m"]), int(parts["d"]) if "d" in parts else None)
    return found if _exists(found) else None


def _day_of_year(year: int, day: int) -> Date | None:
    if year not in YEARS:
        return None
    date = dt.date(year, 1, 1) + dt.timedelta(day - 1)
    return (year, date.month, date.day) if date.year == year else None


def _exists(date: Date) -> bool:
    year, month, day = date
    try:
        return dt.date(2000 if year is None else year, month, 1 if day is None else day).year in YEARS
    except (ValueError, OverflowError):
        return False


def _dates(found: list[Date | None]) -> Dates:
    """Texts that lack a part which most others have, as after a cut line, are no dates."""
    valid = [date for date in found if date]
    has_year, has_day = (2 * sum(date[i] is not None for date in valid) > len(valid) for i in (0, 2))
    parts = np.full((len(found), 3), np.nan)
    for i, date in enumerate(found):
        if date is None:
            continue
        year, month, day = date
        if (year is not None) == has_year and (day is not None) == has_day:
            parts[i] = year or TYPICAL_YEAR, month, day or 1
    return Dates(from_parts(*parts.T), has_year, has_day)


def from_parts(year: Array, month: Array, day: Array, *, day_of_year: bool = False) -> Times:
    """datetime64[D], and NaT for a day that does not exist."""
    sound = (
        (year >= YEARS.start) & (year < YEARS.stop) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 366)
    )
    sound &= (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype("int64").astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(sound, day - 1, 0).astype("int64")
    unit = "datetime64[Y]" if day_of_year else "datetime64[M]"
    return np.where(sound & (days.astype(unit) == months.astype(unit)), days, np.datetime64("NaT", "D"))


def _regularity(days: Times, timed: bool) -> float:
    """The share of dates that follow another by a day, or else by a month."""
    days = np.unique(days[~np.isnat(days)])
    if len(days) < 2:
        return 1.0
    return max(_share(days, 1, 1), 0 if timed and len(days) < 12 else _share(days, 28, 31))


def _share(days: Times, least: int, most: int) -> float:
    """The share of dates that lie so many days from the one before."""
    gaps = np.abs(np.diff(days[~np.isnat(days)]).astype(int))
    return float(np.mean((gaps >= least) & (gaps <= most))) if gaps.size else 0.0


def read_clocks(texts: Sequence[str]) -> Clocks:
    """Distinct times of day: 13:30, 1:30 PM, 1330, 13.5, 24 or 6-7, each perhaps with a zone."""
    seconds, bare = np.full((2, len(texts)), np.nan)
    halves, rests = [""] * len(texts), [""] * len(texts)
    for i, text in enumerate(map(plain, texts)):
        if (match := _CLOCK.fullmatch(text)) and int(match[2]) < 60:
            seconds[i] = (
                3600 * int(match[1]) + 60 * int(match[2]) + float((match[3] or "0").replace(",", "."))
            )
            halves[i], rests[i] = match[4], match[5]
        elif ":" not in text[:3] and (match := _BARE_CLOCK.fullmatch(text)):
            bare[i], halves[i], rests[i] = float(match[1].replace(",", ".")), match[2], match[3]
    if (given := ~np.isnan(bare)).any():
        seconds[given] = _bare_seconds(bare[given])
    half = np.array([half or "" for half in halves], dtype=str)
    seconds = np.where(half == "", seconds, seconds % 43200 + np.where(half == "p", 43200, 0))
    ranges = len({rest for rest in rests if re.match(r"(-|–|to)\s*\d", rest)}) > 2
    zones = {
        rest: None if ranges or not re.match(r"[-+−a-z]", rest) else offset_minutes(rest)
        for rest in set(rests)
    }
    offsets = np.array([zones[rest] for rest in rests], dtype=float)
    return Clocks(np.where(seconds <= 86400, seconds.round(), np.nan), offsets, ranges)


def _bare_seconds(numbers: Array) -> Array:
    hundredths = np.round(numbers % 1 * 100, 6)
    if numbers.max() <= 1 and hundredths.any():
        return np.round(numbers * 1440) * 60  # a spreadsheet's share of a day
    if np.mean(numbers > 24) > 0.5 or numbers.max() >= 100:
        hhmmss = numbers if np.median(numbers) > 2400 else numbers * 100
        minutes = hhmmss // 100 % 100
        return np.where(minutes < 60, hhmmss // 10000 * 3600 + minutes * 60 + hhmmss % 100, np.nan)
    if 30 in hundredths and hundredths.max() < 60:
        return numbers // 1 * 3600 + hundredths * 60  # 6.30 for half past six
    return np.round(numbers * 60) * 60

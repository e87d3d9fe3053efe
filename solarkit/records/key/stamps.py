"""What a column's name and cells say of time, and the stamp of each row."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.models.arrays import Array, Indices
from solarkit.models.solarposition import MEAN_DAYS, MONTH_STARTS
from solarkit.records.claims import Claim, Source
from solarkit.records.clock.timeline import DAY, HOUR, Seconds, Spacing, Times, seconds_of
from solarkit.records.clock.zones import ZONE_WORDS, offset_minutes, offset_text
from solarkit.records.key import dates
from solarkit.records.record import TYPICAL_YEAR
from solarkit.records.table.cells import to_numbers
from solarkit.records.text import plain

_QUALIFIERS = re.compile(
    rf"\(.*?\)|\[.*?\]|\b({ZONE_WORDS}|lst|local|standard|solar|start|begin|end|of|the|del?|do|obs|observation|measurement)(ning|ing)?\b|[\W\d_]"
)
_ROLES = {
    "year": "year|yr|yyyy|yy|ano|anno|annee|an|jahr|jaar|rok|vuosi|ar|y[iı]l|tahun|год|年|년",
    "month": "months?|mo|mon|mm|mes|mois|monat|maand|mese|miesiac|mesic|kk|kuukausi|manad|bulan|месяц|月|월",
    "day": "day|dy|dd|dia|jour|tag|dag|giorno|day month|dom|dzien|pv|paiva|день|日|일",
    "doy": "doy|day year|dayofyear|julian|julian day|jday|yday|day number|jul|jd|dia juliano|jour julien",
    "hour": "hour|hr|hh|hora|heure|stunde|uur|ora|hour day|hhmm|hour minute|time|time day|zeit|uhrzeit|tijd|"
    "h|hrmn|tid|aika|klo|godzina|saat|jam|час|время|時|时|時刻|시",
    "minute": "minutes?|min|mi|mn|minuto|分",
    "stamp": r".*(date|datum|fecha|stamp|period|yyyymm|aaaamm|epoch|unix|дата|年月|日期|日付|时间|일시).*|"
    r"data( hora| ora)?|(\w+ ?)?time|ts|dt|index|dato|tarih|tanggal|zeitpunkt",
}
_INTERVAL = re.compile(r"(\d{4}-\d\d-\d\d[^/]*)/\d{4}-.*|(.{8,}?) (?:-|–|to) \d+[-/.]\d.*")
_NAT = np.datetime64("NaT", "s")
_RANGES = Claim("start", Source.FILE, "as the stamps are ranges")
_CELLS_JUDGED, _FIRST_ROWS = 20, 1000
_HALVES = {"am": 0, "pm": 1, "午前": 0, "午後": 1, "上午": 0, "下午": 1, "오전": 0, "오후": 1}
_NOON = DAY // 2
_STRAY_DAYS = 0.02  # share of the rows, such as day 366 of a common year
_FIRST_SERIAL = 25_569  # 1970; a lone year from before then is likelier to be a day of a recent one
_SERIAL_LIMIT, _MILLISECONDS, _UNIX_LIMIT = 1e5, 1e11, 5e9  # days since 1900; Unix time in ms; in seconds


@dataclass
class Stamps:
    wall: Times  # to the second, as written; NaT where a row has none
    offsets: Array | None = None  # minutes east of Greenwich, if the stamps carry them
    spacing: Spacing | None = None  # if the form of the stamps settles it
    has_clock: bool = False
    has_year: bool = True
    order: Claim[str] | None = None
    label: Claim[str] | None = None


@cache
def role_of(header: str) -> str | None:
    """Which part of a date or time a header names, if any."""
    name = " ".join(_QUALIFIERS.sub(" ", plain(header[:200]).replace("_", " ")).split())
    if not name and re.search(rf"\b({ZONE_WORDS}|lst)\b", header.lower()):
        return "hour"
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, name)), None)


def half_of_day(cell: object) -> int | None:
    """0 for AM and 1 for PM."""
    return _HALVES.get(re.sub("[. ]", "", plain(cell))) if isinstance(cell, str) else None


def _first(cells: pd.Series) -> list[str]:
    values = cells.to_numpy(dtype=object)
    return [text for cell in values[pd.notna(values)][:_CELLS_JUDGED] if (text := str(cell).strip())]


def holds_dates(cells: pd.Series, *, named: bool) -> bool:
    if cells.dtype.kind == "M":
        return True

    def dated(text: str) -> bool:
        if re.fullmatch(r"-?\d*[.,]?\d*", text):  # a plain number is a date only if it is long
            digits = len(re.split("[.,]", text)[0])
            if named and (
                digits in (5, 10, 13) or re.fullmatch(r"\d\d?\.(19|20)\d\d|(19|20)\d\d\.\d\d", text)
            ):
                return True
            return digits >= (6 if named else 8) and dates.is_date(text)
        if len(text) <= 5 and re.fullmatch(r"\d+ ?- ?\d+|\d\W\d{3}", text):  # hours as 10-11, or 2 021
            return False
        return dates.is_date(_start_of(text))

    texts = _first(cells)
    return 2 * sum(dated(text.removesuffix(".0")) for text in texts) > len(texts)


def _start_of(text: str) -> str:
    """The first stamp of an interval; any other text as it is."""
    match = _INTERVAL.fullmatch(text)
    return (match[1] or match[2]) if match else text


def holds_clocks(cells: pd.Series) -> bool:
    texts = _first(cells)
    return 2 * sum(bool(re.match(r"\d\d?:\d\d", text)) for text in texts) > len(texts)


def heading_claims(headers: list[str], hints: dict[str, str]) -> dict[str, Claim[str]]:
    """What the names of the time columns say of the zone, the label and the order of the dates."""
    said = plain(" ".join(f"{header} {hints.get(header, '')}" for header in headers)).replace("_", " ")
    found = {}
    if (hint := re.search(r"\b(dd|tt|jj|mm)\W(mm|dd)\b", said)) and "yy" not in said[: hint.start()]:
        found["date_order"] = "month-first" if hint[1] == "mm" else "day-first"
    if zone := re.search(rf"\b(?:utc|gmt) ?[-+−] ?[\d:.]+|\b({ZONE_WORDS})\b", said):
        if (minutes := offset_minutes(zone[0])) is not None:
            found["timezone"] = offset_text(minutes)
    elif "solar" in said:
        found["timezone"] = "solar"
    if label := re.search(r"(?:\b|period)(start|begin|end)(n?ing)?\b", said):
        found["label"] = "end" if label[1] == "end" else "start"
    return {key: Claim(value, Source.FILE, "stated in the header") for key, value in found.items()}


def read_stamps(cells: pd.DataFrame, roles: dict[str, str], order: str | None) -> Stamps:
    """Each row's stamp, from the columns that `time_key` chose."""
    if "stamp" in roles:
        stamps = _from_column(cells[roles["stamp"]], order, "hour" in roles)
        of_months = "day" in roles and _are_months(stamps)
        with_year = not stamps.has_year and "year" in roles
        if of_months or with_year:  # the rest of the date stands beside it
            when = pd.DatetimeIndex(stamps.wall)
            year = _years(cells[roles["year"]]) if with_year else when.year.to_numpy()
            day = to_numbers(cells[roles["day"]])[0] if of_months else when.day.to_numpy()
            days = dates.from_parts(year, when.month.to_numpy(), day)
            stamps.wall = days + (stamps.wall - stamps.wall.astype("datetime64[D]"))
            stamps.has_year, stamps.spacing = (
                stamps.has_year or with_year,
                None if of_months else stamps.spacing,
            )
    else:
        stamps = _from_parts(cells, roles)
    if "hour" in roles and not _since_midnight(stamps.wall).any():
        _add_hours(stamps, cells, roles)
    if "half" in roles and stamps.has_clock and (_since_midnight(stamps.wall) < _NOON + HOUR).all():
        codes, texts = pd.factorize(cells[roles["half"]], use_na_sentinel=False)
        half = np.array([half_of_day(text) for text in texts], dtype=float)[codes]
        stamps.wall = _add(
            stamps.wall.astype("datetime64[D]"), seconds_of(stamps.wall) % _NOON + _NOON * half
        )
    return stamps


def _are_months(stamps: Stamps) -> bool:
    """Whether the stamps name no day, or are each month's first for all its rows."""
    if stamps.spacing == "monthly":
        return True
    first = stamps.wall[:_FIRST_ROWS]
    if not (np.isnat(first) | (first == first.astype("datetime64[M]"))).all():
        return False
    wall = pd.DatetimeIndex(stamps.wall).dropna()
    return not wall.is_unique and bool(wall.is_month_start.all())


def _since_midnight(wall: Times) -> Seconds:
    return seconds_of(wall[~np.isnat(wall)]) % DAY


def _add(days: Times, seconds: Array) -> Times:
    shift = np.nan_to_num(seconds).astype("int64").astype("timedelta64[s]")
    return np.where(np.isnan(seconds), _NAT, days.astype("datetime64[s]") + shift)


def _from_column(cells: pd.Series, order: str | None, timed: bool) -> Stamps:
    if cells.dtype.kind == "M":
        return _from_times(pd.DatetimeIndex(cells))
    first = (_first(cells.iloc[:_FIRST_ROWS]) or [""])[0]
    if re.fullmatch(r"\d{5}([.,]\d+)?|\d{4}(\.0)?|(?!19|20)\d{9,10}(\.0)?|1[0-8]\d{11}(\.0)?", first):
        return _from_count(to_numbers(cells)[0], order)
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object), use_na_sentinel=False)
    texts = [str(cell).strip().removesuffix(".0") for cell in distinct]
    if intervals := _INTERVAL.fullmatch(first):
        texts = list(map(_start_of, texts))
    days: dict[str, int] = {}
    times: dict[str, int] = {}
    pairs = (
        (days.setdefault(d, len(days)), times.setdefault(t, len(times)))
        for d, t in map(dates.split_stamp, texts)
    )
    day, time = np.fromiter(pairs, np.dtype((np.int32, 2)), len(texts))[codes].T
    has_clock = any(times)
    found = dates.read_dates(list(days), order, timed=timed or len(times) > 2)
    stamps = Stamps(
        found.days[day].astype("datetime64[s]"),
        spacing=None if found.has_day else "monthly",
        has_clock=has_clock,
        has_year=found.has_year,
        order=found.order,
    )
    if has_clock:  # spreadsheets leave out the time at midnight
        _add_clocks(stamps, dates.read_clocks([text or "0:00" for text in times]), time)
    if intervals:
        stamps.label = _RANGES
    return stamps


def _from_times(times: pd.DatetimeIndex) -> Stamps:
    wall, offsets = times, None
    if times.tz is not None:
        wall = times.tz_localize(None)
        offsets = ((wall - times.tz_convert(None)) / pd.Timedelta(minutes=1)).to_numpy()
    ticks = np.timedelta64(1, "s") // np.timedelta64(1, wall.unit)
    seconds = wall.asi8 + ticks // 2
    seconds //= ticks
    first, last = (
        np.datetime64(str(year), "s").astype("int64") for year in (dates.YEARS.start, dates.YEARS.stop)
    )
    stamps = seconds.view("datetime64[s]")
    stamps[(seconds < first) | (seconds >= last) | wall.isna()] = _NAT
    return Stamps(stamps, offsets, has_clock=True)


def _from_count(numbers: Array, order: str | None) -> Stamps:
    """A year and its day as YYDDD, a spreadsheet's days since 1900, or Unix time."""
    typical = np.nanmedian(numbers)
    if typical < _SERIAL_LIMIT:
        seconds = np.where(abs(numbers) < _SERIAL_LIMIT, np.round(numbers * 1440) * 60, np.nan)
        serial = _add(np.array("1899-12-30", "datetime64[D]"), seconds)
        year, day = np.divmod(numbers, 1000)
        days = dates.from_parts(dates.full_year(year), np.ones(len(day)), day, day_of_year=True)
        fits = np.isnat(days[~np.isnan(numbers)]).mean() < _STRAY_DAYS
        if fits and (order == "year-first" or _not_serial(numbers)):
            sign = Claim("year-first", Source.SUN, "as a year and its day")
            return Stamps(days.astype("datetime64[s]"), order=sign)
        return Stamps(serial)
    seconds = np.round(numbers / (1000 if typical > _MILLISECONDS else 1))
    seconds = np.where(abs(seconds) < _UNIX_LIMIT, seconds, np.nan)
    return Stamps(_add(np.array("1970-01-01", "datetime64[D]"), seconds), np.zeros(len(numbers)))


def _not_serial(numbers: Array) -> bool:
    """Whether numbers that all end in a day of the year are too odd for a spreadsheet's days."""
    first, last = np.nanmin(numbers), np.nanmax(numbers)
    today = (np.datetime64("today") - np.datetime64("1899-12-30")).astype(int)
    return bool(first // 1000 != last // 1000 or first % 1000 == 1 or last > today or last < _FIRST_SERIAL)


def _years(cells: pd.Series) -> Array:
    numbers = to_numbers(cells)[0]
    grouped = (numbers % 1 > 0) & (numbers < 3)  # 2,021 was read with a decimal comma
    return dates.full_year(np.where(grouped, np.round(1000 * numbers), numbers))


def _from_parts(cells: pd.DataFrame, roles: dict[str, str]) -> Stamps:
    ones = np.ones(len(cells))
    year = _years(cells[roles["year"]]) if "year" in roles else ones * TYPICAL_YEAR
    if "month" not in roles or ("doy" in roles and "day" not in roles):
        day = to_numbers(cells[roles.get("doy") or roles["day"]])[0]
        if "doy" not in roles and not (day > 31).any():
            raise InputError(
                f"{roles['day']!r} gives the day, but no column gives the month. Add one.", "no_dates"
            )
        wall = _add(
            dates.from_parts(year, ones, np.floor(day), day_of_year=True), np.round(day % 1 * 1440) * 60
        )
        return Stamps(wall, has_year="year" in roles)
    codes, names = pd.factorize(cells[roles["month"]])
    numbers = to_numbers(pd.Series([dates.month_named(name) or name for name in names], dtype=object))[0]
    day = to_numbers(cells[roles["day"]])[0] if "day" in roles else ones
    wall = dates.from_parts(year, np.append(numbers, np.nan)[codes], day).astype("datetime64[s]")
    return Stamps(wall, spacing=None if "day" in roles else "monthly", has_year="year" in roles)


def _add_hours(stamps: Stamps, cells: pd.DataFrame, roles: dict[str, str]) -> None:
    codes, texts = pd.factorize(cells[roles["hour"]], use_na_sentinel=False)
    clocks = dates.read_clocks([str(text) for text in texts])
    if len(cells) > 2 and pd.Index(stamps.wall).dropna().is_unique:
        return  # one row a day or a month: the column is the time of a peak, or hours of something
    if stamps.spacing == "monthly":
        month = stamps.wall.astype("datetime64[M]").astype("int64") % 12
        stamps.wall = stamps.wall + (MEAN_DAYS - MONTH_STARTS)[month].astype("timedelta64[D]")
        stamps.spacing = "month-hour"
    _add_clocks(stamps, clocks, codes)
    if "minute" in roles and not np.nansum(clocks.seconds % 3600):
        minutes = to_numbers(cells[roles["minute"]])[0]
        stamps.wall = _add(stamps.wall, np.where((minutes >= 0) & (minutes <= 60), 60 * minutes, np.nan))


def _add_clocks(stamps: Stamps, clocks: dates.Clocks, codes: Indices) -> None:
    stamps.wall, stamps.has_clock = _add(stamps.wall, clocks.seconds[codes]), True
    if np.mean(np.isnan(clocks.offsets[codes])) < 0.5:
        stamps.offsets = clocks.offsets[codes]
        stamps.wall = np.where(np.isnan(stamps.offsets), _NAT, stamps.wall)
    if clocks.ranges:
        stamps.label = _RANGES
    elif (clocks.seconds == 86400).any() and np.mean(clocks.seconds[codes] == 0) <= 1 / len(codes):
        stamps.label = Claim("end", Source.NAME, "as the hours run to 24")

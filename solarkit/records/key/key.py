"""Which columns tell the time: those that make the rows distinct and evenly spaced. Names break ties."""

import datetime as dt
from collections.abc import Collection, Iterator
from itertools import islice, product

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.records.clock.timeline import even_steps
from solarkit.records.key import dates
from solarkit.records.key.stamps import half_of_day, holds_clocks, holds_dates, read_stamps, role_of
from solarkit.records.quantities.columns import NOT_NEEDED, kind_of, recognise
from solarkit.records.table.cells import holds_numbers, to_numbers
from solarkit.records.table.table import Table

Key = dict[str, str]  # headers by role: `stamp` or the parts of a date; perhaps `hour`, `minute` and `half`

_RANGES = {
    "year": (1850, dt.date.today().year),
    "month": (1, 12),
    "day": (1, 31),
    "doy": (1, 366),
    "hour": (0, 24),
    "minute": (0, 60),
}
_OF_AN_EXTREME = ("day", "hour")  # such a column may say when a maximum fell
_DISTINCT, _EVEN = 0.95, 0.8  # shares of the first rows, at which the names need no second opinion
_LEAST_EVEN = 0.5  # share of the steps, for a key that the names do not give
_RIVAL, _GUESS = 1.02, 1.5  # how much better than the names' key another must be; and an unnamed part
_DAWN, _MORNING, _AFTERNOON, _NIGHT = 3, 9, 15, 21  # o'clock
_FEWEST_HOURS, _SHORTEST_MONTH = 5, 28
_ROWS_TRIED, _COLUMNS_TRIED, _KEYS_TRIED = 50_000, 3, 200  # the columns are for each role


def time_key(table: Table, chosen: list[str], taken: Collection[str]) -> Key:
    """`chosen` are the time columns that an option or the format names. Those `taken` hold values."""
    named = _by_name(table, chosen, taken)
    texts = (cells for _, cells in table.sample.items() if cells.dtype.kind in "OM")
    contested = "stamp" not in named and any(holds_dates(cells, named=False) for cells in texts)
    if _is_dated(named) and not contested and _is_enough(table.sample, named):
        return named
    free = [h for h in table.headers if h in chosen or (h not in taken and _may_be_time(table.sample[h]))]
    rivals = [key for key in islice(_keys(table.sample, named, chosen, free), _KEYS_TRIED) if key != named]
    keys = [named, *rivals] if _is_dated(named) else rivals
    if rivals:
        headers = list(dict.fromkeys(header for key in keys for header in key.values()))
        cells = table.load(headers, [key["stamp"] for key in keys if "stamp" in key])[0].head(_ROWS_TRIED)
        merits = [_merit(cells, key, named) for key in keys]
        if max(merits) > 0:
            return keys[int(np.argmax(merits))]
    if _is_dated(named):
        return named
    if sorted(map(str, table.sample.iloc[:, 0])) == sorted(map(str, range(1, 13))):
        return {"month": table.headers[0]}
    first = next(iter(chosen or filter(role_of, table.headers)), table.headers[0])
    raise InputError(
        f"No column holds dates: {first!r} begins with {str(table.sample[first].iloc[0])[:40]!r}. "
        "Write them like 2024-01-31 13:00, or as year, month, day and hour. "
        '`columns={"time": ...}` names the column.',
        "no_dates",
    )


def _by_name(table: Table, chosen: list[str], taken: Collection[str]) -> Key:
    sample, key = table.sample, Key()
    for header in chosen + table.headers:
        role = role_of(header)
        if role == "month" and "month" in key and "hour" in key:
            role = "minute"  # a second MM
        if role in (None, "stamp") or header in (*key.values(), *taken):
            continue
        weekdays = role == "day" and not holds_numbers(sample[header])
        if not weekdays and not holds_dates(sample[header], named=True) and not _holds_halves(sample[header]):
            key.setdefault(str(role), header)
    typed = [header for header, dtype in sample.dtypes.items() if dtype.kind == "M"]
    named = chosen or typed or filter(role_of, table.headers)
    stamp = next((header for header in named if holds_dates(sample[header], named=True)), None)
    if stamp is None and not _is_dated(key):
        stamp = next((h for h in chosen or table.headers if holds_dates(sample[h], named=False)), None)
    if stamp is not None:
        if chosen[1:]:
            key["hour"] = chosen[1]
        elif "hour" not in key:
            clocks = (h for h in table.headers if h not in taken and holds_clocks(sample[h]))
            if clock := next(clocks, None):
                key["hour"] = clock
        key = {role: header for role, header in key.items() if header != stamp} | {"stamp": stamp}
    if "hour" not in key:
        key.pop("minute", None)
    halves = (str(header) for header, cell in sample.iloc[0].items() if half_of_day(cell) is not None)
    if half := next((header for header in halves if _holds_halves(sample[header])), None):
        key["half"] = half
    return key


def _holds_halves(cells: pd.Series) -> bool:
    return all(half_of_day(cell) is not None for cell in cells.head(3))


def _is_dated(key: Key) -> bool:
    return bool({"stamp", "month", "doy", "day"} & set(key))


def _may_be_time(cells: pd.Series) -> bool:
    """A station's number or a flag may count as the days do. Nothing else counts as the years do."""
    header = str(cells.name)
    other = not role_of(header) and (recognise(header) or kind_of(header) == NOT_NEEDED)
    return not other or (not recognise(header) and _could_be("year", cells))


def _steps(cells: pd.DataFrame, key: Key) -> tuple[int, int, bool]:
    """A key's distinct stamps, how many follow another by the usual step, and whether they have a year."""
    for order in (None, "day-first"):  # an order that is in doubt is asked about later
        try:
            stamps = read_stamps(cells, key, order)
        except InputError:
            continue
        return *even_steps(stamps.wall), stamps.has_year
    return 0, 0, False


def _is_enough(sample: pd.DataFrame, key: Key) -> bool:
    distinct, even, has_year = _steps(sample, key)
    return has_year and distinct >= _DISTINCT * len(sample) and even >= _EVEN * (distinct - 1)


def _merit(cells: pd.DataFrame, key: Key, named: Key) -> float:
    """The rows that a key puts in step, less for each part of it that is a guess."""
    distinct, even, _ = _steps(cells, key)
    if key == named:
        return _RIVAL * even
    if even < _LEAST_EVEN * (distinct - 1):
        return 0
    dropped = [named[role] for role in _OF_AN_EXTREME if role in named and role not in key]
    if dropped and _is_dated(named):
        often_blank = cells[dropped].isna().mean().min() > 1 - _EVEN
        own, in_step, _ = _steps(cells, named)
        if in_step >= _LEAST_EVEN * own or not (often_blank or distinct >= own):
            return 0
        return in_step * _GUESS + even
    guessed = {role for role, header in key.items() if header != named.get(role) and role != "stamp"}
    doubted = guessed & {"hour", "minute"}
    if "day" in guessed and _is_dated(named) and ("day" in named or even < distinct - 1):
        doubted.add("day")
    if any(_numbers_stations(role, cells[key[role]]) for role in doubted):
        return 0
    guesses = len(guessed & {"hour", "minute"}) + bool(guessed - {"hour", "minute"})
    return even / _GUESS**guesses


def _numbers_stations(role: str, cells: pd.Series) -> bool:
    """Whether a column stops short of a whole month, day or hour, as a count of stations would."""
    numbers = pd.Series(to_numbers(cells)[0]).dropna().drop_duplicates().sort_values()
    if numbers.empty or role_of(str(cells.name)):
        return False
    first, last = numbers.iloc[0], numbers.iloc[-1]
    if role == "minute":
        return bool(last - first + numbers.diff().min() < 60)
    if role == "day":
        return bool(last < _SHORTEST_MONTH)
    first, last = (first / 100, last / 100) if last >= 100 else (first, last)
    daylight = _DAWN <= first <= _MORNING and last >= _AFTERNOON
    return len(numbers) < _FEWEST_HOURS or not (daylight or (first <= _DAWN and last >= _NIGHT))


def _keys(sample: pd.DataFrame, named: Key, chosen: list[str], free: list[str]) -> Iterator[Key]:
    """Every key that the cells allow, the likeliest first."""

    def columns(role: str, among: list[str]) -> list[str]:
        """Those that could have a role. An empty name stands for none."""
        if role == "hour":  # of all the parts, only this one must change within the first rows
            among = sorted(among, key=lambda header: sample[header].nunique() == 1)
        fitting = (h for h in among if h not in named.values() and _could_be(role, sample[h]))
        found = list(islice(fitting, _COLUMNS_TRIED))
        if role not in named:
            return [*found, ""]
        return [named[role], *found, ""] if role in _OF_AN_EXTREME else [named[role], *found]

    of_dates = chosen or free
    stamps = [h for h in of_dates if holds_dates(sample[h], named=bool(role_of(h)))][: 2 * _COLUMNS_TRIED]
    years, months, days, doys = (columns(role, of_dates) for role in ("year", "month", "day", "doy"))
    dated = [{"stamp": s, "year": y, "day": d} for s, y, d in product(stamps, years[::-1], days[::-1])]
    if not (chosen and stamps):
        dated += [
            {"year": year, "month": month, "day": day}
            for year, month, day in product(years, months, days)
            if month and (year or _is_dated(named))
        ]
        dated += [{"year": year, "doy": doy} for year, doy in product(years, doys) if year and doy]
    for hour, minute, date in product(columns("hour", free), columns("minute", free)[::-1], dated):
        clock = {"hour": hour, "minute": minute if hour else "", "half": named.get("half", "")}
        key = {role: header for role, header in (date | clock).items() if header}
        if len(set(key.values())) == len(key):
            yield key


def _could_be(role: str, cells: pd.Series) -> bool:
    if cells.dtype.kind not in "iufO" or (cells := cells.dropna()).empty:
        return False
    if role == "hour" and holds_clocks(cells):
        return True
    if role == "month" and cells.map(dates.month_named).notna().mean() > 0.5:
        return True
    numbers, (low, high) = to_numbers(cells)[0], _RANGES[role]
    if role == "hour" and (numbers >= 100).any():
        numbers = numbers // 100
    return bool(np.isin(numbers, range(low, high + 1)).all()) and (role != "doy" or numbers.max() > 31)

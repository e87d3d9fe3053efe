"""The order of the rows: their spacing, their repeats, and typical years."""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarkit.errors import InputError
from solarkit.models.arrays import Mask
from solarkit.models.solarposition import MEAN_DAYS, MONTH_STARTS
from solarkit.records.claims import Log
from solarkit.records.record import TYPICAL_YEAR

Spacing = Literal["timed", "month-hour", "daily", "monthly"]
Times = NDArray[np.datetime64]
Seconds = NDArray[np.int64]  # for a stamp, since 1970
HOUR, DAY = 3600, 86400
_STEPS = np.array(
    [1, 2, 3, 5, 10, 15, 20, 30, *(60 * m for m in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60, 120, 180))]
)
_YEAR_START = int(np.datetime64(f"{TYPICAL_YEAR}-01-01", "s").astype("int64"))
_MAX_CONFLICTS = 0.05  # share of the stamps
_SAMPLE, _SAMPLE_OF_DAYS = 5000, 200_000  # rows that stand for a long record
_ONE_IN, _STRAY_DAYS = 200, 2 * 366  # a stray is rarer than one stamp in so many, and this far from the rest
_LEAP, _MANY_LEAPS, _MENDED = 20, 8, 0.25  # days between rows; how many; the share that a swap may leave
_COMMON, _UNDER_A_DAY, _A_MONTH = 0.25, 0.6 * DAY, (25, 35)  # share of the gaps; seconds; days
_OFF_BEAT, _MAX_UNEVEN = 0.2, 0.2  # share of a step; share of the gaps
_ON_BEAT = 0.65  # share of the rows; stamps at random have 0.4
_STEADY_ROWS = 24  # so many equal gaps in a row are another spacing
_LONG_ROWS, _THINNED_STEP = 100_000, 420  # seconds; seven minutes fall in step with no common interval
_MAX_JITTER, _ON_THE_MINUTE = 120, 300  # seconds; rows this far apart are meant to fall on whole minutes
_SPILL = 0.1  # of a month's rows


def seconds_of(stamps: pd.Index | Times) -> Seconds:
    return np.asarray(stamps).astype("datetime64[s]", copy=False).view("int64")


def local_seconds(index: pd.DatetimeIndex) -> Seconds:
    """The same by the clock of an index that has a fixed offset, or none."""
    offset = index[0].utcoffset()
    if offset is None:
        return seconds_of(index).copy()
    east: int = round(offset.total_seconds())
    return seconds_of(index.tz_convert(None)) + east


def index_of(seconds: Seconds) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.view("datetime64[s]"), copy=False)


def _gaps(stamps: pd.Index | Times) -> tuple[Seconds, Seconds]:
    seconds = seconds_of(stamps)
    if ((gaps := np.diff(seconds)) > 0).all():
        return gaps, seconds[:-1]
    seconds = np.sort(seconds, kind="stable")
    gaps = np.diff(seconds)
    return gaps[gaps > 0], seconds[:-1][gaps > 0]


def even_steps(stamps: Times) -> tuple[int, int]:
    """How many stamps are distinct, and how many of those follow another by the usual step."""
    gaps, _ = _gaps(known := stamps[~np.isnat(stamps)])
    if not gaps.size:
        return min(1, len(known)), 0
    gaps = np.where((gaps >= 28 * DAY) & (gaps <= 31 * DAY), 30 * DAY, gaps)
    usual = pd.Series(gaps).mode()[0]
    return len(gaps) + 1, int((np.abs(gaps - usual) <= min(_OFF_BEAT * usual, HOUR)).sum())


def extras(stamps: Times) -> Mask:
    """Readings between the regular ones. Of the stamps in one step, the nearest to the beat is regular."""
    none = np.zeros(len(stamps), dtype=bool)
    gaps, _ = _gaps(stamps)
    if len(gaps) < _STEADY_ROWS or gaps.min() > (1 - _OFF_BEAT) * np.median(gaps[:_SAMPLE]):
        return none
    counts = np.bincount(np.searchsorted(np.sqrt(_STEPS[1:] * _STEPS[:-1]), gaps[gaps < DAY]), minlength=1)
    step = int(_STEPS[np.argmax(counts)])
    short = gaps < (1 - _OFF_BEAT) * step
    steady = np.convolve(short[1:] & (np.diff(gaps) == 0), np.ones(_STEADY_ROWS), "valid") >= _STEADY_ROWS
    if not short.any() or steady.any():  # a change of spacing is refused later
        return none
    seconds = np.unique(seconds_of(stamps))
    slot, miss = np.divmod(seconds - pd.Series(seconds % step).mode()[0] + step // 2, step)
    order = np.argsort(np.abs(miss - step // 2), kind="stable")
    crowded = np.append(short, False) | np.append(False, short)
    extra = order[pd.Index(slot[order]).duplicated() & crowded[order]]
    on_beat = np.mean(np.abs(miss - step // 2) <= _OFF_BEAT * step) >= _ON_BEAT
    return np.isin(seconds_of(stamps), seconds[extra]) if on_beat else none


def strays(stamps: Times) -> Mask:
    """The odd stamp that lies years from all the rest, as after a typing slip or a logger's reset."""
    sample = stamps[:: max(1, len(stamps) // _SAMPLE)]
    sample = np.sort(sample[~np.isnat(sample)])
    if len(sample) < _ONE_IN:
        return np.zeros(len(stamps), dtype=bool)
    edge, margin = len(sample) // _ONE_IN, np.timedelta64(_STRAY_DAYS, "D")
    far: Mask = (stamps < sample[edge] - margin) | (stamps > sample[-1 - edge] + margin)
    return far


def check_day_and_month(stamps: Times) -> None:
    """A spreadsheet set to another country swaps day and month wherever both are twelve or less."""
    days = stamps[:: max(1, len(stamps) // _SAMPLE_OF_DAYS)].astype("datetime64[D]")
    days = days[np.append(True, days[1:] != days[:-1])]
    months = days.astype("datetime64[M]")
    day, month = (days - months).astype(int), months.astype(int) % 12
    swapped = np.where(day < 12, (months - month + day).astype("datetime64[D]") + month, days)
    leaps, mended = (np.abs(np.diff(dates).astype(int)) > _LEAP for dates in (days, swapped))
    if (day >= 12).any() and leaps.sum() >= _MANY_LEAPS and mended.sum() <= _MENDED * leaps.sum():
        row = np.argmax(leaps & ~mended)
        raise InputError(
            f"Day and month seem to be swapped in some rows: {days[row + 1]} follows {days[row]}. A "
            "spreadsheet does this to dates from another country. Use the original file.",
            "bad_dates",
        )


def spacing_of(stamps: Times) -> Spacing:
    gaps, _ = _gaps(stamps)
    if not gaps.size:
        return "timed" if seconds_of(stamps)[0] % DAY else "daily"
    if np.mean(gaps < _UNDER_A_DAY) > _COMMON:
        return "timed"
    days = np.round(gaps / DAY)
    if np.mean(days == 1) > _COMMON:
        return "daily"
    if np.mean(days <= _A_MONTH[1]) > _COMMON and days.min() >= _A_MONTH[0]:
        return "monthly"
    raise InputError(
        f"The rows are about {np.median(days):.0f} days apart. solarkit reads minutes, hours, days and "
        "months; check any `date_order=`, or give monthly means.",
        "bad_spacing",
    )


def step_of(stamps: pd.Index) -> int:
    """The seconds from one timed row to the next. A lone row is taken as an hour."""
    gaps, starts = _gaps(stamps)
    if not gaps.size:
        return HOUR
    counts = pd.Series(gaps).value_counts()
    usual = counts.index[counts >= 0.5 * counts.iloc[0]].min()
    step = int(_STEPS[np.argmin(np.abs(np.log(_STEPS / usual)))])
    if usual > 1.1 * _STEPS[-1]:
        raise InputError(
            f"The rows are {usual / HOUR:.3g} hours apart. Give rows of three hours or less, or days.",
            "bad_spacing",
        )
    multiples = counts.index.to_numpy() / step
    uneven = counts[np.abs(multiples - np.maximum(1, multiples.round())) > _OFF_BEAT].sum()
    other = np.flatnonzero((np.abs(gaps - step) > _OFF_BEAT * step) & (gaps <= DAY))
    earlier, later = other[:-_STEADY_ROWS], other[_STEADY_ROWS:]
    if (steady := (later - earlier == _STEADY_ROWS) & (gaps[later] == gaps[earlier])).any():
        row = other[np.argmax(steady)]
        raise InputError(
            f"The spacing of the rows changes: it is mostly {duration(step)}, but {duration(gaps[row])} from "
            f"{index_of(starts[row : row + 1])[0]:%d %B %Y}. "
            "Average them all to the longer one, or keep one part.",
            "bad_spacing",
        )
    if uneven > _MAX_UNEVEN * len(gaps):
        raise InputError(
            "The rows are unevenly spaced. Average them to a fixed interval, such as ten minutes.",
            "bad_spacing",
        )
    return step


def steps_across(stamps: pd.Index, step: int) -> int:
    return int(np.ptp(seconds_of(stamps))) // step


def duration(seconds: float) -> str:
    if seconds >= HOUR:
        number, unit = seconds / HOUR, "hour"
    elif seconds >= 60:
        number, unit = seconds / 60, "minute"
    else:
        number, unit = seconds, "second"
    return f"1 {unit}" if number == 1 else f"{number:.3g} {unit}s"


def thinned(rows: int, step: int) -> slice:
    """In a long record, a row every seven minutes says as much about unit and clock as all of them."""
    return slice(None, None, max(1, _THINNED_STEP // step) if rows > _LONG_ROWS else 1)


def steadied(seconds: Seconds, step: int) -> Seconds:
    """Stamps without the few seconds by which a logger or a spreadsheet misses the beat."""
    phase = seconds % step
    if (phase == phase[0]).all():
        return seconds
    beat = pd.Series(phase if step < _ON_THE_MINUTE else (phase + 30) // 60 * 60 % step).mode()[0]
    miss = (phase - beat + step // 2) % step - step // 2
    return np.where(np.abs(miss) <= min(_OFF_BEAT * step, _MAX_JITTER), seconds - miss, seconds)


def rival_stamps(values: pd.DataFrame) -> pd.Index:
    """The stamps whose rows disagree, if they are too many for a slip: the table holds several series."""
    if values.index.is_unique:
        return values.index[:0]
    conflicts = _repeats(values)[2].any(axis=1)
    return conflicts.index[conflicts & (conflicts.sum() > _MAX_CONFLICTS * values.index.nunique())]


def refuse_rival_rows(values: pd.DataFrame) -> None:
    if len(rivals := rival_stamps(values)):
        raise InputError(
            f"{len(rivals):,} stamps occur more than once with different values, such as "
            f"{rivals[0]:%d %B %Y, %H:%M}. Keep one station and one table; and if the year or the "
            "time of day is in another column, join it to the date. If one file is a "
            "satellite's record of the same days, give it as `reference=`.",
            "repeated_stamps",
        )


def _repeats(values: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series, pd.DataFrame]:
    """For each repeated stamp: its values, how many rows give them, and where those disagree."""
    groups = values[values.index.duplicated(keep=False)].groupby(level=0)
    low, high = groups.min(), groups.max()
    return low, groups.count().max(axis=1), high - low > 1e-6 * high.abs()


def in_order(values: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Sorted rows, one for each stamp. Where repeats disagree, nobody knows which is right."""
    if (np.diff(seconds_of(values.index)) > 0).all():
        return values
    if values.index.is_unique:
        return values.sort_index()
    once, rows, disagree = _repeats(values)
    log.count("Repeated rows, kept once", (rows - 1).clip(lower=0)[~disagree.any(axis=1)].sum())
    log.count("Values that differ between rows with the same stamp", disagree.to_numpy().sum())
    return pd.concat([values[~values.index.duplicated(keep=False)], once.mask(disagree)]).sort_index()


def is_typical(stamps: pd.Index) -> bool:
    """Whether these are the twelve months once each, drawn from years that do not follow each other."""
    if len(stamps) > 366 * 1440:
        return False
    months, counts = np.unique(np.asarray(stamps).astype("datetime64[M]").astype("int64"), return_counts=True)
    months = months[counts > _SPILL * counts.max()]  # a shifted clock spills a few hours into the next month
    return len(months) == len(set(months % 12)) == 12 and months[-1] - months[0] > 11


def in_typical_year(seconds: Seconds) -> Seconds:
    """The same dates and times in the typical year, or -1 where 29 February has no place."""
    when = index_of(seconds)
    day = MONTH_STARTS[when.month.to_numpy() - 1] + when.day.to_numpy() - 2
    moved: Seconds = _YEAR_START + day * DAY + seconds % DAY
    # A leap year's February that ends at 24:00, or lies in another zone, spills into the 29th.
    leap = np.asarray((when.month == 2) & (when.day == 29))
    if not leap.any():
        return moved
    taken = moved[~leap]
    spill = np.where(np.isin(moved[leap], taken), moved[leap] - DAY, moved[leap])
    moved[leap] = np.where(np.isin(spill, taken), -1, spill)
    return moved


def on_mean_days(seconds: Seconds) -> Seconds:
    """The same times of day, each on the mean day of its month."""
    months = seconds.view("datetime64[s]").astype("datetime64[M]")
    days: Seconds = (MEAN_DAYS - MONTH_STARTS)[months.astype("int64") % 12]
    return seconds_of(months) + days * DAY + seconds % DAY


def wrapped(seconds: Seconds) -> Seconds:
    """What a change of zone pushed out of the typical year, brought in at the other end."""
    return _YEAR_START + (seconds - _YEAR_START) % (365 * DAY)

"""Weather columns into the record's units."""

from dataclasses import replace

import numpy as np

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.records.claims import Claim, Fact, Log, Source
from solarkit.records.clock.timeline import DAY, HOUR, seconds_of
from solarkit.records.quantities.columns import LIGHTS, WORDS
from solarkit.records.units import spelling
from solarkit.records.units.spelling import Unit
from solarkit.records.units.sunlight import Rows, within
from solarkit.records.units.unnamed import testable

WEATHER_LIMITS = {
    "sunshine": (0, 24),
    "temp_air": (-90, 60),
    "temp_max": (-90, 60),
    "temp_min": (-90, 60),
    "relative_humidity": (0, 105),
    "cloud": (0, 1.13),  # nine oktas mean a hidden sky
    "rain": (0, 2000),
    "albedo": (0, 1),
    "wind_speed": (0, 60),
}
_TOP = 0.98  # the quantile that stands for the top of a column's range
_HOTTEST = {"temp_air": 52, "temp_max": 54, "temp_min": 42}  # °C that no station's top exceeds
# m/s that a mean wind does not exceed. In an assumed unit, a mean as rare as 8 is more likely km/h or knots.
_WINDIEST, _WINDIEST_ASSUMED = 25, 8
_KELVIN = (200, 335)
_HOTTEST_F, _HOT_MODULE = 125, 75  # °F that no air exceeds; °C that a module, called "temperature", may reach
_WARM_SUMMERS = 55  # degrees of latitude within which some days pass 12.5 °C
_LONGEST_DRY_SPELL = 5  # days, on average, that are marked −1; missing days come in longer runs
_SLACK = 1.05  # by which a fraction or a row's sunshine may overrun
_MAX_SENSELESS = 0.1  # share of the values
_MANY_GAPS, _MANY_GAPS_SHARE = 10, 0.1
_OVERCAST_ROWS, _OVERCAST_SHARE = 3, 0.02
_FULL_SUN = (0.9, _SLACK)  # the top of sunshine, as a share of its row


def convert(
    name: str, header: str, values: Array, claims: list[Claim[Unit]], rows: Rows, held: set[str], log: Log
) -> tuple[Fact[Unit], Unit, Array] | None:
    """A column's unit, and its values in the record's. `held` is the quantities that the record has.

    A column that makes no sense is left out with a warning, or refused if the record cannot spare it.
    """
    known, essential = values[~np.isnan(values)], _rests_on(name, held, rows)
    top = np.quantile(known, _TOP, method="lower")
    any_unit = str(Remedy("units", {name: ...}))

    def leave_out(why: str, code: str, needed: bool) -> tuple[Fact[Unit], Unit, Array] | None:
        if needed:
            raise InputError(why, code)
        log.warn("units", f"{why} The column was left out.")
        return None

    if name == "relative_humidity" and top <= _SLACK:
        claims = []  # a spreadsheet shows 0.85 as 85 %
    if name in ("rain", "sunshine") and _marks_traces(values, rows):
        log.assumed.append(f"what -1 means in {header!r} (a trace, or none)")
        values = np.where(values == -1, 0, values)
    if name == "rain" and (gaps := _gaps_for_zeros(values, rows)):
        dry = "row" if rows.timed else "day"
        return leave_out(
            f"{header!r} has {gaps:,} gaps and not one zero, so the dry {dry}s seem to be blank or left out. "
            f"Write 0 for each dry {dry}, and leave blank only those that were not observed.",
            "rain_gaps",
            essential,
        )
    if not claims:
        (usual, *rivals), source = _fitting(name, known, top, rows)
        if rivals:
            remedy = " or ".join(str(Remedy("units", {name: text})) for text in (usual, *rivals))
            doubt = f"The unit of {header!r} is not given, and more than one fits. Add {remedy}."
            if name == "sunshine" or essential:
                return leave_out(doubt, "no_unit", essential)
            log.warn("units", f"{doubt} It was taken as {usual}.")
        elif name in _HOTTEST and usual not in ("°C", "K"):
            log.warn(
                "unit_assumed",
                f"{header!r} is too high for °C, and was taken as {usual}. "
                f"If the publisher says so too, add {Remedy('units', {name: usual})}.",
            )
        guess = spelling.parse(name, usual)
        assert guess is not None, "every unit that `_fitting` gives can be read"
        claims = [Claim(guess, source, "by its range" if source == Source.SUN else "")]
    best = max(claims, key=lambda claim: claim.source)
    unit, converted = _applied(name, best.value, values, top, rows)

    low, high = WEATHER_LIMITS[name]
    if name == "sunshine" and rows.timed:
        high = _SLACK * rows.step / HOUR
    senseless = (converted < min(low, -1)) | (converted > high)
    most = max(1, _MAX_SENSELESS * len(known))
    if name in _HOTTEST and best.source == Source.DEFAULT and top * unit.factor + unit.shift > _HOTTEST[name]:
        senseless, most = values >= top, 0
    found = f"has impossible values such as {values[senseless][0]:g}" if senseless.sum() > most else ""
    needed = not held & set(LIGHTS) and (essential or (not rows.timed and not held & {"sunshine"}))
    if name == "wind_speed":
        needed, windiest = False, _WINDIEST_ASSUMED if best.source == Source.DEFAULT else _WINDIEST
        if found or np.nanmedian(converted) > windiest:
            found = (
                f"is no likely wind speed: its median is {np.median(known):g} and its highest {known.max():g}"
            )
    if found and name != "albedo":
        remedy = f"State its unit with {any_unit}: {spelling.choices(name)}, with 0.1 in front for tenths."
        if name in _HOTTEST and best.source == Source.DEFAULT and top <= _HOTTEST_F:
            remedy = f"If it is in Fahrenheit, add {Remedy('units', {name: 'F'})}. {remedy}"
        return leave_out(f"Read as {unit.text}, {header!r} {found}. {remedy}", "wrong_unit", needed)
    remedy = any_unit if essential else ""
    fact = log.settle(f"the unit of {WORDS[name]}", claims, remedy, lambda a, b: a.factor == b.factor)
    return fact, unit, np.round(converted, 9)  # or three tenths would exceed a threshold of 0.3


def _applied(name: str, unit: Unit, values: Array, top: float, rows: Rows) -> tuple[Unit, Array]:
    """The unit in full, and the values in the record's. Sums become sums over the row, or a month's day."""
    converted = values * unit.factor + unit.shift
    if name == "sunshine" and unit.text in ("%", "fraction"):
        converted *= rows.step / HOUR if rows.timed else rows.day_length
        return replace(unit, text=f"{unit.text} of the possible hours"), converted
    if name == "wind_speed" and unit.text.endswith(("km", "miles")):
        converted /= rows.step
    if name in ("sunshine", "rain") and rows.monthly and not unit.per:
        per = "day" if name == "sunshine" and top * unit.factor <= 24 else "month"
        unit = replace(unit, text=f"{unit.text}/{per}", per=per)
    if unit.per:
        month = rows.index.days_in_month.to_numpy() * DAY
        converted *= rows.step / (month if unit.per == "month" else spelling.SECONDS[unit.per])
    return unit, converted


def _rests_on(name: str, held: set[str], rows: Rows) -> bool:
    """Whether the record holds nothing better to tell the radiation by."""
    if "ghi" in held or len(held & set(LIGHTS)) > 1:
        return False
    temperature = {"temp_air"} if rows.timed else {"temp_max", "temp_min"}
    sources = [{"sunshine"}, {"cloud"}, temperature, {"rain"}]
    return name in next((source for source in sources if source <= held), set())


def _marks_traces(values: Array, rows: Rows) -> bool:
    """Whether −1 is scattered among the days, as traces and dry days are."""
    marked = values == -1
    spells = np.sum(marked[1:] & ~marked[:-1])
    return rows.spacing == "daily" and spells >= max(_MANY_GAPS, marked.sum() / _LONGEST_DRY_SPELL)


def _gaps_for_zeros(rain: Array, rows: Rows) -> int:
    """The number of gaps, if there are many and no row is dry."""
    if rows.spacing not in ("timed", "daily") or (rain == 0).any():
        return 0
    seconds = seconds_of(rows.index)
    count = np.ptp(seconds) // rows.step + 1
    gaps = int(count - len(np.unique(seconds[~np.isnan(rain)])))
    return gaps if gaps >= max(_MANY_GAPS, _MANY_GAPS_SHARE * count) else 0


def _fitting(name: str, values: Array, top: float, rows: Rows) -> tuple[list[str], Source]:
    """The units that the range allows where none is given, the most usual first, and how sure that is."""
    if name == "sunshine":
        return _fitting_sunshine(values, top, rows)
    if name == "cloud":
        if not 1 < top <= 10:
            return ["fraction" if top <= 1 else "%"], Source.SUN
        if ((values > 9) & (values <= 10)).any():
            return ["tenths"], Source.SUN
        # Among many days or hours some are overcast, and those show where the scale ends.
        overcast = (values == 8).sum() >= max(_OVERCAST_ROWS, _OVERCAST_SHARE * len(values))
        if overcast and rows.spacing in ("timed", "daily"):
            return ["oktas"], Source.SUN
        return ["oktas", "tenths"], Source.DEFAULT
    if name == "relative_humidity":
        return ["fraction" if top <= _SLACK else "%"], Source.SUN
    if name == "albedo":  # loggers write 0 in dim light
        percent = (values > 1).sum() > ((values > 0) & (values <= 1)).sum()
        return ["%" if percent else "fraction"], Source.SUN
    if name in ("rain", "wind_speed"):
        return ["mm" if name == "rain" else "m/s"], Source.DEFAULT
    whole = not (values % 1).any()
    if within(np.quantile(values, 1 - _TOP), _KELVIN) and within(top, _KELVIN):
        # Tenths of a degree in the tropics lie in the same range, but are whole numbers.
        return (["K", "0.1 C"], Source.DEFAULT) if whole else (["K"], Source.SUN)
    if top <= (_HOT_MODULE if rows.timed else _HOTTEST[name]) or not testable(rows):
        return ["°C"], Source.DEFAULT
    if top > _HOTTEST_F:
        return ["0.1 C" if whole else "°C"], Source.DEFAULT
    may_stay_cold = not rows.long or abs(rows.latitude) > _WARM_SUMMERS
    return (["F", "0.1 C"] if whole and may_stay_cold else ["F"]), Source.DEFAULT


def _fitting_sunshine(values: Array, top: float, rows: Rows) -> tuple[list[str], Source]:
    if rows.timed:
        for text, seconds in (("hours", HOUR), ("minutes", 60), ("seconds", 1), ("0.1 hours", HOUR / 10)):
            if within(top * seconds / rows.step, _FULL_SUN):
                return [text], Source.SUN
    elif 0 < top <= 1 and len(values) >= 12:
        return ["fraction"], Source.SUN
    elif rows.monthly and 24 < top <= 100:
        return ["hours", "%"], Source.DEFAULT
    return ["hours"], Source.DEFAULT

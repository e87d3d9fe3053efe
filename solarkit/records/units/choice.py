"""Which column is read for each quantity. No step down the ladder is taken in silence."""

import re
from dataclasses import dataclass, replace

import numpy as np

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.options import QUANTITIES, WEATHER
from solarkit.records.claims import Claim, Log, Source
from solarkit.records.clock.timeline import DAY
from solarkit.records.quantities import vocabulary
from solarkit.records.quantities.columns import (
    LIGHTS,
    OTHER_LIGHT,
    TILTED,
    UNKNOWN,
    WEAK,
    WORDS,
    ask_for_plane,
    ask_which_is_level,
)
from solarkit.records.quantities.evidence import Column, Evidence, nothing_found
from solarkit.records.quantities.wind import WIND
from solarkit.records.text import listed, plain, words
from solarkit.records.units import unnamed
from solarkit.records.units.plane import lone_planes
from solarkit.records.units.radiation import option_for
from solarkit.records.units.spelling import WATTS, Unit
from solarkit.records.units.sunlight import Rows

_SPARSE = 0.5  # of a rival's values; a column with fewer loses to it
_MOST_DOUBTS = 2
_WARMEST = 45  # °C; no station's usual day is warmer
_SUNLESS_DAYS = 0.01  # share of the days; fewer zeros may be a sensor's faults
_BEAMLESS_DAYS = 30  # no real record has no beam at all for longer


@dataclass(frozen=True)
class Choice:
    column: Column
    why: str = ""  # it was taken before others


@dataclass(frozen=True)
class _Doubt:
    """A column that may hold light, and was not used."""

    header: str
    name: str  # what it may be
    sign: str  # why it may be, to follow its name
    units: list[Unit]
    otherwise: str = ""  # a sentence on what else it may be

    @property
    def remedy(self) -> str:
        column = str(Remedy("columns", {self.name: self.header}))
        return " or ".join(f"{column} with {option_for(self.name, [unit])}" for unit in self.units) or column

    def warn(self, log: Log) -> None:
        log.warn(
            "unused_light",
            f"The column {self.header!r} was not used, but {self.sign}. {self.otherwise}"
            f"If it holds {_holding(self.name)}, add {self.remedy}: "
            "what was measured is better than any estimate.",
        )


def _holding(name: str) -> str:
    return "sunshine" if name == "sunshine" else f"{WORDS[name]} radiation"


def _behaves(column: Column, name: str, units: list[Unit]) -> _Doubt:
    sign = f"behaves like {_holding(name)} in {' or '.join(unit.text for unit in units)}"
    return _Doubt(column.header, name, sign, units)


def choose(evidence: Evidence, rows: Rows, planes: list[str], units: dict[str, str]) -> dict[str, Choice]:
    """The column for each quantity, and for each plane. `units` are the user's."""
    if "ghi" in units and not evidence.holds(("ghi",)):  # then one of the unknown columns has that unit
        for column in _unknown(evidence):
            column.said.append(Claim(units["ghi"], Source.OPTION))
    chosen: dict[str, Choice] = {}
    for name in (*WORDS, *planes):
        named = [column for column in evidence.columns if column.meaning.value == name]
        if any(column.meaning.source == Source.OPTION for column in named):
            named = [column for column in named if column.meaning.source == Source.OPTION]
        if usable := [column for column in named if _usable(column, evidence, rows, alone=len(named) == 1)]:
            chosen[name] = _best(name, usable, evidence, rows)
    horizontal = len({"ghi", "dhi"} & set(chosen))
    if horizontal == 2 or "dni" in chosen or "bhi" in chosen:
        chosen.pop("beam", None)
    if horizontal == 2 or (horizontal and "dni" in chosen):
        chosen.pop("bhi", None)
    if "ghi" in chosen and _fails_its_name(column := chosen["ghi"].column, evidence, rows, len(chosen) == 1):
        column.meaning = Claim(UNKNOWN, Source.SUN)
        del chosen["ghi"]
    lit = "ghi" in chosen or ("dhi" in chosen and bool({"dni", "bhi", "beam"} & set(chosen)))
    doubts = [] if lit else _look_for_light(chosen, evidence, rows)
    tilted = [column.header for column in evidence.columns if column.meaning.value == TILTED]
    if lone_planes(chosen, planes, rows):
        doubts = [doubt for doubt in doubts if doubt.name == "ghi"]
        if question := ask_which_is_level(tilted):
            evidence.log.warn("unused_light", f"{question} Until then, global is found from the tilted one.")
    elif not set(chosen) & {*LIGHTS, *WEATHER}:
        raise _refusal(evidence, [] if tilted else doubts, rows)
    elif tilted and not lit and "ghi" not in chosen:
        evidence.log.warn("unused_light", f"{ask_for_plane(tilted)} Until then, it is not used.")
    for doubt in doubts:
        doubt.warn(evidence.log)
    if "ghi" in chosen and not planes:
        _doubt_plane(chosen["ghi"].column, evidence, rows)
    return {name: chosen[name] for name in (*WORDS, *planes) if name in chosen}


def _doubt_plane(ghi: Column, evidence: Evidence, rows: Rows) -> None:
    """Nothing in the values shows a sensor at a roof's tilt, and it reads 10 to 20 % high."""
    others = (column.header for column in evidence.columns if column.header != ghi.header)
    plant = next((header for header in others if re.search(vocabulary.PLANT, words(header))), None)
    if plant and ghi.meaning.source <= Source.NAME and not _said(ghi, vocabulary.LEVEL):
        angles = Remedy("planes", {ghi.header: [..., ...]})
        then = f"add {angles}, where 180 is south" if rows.timed else "export it by the hour or finer"
        evidence.log.warn(
            "level_assumed",
            f"{ghi.header!r} was taken as horizontal, but {plant!r} suggests a PV plant, whose sensor is "
            f"usually tilted. If so, {then}. If it is level, add {Remedy('columns', {'ghi': ghi.header})}.",
        )


def _values(column: Column, evidence: Evidence) -> Array:
    return np.asarray(evidence.values[column.header], dtype=float)


def _usable(column: Column, evidence: Evidence, rows: Rows, *, alone: bool) -> bool:
    if column.header not in evidence.values:
        return False
    name, log, values = column.meaning.value, evidence.log, _values(column, evidence)
    wanted = column.meaning.source == Source.OPTION or (name in LIGHTS[:3] and alone)
    if column.garbled:
        if wanted:
            raise InputError(
                f"{evidence.origin}: {column.garbled}. Leave only the number in each cell.", "bad_numbers"
            )
        if (alone and name != WIND) or name in LIGHTS:
            log.warn("unreadable", f"{column.garbled}. The column was left out.")
        return False
    if np.isnan(values).all():
        if wanted and not (evidence.publisher.only and name != "ghi"):
            log.warn("empty_column", f"The column {column.header!r} has no values.")
        return False
    if name in LIGHTS and not (values > 0).any() and _must_show_light(name, evidence, rows):
        log.warn("empty_column", f"The column {column.header!r} holds only zeros, and was left out.")
        return False
    return True


def _must_show_light(name: str, evidence: Evidence, rows: Rows) -> bool:
    """Whether zeros throughout can only mean that nothing was recorded."""
    if len(rows.index) * rows.step < DAY or rows.clearness(np.ones(len(rows.index))).empty:
        return False
    if name in ("ghi", "dhi") or len(rows.index) * np.mean(rows.seconds) > _BEAMLESS_DAYS * DAY:
        return True
    diffuse = [c for c in evidence.columns if c.meaning.value == "dhi" and c.header in evidence.values]
    return any(not (_values(column, evidence) > 0).any() for column in diffuse)


def _stated(column: Column, name: str) -> Unit | None:
    claims = column.units(name)
    return max(claims, key=lambda claim: claim.source).value if claims else None


def _best(name: str, rivals: list[Column], evidence: Evidence, rows: Rows) -> Choice:
    """The column that fits the sun, has values, and has the better claim; among equals, the first."""
    if len(rivals) == 1:
        return Choice(rivals[0])
    counts = {column.header: np.sum(~np.isnan(_values(column, evidence))) for column in rivals}

    def faults(column: Column) -> dict[str, int]:
        values = _values(column, evidence)
        misfit = name == "ghi" and not unnamed.global_units(values, rows, _stated(column, name))
        with_snow = name == "rain" and re.fullmatch(vocabulary.PRECIPITATION, words(column.header))
        is_mean = _said(column, vocabulary.MEAN)
        return {
            "the other has few values": counts[column.header] < _SPARSE * max(counts.values()),
            "the other does not fit the sun": misfit,
            "the format says so": -column.meaning.source,
            "the other may be a month's extreme": rows.monthly and name.startswith("temp_") and not is_mean,
            "it counts snow too": not with_snow,
            "its name is the plainer": column.rank + (plain(column.header) != name),
        }

    scores = {column.header: faults(column) for column in rivals}
    ranked = sorted(rivals, key=lambda column: tuple(scores[column.header].values()))
    best, second = ranked[:2]
    ours, theirs = scores[best.header], scores[second.header]
    why = next((reason for reason in ours if ours[reason] != theirs[reason]), "")
    if not why:
        evidence.log.assumed.append(f"the column of {WORDS[name]} ({best.header})")
        if name in LIGHTS:
            quantity = name if name in QUANTITIES else "dni"
            evidence.log.warn(
                "column_choice",
                f"More than one column could be {WORDS[name]}. {best.header!r} was taken. "
                f"For the other, add {Remedy('columns', {quantity: second.header})}.",
            )
    others = listed([column.header for column in ranked[1:]], 3)
    return Choice(best, f"It was taken before {others}, as {why or 'it comes first'}.")


def _fails_its_name(column: Column, evidence: Evidence, rows: Rows, alone: bool) -> bool:
    """A weak name, such as G or RS, must also fit the sun. If it is all there is, its refusal says more."""
    if column.rank < WEAK or column.meaning.source > Source.NAME or not unnamed.testable(rows):
        return False
    spare = not alone or bool(_unknown(evidence))
    return spare and not unnamed.global_units(_values(column, evidence), rows, _stated(column, "ghi"))


def _unknown(evidence: Evidence, kind: str = UNKNOWN) -> list[Column]:
    columns = [c for c in evidence.columns if c.meaning.value == kind and c.header in evidence.values]
    return [column for column in columns if not column.garbled]


def _said(column: Column, pattern: str) -> bool:
    return any(re.search(pattern, words(text.value)) for text in column.said)


def _global_in(
    column: Column, evidence: Evidence, rows: Rows, spread: Array | None
) -> tuple[bool, list[Unit]]:
    """The units in which a column fits the sun, and whether a second sign makes it safe to use."""
    values, stated = _values(column, evidence), _stated(column, "ghi")
    units = unnamed.global_units(values, rows, stated, spread)
    radiant = _said(column, vocabulary.SUGGESTS_RADIATION)
    # A day's hours of sunshine look much like its kWh/m², so "sun" is a sign only by the hour.
    sunny = rows.timed and _said(column, vocabulary.SUGGESTS_SUN)
    named = radiant or sunny
    if evidence.holds((TILTED,)) and not _said(column, vocabulary.LEVEL):
        return False, units  # among tilted sensors, it may be another
    per_area = stated is not None and _said(column, r"m ?2|\bsq|\bly\b|langley")
    if named and per_area:
        return bool(units), units
    if not (named or per_area) or not unnamed.testable(rows):
        return False, units
    strict = unnamed.global_units(values, rows, stated, spread, strict=True)
    # Among the many units that minutes might have, one would fit nearly anything that is dark at night.
    if rows.timed and not stated:
        return WATTS in strict, units
    return len(strict) == len(units) == 1, units


def _look_for_light(chosen: dict[str, Choice], evidence: Evidence, rows: Rows) -> list[_Doubt]:
    """Add global, or else sunshine, from under an unknown name. The answer is what stays in doubt."""
    spread = None
    if rows.spacing == "daily" and {"temp_max", "temp_min"} <= set(chosen):
        spread = _values(chosen["temp_max"].column, evidence) - _values(chosen["temp_min"].column, evidence)
    tested = [(column, *_global_in(column, evidence, rows, spread)) for column in _unknown(evidence)]
    if safe := [_by_the_sun(column, "ghi", units[0]) for column, sure, units in tested if sure]:
        chosen["ghi"] = _best("ghi", safe, evidence, rows)
        return []
    doubts = [
        replace(_behaves(column, "ghi", units), otherwise=_what_else(column, evidence, rows))
        for column, _, units in tested
        if units and unnamed.testable(rows)
    ]
    candidates = [] if "sunshine" in chosen else _unknown(evidence)
    for column in candidates:
        stated = _stated(column, "sunshine")
        units = unnamed.sunshine_units(_values(column, evidence), rows, stated, spread)
        if len(units) == 1 and _said(column, vocabulary.SUGGESTS_SUN) and not _stated(column, "ghi"):
            chosen["sunshine"] = Choice(_by_the_sun(column, "sunshine", units[0]))
            tested = [test for test in tested if test[0].header != column.header]
            doubts = [doubt for doubt in doubts if doubt.header != column.header and doubt.name == "ghi"]
            break
        if units:
            place = 0 if _has_sunless_days(_values(column, evidence), rows) else len(doubts)
            doubts.insert(place, _behaves(column, "sunshine", units))
    if tested and not unnamed.testable(rows):
        evidence.log.assumed.append("that no unrecognised column holds light (too few rows to test)")
    return doubts or _named_like_light([column for column, _, _ in tested], chosen, evidence, rows)


def _has_sunless_days(values: Array, rows: Rows) -> bool:
    """An overcast day has no sunshine, but always some global."""
    return rows.spacing == "daily" and bool(np.mean((values == 0) & (rows.day_length > 0)) > _SUNLESS_DAYS)


def _what_else(column: Column, evidence: Evidence, rows: Rows) -> str:
    """By the day, much else follows the seasons as light does. Only a header can rule that out."""
    if rows.timed or _stated(column, "ghi") or _said(column, vocabulary.SUGGESTS_RADIATION):
        return ""
    if np.nanmedian(_values(column, evidence)) < _WARMEST:
        return "It may as well be a temperature, or evaporation. "
    return "It may as well be anything else that follows the seasons. "


def _by_the_sun(column: Column, meaning: str, unit: Unit) -> Column:
    claim = Claim(meaning, Source.SUN, "as it follows the sun, and its header agrees")
    return replace(column, meaning=claim, said=[*column.said, Claim(unit.text, Source.SUN)])


def _named_like_light(
    unknown: list[Column], chosen: dict[str, Choice], evidence: Evidence, rows: Rows
) -> list[_Doubt]:
    """Doubts about columns that are called light or sun, though none of them passed for global."""
    if not set(chosen) & {*LIGHTS, *WEATHER}:
        return []  # the refusal lists every column
    suggests = vocabulary.SUGGESTS_RADIATION
    if "sunshine" not in chosen:
        suggests += f"|{vocabulary.SUGGESTS_SUN}"
    found = [
        _Doubt(column.header, "ghi", "its header suggests light, which the sun does not confirm", [])
        for column in unknown
        if (_said(column, suggests) or _stated(column, "ghi")) and (_values(column, evidence) > 0).any()
    ]
    plant = evidence.holds((TILTED,)) or not set(chosen) <= set(WORDS)  # its power follows the sun too
    for column in [] if plant else _unknown(evidence, OTHER_LIGHT):
        if units := unnamed.global_units(_values(column, evidence), rows, _stated(column, "ghi")):
            found.append(
                _Doubt(column.header, "ghi", "it follows the sun, though by its name it is not global", units)
            )
    return found[:_MOST_DOUBTS]


def doubt_components(evidence: Evidence, ghi: Array, unit: Unit, rows: Rows) -> None:
    """Before global alone is split by a model, look for diffuse and beam under unknown names."""
    for column in _unknown(evidence):
        for own in dict.fromkeys([rows.forms(_stated(column, "ghi") or unit)[0], unit]):
            if name := unnamed.component(_values(column, evidence) * rows.scale(own), ghi, rows):
                _behaves(column, name, [own]).warn(evidence.log)
                break


def _refusal(evidence: Evidence, doubts: list[_Doubt], rows: Rows) -> InputError:
    empty = [c.header for c in evidence.columns if c.meaning.value in (*LIGHTS, *WEATHER)]
    unknown = evidence.values[[column.header for column in _unknown(evidence)]]
    pair = (
        unnamed.extremes(unknown) if rows.spacing == "daily" and unnamed.testable(rows) and not empty else {}
    )
    doubts = [doubt for doubt in doubts if doubt.header not in pair.values()]
    doubts = sorted(doubts, key=lambda doubt: bool(doubt.otherwise))[:_MOST_DOUBTS]
    code = "unknown_columns" if doubts or pair else "bad_numbers"
    if doubts or pair:
        each = [
            f"{d.header!r} {d.sign}. {d.otherwise}Add {d.remedy} if it holds {_holding(d.name)}."
            for d in doubts
        ]
        if pair:
            sign = f"{listed(list(pair.values()))} behave like each day's highest and lowest temperature."
            each.insert(sum(not d.otherwise for d in doubts), f"{sign} If so, add {Remedy('columns', pair)}.")
        reason = f"No column is named as radiation or weather, but {' And '.join(each)}"
        if pair or any(doubt.otherwise for doubt in doubts):
            reason += f" `columns=` can name any of {', '.join(QUANTITIES)}."
        elif rows.spacing == "timed" and doubts[0].name == "ghi":
            reason += f" A tilted sensor needs {Remedy('planes', {doubts[0].header: [..., ...]})} instead."
    elif garbled := [c.garbled for c in evidence.columns if c.garbled and c.header in empty]:
        reason = f"{garbled[0]}. Leave only the number in each cell."
    elif empty:
        reason = f"There are no usable numbers under {listed(empty)}. Export the table again."
    elif sunlike := [
        c.header
        for c in _unknown(evidence)
        if rows.timed and unnamed.follows_the_sun(_values(c, evidence), rows)
    ]:
        code = "unknown_columns"
        reason = (
            f"No column is named as radiation or weather. The numbers under {listed(sunlike, 3)} follow the "
            "sun, but no known unit fits them. They may be a sensor's millivolts, or a plant's output. "
            f"Convert a level sensor's signal to W/m², and name it with {Remedy('columns', {'ghi': ...})}."
        )
    else:
        refusal = nothing_found(evidence.columns)
        reason, code = refusal.message, refusal.code
    return InputError(f"{evidence.origin}: {reason}", code)

"""Looking for light under unknown names: what is safe to use, and what to say of the rest."""

from dataclasses import dataclass, replace

import numpy as np

from solarkit.errors import Remedy
from solarkit.models.arrays import Array
from solarkit.options import WEATHER
from solarkit.records.claims import Claim, Log, Source
from solarkit.records.quantities import vocabulary
from solarkit.records.quantities.columns import (
    LIGHTS,
    OTHER_LIGHT,
    WEAK,
    WORDS,
)
from solarkit.records.quantities.evidence import Column, Evidence
from solarkit.records.units import unnamed
from solarkit.records.units.radiation import option_for
from solarkit.records.units.spelling import WATTS, Unit
from solarkit.records.units.sunlight import Rows

MOST_DOUBTS = 2
_WARMEST = 45  # °C; no station's usual day is warmer
_SUNLESS_DAYS = 0.01  # share of the days; fewer zeros may be a sensor's faults


@dataclass(frozen=True)
class Doubt:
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
            f"If it holds {holding(self.name)}, add {self.remedy}: "
            "what was measured is better than any estimate.",
        )


def holding(name: str) -> str:
    return "sunshine" if name == "sunshine" else f"{WORDS[name]} radiation"


def _behaves(column: Column, name: str, units: list[Unit]) -> Doubt:
    sign = f"behaves like {holding(name)} in {' or '.join(unit.text for unit in units)}"
    return Doubt(column.header, name, sign, units)


def look_for_light(
    chosen: dict[str, Column], evidence: Evidence, rows: Rows
) -> tuple[list[Column], list[Doubt]]:
    """The columns that are safe to use as global, or else as sunshine, and what stays in doubt."""
    spread = None
    if rows.spacing == "daily" and {"temp_max", "temp_min"} <= set(chosen):
        spread = evidence.numbers(chosen["temp_max"]) - evidence.numbers(chosen["temp_min"])
    tested = [(column, *_global_in(column, evidence, rows, spread)) for column in evidence.of_kind()]
    if safe := [_by_the_sun(column, "ghi", units[0]) for column, sure, units in tested if sure]:
        return safe, []
    doubts = [
        replace(_behaves(column, "ghi", units), otherwise=_what_else(column, evidence, rows))
        for column, _, units in tested
        if units and unnamed.testable(rows)
    ]
    candidates = [] if "sunshine" in chosen else evidence.of_kind()
    for column in candidates:
        stated = column.unit("sunshine")
        units = unnamed.sunshine_units(evidence.numbers(column), rows, stated, spread)
        if len(units) == 1 and column.says(vocabulary.SUGGESTS_SUN) and not column.unit("ghi"):
            safe = [_by_the_sun(column, "sunshine", units[0])]
            chosen = chosen | {"sunshine": safe[0]}
            tested = [test for test in tested if test[0].header != column.header]
            doubts = [doubt for doubt in doubts if doubt.header != column.header and doubt.name == "ghi"]
            break
        if units:
            place = 0 if _has_sunless_days(evidence.numbers(column), rows) else len(doubts)
            doubts.insert(place, _behaves(column, "sunshine", units))
    if tested and not unnamed.testable(rows):
        evidence.log.assumed.append("that no unrecognised column holds light (too few rows to test)")
    return safe, doubts or _named_like_light([column for column, _, _ in tested], chosen, evidence, rows)


def _global_in(
    column: Column, evidence: Evidence, rows: Rows, spread: Array | None
) -> tuple[bool, list[Unit]]:
    """The units in which a column fits the sun, and whether a second sign makes it safe to use."""
    values, stated = evidence.numbers(column), column.unit("ghi")
    units = unnamed.global_units(values, rows, stated, spread)
    radiant = column.says(vocabulary.SUGGESTS_RADIATION)
    # A day's hours of sunshine look much like its kWh/m², so "sun" is a sign only by the hour.
    sunny = rows.timed and column.says(vocabulary.SUGGESTS_SUN)
    named = radiant or sunny
    if evidence.tilted and not column.says(vocabulary.LEVEL):
        return False, units  # among tilted sensors, it may be another
    per_area = stated is not None and column.says(r"m ?2|\bsq|\bly\b|langley")
    if named and per_area:
        return bool(units), units
    if not (named or per_area) or not unnamed.testable(rows):
        return False, units
    strict = unnamed.global_units(values, rows, stated, spread, strict=True)
    # Among the many units that minutes might have, one would fit nearly anything that is dark at night.
    if rows.timed and not stated:
        return WATTS in strict, units
    return len(strict) == len(units) == 1, units


def _has_sunless_days(values: Array, rows: Rows) -> bool:
    """An overcast day has no sunshine, but always some global."""
    return rows.spacing == "daily" and bool(np.mean((values == 0) & (rows.day_length > 0)) > _SUNLESS_DAYS)


def _what_else(column: Column, evidence: Evidence, rows: Rows) -> str:
    """By the day, much else follows the seasons as light does. Only a header can rule that out."""
    if rows.timed or column.unit("ghi") or column.says(vocabulary.SUGGESTS_RADIATION):
        return ""
    if np.nanmedian(evidence.numbers(column)) < _WARMEST:
        return "It may as well be a temperature, or evaporation. "
    return "It may as well be anything else that follows the seasons. "


def _by_the_sun(column: Column, meaning: str, unit: Unit) -> Column:
    claim = Claim(meaning, Source.SUN, "as it follows the sun, and its header agrees")
    return replace(column, meaning=claim, said=[*column.said, Claim(unit.text, Source.SUN)])


def _named_like_light(
    unknown: list[Column], chosen: dict[str, Column], evidence: Evidence, rows: Rows
) -> list[Doubt]:
    """Doubts about columns that are called light or sun, though none of them passed for global."""
    if not set(chosen) & {*LIGHTS, *WEATHER}:
        return []  # the refusal lists every column
    suggests = vocabulary.SUGGESTS_RADIATION
    if "sunshine" not in chosen:
        suggests += f"|{vocabulary.SUGGESTS_SUN}"
    found = [
        Doubt(column.header, "ghi", "its header suggests light, which the sun does not confirm", [])
        for column in unknown
        if (column.says(suggests) or column.unit("ghi") or column.rank >= WEAK)
        and (evidence.numbers(column) > 0).any()
    ]
    plant = evidence.tilted or not set(chosen) <= set(WORDS)  # its power follows the sun too
    for column in [] if plant else evidence.of_kind(OTHER_LIGHT):
        if units := unnamed.global_units(evidence.numbers(column), rows, column.unit("ghi")):
            found.append(
                Doubt(column.header, "ghi", "it follows the sun, though by its name it is not global", units)
            )
    return found[:MOST_DOUBTS]


def doubt_components(evidence: Evidence, ghi: Array, unit: Unit, rows: Rows) -> None:
    """Before global alone is split by a model, look for diffuse and beam under unknown names."""
    for column in evidence.of_kind():
        for own in dict.fromkeys([rows.forms(column.unit("ghi") or unit)[0], unit]):
            if name := unnamed.component(evidence.numbers(column) * rows.scale(own), ghi, rows):
                _behaves(column, name, [own]).warn(evidence.log)
                break

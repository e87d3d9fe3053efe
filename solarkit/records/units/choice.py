"""Which column is read for each quantity. No step down the ladder is taken in silence."""

import re
from dataclasses import dataclass

import numpy as np

from solarkit.errors import InputError, Remedy
from solarkit.options import QUANTITIES, WEATHER
from solarkit.records.claims import Claim, Source
from solarkit.records.clock.timeline import DAY
from solarkit.records.quantities import vocabulary
from solarkit.records.quantities.columns import (
    LIGHTS,
    UNKNOWN,
    WEAK,
    WORDS,
    ask_for_plane,
    ask_which_is_level,
)
from solarkit.records.quantities.evidence import Column, Evidence
from solarkit.records.quantities.wind import WIND
from solarkit.records.text import listed, plain, words
from solarkit.records.units import search, unnamed
from solarkit.records.units.plane import doubt_level, gives_global, lone_planes
from solarkit.records.units.refusal import refusal
from solarkit.records.units.sunlight import Rows

_SPARSE = 0.5  # of a rival's values; a column with fewer loses to it
_BEAMLESS_DAYS = 30  # no real record has no beam at all for longer


@dataclass(frozen=True)
class Choice:
    column: Column
    why: str = ""  # it was taken before others


def choose(evidence: Evidence, rows: Rows, planes: list[str], units: dict[str, str]) -> dict[str, Choice]:
    """The column for each quantity, and for each plane. `units` are the user's."""
    if "ghi" in units and not evidence.holds(("ghi",)):  # then one of the unknown columns has that unit
        for column in evidence.of_kind():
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
    if "ghi" not in units and _fails_its_name(chosen, evidence, rows):
        chosen.pop("ghi").column.meaning = Claim(UNKNOWN, Source.SUN)
    lit = gives_global(chosen)
    named_columns = {name: choice.column for name, choice in chosen.items()}
    found, doubts = ([], []) if lit else search.look_for_light(named_columns, evidence, rows)
    if found:
        chosen[found[0].meaning.value] = _best(found[0].meaning.value, found, evidence, rows)
    tilted = evidence.tilted
    if lone_planes(chosen, planes, rows):
        doubts = [doubt for doubt in doubts if doubt.name == "ghi"]
        if question := ask_which_is_level(tilted):
            evidence.log.warn("unused_light", f"{question} Until then, global is found from the tilted one.")
    elif not set(chosen) & {*LIGHTS, *WEATHER}:
        raise refusal(evidence, [] if tilted else doubts, rows)
    elif tilted and not lit and "ghi" not in chosen:
        evidence.log.warn("unused_light", f"{ask_for_plane(tilted)} Until then, it is not used.")
    for doubt in doubts:
        doubt.warn(evidence.log)
    if "ghi" in chosen and not planes:
        doubt_level(chosen["ghi"].column, evidence, rows)
    return {name: chosen[name] for name in (*WORDS, *planes) if name in chosen}


def _usable(column: Column, evidence: Evidence, rows: Rows, *, alone: bool) -> bool:
    if column.header not in evidence.values:
        return False
    name, log, values = column.meaning.value, evidence.log, evidence.numbers(column)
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
    if name == "rain" and not wanted and set(values[values > 0]) == {1} and unnamed.testable(rows):
        return False  # it only says whether it rained
    if name in (*LIGHTS, "sunshine") and not (values > 0).any() and _must_show_light(name, evidence, rows):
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
    return any(not (evidence.numbers(column) > 0).any() for column in diffuse)


def _best(name: str, rivals: list[Column], evidence: Evidence, rows: Rows) -> Choice:
    """The column that fits the sun, has values, and has the better claim; among equals, the first."""
    if len(rivals) == 1:
        return Choice(rivals[0])
    counts = {column.header: np.sum(~np.isnan(evidence.numbers(column))) for column in rivals}

    def faults(column: Column) -> dict[str, int]:
        values = evidence.numbers(column)
        misfit = name == "ghi" and not unnamed.global_units(values, rows, column.unit(name))
        with_snow = name == "rain" and re.fullmatch(vocabulary.PRECIPITATION, words(column.header))
        is_mean = column.says(vocabulary.MEAN)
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


def _fails_its_name(chosen: dict[str, Choice], evidence: Evidence, rows: Rows) -> bool:
    """A weak name, such as G, must also fit the sun. If it is all there is, its refusal says more."""
    if "ghi" not in chosen or (len(chosen) == 1 and not evidence.of_kind()):
        return False
    column = chosen["ghi"].column
    weak = column.rank >= WEAK and column.meaning.source <= Source.NAME and unnamed.testable(rows)
    return weak and not unnamed.global_units(evidence.numbers(column), rows, column.unit("ghi"))

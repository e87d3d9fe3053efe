"""The chosen columns in the record's units, each with a line that says where its unit came from."""

from functools import partial

import numpy as np
import pandas as pd

from solarkit.errors import InputError, Remedy
from solarkit.models.arrays import Array
from solarkit.records.claims import Claim, Fact, Log, Source
from solarkit.records.quantities.columns import LIGHTS, WORDS
from solarkit.records.quantities.evidence import Evidence
from solarkit.records.text import plain
from solarkit.records.units import plane, radiation, spelling, weather
from solarkit.records.units.choice import Choice
from solarkit.records.units.search import doubt_components
from solarkit.records.units.spelling import WATTS, Unit
from solarkit.records.units.sums import of_their_rows
from solarkit.records.units.sunlight import Rows
from solarkit.records.units.witness import witness

_WETTEST_INCHES = 20  # in a row; more is millimetres


def convert(
    evidence: Evidence,
    chosen: dict[str, Choice],
    rows: Rows,
    given: dict[str, str],
    planes: dict[str, tuple[float, float]],
) -> pd.DataFrame:
    """A column for each quantity. One whose unit makes no sense is left out, if it can be spared."""
    log = evidence.log
    chosen = of_their_rows(evidence, chosen, rows)
    lone = plane.lone_planes(chosen, planes, rows)
    options = _given(chosen, given, log)
    converted: dict[str, Array] = {}
    units: dict[str, Unit] = {}
    for name, choice in chosen.items():
        column = choice.column
        values = evidence.values[column.header].to_numpy()
        claims = [*options.get(name, []), *column.units(name, evidence.notes)]
        if name in lone:
            about, remedy = f"the unit of {name}", str(Remedy("units", {name: ...}))
            claims = claims or [Claim(WATTS, Source.DEFAULT)]
            fact = log.settle(about, claims, remedy, partial(radiation.same_unit, rows))
            plane.check_unit(name, values, fact.claim, planes[name], rows, log)
            units[name], converted[name] = fact.value, values * rows.scale(fact.value)
        elif spelling.is_light(name):
            fact, units[name] = _light(
                name, column.header, claims, units.get("ghi"), converted, evidence, rows
            )
            converted[name] = values if units[name] == WATTS else values * rows.scale(units[name])
        else:
            claims = claims or _by_temperature(name, values, options, chosen, units)
            held = {name, *chosen, *(["ghi"] if lone else [])}
            found = weather.convert(name, column.header, values, claims, rows, held, log)
            if found is None:
                chosen = {other: choice for other, choice in chosen.items() if other != name}
                continue
            fact, units[name], converted[name] = found
        _account(name, choice, units[name], fact, evidence)
    if "ghi" in converted and not rows.timed:
        _second_opinion(converted, chosen["ghi"].column.header, units["ghi"], rows, evidence)
    if set(converted) & set(LIGHTS) == {"ghi"}:
        doubt_components(evidence, converted["ghi"], units["ghi"], rows)
    return pd.DataFrame(converted, evidence.values.index, copy=False)


def _second_opinion(
    converted: dict[str, Array], header: str, unit: Unit, rows: Rows, evidence: Evidence
) -> None:
    """A unit that only the sun chose is an assumption, unless a witness confirms it."""
    log, about = evidence.log, f"the unit of {WORDS['ghi']}"
    confirmed = witness(converted["ghi"], converted, rows, log)
    guessed = any(fact.about == about and fact.claim.source == Source.SUN for fact in log.facts)
    refuted = any(notice.code == "too_dull" for notice in log.warnings)
    if guessed and not (confirmed or refuted) and not (unit == WATTS and "frame" in evidence.publisher.facts):
        log.assumed.append(f"{about} ({unit})")
        log.warn(
            "unit_assumed",
            f"{header!r} was taken as {unit}, the one unit that fits the sun, but nothing else confirms it. "
            f"If the publisher says so too, add {radiation.option_for('ghi', [unit])}.",
        )


def _given(chosen: dict[str, Choice], texts: dict[str, str], log: Log) -> dict[str, list[Claim[Unit]]]:
    names = {plain(choice.column.header): name for name, choice in chosen.items()}
    if "beam" in chosen:
        names["dni"] = "beam"
    names |= {plain(name): name for name in chosen}
    given = {}
    for key, text in texts.items():
        if (name := names.get(plain(key))) is None:
            doubts = (notice.message for notice in log.warnings if notice.code == "unused_light")
            raise InputError(
                f"`units=` names {key!r}, which was not read. The columns read are {', '.join(chosen)}. "
                f"`columns=` adds another. {next(doubts, '')}".strip(),
                "no_column",
            )
        if (unit := spelling.parse(name, text)) is None:
            raise InputError(
                f"The unit of {key} in `units=` must be one of {spelling.choices(name)}; got {text!r}.",
                "bad_option",
            )
        given[name] = [Claim(unit, Source.OPTION)]
    return given


def _by_temperature(
    name: str,
    values: Array,
    options: dict[str, list[Claim[Unit]]],
    chosen: dict[str, Choice],
    settled: dict[str, Unit],
) -> list[Claim[Unit]]:
    """A temperature with no unit takes that of another. Wind and rain are likely in the same system."""
    others = [other for other in chosen if other.startswith("temp_")]
    claims = [(other, options.get(other) or chosen[other].column.units(other)) for other in others]
    claims += [
        (o, [Claim(settled[o], Source.DEFAULT)]) for o in others if o in settled and settled[o].factor != 1
    ]
    other, said = next(((other, said) for other, said in claims if said), ("", []))
    if not said:
        return []
    best = max(said, key=lambda claim: claim.source)
    if name in others:
        return [Claim(best.value, best.source, f"that of {WORDS[other]}")]
    likely = ""
    if name == "wind_speed" and best.value.text.endswith("°F"):
        likely = "mph"
    elif name == "rain" and best.value.text == "°F" and np.nanmax(values) < _WETTEST_INCHES:
        likely = "inches"
    elif best.value.text == "0.1 °C" and not np.nansum(values % 1):
        likely = {"wind_speed": "0.1 m/s", "rain": "0.1 mm"}.get(name, "")
    return [Claim(unit, Source.DEFAULT)] if (unit := spelling.parse(name, likely)) else []


def _light(
    name: str,
    header: str,
    claims: list[Claim[Unit]],
    of_global: Unit | None,
    converted: dict[str, Array],
    evidence: Evidence,
    rows: Rows,
) -> tuple[Fact[Unit], Unit]:
    values, log = evidence.values[header].to_numpy(), evidence.log
    # A mean over the daylight is W/m² too, and the format knows which.
    preferred = [claim for claim in claims if claim.value.per == "daylight" or claim.source == Source.OPTION]
    if preferred:
        claims = preferred
    elif not claims and name == "ghi":
        from_frame = "frame" in evidence.publisher.facts
        claims = [radiation.global_unit(values, header, rows, log, from_frame=from_frame)]
    elif not claims and of_global:
        claims = [Claim(of_global, Source.SUN, "that of global")]
    elif not claims:
        claims = [Claim(WATTS, Source.DEFAULT)]
    about = f"the unit of {WORDS.get(name, name)}"
    fact = log.settle(about, claims, str(Remedy("units", {header: ...})), partial(radiation.same_unit, rows))
    if name == "ghi":
        return fact, radiation.checked_global(values, header, fact.claim, rows, log, evidence.typical)
    return fact, radiation.checked_partner(name, values, header, fact.value, converted.get("ghi"), rows)


def _account(name: str, choice: Choice, unit: Unit, of_unit: Fact[Unit], evidence: Evidence) -> None:
    column, log = choice.column, evidence.log
    claim = Claim(column.header, column.meaning.source, column.meaning.wording)
    meaning = log.settle(f"the column of {WORDS.get(name, name)}", [claim])
    unit_text = "fractions of one" if unit.text == "fraction" else unit.text
    label = WORDS[name].capitalize() if name in WORDS else f"Plane {name}"
    line = f"Column {column.header!r} ({meaning.how}), in {unit_text} ({of_unit.how}). {choice.why}"
    log.lines[label] = line.strip()
    log.used[column.header] = name
    for reason, number in column.counts.items():
        log.count(reason, number, name)
    if column.in_thousands:
        log.lines["Numbers"] = "A point or comma before three digits marks thousands."

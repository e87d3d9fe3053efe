"""Units as people write them, and what they mean."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from solarkit.options import WEATHER
from solarkit.records.dates import plain


@dataclass(frozen=True)
class Unit:
    """A value times `factor`, plus `shift`, is in W/m² or J/m², or in the record's unit for the weather."""

    text: str  # one spelling for each unit, which `parse` reads again
    factor: float
    shift: float = 0.0
    energy: bool = False
    per: str = ""  # the period of a sum, if the text gives one


_LIGHT = re.compile(
    r"""(?<![a-z]) (?:slr)?  # a Campbell logger's SlrkW
    (?: (?:(k|m|kilo|mega)\ ?)? (?: (w)(?:atts?)? [ .*·-]? (h(?:rs?|ours?)?)? | (j)(?:oules?)? )
      | (cal|ly|langleys?|btu) )
    (?=[^a-z]|c?m(?:[^a-z]|$)|$)
    (?: [ /.*·(]* (?:per\ )? (?:sq(?:uare|\.)?\ ?)? (cm|ft|m) (?:et(?:er|re))? (?![a-z]) [^\s/]?-?2? )?""",
    re.VERBOSE,
)
SECONDS = {"minute": 60, "hour": 3600, "day": 86400, "month": 365 / 12 * 86400}
_PERIODS = {
    "day": "day|d|dia|tag|jour",
    "month": "month|mo|mes|monat|mois",
    "hour": "hour|hr|h",
    "minute": "min",
}
_TENTHS = re.compile(r"(?<![\d.])(0[.,]0?1)(?![\d.])|(tenths?|1/10)\b")
_TEMPERATURES = (
    ("°F", r"f|degf|fahrenheit", 5 / 9, -160 / 9),
    ("K", "k|kelvin", 1, -273.15),
    ("°C", "c|degc|celsius", 1, 0),
)
_WEATHER: dict[str, tuple[tuple[str, str, float, float], ...]] = {
    "sunshine": (("minutes", "mins?|minutes?", 1 / 60, 0), ("seconds", "s|secs?|seconds?", 1 / 3600, 0),
                 ("hours", "h|hrs?|hours?|uur|std|horas?", 1, 0), ("%", "%|pct|percent", 0.01, 0),
                 ("fraction", "fraction", 1, 0)),
    "temp_air": _TEMPERATURES,
    "temp_max": _TEMPERATURES,
    "temp_min": _TEMPERATURES,
    "relative_humidity": (("%", "%|pct|percents?", 1, 0), ("fraction", "fraction", 100, 0)),
    "cloud": (("oktas", "o[ck]tas?|octants|eighths", 1 / 8, 0), ("tenths", "tenths", 0.1, 0),
              ("%", "%|pct|percents?", 0.01, 0), ("fraction", "fraction", 1, 0)),
    "rain": (("mm", "mm|millimet(er|re)s?", 1, 0), ("cm", "cm", 10, 0),
             ("inches", r"inch(es)?|in(?=\W*$)", 25.4, 0), ("metres", r"m(?=\W*$)|metres", 1000, 0)),
    "albedo": (("%", "%|pct|percent", 0.01, 0), ("fraction", "fraction", 1, 0)),
}  # fmt: skip


def is_light(name: str) -> bool:
    """Whether a column is an irradiance, on the horizontal or on a plane."""
    return name not in (*WEATHER, "albedo")


def choices(name: str) -> str:
    if is_light(name):
        return "W/m2, kW/m2, Wh/m2, kWh/m2, kJ/m2, MJ/m2, J/cm2 or cal/cm2, with /day or /month if need be"
    return ", ".join(text for text, *_ in _WEATHER[name])


def parse(name: str, text: str) -> Unit | None:
    """The unit that a text mentions for this column, if it mentions one."""
    text = plain(text).replace("_", " ").replace("−", "-")
    found = _light(text) if is_light(name) else _weather(name, text)
    tenths = _TENTHS.search(text) if name != "cloud" else None
    if found is None and tenths and not is_light(name):
        found = _weather(name, {"sunshine": "h", "rain": "mm"}.get(name, "c %"))
    if found is None:
        return None
    unit, rest = found
    scale = float((tenths[1] or "0.1").replace(",", ".")) if tenths else 1
    summed = unit.energy or name in ("sunshine", "rain")
    periods = (p for p, words in _PERIODS.items() if re.match(rf"[ /.*·)]*(per )?({words})(?![a-z])", rest))
    per = next(periods, "") if summed else ""
    spelling = f"{scale:g} " * (scale != 1) + unit.text + f"/{per}" * bool(per)
    return Unit(spelling, scale * unit.factor, unit.shift, unit.energy, per)


def written(name: str, beside: Iterable[str], notes: Iterable[str]) -> str:
    """The unit in the texts that describe a column; else the only one in the notes; else ""."""
    for text in beside:
        if unit := parse(name, text):
            return unit.text
    named = {unit.text for line in notes if (unit := parse(name, line))} if name == "ghi" else set()
    return named.pop() if len(named) == 1 else ""


def _light(text: str) -> tuple[Unit, str] | None:
    for match in _LIGHT.finditer(text):
        prefix, watt, hour, _, other, area = match.groups()
        if other:
            spelling, factor = ("Btu/ft²", 11356.5) if other == "btu" else ("cal/cm²", 41840)
            return Unit(spelling, factor, energy=True), text[match.end() :]
        if not (prefix or hour or area or text.strip() in ("w", "j")):
            continue  # a lone letter, such as the W of a west wall
        letter = "" if not prefix else "k" if prefix[0] == "k" else "m" if area == "cm" and watt else "M"
        factor = {"": 1, "k": 1e3, "m": 1e-3, "M": 1e6}[letter] * (3600 if hour else 1)
        factor *= {"cm": 1e4, "ft": 10.7639}.get(area, 1)
        spelling = f"{letter}{'Wh' if hour else 'W' if watt else 'J'}/{area or 'm'}²"
        return Unit(spelling, factor, energy=bool(hour or not watt)), text[match.end() :]
    return None


def _weather(name: str, text: str) -> tuple[Unit, str] | None:
    for spelling, words, factor, shift in _WEATHER[name]:
        if match := re.search(rf"(?<![a-z/])o?({words})(?![a-z])", text):
            return Unit(spelling, factor, shift), text[match.end() :]
    return None

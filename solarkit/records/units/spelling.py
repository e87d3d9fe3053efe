"""Units as people write them, and what they mean."""

import re
from dataclasses import dataclass

from solarkit.records.text import plain


@dataclass(frozen=True)
class Unit:
    """A value times `factor`, plus `shift`, is in W/m² or J/m², or in the record's unit for the weather."""

    text: str  # one spelling for each unit, which `parse` reads again
    factor: float
    shift: float = 0.0
    energy: bool = False
    per: str = ""  # the period of a sum, if the text gives one; "daylight" for a mean over that alone

    def __str__(self) -> str:
        return self.text


WATTS = Unit("W/m²", 1)


_LIGHT = re.compile(
    r"""(?<![a-z]) (?:slr)?  # a Campbell logger's SlrkW
    (?: (?:(k|m|kilo|mega)\ ?)? (?: (w)(?:atts?)? [ .*·-]? (h(?:rs?|ours?)?)? | (j)(?:oules?)? )
      | (k?cal|ly|langleys?|btu) )
    (?=[^a-z]|c?m(?:[^a-z]|$)|$)
    (?: [ /.*·(]* (?:per\ )? (?:sq(?:uare|\.)?\ ?)? (cm|ft|m) (?:et(?:er|re))? (?![a-z]) [^\s/]?-?2? )?""",
    re.VERBOSE,
)
_PREFIXES = {"": "", "k": "k", "kilo": "k", "m": "M", "mega": "M"}
SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "month": 365 / 12 * 86400}
_PERIODS = {
    "day": "day|d|dia|tag|jour",
    "month": "month|mo|mes|monat|mois",
    "hour": "hour|hr|h",
    "minute": "min",
    "second": "(?<=/)s|s(?=-1)",
}
_DEGREE = re.compile(r"(?<![A-Za-z])[oº°](?=[CF]\b)|(?<=[(\[])[oO](?=[cfCF][)\]])")  # as in oC
# In a sentence, a letter is a unit only in brackets, at the end, or after "in", "deg" or a number.
_WORDS_IN_A_NAME = 5
_LONE_LETTER = re.compile(r"(?<![(\[/°\d])(?<!\d )(?<!° )(?<!in )(?<!deg )(?<!degrees )\b[a-z]\b(?!\W*$)")
_SCALES = {
    0.01: r"(?<![\d.])0[.,]01(?![\d.])|(hundredths?|1/100)\b",
    0.1: r"(?<![\d.])0[.,]1(?![\d.])|(tenths?|1/10|zehntel|tienden?|dixiemes?|decim([ao]s?|i))\b",
}
# How finely a value is given, and how long its row lasts, are no part of its unit.
_PRECISION = re.compile(
    r"(\b(et|and|to|nearest|resolution|precision|accuracy|auflosung|than)|[<±])\W*(of )?"
    r"(0[.,]0?1|1/100?|tenths?|hundredths?)\b"
)
_ROW_LENGTH = re.compile(r"(?<![\d.,/])\d+[ -]?(min(ute)?s?|h(ou)?rs?|h)\b")
_CYRILLIC = re.compile(r"\b[км]?(вт|дж)\S*")
_LATIN = str.maketrans("кмвжчс", "kmwjhc", "тд")
_TEMPERATURES = (
    ("°F", r"f|degf|fahrenheit", 5 / 9, -160 / 9),
    ("K", "k|degk|kelvin", 1, -273.15),
    ("°C", "c|degc|celsius", 1, 0),
)
_PERCENT, _FRACTION = "%|pct|percents?", "fraction"
_PER = "(?:[ /.·]*| per )"
# For each quantity: a unit's spelling, the words for it, and its factor and shift.
_WEATHER: dict[str, tuple[tuple[str, str, float, float], ...]] = {
    "sunshine": (
        ("minutes", "mins?|mn|minutes?|minut(en|os)|分", 1 / 60, 0),
        ("seconds", "s|secs?|seconds?", 1 / 3600, 0),
        ("hours", "h|hrs?|hours?|uur|std|horas?|stunden|heures|ore|時間|小时", 1, 0),
        ("%", _PERCENT, 0.01, 0),
        ("fraction", _FRACTION, 1, 0),
    ),
    "temp_air": _TEMPERATURES,
    "temp_max": _TEMPERATURES,
    "temp_min": _TEMPERATURES,
    "relative_humidity": (("%", _PERCENT, 1, 0), ("fraction", _FRACTION, 100, 0)),
    "cloud": (
        ("oktas", "o[ck]tas?|octants|eighths|o[ci]tavos|ottavi|achteln?", 1 / 8, 0),
        ("tenths", "tenths|10分比|10분위", 0.1, 0),
        ("%", _PERCENT, 0.01, 0),
        ("fraction", _FRACTION, 1, 0),
    ),
    "rain": (
        ("mm", "mm|millimet(er|re)s?|kg[/ ]m-?2", 1, 0),
        ("cm", "cm|centimet(er|re)s?", 10, 0),
        ("inches", r"inch(es)?|in(?=\W*$)", 25.4, 0),
        ("metres", r"m(?=\W*$)|metres", 1000, 0),
    ),
    "albedo": (("%", _PERCENT, 0.01, 0), ("fraction", _FRACTION, 1, 0)),
    "wind_speed": (
        ("km/h", rf"km{_PER}(h|hr|hour)|km?ph|км/ч", 1 / 3.6, 0),
        ("km/day", rf"km{_PER}({_PERIODS['day']})", 1 / 86.4, 0),
        ("mph", rf"mp/?h|mi(les?)?{_PER}(h|hr|hour)", 0.44704, 0),
        ("miles/day", rf"mi(les?)?{_PER}({_PERIODS['day']})", 0.44704 / 24, 0),
        ("m/s", rf"(m|met(er|re)s?){_PER}(s|se[cgk]|second)|mps|м/с", 1, 0),
        ("ft/s", rf"(ft|feet){_PER}(s|sec|second)", 0.3048, 0),
        ("knots", "kn|kts?|knots?|knoten|nudos|noeuds", 1852 / 3600, 0),
        ("km", "km", 1000, 0),  # a wind run, over the row
        ("miles", "mi|miles", 1609.344, 0),
    ),
}


def is_light(name: str) -> bool:
    """Whether a column is an irradiance, on the horizontal or on a plane."""
    return name not in _WEATHER


def choices(name: str) -> str:
    if is_light(name):
        return "W/m2, kW/m2, Wh/m2, kWh/m2, kJ/m2, MJ/m2, J/cm2 or cal/cm2, with /day or /month if need be"
    return ", ".join(text for text, *_ in _WEATHER[name])


def parse(name: str, text: str) -> Unit | None:
    """The unit that a text mentions for this column, if it mentions one."""
    if not is_light(name):
        text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text)  # as in WindSpeedKph
    text = plain(_DEGREE.sub(" deg", text)).replace("_", " ").replace("−", "-")
    text = _CYRILLIC.sub(lambda unit: unit[0].translate(_LATIN), _PRECISION.sub(" ", text))
    if name == "sunshine":
        text = _ROW_LENGTH.sub(" ", text)
    if not is_light(name) and name != "wind_speed" and len(text.split()) > _WORDS_IN_A_NAME:
        text = _LONE_LETTER.sub(" ", text)
    found = _light(text) if is_light(name) else _weather(name, text)
    scale = next((s for s, words in _SCALES.items() if name != "cloud" and re.search(words, text)), 1)
    if found is None and scale != 1 and not is_light(name):
        found = _weather(name, {"sunshine": "h", "rain": "mm", "wind_speed": "m/s"}.get(name, "c %"))
    if found is None:
        return None
    unit, rest = found
    summed = unit.energy or name in ("sunshine", "rain")
    periods = (p for p, words in _PERIODS.items() if re.match(rf"[ /.*·)]*(per )?({words})(?![a-z])", rest))
    per = next(periods, "") if summed else ""
    spelling = unit.text if scale == 1 else f"{scale:g} {unit.text}"
    if rest.startswith(" of daylight"):
        return Unit(f"{spelling} of daylight", scale * unit.factor, per="daylight")
    if per:
        spelling += f"/{per}"
    return Unit(spelling, scale * unit.factor, unit.shift, unit.energy, per)


def _light(text: str) -> tuple[Unit, str] | None:
    for match in _LIGHT.finditer(text):
        prefix, watt, hour, _, other, area = match.groups()
        if other == "btu":
            return Unit("Btu/ft²", 11356.5, energy=True), text[match.end() :]
        if other:
            calories, joules = ("kcal", 4184) if other == "kcal" else ("cal", 4.184)
            area, factor = ("m", joules) if area == "m" else ("cm", 1e4 * joules)
            return Unit(f"{calories}/{area}²", factor, energy=True), text[match.end() :]
        if not (prefix or hour or area or text.strip() in ("w", "j")):
            continue  # a lone letter, such as the W of a west wall
        letter = _PREFIXES[prefix or ""]
        if letter == "M" and watt and area == "cm":
            letter = "m"  # megawatts on a square centimetre are meant as milliwatts
        factor = {"": 1, "k": 1e3, "m": 1e-3, "M": 1e6}[letter] * (3600 if hour else 1)
        factor *= {"cm": 1e4, "ft": 10.7639}.get(area, 1)
        symbol = "W" if watt else "J"
        if hour:
            symbol += "h"
        spelling = f"{letter}{symbol}/{area or 'm'}²"
        return Unit(spelling, factor, energy=bool(hour or not watt)), text[match.end() :]
    return None


def _weather(name: str, text: str) -> tuple[Unit, str] | None:
    for spelling, words, factor, shift in _WEATHER[name]:
        if match := re.search(rf"(?<![a-z/])({words})(?![a-z])", text):
            return Unit(spelling, factor, shift), text[match.end() :]
    return None

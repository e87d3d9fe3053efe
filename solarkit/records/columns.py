"""Which column holds which quantity, from its name or from the file's legend."""

import difflib
import re
from functools import cache

from solarkit.errors import InputError
from solarkit.records.dates import plain
from solarkit.records.table import Table

WORDS = {
    "ghi": "global horizontal",
    "dhi": "diffuse horizontal",
    "dni": "beam normal",
    "sunshine": "sunshine",
    "temp_air": "air temperature",
    "temp_max": "highest temperature",
    "temp_min": "lowest temperature",
    "relative_humidity": "relative humidity",
    "cloud": "cloud cover",
    "rain": "rain",
    "albedo": "albedo",
}
_UNIT_WORDS = re.compile(
    r"\b([km]?w ?h?|[km]?j|[km]?w ?h? ?m ?2?|[km]?j ?c?m ?2?|c?m ?2|m|sq|mm|in|h|hrs?|hours?|deg|"
    r"c|f|degc|pct|percent|per|day|d|daily|month|monthly|hourly|mean|avg|average|tot|total|sum|\d+)\b"
)
# Whole names, once their units are gone.
_NAMES = {
    "ghi": "ghi|g|gh|ghor|globhor|global( horizontal)?|allsky sfc sw dwn|sw(d|down| ?in)?|rs|srad|slrk?|rsds",
    "dhi": "dhi|dif|diff|diffhor|gd|diffuse|diffuse horizontal|allsky sfc sw diff",
    "dni": "dni|bni|gbn|gb n|direct normal|allsky sfc sw dni",
    "sunshine": "sunshine|sun|sunhours|ssd|sunshine duration",
    "temp_air": "temp air|air temp(erature)?|temp(erature)?|t|ta|tair|tamb|tmean|tavg|airtc|air tc|t2m",
    "temp_max": "temp max|t ?max|tx|t2m max|max ?t(emp)?",
    "temp_min": "temp min|t ?min|tn|t2m min|min ?t(emp)?",
    "relative_humidity": "relative humidity|rh|rhum|rh2m|humidity",
    "cloud": "cloud|tot ?cld|cloud amt",
    "rain": "rain|prcp|rr|ppt|prec|prectot(corr)?",
    "albedo": "albedo|surface albedo|allsky srf alb",
}
_NEVER = r"\b(flags?|qc|qa|quality|std|stdev|sd|source|uncert\w*|code|type|status|count|err\w*|units?|time)\b"
_EXTREME = r"\b(max\w*|min|minim\w*|peak|high\w*|low\w*)\b"
_TILTED = (
    r"tilt|inclin|geneigt|slope|"
    r"\b(poa|gti|gii|array|vertical|wall|roof|south|north|east|west|module|panel|pv)\b"
)
_OTHER_LIGHT = (
    r"clear|clr|extra|\b(toa|etrn?|top|net|uv\w*|par|ir|lw|up\w*|out\w*|cs|index|ratio|fraction|kt|angle)\b|"
    r"\btemp|long ?wave|infrared|thermal|reflect|lum|photo|zenith|azimuth|elevation|height|volt|\bmv\b|"
    rf"model|estimat|forecast|{_TILTED}|{_EXTREME}"
)
_TEMPERATURE = r"\btemp\b|temperat|dry ?bulb"
_OTHER_TEMPERATURE = (
    r"dew|orvalho|rocio|wet|soil|ground|grass|skin|surface|water|sea\b|ice|module|panel|cell|logger|sensor|"
    r"batt|intern|\bcr\d|\bcm\b|\bch?[mp]+\d|range|pv\b"
)
_BEAM = r"direct|direkt|direta|beam|\b(bhi|dni|bni)\b"
_SUNSHINE = r"sunshine|sun ?(hours|duration)|sonnenschein|zonneschijn|ensoleillement|insolac"
_RADIATION = (
    r"irradia|radia[tcz]|insolation|strahlung|straling|rayonnement|short ?wave|pyrano|"
    r"solar ?(rad|exposure|energy)|^solar( \d)?$"
)
_AIR = r"\b(air|ar|amb\w*|bulb|outdoor|outside|mean|2 m\w*)\b|luft"
_RAIN = r"rain|precip(?!itable)|niederschlag|neerslag|lluvia|chuva|pluie|pioggia"
# In order of trial: the quantity, words that name it, words that rule it out, and a rank (lowest wins).
_RULES = (
    ("sunshine", _SUNSHINE, f"possible|potential|{_EXTREME}", 1),
    ("dhi", r"diffus|difus|\bdhi\b", _OTHER_LIGHT, 1),
    ("dni", rf"\b[db]ni\b|({_BEAM}).*normal|normal.*({_BEAM})", _OTHER_LIGHT, 1),
    ("ghi", r"glob(al|\b)|\bghi\b", rf"{_OTHER_LIGHT}|normal|{_BEAM}", 1),
    ("ghi", _RADIATION, rf"{_OTHER_LIGHT}|normal|plane(?<!horizontal plane)|{_BEAM}", 2),
    ("temp_max", rf"(?=.*({_TEMPERATURE})).*\b(max|high)", _OTHER_TEMPERATURE, 1),
    ("temp_min", rf"(?=.*({_TEMPERATURE})).*\b(min|low)", _OTHER_TEMPERATURE, 1),
    ("temp_air", rf"(?=.*({_TEMPERATURE})).*({_AIR})", _OTHER_TEMPERATURE, 1),
    ("temp_air", r"^temperatur[ae]?$", _OTHER_TEMPERATURE, 2),
    ("relative_humidity", r"humid|humed|umidade|feuchte|\brh\b", f"specific|absol|soil|ratio|{_EXTREME}", 1),
    ("rain", _RAIN, rf"duration|int\b|intens|rate|days|prob|cum|lprecip|quantity|{_EXTREME}", 1),
    ("cloud", r"cloud|bewolk|nubos|nebulos|sky cover", f"base|height|opa|optical|{_EXTREME}", 1),
    ("albedo", "albedo", f"scatter|{_EXTREME}", 1),
)


def _words(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:400])
    return " ".join(re.findall(r"[a-z0-9]+", plain(text)))


@cache
def _by_name(header: str) -> str | None:
    name = _words(re.sub(r"\([^)]{2,}\)|\[.*?\]", " ", header))
    first, _, rest = name.partition(" ")
    bare = {
        name,
        " ".join(_UNIT_WORDS.sub(" ", name).split()),
        " ".join([first, *_UNIT_WORDS.sub(" ", rest).split()]),
    }
    if re.search(f"{_TILTED}|clear|{_NEVER}", _words(header)):
        return None
    return next((q for q, names in _NAMES.items() if any(re.fullmatch(names, text) for text in bare)), None)


@cache
def _by_words(text: str) -> tuple[str, int] | None:
    words = _words(re.sub(r"(?i)[(\[] ?(min|minutes?|°? ?[CF]) ?[)\]]", " ", text))
    if re.search(_NEVER, words):
        return None
    for quantity, named, ruled_out, rank in _RULES:
        if re.search(named, words) and not re.search(ruled_out, words):
            return quantity, rank
    return None


def recognise(header: str, legend: str = "") -> tuple[str, int] | None:
    """The quantity and a rank, 0 being the surest. A legend outranks a name: one service's RH is rain."""
    named, described = _by_name(header), _by_words(legend)
    if named and (described is None or described[0] == named or _words(header) == named):
        return named, 0
    return described if legend and (described or len(header) < 8) else _by_words(header)


def is_tilted(text: str) -> bool:
    return bool(re.search(_TILTED, _words(text)))


def legends(table: Table) -> dict[str, str]:
    """What the lines around the table say of each column, as in `Q = Global radiation (J/cm2)`."""
    found: dict[str, str] = {}
    for line in table.lines:
        match = re.fullmatch(r"(?:\d+\. )?(.{1,40}?)(?:\s*[=:]\s*|\.\s+|\s{2,}|\t)(.+)", line)
        if match and match[1] in table.sample and re.search("[A-Za-z]{2}", match[2]):
            found.setdefault(match[1], match[2])
    return found


def find_header(headers: list[str], wanted: str, option: str) -> str:
    """The header that a user means, whatever its case, spaces or unit."""
    for simplify in (str, plain, _words, lambda text: _words(re.sub(r"[(\[].*", "", text))):
        matches = [header for header in headers if simplify(header) == simplify(wanted) != ""]
        if len(matches) == 1:
            return matches[0]
    close = difflib.get_close_matches(wanted, headers, n=1)
    hint = f"Did you mean {close[0]!r}?" if close else f"The columns are {listed(headers)}."
    raise InputError(f"{option} names {wanted!r}, and there is no such column. {hint}")


def listed(headers: list[str], most: int = 15) -> str:
    more = f" and {len(headers) - most} more" if len(headers) > most else ""
    return ", ".join(repr(header[:60]) for header in headers[:most]) + more

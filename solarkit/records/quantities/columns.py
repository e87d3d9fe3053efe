"""What a column's name, or the file's legend, says that it holds."""

import difflib
import re
from functools import cache

from solarkit.errors import InputError, Remedy
from solarkit.records.quantities import vocabulary as said
from solarkit.records.table.table import Table
from solarkit.records.text import listed, plain, words

WORDS = {
    "ghi": "global horizontal",
    "dhi": "diffuse horizontal",
    "dni": "beam normal",
    "bhi": "beam horizontal",
    "beam": "beam",  # normal or horizontal: the name does not say
    "sunshine": "sunshine",
    "temp_air": "air temperature",
    "temp_max": "highest temperature",
    "temp_min": "lowest temperature",
    "relative_humidity": "relative humidity",
    "cloud": "cloud cover",
    "rain": "rain",
    "albedo": "albedo",
    "wind_speed": "wind speed",
}
LIGHTS = ("ghi", "dhi", "dni", "bhi", "beam")
# The meanings of columns that are not read.
TILTED, OTHER_LIGHT, NOT_NEEDED, UNKNOWN = "tilted", "other light", "not needed", "unknown"
WEAK = 4  # the rank of a name that as often means something else

_FEW_COLUMNS = 3  # a title may happen to have as many cells
_SHORT_HINT = 3  # words under a name; more are a description, such as "direct plus diffuse light"
_SHORT_NAME = 8  # letters; such a name is a code, which only its legend can explain
_UNIT_WORDS = re.compile(
    r"\b([km]?w ?h?|[km]?j|[km]?w ?h? ?m ?2?|[km]?j ?c?m ?2?|c?m ?2|m|sq|mm|in|h|hrs?|hours?|deg|ly|"
    r"c|f|degc|pct|percent|per|day|d|daily|month|monthly|hourly|mean|avg|average|med|media|moy|tot|total|sum|\d+)\b"
)
_NO_EXTREME = re.compile(r"(?i)[(\[] ?(min|minutes?|[°o]? ?[CF]) ?[)\]]|(?<![a-z.])\d+[ _-]?min(ute)?s?\b")
_TILT = re.compile(r"(?i)(?<![\d.,/])[1-9]\d? ?(°|º|deg(?!r))(?! ?[cfkn]\b)")
_SENSOR = re.compile(r"\b(poa(?=\w)|(?:[gd]hi|dni|gti)(?=\d|irr))")  # as in GHI2
_LEGEND = re.compile(
    r"(?:\d+(?:\.| ?- ?\d+) +)?(.{1,40}?)(?:\s*[=:][\s-]*|\.\s+|\s+[-–]\s+|\s{2,}|\t)(.+)", re.DOTALL
)


def _words(text: str) -> str:
    """The words of a name, with one for an angle, as in `Irradiance 30°`, and a sensor's kind set apart."""
    return _SENSOR.sub(r"\1 ", words(_TILT.sub(" tilted ", text))).strip()


@cache
def _by_name(header: str) -> tuple[str, int] | None:
    if re.search(f"{said.TILTED}|clear|{said.NOT_VALUES}", _words(header)):
        return None
    name = words(re.sub(r"\([^)]{2,}\)|\[.*?\]", " ", header))
    first, _, rest = name.partition(" ")
    forms = {
        name,
        " ".join(_UNIT_WORDS.sub(" ", name).split()),
        " ".join([first, *_UNIT_WORDS.sub(" ", rest).split()]),
    }
    for rank, table in ((0, said.NAMES), (WEAK, said.WEAK_NAMES)):
        for meaning, names in table.items():
            if any(re.fullmatch(names, form) for form in forms):
                return meaning, rank
    return None


@cache
def _by_words(text: str) -> tuple[str, int] | None:
    found = _words(_NO_EXTREME.sub(" ", text))
    if not found or re.search(said.NOT_VALUES, found):
        return None
    for meaning, named, ruled_out, rank in said.RULES:
        if re.search(named, found) and not re.search(ruled_out, found):
            return meaning, rank
    return None


def recognise(header: str, legend: str = "") -> tuple[str, int] | None:
    """The quantity and a rank, 0 being the surest. A legend outranks a name: one service's RH is rain."""
    named, described = _by_name(header), _by_words(legend)
    if named and described and described[0] == named[0]:
        return named[0], 0
    if named and (words(header) == named[0] or not (described or _describes_another(legend, named[0]))):
        return named
    if described or (legend and len(header) < _SHORT_NAME and kind_of(legend) != UNKNOWN):
        return described
    return _by_words(header)


def qualified(meaning: str, header: str, hint: str, legend: str) -> str:
    """A name's meaning, once the row under it and its legend are heard: `Radiation` over `Net`."""
    if meaning == "ghi":
        # Only a description's first clause says what the thing is; the rest may mention anything.
        opening = " ".join(re.split(r"[,;.:] |(?<=\w) ?\(", text)[0] for text in (hint, legend))
        if re.search(said.NEVER_GLOBAL, words(opening)) or re.search(said.NEVER_LEVEL, words(legend)):
            return kind_of(f"{header} {hint} {legend}")
        joined = _by_words(f"{header} {hint}")
        if joined and joined[0] in LIGHTS and len(words(hint).split()) <= _SHORT_HINT:
            return joined[0]
    return NOT_NEEDED if meaning.startswith("temp_") and re.search(said.NEVER_AIR, words(hint)) else meaning


def _describes_another(legend: str, meaning: str) -> bool:
    return meaning in LIGHTS and not re.search(said.RADIATION, words(legend)) and kind_of(legend) != UNKNOWN


def kind_of(text: str) -> str:
    """What a column is that holds none of solarkit's quantities, by all that is said of it."""
    found = _words(text)
    if re.search(f"{said.EVAPORATION}|{said.NOT_VALUES}", found) or has_foreign_unit(text):
        return NOT_NEEDED
    light = re.search(
        rf"{said.RADIATION}|glob|\b(g?poai?|gti|gii|gni|ghi|sw|rad|solar)\b|\b[km]?(wh?|j) ?c?m ?2", found
    )
    if light and re.search(f"{said.TILTED}|{said.ON_A_PLANE}", found):
        return TILTED
    if not light and re.search(said.NOT_NEEDED, found):
        return NOT_NEEDED
    return OTHER_LIGHT if re.search(said.OTHER_LIGHT, found) else UNKNOWN


def ask_for_plane(tilted: list[str]) -> str:
    header = max(tilted, key=lambda header: bool(re.search(said.TILTED, _words(header))))  # not a tracker's
    opening = ask_which_is_level(tilted) or (
        f"{header!r} is on a tilted plane, and no column is on the horizontal."
    )
    return (
        f"{opening} From hours or minutes, global can be found with the sensor's tilt and azimuth: "
        f"add {Remedy('planes', {header: [..., ...]})}, where 180 is south."
    )


def ask_which_is_level(tilted: list[str]) -> str:
    """A station with both kinds of sensor may put both names on each column. Empty if none does."""
    if not (both := [header for header in tilted if "ghi" in words(header).split()]):
        return ""
    return (
        f"Both GHI and a tilted plane are named in {listed(both, 3)}. "
        f"If one column is a level sensor's, name it with {Remedy('columns', {'ghi': ...})}."
    )


def has_foreign_unit(text: str) -> bool:
    return bool(re.search(said.FOREIGN_UNIT, text.lower()))


def legends(table: Table) -> dict[str, str]:
    """What the lines around the table say of each column, as in `Q = Global radiation (J/cm2)`."""
    found: dict[str, str] = {}
    open_entry, margin = "", 0
    headers = {header.lower(): header for header in table.headers}
    for written, line in zip(table.notes, table.lines, strict=True):
        indent = len(written) - len(written.lstrip(f'#"\t {table.separator}'))
        match = _LEGEND.fullmatch(line)
        header = match and (match[1] if match[1] in table.sample else headers.get(match[1].lower()))
        if match and header and re.search(r"[^\W\d]{2}", match[2]):
            open_entry, margin = ("" if header in found else header), indent
            found.setdefault(header, match[2])
        elif open_entry and "=" not in line and (indent > margin + 1 or found[open_entry].endswith("/")):
            found[open_entry] += f" {line}"  # the entry runs on
        else:
            open_entry = ""
    for cells in (line.split("\t") for line in table.lines):  # a second header, as in another language
        same_width = len(cells) == len(table.headers) > _FEW_COLUMNS
        if same_width and all(re.search(r"[^\W\d]{2}", cell) for cell in cells):
            found = dict(zip(table.headers, cells, strict=True)) | found
    return found


def find_header(headers: list[str], wanted: str, option: str) -> str:
    """The header that a user means, whatever its case, spaces or unit."""
    for simplify in (str, plain, words, lambda text: words(re.sub(r"[(\[].*", "", text))):
        matches = [header for header in headers if simplify(header) == simplify(wanted) != ""]
        if len(matches) == 1:
            return matches[0]
    # One row of a name that is split over two.
    matches = [h for h in headers if h.startswith(f"{wanted} ") or h.endswith(f" {wanted}")]
    if len(matches) == 1:
        return matches[0]
    close = difflib.get_close_matches(wanted, headers, n=1)
    hint = f"Did you mean {close[0]!r}?" if close else f"The columns are {listed(headers)}."
    raise InputError(f"{option} names {wanted!r}, and there is no such column. {hint}", "no_column")

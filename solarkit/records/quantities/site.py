"""What the lines above and below a table say of the site and the clock."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from solarkit.errors import InputError
from solarkit.records.clock.zones import find_zone, offset_minutes, offset_text
from solarkit.records.quantities.columns import recognise
from solarkit.records.table.cells import to_numbers
from solarkit.records.table.table import Row, Table
from solarkit.records.text import plain

_KEYS = {
    "latitude": "latitude?|lat|breite|breitengrad|geo(?:gr)?breite|latitudine|breedtegraad|lintang|широта|"
    "緯度|纬度|위도",
    "longitude": "longitude?|long|lon|lng|lange|laenge|langengrad|geo(?:gr)?laenge|longitudine|"
    "lengtegraad|bujur|долгота|経度|经度|경도",
    "elevation": "elevation|altitude?|elev|alt|alti|hohe|altitudine|elevasi|stationshoehe",
    "timezone": "time ?zone|tz|utc offset|zeitzone|time reference|times? (?:are |is )?in",
    "name": "station(?: name)?|site(?: name)?|location|city|name|nombre|nome|estacao|estacion|"
    "standort|nama stasiun",
}
_LIMITS = {"latitude": 90, "longitude": 180}
_HEIGHTS = (-500, 9000)  # metres
_NO_HEIGHT = -99  # a crop model's code
_FOOT = 0.3048
_LONGEST_NAME = 80
_NUMBER = r"\d+(?:[.,]\d+)?"
_SIXTIETHS = r"\d\d?(?:[.,]\d+)?(?!\d)"
_ANGLE = re.compile(
    rf"(?:([nsew]) ?)?([-+−]?) ?({_NUMBER})"
    rf"(?:(?:-|(?:[°o: ]|deg(?:rees)?)+)({_SIXTIETHS})(?:(?:-|(?:['′’: ]|min(?:utes)?)+)({_SIXTIETHS}))?)?"
    r"(?:[°'′’\"″” \t_]|\((?=[a-z]+\))|deg(?:rees)?|grados|graus|min(?:utes)?|sec(?:onds)?|o(?= ?[nsew]))*"
    r"(?:(n|s|e|w)(?:orth|outh|ast|est)?\b)?"
)
_SIDES = {
    "south": r"su[dlr]|syd|zuid|zb|ls|selatan|ю\.? ?ш",
    "west": r"oeste|ouest|ovest|vest|wl|bb|barat|з\.? ?д",
}
# A capital O is east in German and Dutch, and west in French, Spanish, Portuguese and Italian.
_EAST_OR_WEST = re.compile(r"(?<=\d)([°º'′’\"″”\s]*)O\b")
_NO_ANGLE = r"(years?|months?|days?|hours?|km|o\?)(?!\w)"  # after a number
_DECIMAL = r"[-+−]?\d+(?:\.\d+)?(?: ?°)?(?: ?(?:[nsew]|north|south|east|west)\b| o\?)?"
# Two names and then their two numbers, as in `Lat, Lon: 35.0, -100.0`.
_PAIR = re.compile(
    rf"\b(lat|lon)[a-z]*\.?[\s,;/&]+(?:and )?(?:lat|lon|lng)[a-z]*\.?(?: ?\(.*?\))?[\s:=,;\"(\[]*"
    rf"({_DECIMAL})[\s,;/]+({_DECIMAL})(?!\d)"
)
_LETTERED = re.compile(r"(?<![\w.])(\d+\.\d+ ?°? ?[ns])\b[\s,;/]*(\d+\.\d+ ?°? ?[ew])\b")
_ABOVE_SEA = re.compile(
    r"(?<![\w.])(\d+(?:\.\d+)?) ?m(?:et(?:re|er)s)? (?:a\.?m?\.?s\.?l|above (?:mean )?sea)"
)
_INTERVAL = "(?:period|interval|hour|time ?step)"
_LABELS = {
    "end": rf"\bend of (the |each )?(\w+ )?{_INTERVAL}|{_INTERVAL}[- ]ending",
    "start": rf"\b(start|beginning) of (the |each )?(\w+ )?{_INTERVAL}|{_INTERVAL}[- ](beginn|start)ing",
    "middle": rf"\b(middle|cent(er|re)) of (the |each )?(\w+ )?{_INTERVAL}",
}
Statement = tuple[str, str, str]  # an option, the words that named it, and the text that follows


def site_statements(table: Table) -> Iterator[tuple[str, str | float]]:
    """Each option that the notes state, with its value, as often as they state it."""
    for option, key, text in _statements(table):
        if (value := stated_value(option, text, key)) is not None:
            yield option, value
            if option == "longitude" and _lacks_its_side(text, key):
                yield "unsigned", text
    for line in map(plain, table.lines):
        labels = [label for label, pattern in _LABELS.items() if re.search(rf"({pattern})\b(?!\W*\d)", line)]
        if len(labels) == 1 and re.search("time|stamp|mean|averag", line) and "/end" not in line:
            yield "label", labels[0]


def chosen_site(table: Table, picked: list[str]) -> Iterator[tuple[str, str | float]]:
    """What is the same in all the rows of one station. Its name may be under one of the `picked` headers."""
    yield from site_statements(replace(table, notes=[]))
    for header in [*(header for header in table.headers if option_named(header) == "name"), *picked]:
        cells = table.sample[header].dropna().astype(str).unique()
        named = len(cells) == 1 and re.search(r"[^\W\d]", cells[0])
        if named and (option_named(header) == "name" or not recognise(cells[0])):
            yield "name", cells[0].strip()[:_LONGEST_NAME]
            return


def _statements(table: Table) -> Iterator[Statement]:
    lines = [line.strip("@ ") for line in table.lines]
    for number, above in enumerate(lines):
        # Every row of values counts, so that a list of several stations is not taken for one.
        for below in lines[number + 1 :]:
            stacked = _stacked(above, below)
            if not any(key in _LIMITS and stated_value(key, text) is not None for key, _, text in stacked):
                break
            yield from stacked
            lines[number] = ""
    for line in lines:
        yield from _site_row(line.split("\t"))
        yield from _in_line(line)
    for header in table.headers:  # a site that is repeated on every row
        option = option_named(header)
        if option in ("latitude", "longitude", "elevation") and table.sample[header].nunique() == 1:
            cell = table.sample[header].dropna().iloc[:1]
            value = float(to_numbers(cell)[0][0])
            yield option, _plain(header), str(cell.iloc[0]) if math.isnan(value) else f"{value:f}"


def _plain(text: str) -> str:
    """As `plain`, with the hemispheres in English. An O that may be either is marked with a question."""
    side = "O?"
    if re.search(r"\b(lae?nge|lengte)", plain(text)):
        side = "E"
    elif re.search(r"\blongitud(ine)?\b", plain(text)):
        side = "W"
    text = plain(_EAST_OR_WEST.sub(rf"\1 {side}", text))
    for side, names in _SIDES.items():
        text = re.sub(rf"(?<![^\W\d_])({names})\b", side, text)
    return re.sub(r"(?<![\w°])–(?=\d)", "-", text)


def _stacked(above: str, below: str) -> list[Statement]:
    """A row of names over a row of values."""
    separator = "\t" if "\t" in above else None
    names, values = above.split(separator), below.split(separator)
    if any(re.search(r"\d", name) for name in names[:10]):
        return []
    if separator is None and len(values) > len(names):  # the last value is a name of several words
        values[len(names) - 1 :] = [" ".join(values[len(names) - 1 :])]
    pairs = [(option_named(name), _plain(name), value) for name, value in zip(names, values, strict=False)]
    found = [(option, key, value) for option, key, value in pairs if option]
    return found if len(found) > 1 else []


def _site_row(row: Row) -> Iterator[Statement]:
    """TMY3's first line, which others copy: number, name, state, zone, latitude, longitude and elevation."""
    numbers = [cell.replace(",", ".").replace("−", "-") for cell in row[3:7]]
    if len(numbers) < 4 or not all(re.fullmatch(r"-?\d+(\.\d+)?", cell) for cell in numbers):
        return
    zone, _, longitude, _ = map(float, numbers)
    if re.search(r"[^\W\d]", row[1] + row[2]) and (zone == 0 or abs(zone - longitude / 15) < 4):
        yield "name", "", row[1].title()
        for option, text in zip(("timezone", "latitude", "longitude", "elevation"), numbers, strict=True):
            yield option, "", text


def _in_line(line: str) -> Iterator[Statement]:
    # Put back a decimal comma at which the line was cut into cells.
    line = re.sub(r"([:=] *-?\d+)\t(\d+)(?![.\d])", r"\1,\2", line)
    match = re.match(r"(.+?)\s*[:=\t;][\s:;]*([^\t]+)", line)
    if match and (option := option_named(match[1])) in ("name", "timezone"):
        yield str(option), plain(match[1]), match[2]
    line = _plain(line).replace('"', " ") if "{" in line else _plain(line)
    # A hemisphere beside the name is as good as one in brackets.
    line = re.sub(r"(?:^|(?<=\t))(south(?= lat)|west(?= lon)) (\w+)", r"\2 (\1)", line)
    line = re.sub(r"\b(l[ao][tn]\w*) (north|south|east|west|[nsew]) ?(?=[:=\t])", r"\1 (\2)", line)
    if pair := _PAIR.search(line):
        first, second = ("latitude", "longitude") if pair[1] == "lat" else ("longitude", "latitude")
        yield from ((first, "", pair[2]), (second, "", pair[3]))
        line = line[: pair.start()] + line[pair.end() :]
    if pair := _LETTERED.search(line):
        yield from (("latitude", "", pair[1]), ("longitude", "", pair[2]))
    if height := _ABOVE_SEA.search(line):
        yield "elevation", "", height[1]
    for option in ("latitude", "longitude", "elevation", "timezone"):
        pattern = rf"(?<!local )\b(?:{_KEYS[option]})\b\.?\s*(\(.*?\)|\[.*?\]|from .*=)?[\s:=;,]*(?=(.+))"
        for match in re.finditer(pattern, line):
            yield option, match[1] or "", match[2]


@lru_cache(maxsize=4096)
def option_named(key: str) -> str | None:
    """The option that a header or a note's key stands for, if any."""
    key = re.sub(r"[(\[].*|[:#.]", "", plain(key)).replace("_", " ").strip()
    key = re.sub(r"^(station|site) (?=l[ao]|el)| (deg|dd|m)$", "", key)
    return next((option for option, pattern in _KEYS.items() if re.fullmatch(pattern, key)), None)


def stated_value(option: str, text: str, key: str = "") -> str | float | None:
    """An option's value from the text that follows its `key`; None if that holds none."""
    if option == "name":
        named = re.search(r"[^\W\d]{2}", text) and not re.search(r"(?i)\blat(itude)?\b|unknown", text)
        return text.strip(' "')[:_LONGEST_NAME] if named else None
    if option == "timezone":
        return _zone(text.split("\t")[0])
    return _metres(text, key) if option == "elevation" else _degrees(option, text, key)


def _metres(text: str, key: str) -> float | None:
    if not (match := re.match(rf"(-?{_NUMBER}) ?(f(ee)?t)?", text)):
        return None
    feet = match[2] or re.search(r"\bf(ee)?t\b", key)
    metres = float(match[1].replace(",", ".")) * (_FOOT if feet else 1)
    return metres if _HEIGHTS[0] <= metres <= _HEIGHTS[1] and metres != _NO_HEIGHT else None


def _degrees(option: str, text: str, key: str) -> float | None:
    if not (match := _ANGLE.match(_plain(text))):
        return None
    parts = [part.replace(",", ".") for part in match.group(3, 4, 5) if part]
    rest = r"\.\d" if "." in parts[-1] else rf"[\W_dm]*{_SIXTIETHS}"
    unread = not match[6] and re.match(f"{rest}|{_NO_ANGLE}", match.string[match.end() :])
    if unread or "." in "".join(parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None  # in a form that is not known; a part of an angle is worse than none
    degrees = sum(float(part) / 60**i for i, part in enumerate(parts))
    negative = match[2] in ("-", "−")
    if re.fullmatch(r".*[(\[](positive |°|(?:deg|gra)[a-z]*[._ ]+)?(s|w|south|west)( positive)?[)\]]:?", key):
        degrees = degrees if negative else -degrees
    elif negative or (match[1] or match[6]) in ("s", "w"):
        degrees = -degrees
    if option == "longitude" and 180 < degrees <= 360:
        degrees -= 360
    return degrees if abs(degrees) <= _LIMITS[option] else None


def _lacks_its_side(text: str, key: str) -> bool:
    """Degrees and minutes take a letter and no sign, and a national office may leave the letter out."""
    match = _ANGLE.match(_plain(text))
    lettered = re.search(r"\b([ew]|east|west)\b", key)
    return bool(match and match[4] and not (lettered or match[1] or match[2] or match[6]))


def _zone(text: str) -> str | None:
    if "solar" in text.lower():
        return "solar"
    if re.fullmatch(r"-?\d{4,5}", text) and abs(int(text)) >= 3600 and int(text) % 900 == 0:
        return offset_text(int(text) / 60)  # in seconds
    if offset := re.search(r"(?i)(?<!/)(utc|gmt|ut) ?[-+−] ?[\d:.]*\d", text):
        text = offset[0]
    for word in (text, *re.findall(r"[\w/+:-]+", text)):
        if (minutes := offset_minutes(word)) is not None and (word == text or word.isalpha()):
            return offset_text(minutes)
        if "/" in word:
            try:
                return str(find_zone(word))
            except InputError:
                continue
    return None

"""The site and the clock, from the lines above and below a table."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from solarkit.errors import InputError
from solarkit.records.dates import plain
from solarkit.records.table import Table
from solarkit.records.zones import find_zone, offset_minutes, offset_text

_KEYS = {
    "latitude": "latitude?|lat|breite|breitengrad",
    "longitude": "longitude?|long|lon|lng|lange|laenge|langengrad",
    "elevation": "elevation|altitude?|elev|alt|hohe",
    "timezone": "time ?zone|tz|utc offset|zeitzone|time reference|times? (?:are |is )?in",
    "name": "station(?: name)?|site(?: name)?|location|city|name|estacao|estacion|standort",
}
_NUMBER = r"\d+(?:[.,]\d+)?"
_SIXTIETHS = r"\d\d?(?:[.,]\d+)?(?!\d)"
_ANGLE = re.compile(
    rf"(?:([nsew]) ?)?([-+−]?) ?({_NUMBER})"
    rf"(?:(?:-|(?:[°o: ]|deg(?:rees)?)+)({_SIXTIETHS})(?:(?:-|(?:['′’: ]|min(?:utes)?)+)({_SIXTIETHS}))?)?"
    r"(?:[°'′’\"″” \t]|deg(?:rees)?|min(?:utes)?|sec(?:onds)?|o(?= ?[nsew]))*"
    r"(?:(n|s|e|w)(?:orth|outh|ast|est)?\b)?"
)


def site_details(table: Table) -> dict[str, Any]:
    """The options that the notes state, as `Latitude: 6.2` or as a row of names over a row of values."""
    found: dict[str, Any] = {}
    for option, key, text in _statements(table):
        if option not in found and (value := _value(option, key, text)) is not None:
            found[option] = value
    return found


def _statements(table: Table) -> Iterator[tuple[str, str, str]]:
    """An option, the words that named it, and the text that follows."""
    rows = table.notes
    stacked = [
        (names, values)
        for names, values in pairwise(rows)
        if sum(map(bool, names)) > 1 and not any(re.search(r"\d", name) for name in names[:10])
    ]
    for names, values in stacked:
        pairs = [(_option(name), plain(name), value) for name, value in zip(names, values, strict=False)]
        if sum(bool(option) for option, _, _ in pairs) > 1:
            yield from ((option, key, value) for option, key, value in pairs if option)
            rows = [row for row in rows if row is not names]
    for row in rows:
        # Put back a decimal comma at which the line was cut into cells.
        line = re.sub(r"([:=] *-?\d+)\t(\d+)(?![.\d])", r"\1,\2", "\t".join(row)).strip("#\t ")
        match = re.match(r"(.+?)\s*[:=\t;][\s:;]*([^\t]+)", line)
        if match and _option(match[1]) in ("name", "timezone"):
            yield str(_option(match[1])), plain(match[1]), match[2]
        for option in ("latitude", "longitude", "elevation", "timezone"):
            pattern = rf"(?<!local )\b(?:{_KEYS[option]})\b\.?\s*(\(.*?\)|\[.*?\]|from .*=)?[\s:=;,]*(?=(.+))"
            for match in re.finditer(pattern, plain(line)):
                yield option, match[1] or "", match[2]
    for header in table.headers:  # a site that is repeated on every row
        if _option(header) in ("latitude", "longitude") and table.sample[header].nunique() == 1:
            yield str(_option(header)), plain(header), str(table.sample[header].iloc[0])


def _option(key: str) -> str | None:
    key = re.sub(r"[(\[].*|[:#.]", "", plain(key)).replace("_", " ").strip()
    return next((option for option, pattern in _KEYS.items() if re.fullmatch(pattern, key)), None)


def _value(option: str, key: str, text: str) -> Any:
    if option == "name":
        named = re.search(r"[^\W\d]{2}", text) and not re.search(r"(?i)\blat(itude)?\b|unknown", text)
        return text.strip()[:80] if named else None
    if option == "timezone":
        return _zone(text.split("\t")[0])
    if option == "elevation":
        match = re.match(rf"(-?{_NUMBER}) ?(f(ee)?t)?", text)
        feet = match and (match[2] or re.search(r"\bf(ee)?t\b", key))
        metres = float(match[1].replace(",", ".")) * (0.3048 if feet else 1) if match else None
        return metres if metres is not None and -500 <= metres <= 9000 else None
    if not (match := _ANGLE.match(plain(text))):
        return None
    parts = [part.replace(",", ".") for part in match.group(3, 4, 5) if part]
    rest = r"\.\d" if "." in parts[-1] else rf"[\W_dm]*{_SIXTIETHS}"
    unread = not match[6] and re.match(rest, match.string[match.end() :])
    if unread or "." in "".join(parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None  # in a form that is not known; a part of an angle is worse than none
    degrees = sum(float(part) / 60**i for i, part in enumerate(parts))
    backwards = (match[1] or match[6]) in ("s", "w")
    if re.fullmatch(r".*[(\[](positive |°|deg\w* )?(s|w|south|west)( positive)?[)\]]", key):
        degrees *= -1 if match[2] in ("-", "−") else 1
        degrees = -degrees
    elif backwards or match[2] in ("-", "−"):
        degrees = -degrees
    if option == "longitude" and 180 < degrees <= 360:
        degrees -= 360
    return degrees if abs(degrees) <= (90 if option == "latitude" else 180) else None


def _zone(text: str) -> str | None:
    if "solar" in text.lower():
        return "solar"
    if offset := re.search(r"(?i)(?<!/)(utc|gmt) ?[-+−] ?[\d:.]*\d", text):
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

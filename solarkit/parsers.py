"""What an option's value may be. A parser takes its text form or its Python form.

It refuses with a `ValueError` whose text follows "must be", and `checked` makes the whole message of that.
"""

import math
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from solarkit.errors import InputError, Remedy
from solarkit.hints import hint

Parser = Callable[[Any], object]


def checked(name: str, parse: Parser, value: object, called: str = "") -> Any:
    """The parsed value, or else a refusal that names the option, or says what it is `called`."""
    try:
        return parse(value)
    except ValueError as error:
        advice = hint(name, getattr(error, "item", value))
        message = f"{called or Remedy(name)} must be {error}; got {value!r}.{advice}"
        raise InputError(message, "bad_option") from None


class _FaultyItem(ValueError):
    """What the option must be, and the one `item` of its value that is not."""

    def __init__(self, form: str, item: object) -> None:
        super().__init__(form)
        self.item = item


def number(low: float, high: float, unit: str = "", *, form: str = "") -> Callable[[Any], float]:
    """`form` says what it must be, where its limits would not."""

    def parse(value: Any) -> float:
        with suppress(ValueError):  # by way of its text, so that True and None are refused
            if low <= (found := float(str(value).replace("−", "-"))) <= high:
                return found
        raise ValueError(form or f"a number from {low:g} to {high:g}{unit}")

    return parse


tilt_angle = number(0, 180, " (0 is flat and 90 a wall; the azimuth says which way it faces)")
azimuth_angle = number(0, 360, ", clockwise from north (90 is east, 180 south, 270 west)")
kwp = number(1e-6, 1e9, form="in kWp, and above 0")
coverage = number(1e-9, 1 - 1e-9, form="a share above 0 and below 1, such as 0.4 for 40 %")
max_angle = number(0, 90, " degrees")


def field_kwp(value: Any) -> float:
    """A text such as 1.500 is 1500 in half of the world."""
    with suppress(ValueError):
        if not (isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", value.strip())):
            return kwp(value)
    raise ValueError("a plain number of kWp above 0, such as 1500")


def one_of(*choices: str) -> Parser:
    def parse(value: Any) -> str:
        for choice in choices:
            if str(value).strip().lower() == choice.lower():
                return choice
        raise ValueError(f"one of {', '.join(choices)}")

    return parse


def items(value: Any) -> list[Any]:
    """One value, several, or several in a text such as "10,20"."""
    if isinstance(value, str):
        return re.split(r"[,;\s]+", value.strip(" []()"))
    return list(value) if np.iterable(value) and not isinstance(value, bytes) else [value]


def monthly(low: float, high: float, unit: str = "") -> Parser:
    def parse(value: Any) -> tuple[float, ...]:
        numbers = tuple(map(number(low, high, f"{unit}, or twelve such numbers"), items(value)))
        if len(numbers) not in (1, 12):
            raise ValueError("one number, or twelve (January first)")
        return numbers * (12 // len(numbers))

    return parse


def months(value: Any) -> tuple[int, ...]:
    found: list[int] = []
    for item in items(value):
        match = re.fullmatch(r"(\d+)(?:[-–](\d+))?", str(item))
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not (1 <= first <= 12 and 1 <= last <= 12):
            raise ValueError("months from 1 to 12, such as 11-2 or 6,7,8")
        found += [(first - 1 + i) % 12 + 1 for i in range((last - first) % 12 + 1)]
    if not found:
        raise ValueError("at least one month")
    return tuple(dict.fromkeys(found))


def span(high: float, example: str) -> Parser:
    def parse(value: Any) -> tuple[float, float]:
        try:
            first, last = map(float, re.split("[-–,]", value) if isinstance(value, str) else value)
        except (TypeError, ValueError):
            first = last = math.nan
        if not 0 <= first < last <= high:
            raise ValueError(f"a rising range within 0 to {high:g}, such as {example}")
        return first, last

    return parse


def pairs(value: Any, form: str, *, split_last: bool = False) -> dict[str, Any]:
    """A dictionary, or `key=value` texts in a list or joined by semicolons."""
    if isinstance(value, Mapping):
        return {str(key): item for key, item in value.items()}
    found = {}
    for text in map(str, value.split(";") if isinstance(value, str) else items(value)):
        key, _, item = text.rpartition("=") if split_last else text.partition("=")
        if not key.strip() or not item.strip() or key.strip() in found:
            raise ValueError(f"{form}, once for each")
        found[key.strip()] = item.strip()
    return found


def units(value: Any) -> dict[str, str]:
    return {key: str(unit) for key, unit in pairs(value, "QUANTITY=UNIT", split_last=True).items()}


def where(value: Any) -> dict[str, str]:
    return {header: str(cell) for header, cell in pairs(value, "COLUMN=VALUE").items()}


def planes(value: Any) -> dict[str, tuple[float, float]]:
    form = "HEADER=TILT,AZIMUTH, with a tilt from 0 to 180 and an azimuth from 0 to 360 (180 is south)"
    found = {}
    for header, item in pairs(value, form, split_last=True).items():
        try:
            tilt, azimuth = items(item)
            found[header] = (tilt_angle(tilt), azimuth_angle(azimuth))
        except ValueError:
            raise _FaultyItem(form, item) from None
    return found


def faces(value: Any) -> dict[str, tuple[float, ...]]:
    form = (
        "a name, a tilt from 0 to 180, an azimuth from 0 to 360 (180 is south) and, if known, a size in kWp, "
        f"as in {Remedy('faces', {'east': [20, 90, 4.5]})}"
    )
    found = {}
    for name, item in pairs(value, form, split_last=True).items():
        try:
            tilt, azimuth, *size = (each for each in items(item) if each is not None)
            if len(size) > 1 or not name.strip():
                raise ValueError
            found[name] = (tilt_angle(tilt), azimuth_angle(azimuth), *map(kwp, size))
        except ValueError:
            raise _FaultyItem(f"{form}, which {name!r} is not", item) from None
    return found


def row_plane(value: Any) -> tuple[float, float]:
    try:
        tilt, azimuth = items(value)
        return number(0, 90)(tilt), azimuth_angle(azimuth)
    except ValueError:
        raise ValueError("a tilt from 0 to 90 and an azimuth from 0 to 360 (180 is south)") from None


def losses(value: Any) -> float:
    size = number(0, 99, " percent, such as 14")(value)
    if 0 < size < 1:
        raise ValueError("in percent, such as 14 and not 0.14; for no losses, give 0")
    return size


def yes_or_no(value: Any) -> bool:
    return one_of("yes", "true", "1", "no", "false", "0")(value) in ("yes", "true", "1")


def model(value: Any) -> object:
    """An id, or from Python a model itself, which is checked where it is chosen."""
    return value if callable(value) else str(value)


def path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError("the path of a file")
    return str(value)


def source(value: Any) -> object:
    """Names and paths become a list of texts. A table or a `Record` is checked where it is read."""
    names = [value] if isinstance(value, str | os.PathLike) else value
    if isinstance(names, list | tuple) and all(isinstance(name, str | os.PathLike) for name in names):
        return [os.fspath(name) for name in names]
    return value


def uncertainty(value: Any) -> float:
    size = number(0, 50, " percent, such as 3")(value)
    if 0 < size < 0.5:
        raise ValueError("in percent, such as 3 and not 0.03")
    return size

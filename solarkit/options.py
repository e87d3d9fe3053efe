"""Every option, defined once: as a flag, a keyword argument, a papermill parameter and a batch column."""

import difflib
import inspect
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import Field, dataclass, field, fields
from functools import wraps
from textwrap import fill, indent
from typing import Any, ParamSpec, TypeVar

from solarkit.errors import InputError, Remedy, literal
from solarkit.hints import hint

IRRADIANCES = ("ghi", "dhi", "dni")
WEATHER = ("sunshine", "temp_air", "temp_max", "temp_min", "relative_humidity", "cloud", "rain")
QUANTITIES = (*IRRADIANCES, *WEATHER, "albedo", "wind_speed")

# The forms in which Python may give an option. Each also takes the text of its flag.
Monthly = float | Sequence[float] | str  # one number, or twelve
Months = int | Iterable[int] | str
Span = Sequence[float] | str
Planes = Mapping[str, Sequence[float] | str]  # a tilt and an azimuth by name; for a face, its kWp too

Parser = Callable[[Any], object]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _FaultyItem(ValueError):
    """What the option must be, and the one `item` of its value that is not."""

    def __init__(self, form: str, item: object) -> None:
        super().__init__(form)
        self.item = item


def _number(low: float, high: float, unit: str = "") -> Callable[[Any], float]:
    def parse(value: Any) -> float:
        try:
            number = math.nan if isinstance(value, bool) else float(str(value).replace("−", "-"))
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            raise ValueError(f"a number from {low:g} to {high:g}{unit}")
        return number

    return parse


_tilt = _number(0, 180, " (0 is flat and 90 a wall; the azimuth says which way it faces)")
_azimuth = _number(0, 360, ", clockwise from north (90 is east, 180 south, 270 west)")
_kwp = _number(1e-6, 1e9)


def _field_kwp(value: Any) -> float:
    """A text such as 1.500 is 1500 in half of the world."""
    with suppress(ValueError):
        if not (isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", value.strip())):
            return _kwp(value)
    raise ValueError("a plain number of kWp above 0, such as 1500")


def size_in_kwp(value: object) -> float | None:
    try:
        return None if value is None else _kwp(value)
    except ValueError:
        message = f"The size must be in kWp, and above 0; got {value!r}.{hint('kwp', value)}"
        raise InputError(message, "bad_option") from None


def travel(value: object) -> float:
    """A tracker's greatest angle."""
    try:
        return _number(0, 90, " degrees")(value)
    except ValueError as error:
        message = f"A tracker's max_angle must be {error}; got {value!r}.{hint('max_angle', value)}"
        raise InputError(message, "bad_option") from None


def _one_of(*choices: str) -> Parser:
    def parse(value: Any) -> str:
        for choice in choices:
            if str(value).strip().lower() == choice.lower():
                return choice
        raise ValueError(f"one of {', '.join(choices)}")

    return parse


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return re.split(r"[,;\s]+", value.strip(" []()"))
    return list(value) if hasattr(value, "__iter__") else [value]


def _monthly(low: float, high: float, unit: str = "") -> Parser:
    def parse(value: Any) -> tuple[float, ...]:
        numbers = tuple(map(_number(low, high, f"{unit}, or twelve such numbers"), _items(value)))
        if len(numbers) not in (1, 12):
            raise ValueError("one number, or twelve (January first)")
        return numbers * (12 // len(numbers))

    return parse


def _months(value: Any) -> tuple[int, ...]:
    months: list[int] = []
    for item in _items(value):
        match = re.fullmatch(r"(\d+)(?:[-–](\d+))?", str(item))
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not (1 <= first <= 12 and 1 <= last <= 12):
            raise ValueError("months from 1 to 12, such as 11-2 or 6,7,8")
        months += [(first - 1 + i) % 12 + 1 for i in range((last - first) % 12 + 1)]
    if not months:
        raise ValueError("at least one month")
    return tuple(dict.fromkeys(months))


def _span(high: float, example: str) -> Parser:
    def parse(value: Any) -> tuple[float, float]:
        try:
            first, last = map(float, re.split("[-–,]", value) if isinstance(value, str) else value)
        except (TypeError, ValueError):
            first = last = math.nan
        if not 0 <= first < last <= high:
            raise ValueError(f"a rising range within 0 to {high:g}, such as {example}")
        return first, last

    return parse


def _pairs(value: Any, form: str, *, split_last: bool = False) -> dict[str, Any]:
    """A dictionary, or `key=value` texts in a list or joined by semicolons."""
    if isinstance(value, Mapping):
        return {str(key): item for key, item in value.items()}
    pairs = {}
    for text in map(str, value.split(";") if isinstance(value, str) else _items(value)):
        key, _, item = text.rpartition("=") if split_last else text.partition("=")
        if not key.strip() or not item.strip() or key.strip() in pairs:
            raise ValueError(f"{form}, once for each")
        pairs[key.strip()] = item.strip()
    return pairs


def _columns(value: Any) -> dict[str, str]:
    columns = {key.lower(): str(header) for key, header in _pairs(value, "QUANTITY=HEADER").items()}
    if not set(columns) <= {"time", *QUANTITIES}:
        raise ValueError(f"QUANTITY=HEADER, where QUANTITY is one of time, {', '.join(QUANTITIES)}")
    return columns


def _units(value: Any) -> dict[str, str]:
    return {key: str(unit) for key, unit in _pairs(value, "QUANTITY=UNIT", split_last=True).items()}


def _where(value: Any) -> dict[str, str]:
    return {header: str(cell) for header, cell in _pairs(value, "COLUMN=VALUE").items()}


def _planes(value: Any) -> dict[str, tuple[float, float]]:
    form = "HEADER=TILT,AZIMUTH, with a tilt from 0 to 180 and an azimuth from 0 to 360 (180 is south)"
    planes = {}
    for header, item in _pairs(value, form, split_last=True).items():
        try:
            tilt, azimuth = _items(item)
            planes[header] = (_tilt(tilt), _azimuth(azimuth))
        except ValueError:
            raise _FaultyItem(form, item) from None
    return planes


def _faces(value: Any) -> dict[str, tuple[float, ...]]:
    form = (
        "a name, a tilt from 0 to 180, an azimuth from 0 to 360 (180 is south) and, if known, a size in kWp, "
        f"as in {Remedy('faces', {'east': [20, 90, 4.5]})}"
    )
    faces = {}
    for name, item in _pairs(value, form, split_last=True).items():
        try:
            tilt, azimuth, *size = (each for each in _items(item) if each is not None)
            if len(size) > 1 or not name.strip():
                raise ValueError
            faces[name] = (_tilt(tilt), _azimuth(azimuth), *map(_kwp, size))
        except ValueError:
            raise _FaultyItem(f"{form}, which {name!r} is not", item) from None
    return faces


def _row_plane(value: Any) -> tuple[float, float]:
    try:
        tilt, azimuth = _items(value)
        return _number(0, 90)(tilt), _azimuth(azimuth)
    except ValueError:
        raise ValueError("a tilt from 0 to 90 and an azimuth from 0 to 360 (180 is south)") from None


def _coverage(value: Any) -> float:
    try:
        return _number(1e-9, 1 - 1e-9)(value)
    except ValueError:
        raise ValueError("a share above 0 and below 1, such as 0.4 for 40 %") from None


def _losses(value: Any) -> float:
    losses = _number(0, 99, " percent, such as 14")(value)
    if 0 < losses < 1:
        raise ValueError("in percent, such as 14 and not 0.14; for no losses, give 0")
    return losses


def _yes_or_no(value: Any) -> bool:
    return _one_of("yes", "true", "1", "no", "false", "0")(value) in ("yes", "true", "1")


def _model(value: Any) -> object:
    """An id, or from Python a model itself, which is checked where it is chosen."""
    return value if callable(value) else str(value)


def _path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError("the path of a file")
    return str(value)


def _source(value: Any) -> object:
    """Names and paths become a list of texts. A table or a `Record` is checked where it is read."""
    names = [value] if isinstance(value, str | os.PathLike) else value
    if isinstance(names, list | tuple) and all(isinstance(name, str | os.PathLike) for name in names):
        return [os.fspath(name) for name in names]
    return value


def _reading(value: Any) -> dict[str, Any]:
    """Reading options by name, as Python or a flag spells it. Those that take several may come again."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        pairs = [text.partition("=")[::2] for text in (value.split(";") if isinstance(value, str) else value)]
    repeatable = {f.metadata["flag"]: f.name for f in declared(*READING) if f.metadata["flag"]}
    found: dict[str, Any] = {}
    for key, item in pairs:
        name = str(key).strip(" -").replace("-", "_")
        name = repeatable.get(name, name)
        found[name] = f"{found[name]};{item}" if name in found else item
    known = [f.name for f in declared(*READING) if f.name not in ("albedo", "horizon", "planes")]
    if unknown := [name for name in found if name not in known]:
        raise ValueError(f"NAME=VALUE, where NAME is one of {', '.join(known)}, which {unknown[0]!r} is not")
    return Options.of(found).given()


def _uncertainty(value: Any) -> float:
    size = _number(0, 50, " percent, such as 3")(value)
    if 0 < size < 0.5:
        raise ValueError("in percent, such as 3 and not 0.03")
    return size


def _option(
    group: str, parse: Parser, metavar: str, help: str, example: object, default: Any = None, flag: str = ""
) -> Any:
    """`help` serves every caller, and `example` is Python's. `flag` is a repeatable one's singular."""
    metadata = {"group": group, "parse": parse, "metavar": metavar, "help": help, "example": example}
    return field(default=default, metadata=metadata | {"flag": flag})


def _choice(group: str, choices: str, help: str, default: str | None = None) -> Any:
    return _option(group, _one_of(*choices.split("|")), choices, help, None, default)


@dataclass(frozen=True)
class Options:
    """Checked options. Each field takes its text form or its Python form; `None` means not given."""

    name: str | None = _option("site", str, "TEXT", "the site's name", None)
    latitude: float | None = _option(
        "site", _number(-90, 90, ", north positive"), "DEG", "degrees, north positive", 36.1
    )
    longitude: float | None = _option(
        "site", _number(-180, 180, ", east positive"), "DEG", "degrees, east positive", -79.95
    )
    elevation: float | None = _option(
        "site", _number(-500, 9000, " metres"), "M", "metres above sea level", None
    )
    albedo: tuple[float, ...] | None = _option(
        "site", _monthly(0, 1), "A", "ground reflectance, one number or twelve; else a column, else 0.2", 0.25
    )
    horizon: str | None = _option(
        "site", _path, "FILE", "a file of the skyline: azimuth from north and elevation, or PVGIS's", None
    )
    timezone: str | None = _option(
        "clock", str, "ZONE", "the stamps' clock: an IANA name, an offset, UTC or solar", "+05:30"
    )
    label: str | None = _choice("clock", "start|middle|end|instant", "what a stamp marks")
    date_order: str | None = _choice("clock", "day-first|month-first|year-first", "how to read 01/02/24")
    columns: dict[str, str] | None = _option(
        "columns", _columns, "QUANTITY=HEADER", "the column of a quantity", {"ghi": "Sun_Avg"}, flag="column"
    )
    units: dict[str, str] | None = _option(
        "columns", _units, "QUANTITY=UNIT", "a column's unit", {"ghi": "MJ/m2"}, flag="units"
    )
    planes: dict[str, tuple[float, float]] | None = _option(
        "columns",
        _planes,
        "HEADER=TILT,AZIMUTH",
        "a column of plane-of-array irradiance, with its tilt and azimuth",
        {"POA": [40, 180]},
        flag="plane",
    )
    where: dict[str, str] | None = _option(
        "columns",
        _where,
        "COLUMN=VALUE",
        "keep only the rows with this value, such as one station's",
        {"Station": "Alpha"},
        flag="where",
    )
    reference: Any = _option(
        "long_term",
        _source,
        "SOURCE",
        "a long record of the same place, which the source corrects: files, or nasa-power",
        "nasa-power",
        flag="reference",
    )
    reference_options: dict[str, Any] | None = _option(
        "long_term",
        _reading,
        "NAME=VALUE",
        "how to read the reference",
        {"timezone": "UTC"},
        flag="reference_option",
    )
    source_uncertainty: float | None = _option(
        "long_term", _uncertainty, "PCT", "the data source's uncertainty in percent, nine times in ten", 3
    )
    tilt: float | None = _option(
        "roof", _tilt, "DEG", "the roof's degrees from the horizontal; alone, it faces the equator", 20
    )
    azimuth: float | None = _option(
        "roof",
        _azimuth,
        "DEG",
        "clockwise from north (180 is south); with no tilt, find the best that way",
        135,
    )
    faces: dict[str, tuple[float, ...]] | None = _option(
        "roof",
        _faces,
        "NAME=TILT,AZIMUTH[,KWP]",
        "roof faces by name: tilt, azimuth, and kWp if known",
        {"east": [20, 90, 4.5]},
        flag="face",
    )
    ground_coverage: float | None = _option(
        "roof", _coverage, "GCR", "rows' ground coverage ratio: a row's slant width over the rows' pitch", 0.4
    )
    row_plane: tuple[float, float] | None = _option(
        "roof",
        _row_plane,
        "TILT,AZIMUTH",
        "the rows' tilt and azimuth as built, in place of the best; needs the ground coverage",
        [25, 180],
    )
    tracker: bool = _option(
        "roof",
        _yes_or_no,
        "",
        "assess single-axis trackers, at the ground coverage if one is given, else at 0.35",
        None,
        False,
    )
    bifaciality: float | None = _option(
        "roof",
        _number(0, 1, ", such as 0.7 for 70 %"),
        "SHARE",
        "for rows and trackers: the rear's efficiency over the front's, 0 to 1",
        0.7,
    )
    field_kwp: float | None = _option(
        "roof", _field_kwp, "KWP", "the size of the rows or trackers in kWp, not W or MW", 500
    )
    losses: float = _option("electricity", _losses, "PERCENT", "system losses in percent", None, 14.08)
    temperature: tuple[float, ...] | None = _option(
        "electricity",
        _monthly(-60, 50, " °C"),
        "C",
        "mean air temperature in °C, one number or twelve, where the record has none",
        None,
    )
    sky_model: str = _option(
        "models", _model, "ID", "the transposition model, from the horizontal to a plane", "reindl", "perez"
    )
    split_model: str | None = _option(
        "models", str, "ID", "the decomposition model, from GHI to DHI and DNI", "erbs"
    )
    weather_model: str | None = _option("models", str, "ID", "from weather to GHI", "angstrom_fao")
    hour_model: str | None = _choice(
        "models",
        "spells|mixture|smooth",
        "how mean or modelled hours are lit: as part sun and part overcast, unless the sky is refitted",
    )
    coefficients: str | None = _option("models", _path, "FILE", "a file that a Perez refit saved", None)
    calibration: str | None = _option("models", _path, "FILE", "a weather fit that a comparison saved", None)
    months: tuple[int, ...] | None = _option("optimum", _months, "M-M", "optimise for these months", "11-2")
    hours: tuple[float, float] | None = _option(
        "optimum", _span(24, "9-15"), "H-H", "optimise for these hours of solar time", "9-15"
    )
    tilt_range: tuple[float, float] | None = _option(
        "optimum", _span(180, "10-35"), "DEG-DEG", "the tilts allowed, in place of 0 to 90", "10-35"
    )
    objective: str = _choice("optimum", "total|worst-month", "what to maximise", "total")
    energy_unit: str = _choice("display", "kWh|MJ", "for pages and text; numbers stay in kWh", "kWh")
    client: str | None = _option("report", str, "TEXT", "whom the report is for", None)
    author: str | None = _option("report", str, "TEXT", "who made the report", None)
    logo: str | None = _option("report", _path, "FILE", "a PNG, JPEG or SVG for the title block", None)
    time_series: bool = _option(
        "report", _yes_or_no, "", "also write each face's irradiance and power by the hour", None, False
    )

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            try:
                parsed = option.default if value is None else option.metadata["parse"](value)
            except ValueError as error:
                advice = hint(option.name, getattr(error, "item", value))
                message = f"`{option.name}=` must be {error}; got {value!r}.{advice}"
                raise InputError(message, "bad_option") from None
            object.__setattr__(self, option.name, parsed)

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Options":
        """Options from keywords, refusing any that is unknown."""
        _refuse_unknown(values, [option.name for option in fields(cls)])
        return cls(**values)

    @classmethod
    def among(cls, names: Mapping[str, Any]) -> "Options":
        """The options among a function's or a command's arguments."""
        return cls(**{f.name: names[f.name] for f in fields(cls) if f.name in names})

    def given(self, *kinds: str) -> dict[str, Any]:
        """The options that differ from their defaults, among these groups and names or among all."""
        values = ((f.name, getattr(self, f.name), f.default) for f in declared(*kinds))
        return {name: it for name, it, usual in values if it is not None and (usual is None or it != usual)}

    def files(self) -> list[str]:
        """Whatever among them may be the path of an input."""
        references = self.reference if isinstance(self.reference, list) else []
        return [*self.given(*FILE_OPTIONS).values(), *references]

    def written(self) -> dict[str, Any]:
        """Those that were given, as plain data. A table or model of Python's has to be given again."""
        given = {name: getattr(value, "id", value) for name, value in self.given().items()}
        if not isinstance(given.get("reference", []), list):
            given["reference"] = ["(a table in Python)"]
        return given


def declared(*kinds: str) -> "list[Field[Any]]":
    """The options in these groups or with these names, or all of them."""
    return [f for f in fields(Options) if not kinds or {f.name, f.metadata["group"]} & set(kinds)]


FILE_OPTIONS = ("horizon", "coefficients", "calibration", "logo")
# The options of release 0.4.0. A later one must not capture a name in the notebooks or lists of its users.
_RELEASED = """name latitude longitude elevation albedo horizon timezone label date_order columns units planes
tilt azimuth faces ground_coverage losses temperature sky_model split_model weather_model hour_model
coefficients calibration months hours tilt_range objective energy_unit client author logo time_series"""
RELEASED = tuple(_RELEASED.split())
READING = ("site", "clock", "columns")  # the groups that `read` takes
# What `load_sky` takes besides.
LADDER = ("split_model", "weather_model", "hour_model", "calibration", "long_term")
_IN_PVLIB = {"altitude": "elevation", "tz": "timezone", "gcr": "ground_coverage"}


def _refuse_unknown(keywords: Iterable[str], known: Sequence[str]) -> None:
    for key in keywords:
        if key not in known:
            raise InputError(f"There is no option {key!r} here. {_hint(key, known)}", "unknown_option")


def _hint(key: str, known: Sequence[str]) -> str:
    listed = f"The options are {', '.join(known)}."
    if option := Options.__dataclass_fields__.get(key):
        of_the_sky = option in declared(*READING, *LADDER)
        return f"Give it to {'load_sky' if of_the_sky else 'assess, or to a study'}. {listed}"
    key = _IN_PVLIB.get(key, key)
    close = [name for name in known if name.startswith(key)] or difflib.get_close_matches(key, known, n=1)
    return f"Did you mean {close[0]!r}?" if close else listed


def takes_options(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Answer a misspelt keyword with the nearest option, in place of Python's `TypeError`."""
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        _refuse_unknown(keywords, known)
        return function(*arguments, **keywords)

    return checked


def with_options(*kinds: str) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Spell out a function's `**options` as those of `declared(*kinds)`, in its signature and in its help."""

    def spell_out(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        signature, options = inspect.signature(function), declared(*kinds)
        *own, _ = signature.parameters.values()
        own += [inspect.Parameter(f.name, inspect.Parameter.KEYWORD_ONLY, default=f.default) for f in options]
        vars(function)["__signature__"] = signature.replace(parameters=own)
        entries = "\n".join(f"{f.name}\n{indent(fill(described(f), 90), '    ')}" for f in options)
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("**options", entries)
        return takes_options(function)

    return spell_out


def described(option: "Field[Any]") -> str:
    """An option's help for Python."""
    text, example, choices = (option.metadata[key] for key in ("help", "example", "metavar"))
    if "|" in choices:
        text += f" ({', '.join(map(literal, choices.split('|')))})"
    return f"{text[0].upper()}{text[1:]}." + ("" if example is None else f" Such as {literal(example)}.")

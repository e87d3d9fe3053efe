"""Every option, defined once: as a flag, a keyword argument, a papermill parameter and a batch column."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from functools import wraps
from textwrap import fill, indent
from typing import Any, ParamSpec, TypeVar

from solarkit import parsers
from solarkit.errors import InputError, literal
from solarkit.parsers import Parser

IRRADIANCES = ("ghi", "dhi", "dni")
WEATHER = ("sunshine", "temp_air", "temp_max", "temp_min", "relative_humidity", "cloud", "rain")
QUANTITIES = (*IRRADIANCES, *WEATHER, "albedo", "wind_speed")

# The forms in which Python may give an option. Each also takes the text of its flag.
Monthly = float | Sequence[float] | str  # one number, or twelve
Months = int | Iterable[int] | str
Span = Sequence[float] | str


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _columns(value: Any) -> dict[str, str]:
    columns = {key.lower(): str(header) for key, header in parsers.pairs(value, "QUANTITY=HEADER").items()}
    if not set(columns) <= {"time", *QUANTITIES}:
        raise ValueError(f"QUANTITY=HEADER, where QUANTITY is one of time, {', '.join(QUANTITIES)}")
    return columns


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


def _option(
    group: str, parse: Parser, metavar: str, help: str, example: object, default: Any = None, flag: str = ""
) -> Any:
    """`help` serves every caller, and `example` is Python's. `flag` is a repeatable one's singular."""
    metadata = {"group": group, "parse": parse, "metavar": metavar, "help": help, "example": example}
    return field(default=default, metadata=metadata | {"flag": flag})


def _switch(group: str, help: str) -> Any:
    return _option(group, parsers.yes_or_no, "", help, None, False)


def _file(group: str, help: str) -> Any:
    return _option(group, parsers.path, "FILE", help, None)


def _choice(group: str, choices: str, help: str, default: str | None = None) -> Any:
    return _option(group, parsers.one_of(*choices.split("|")), choices, help, None, default)


@dataclass(frozen=True)
class Options:
    """Checked options. Each field takes its text form or its Python form; `None` means not given."""

    name: str | None = _option("site", str, "TEXT", "the site's name", None)
    latitude: float | None = _option(
        "site", parsers.number(-90, 90, ", north positive"), "DEG", "degrees, north positive", 36.1
    )
    longitude: float | None = _option(
        "site", parsers.number(-180, 180, ", east positive"), "DEG", "degrees, east positive", -79.95
    )
    elevation: float | None = _option(
        "site", parsers.number(-500, 9000, " metres"), "M", "metres above sea level", None
    )
    albedo: tuple[float, ...] | None = _option(
        "site",
        parsers.monthly(0, 1),
        "A",
        "ground reflectance, one number or twelve; else a column, else 0.2",
        0.25,
    )
    horizon: str | None = _file("site", "a file of the skyline: azimuth from north and elevation, or PVGIS's")
    timezone: str | None = _option(
        "clock", str, "ZONE", "the stamps' clock: an IANA name, an offset, UTC or solar", "+05:30"
    )
    label: str | None = _choice("clock", "start|middle|end|instant", "what a stamp marks")
    date_order: str | None = _choice("clock", "day-first|month-first|year-first", "how to read 01/02/24")
    columns: dict[str, str] | None = _option(
        "columns", _columns, "QUANTITY=HEADER", "the column of a quantity", {"ghi": "Sun_Avg"}, flag="column"
    )
    units: dict[str, str] | None = _option(
        "columns", parsers.units, "QUANTITY=UNIT", "a column's unit", {"ghi": "MJ/m2"}, flag="units"
    )
    planes: dict[str, tuple[float, float]] | None = _option(
        "columns",
        parsers.planes,
        "HEADER=TILT,AZIMUTH",
        "a column of plane-of-array irradiance, with its tilt and azimuth",
        {"POA": [40, 180]},
        flag="plane",
    )
    where: dict[str, str] | None = _option(
        "columns",
        parsers.where,
        "COLUMN=VALUE",
        "keep only the rows with this value, such as one station's",
        {"Station": "Alpha"},
        flag="where",
    )
    reference: Any = _option(
        "long_term",
        parsers.source,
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
        "long_term",
        parsers.uncertainty,
        "PCT",
        "the data source's uncertainty in percent, nine times in ten",
        3,
    )
    tilt: float | None = _option(
        "roof",
        parsers.tilt_angle,
        "DEG",
        "the roof's degrees from the horizontal; alone, it faces the equator",
        20,
    )
    azimuth: float | None = _option(
        "roof",
        parsers.azimuth_angle,
        "DEG",
        "clockwise from north (180 is south); with no tilt, find the best that way",
        135,
    )
    faces: dict[str, tuple[float, ...]] | None = _option(
        "roof",
        parsers.faces,
        "NAME=TILT,AZIMUTH[,KWP]",
        "roof faces by name: tilt, azimuth, and kWp if known",
        {"east": [20, 90, 4.5]},
        flag="face",
    )
    ground_coverage: float | None = _option(
        "roof",
        parsers.coverage,
        "GCR",
        "rows' ground coverage ratio: a row's slant width over the rows' pitch",
        0.4,
    )
    row_plane: tuple[float, float] | None = _option(
        "roof",
        parsers.row_plane,
        "TILT,AZIMUTH",
        "the rows' tilt and azimuth as built, in place of the best; needs the ground coverage",
        [25, 180],
    )
    tracker: bool = _switch(
        "roof", "assess single-axis trackers, at the ground coverage if one is given, else at 0.35"
    )
    bifaciality: float | None = _option(
        "roof",
        parsers.number(0, 1, ", such as 0.7 for 70 %"),
        "SHARE",
        "for rows and trackers: the rear's efficiency over the front's, 0 to 1",
        0.7,
    )
    field_kwp: float | None = _option(
        "roof", parsers.field_kwp, "KWP", "the size of the rows or trackers in kWp, not W or MW", 500
    )
    losses: float = _option("electricity", parsers.losses, "PERCENT", "system losses in percent", None, 14.08)
    temperature: tuple[float, ...] | None = _option(
        "electricity",
        parsers.monthly(-60, 50, " °C"),
        "C",
        "mean air temperature in °C, one number or twelve, where the record has none",
        None,
    )
    sky_model: str = _option(
        "models",
        parsers.model,
        "ID",
        "the transposition model, from the horizontal to a plane",
        "reindl",
        "perez",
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
    coefficients: str | None = _file("models", "a file that a Perez refit saved")
    calibration: str | None = _file("models", "a weather fit that a comparison saved")
    months: tuple[int, ...] | None = _option(
        "optimum", parsers.months, "M-M", "optimise for these months", "11-2"
    )
    hours: tuple[float, float] | None = _option(
        "optimum", parsers.span(24, "9-15"), "H-H", "optimise for these hours of solar time", "9-15"
    )
    tilt_range: tuple[float, float] | None = _option(
        "optimum", parsers.span(180, "10-35"), "DEG-DEG", "the tilts allowed, in place of 0 to 90", "10-35"
    )
    objective: str = _choice("optimum", "total|worst-month", "what to maximise", "total")
    energy_unit: str = _choice("display", "kWh|MJ", "for pages and text; numbers stay in kWh", "kWh")
    client: str | None = _option("report", str, "TEXT", "whom the report is for", None)
    author: str | None = _option("report", str, "TEXT", "who made the report", None)
    logo: str | None = _file("report", "a PNG, JPEG or SVG for the title block")
    time_series: bool = _switch("report", "also write each face's irradiance and power by the hour")

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if value is None:
                value = option.default
            else:
                value = parsers.checked(option.name, option.metadata["parse"], value)
            object.__setattr__(self, option.name, value)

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


FILE_OPTIONS = tuple(f.name for f in declared() if f.metadata["parse"] is parsers.path)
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

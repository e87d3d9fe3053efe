"""The one list of models. Comparisons, drop-downs, `solarkit models` and the reference all read it."""

import difflib
import importlib
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from solarkit.errors import InputError

FAMILIES = {
    "weather": "Weather to daily global",
    "clear_sky": "Clear sky",
    "profile": "A day to its hours",
    "split": "Global to diffuse and beam",
    "sky": "The sky to a plane",
}
# The modules of this package that register models, in the order in which they are listed.
_MODULES = (
    "weather",
    "rain",
    "clear_sky",
    "profiles",
    "splits_hourly",
    "splits_daily",
    "transposition",
    "perez",
    "from_pvlib",
)

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Model:
    """A published model and what is known about it."""

    id: str
    family: str
    function: Callable[..., Any] = field(repr=False)
    citation: str
    inputs: tuple[str, ...]
    description: str = ""
    standing: str = "Not independently confirmed."  # what the formula was checked against
    valid: str = ""  # the range in words
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # the range by input
    coefficients: Mapping[str, float] = field(default_factory=dict)
    adjustable: tuple[str, ...] = ()  # the coefficients that a calibration fits
    strict: bool = False  # refused outside its limits, not merely warned about
    scale: str = ""  # "hourly", "daily" or "monthly", where it matters
    doubtful: bool = False  # never a default
    aliases: tuple[str, ...] = ()

    def __call__(self, **available: Any) -> Any:
        """Evaluate a model whose arguments are its named inputs, taking those that it needs."""
        return self.function(**{name: available[name] for name in self.inputs}, **self.coefficients)


_entries: dict[tuple[str, str], Model] = {}


def register(
    family: str, id: str | None = None, *, citation: str = "Unpublished", **details: Any
) -> Callable[[Function], Function]:
    """Add the decorated function to the catalogue, under its own name unless `id` gives another.

    A "sky" model takes `(sky, plane)` and returns sky diffuse in W/m². In the other families the
    arguments name the inputs, and keyword-only arguments are coefficients. A "weather" model returns
    the clearness index, a "split" model the diffuse fraction. `details` are further fields of
    `Model`. Registering an id of your own again replaces it, so a cell can be rerun.
    """
    _check_family(family)

    def add(function: Function) -> Function:
        name = id or function.__name__
        if not _is_ours(function):
            for model in models(family):
                if name in (model.id, *model.aliases) and _is_ours(model.function):
                    raise InputError(f"{name!r} is a published {family} model. Give yours another name.")
        arguments = inspect.signature(function).parameters.values()
        derived: dict[str, Any] = {
            "inputs": tuple(a.name for a in arguments if a.kind is not a.KEYWORD_ONLY),
            "coefficients": {
                a.name: a.default for a in arguments if a.kind is a.KEYWORD_ONLY and a.default is not a.empty
            },
            "adjustable": tuple(
                a.name for a in arguments if a.kind is a.KEYWORD_ONLY and family == "weather"
            ),
            "description": " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split()),
            "scale": "hourly" if family == "split" else "",
        }
        _entries[family, name] = Model(name, family, function, citation, **(derived | details))
        return function

    return add


def models(family: str | None = None) -> list[Model]:
    """Every model, or those of one family."""
    _load()
    if family is not None:
        _check_family(family)
    return [m for name in FAMILIES if family in (None, name) for m in _entries.values() if m.family == name]


def find(family: str, name: str) -> Model:
    """The model with this id or alias."""
    named = {key: model for model in models(family) for key in (model.id, *model.aliases)}
    key = name if name in named else str(name).strip().lower().replace("-", "_")
    if key not in named:
        close = difflib.get_close_matches(key, named, n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise InputError(f"There is no {family} model {name!r}.{hint} `solarkit models {family}` lists them.")
    return named[key]


def _is_ours(function: Callable[..., Any]) -> bool:
    return (getattr(function, "func", function).__module__ or "").startswith("solarkit.")


def _check_family(family: str) -> None:
    if family not in FAMILIES:
        raise InputError(f"There is no model family {family!r}. Choose one of {', '.join(FAMILIES)}.")


@cache
def _load() -> None:
    for module in _MODULES:
        importlib.import_module(f"solarkit.models.{module}")

"""Who published a table, and so what it leaves unsaid. The facts are in publishers.toml."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from solarkit.models.arrays import Mask
from solarkit.records.exported import Exported
from solarkit.records.provenance import how_modelled
from solarkit.records.quantities.columns import WORDS
from solarkit.records.table.cells import to_numbers

_FACTS = ("timezone", "label", "day_label", "date_order", "terrain")


@dataclass(frozen=True)
class Publisher:
    """One row of publishers.toml, whose opening lines explain the fields."""

    name: str
    kind: str = ""
    mark: str = ""
    columns: dict[str, list[str]] = field(default_factory=dict)
    only: bool = False
    time: tuple[str, ...] = ()
    facts: dict[str, str | bool] = field(default_factory=dict)
    says: dict[str, dict[str, str | bool]] = field(default_factory=dict)
    site: str = ""
    west: bool = False
    lag: str | float | None = None
    missing: dict[str, list[float]] = field(default_factory=dict)
    bad_flags: tuple[float | str, ...] = ()
    flag: str = "_flag"
    hourly_sums: bool = False
    solar_time: str = ""
    caution: tuple[str, ...] = ()
    names: str = ""
    separator: str = " "
    skip: str = ""
    typical: bool = False
    modelled: str = ""
    modelled_by: str = ""
    vetted: bool = False  # a printed table or a model's output: no sensor in it can stick or frost over
    refusal: str = ""
    exported: Exported | None = None  # never in the table: such a file says it of itself

    def meaning_of(self, header: str) -> tuple[str, int, str] | None:
        """The quantity that a column holds, its rank among the names for that, and its unit."""
        return next((meaning for pattern, meaning in self._names if pattern.fullmatch(header)), None)

    @cached_property
    def _names(self) -> list[tuple[re.Pattern[str], tuple[str, int, str]]]:
        return [
            (re.compile(name), (meaning, rank, unit))
            for meaning, (names, unit) in self.columns.items()
            for rank, name in enumerate(names.split(" | "))
        ]

    def condemns(self, flags: pd.Series) -> Mask:
        if isinstance(self.bad_flags[0], str):
            return np.asarray(flags.astype(str).str.strip().isin(self.bad_flags))
        return np.isin(to_numbers(flags)[0], self.bad_flags)

    def missing_in(self, meaning: str) -> list[float]:
        return self.missing.get("all", []) + self.missing.get(meaning, [])


ANYONE = Publisher("A table")


@cache
def publishers() -> tuple[Publisher, ...]:
    text = files("solarkit.records.table").joinpath("publishers.toml").read_text(encoding="utf-8")
    return tuple(map(_publisher, tomllib.loads(text)["publisher"]))


def _publisher(row: dict[str, Any]) -> Publisher:
    columns = {key: row.pop(key) for key in WORDS if key in row}
    facts = {key: row.pop(key) for key in _FACTS if key in row}
    if made := row.get("modelled"):
        row |= {"modelled_by": how_modelled(made, row["name"].split(" (")[0]), "vetted": True}
    return Publisher(columns=columns, facts=facts, **row)


def identify(lines: list[str], headers: list[str]) -> Publisher:
    """The first publisher whose mark is in a table's notes and headers, with what these say applied."""
    text = "\n".join([*lines, "\t".join(headers)])
    found = next((p for p in publishers() if not p.names and re.search(p.mark, text, re.MULTILINE)), ANYONE)
    facts = dict(found.facts)
    for pattern, said in found.says.items():
        if re.search(pattern, text, re.MULTILINE):
            facts |= said
    if made := str(facts.pop("modelled", "")):
        found = replace(found, modelled=made, modelled_by=how_modelled(made, found.name.split(" (")[0]))
    lag = found.lag
    if isinstance(lag, str) and (match := re.search(lag, text)):
        lag = float(match[1].replace(",", "."))
    return replace(found, facts=facts, lag=lag)

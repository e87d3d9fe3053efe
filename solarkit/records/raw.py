"""What a source says, before its columns, units and clock are settled."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from solarkit.errors import Notice
from solarkit.models.arrays import Array

Spacing = Literal["timed", "month-hour", "daily", "monthly"]


@dataclass
class Raw:
    """Every reader returns this, and every later stage adds its notes to it.

    `values` has a column of numbers for each quantity and plane, in the source's units. Its index
    is the stamps as written: without a zone, unsorted, repeats and all.
    """

    values: pd.DataFrame
    spacing: Spacing
    origin: str = ""
    stated: dict[str, Any] = field(default_factory=dict)  # the options that the source itself gives
    units: dict[str, str] = field(default_factory=dict)  # by column, as the source words them
    headers: dict[str, str] = field(default_factory=dict)  # by column, what the source calls it
    offsets: Array | None = None  # minutes east of Greenwich for each row, if the stamps carry them
    typical: bool = False
    terrain_included: bool = False
    modelled_by: str = ""
    vetted: bool = False  # a printed table or a model's output: no sensor in it can stick or frost over
    reading: dict[str, str] = field(default_factory=dict)
    quality: dict[str, int] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)

    @property
    def timed(self) -> bool:
        return self.spacing in ("timed", "month-hour")

    def count(self, reason: str, number: Any) -> None:
        """Note how many values or rows were dropped or changed, and why."""
        if number:
            self.quality[reason] = self.quality.get(reason, 0) + int(number)

    def warn(self, code: str, message: str) -> None:
        if Notice(code, message) not in self.warnings:
            self.warnings.append(Notice(code, message))

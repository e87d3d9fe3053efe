"""Energy as the reader asked to see it."""

from dataclasses import dataclass

from solarkit.models.arrays import Array


@dataclass(frozen=True)
class Unit:
    """kWh/m² or MJ/m². Everything is computed in kWh/m², and converted only to be shown."""

    name: str = "kWh"

    def __str__(self) -> str:
        return f"{self.name}/m²"

    def of(self, kwh_m2: Array) -> Array:
        return kwh_m2 * (3.6 if self.name == "MJ" else 1.0)

    def number(self, kwh_m2: float) -> str:
        """To three digits at least, and no decimals beyond that."""
        value = self.of(kwh_m2)
        return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"

    def text(self, kwh_m2: float) -> str:
        return f"{self.number(kwh_m2)}\N{NO-BREAK SPACE}{self}"


KWH = Unit()

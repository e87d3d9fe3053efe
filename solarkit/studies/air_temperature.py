"""The air's temperature and the wind at each sample of a sky, and how much of each was recorded."""

from dataclasses import dataclass

from solarkit.ladder.clock_hours import wind_at
from solarkit.ladder.temperature import temperature_at
from solarkit.models.arrays import Array
from solarkit.sky import Sky


@dataclass(frozen=True, eq=False)
class AirTemperature:
    """°C for each sample, and the share of irradiation for which it was "recorded", "given" or "assumed"."""

    values: Array
    shares: dict[str, float]
    wind: Array  # m/s
    wind_recorded: float  # the share of the irradiation that has the record's wind, or its month's mean

    @property
    def source(self) -> str:
        """Where most of it comes from."""
        return max(self.shares, key=lambda name: self.shares[name])


def air_temperature(sky: Sky, given: tuple[float, ...] | None = None) -> AirTemperature:
    """`given` is twelve monthly means, for the months in which the record has no temperature."""
    values, lacking = temperature_at(sky.record, sky.times, sky.hour_angle, given)
    share = sky.mean_by_ghi(lacking)
    shares = {"recorded": 1 - share, "given" if given else "assumed": share}
    wind, assumed = wind_at(sky.record, sky.times)
    return AirTemperature(values, shares, wind, sky.mean_by_ghi(~assumed))

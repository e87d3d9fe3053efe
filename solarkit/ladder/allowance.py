"""Which of the error bars a record is given, for what the ladder modelled of it."""

from dataclasses import replace

from solarkit.ladder import error_bars
from solarkit.ladder.daily_table import is_monthly
from solarkit.ladder.samples import Samples
from solarkit.ladder.steps import Trail
from solarkit.options import Options
from solarkit.records.record import Record


def allowance_of(
    record: Record, samples: Samples, options: Options, trail: Trail
) -> error_bars.Allowance | None:
    """Between the rung with diffuse and the one without, by the share of the GHI that has none measured."""
    if plane := record.lone_plane:
        light = error_bars.of_plane(*record.planes[plane], record.site.latitude)
        return error_bars.combined(light, trail.estimates)
    resolution = "hourly" if record.resolution == "subhourly" else record.resolution
    if samples.times.tz is None:  # days and months, or the weather summed to them
        resolution = "monthly" if is_monthly(record) else "daily"
    split = record.needs_split(samples.times)
    if "typical" not in record.provenance:  # whose own part has allowed for its diffuse
        split |= record.modelled_at(samples.times)
    share = float(samples.ghi[split].sum() / samples.ghi.sum())
    rungs = {
        len(keep): error_bars.of_light(rung, record.site.latitude, options.hour_model)
        for rung, (step, keep) in error_bars.LIGHT_RUNGS.items()
        if step == resolution
    }
    if resolution == "hourly":
        return error_bars.combined(rungs[1].scaled(share), trail.estimates) if share else None
    alone, both = rungs[1], rungs[2]
    # With smooth hours, global alone may have done better than both. Less data is never surer.
    light = replace(
        alone if share > 0.5 else both,
        roof_pct=both.roof_pct + share * max(0, alone.roof_pct - both.roof_pct),
        wall_pct=both.wall_pct + share * max(0, alone.wall_pct - both.wall_pct),
        tracker_pct=both.tracker_pct + share * max(0, alone.tracker_pct - both.tracker_pct),
    )
    return error_bars.combined(light, trail.estimates)

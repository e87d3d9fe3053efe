"""What a reader should know before trusting an assessment."""

from collections.abc import Iterator

from solarkit import wording
from solarkit.errors import Notice
from solarkit.models import perez_file
from solarkit.models.catalogue import Model
from solarkit.options import Options
from solarkit.sky import Sky
from solarkit.studies import slips
from solarkit.studies.horizontal import split_is_modelled
from solarkit.studies.irradiance import beyond_range
from solarkit.studies.orientation import Optimum, equator, orientation_map
from solarkit.studies.uncertainty import SKIES
from solarkit.studies.variability import variability
from solarkit.studies.yields import Yield

_STEEP = 20  # degrees; smooth hours overstate a flatter plane very little
_DEEP_SHADE = 0.2  # of a flat plane's light
_ADDED_LIGHT = 0.01  # the same


def cautions(options: Options, fixed: Optimum, best: Yield, tilts: list[float]) -> Iterator[Notice]:
    """`fixed` is the plane that gets most, `best` the optimum's yield, and `tilts` the user's own."""
    sky, flat = best.sky, float(fixed.scores.iloc[0, 0])
    yield from sky.warnings
    yield from _of_the_sky(sky, fixed.tilt, flat)
    yield from _of_the_model(sky, best.model, options, flat, tilts)
    yield from _of_the_options(options, best)
    yield from dict.fromkeys(slips.of_options(sky, options, best.air))  # rows and trackers share some
    if (years := variability(sky, sky.ghi)) and years.has_trend:
        yield Notice(
            "trend",
            f"Yearly totals have {'risen' if years.trend_per_year > 0 else 'fallen'} by about "
            f"{abs(years.trend_per_year):.1f} kWh/m² a year, through climate or a drifting sensor. "
            "P50 and P90 describe the whole record, and may not describe the years ahead.",
        )


def _of_the_sky(sky: Sky, best_tilt: float, flat: float) -> Iterator[Notice]:
    if not sky.whole_year:
        lacking = wording.period([month for month in range(1, 13) if month not in sky.months])
        yield Notice(
            "partial_year",
            f"The record has too little of {lacking if sky.months else 'every month'}, so there is no "
            "yearly figure. The best plane is that of the recorded period, and may not suit the year.",
        )
    mean_diffuse = sky.record.resolution == "month-hour" and not split_is_modelled(sky.record)
    if sky.hour_model == "smooth" and sky.allowance and mean_diffuse and best_tilt > _STEEP:
        yield Notice(
            "mean_hours",
            "Smooth means of each month and hour blur clear and cloudy skies together, which may "
            f"overstate the total on a plane this steep by {sky.allowance.roof_pct:.0f} %. "
            'With `hour_model="spells"` they do not.',
        )
    if sky.horizon is not None and (shade := 1 - flat / sky.total(sky.ghi)) > _DEEP_SHADE:
        yield Notice(
            "deep_shade",
            f"The skyline takes {100 * shade:.0f} % of a flat plane's light. Check that its file gives "
            "elevations above the level, in degrees.",
        )


def _of_the_model(
    sky: Sky, model: Model, options: Options, flat: float, tilts: list[float]
) -> Iterator[Notice]:
    if model.doubtful:
        yield Notice("doubtful_model", f"The {model.id} sky is in doubt. {model.valid}")
    elif model.id not in SKIES and sky.horizon is None:
        added = flat / orientation_map(sky, 0, 180, "liu_jordan").iloc[0, 0] - 1
        if abs(added) > _ADDED_LIGHT:
            yield Notice(
                "model_changes_total",
                f"The chosen sky model gives even a flat plane {100 * abs(added):.1f} % "
                f"{'more' if added > 0 else 'less'} light than the record has, and other planes too.",
            )
    if notice := beyond_range(model, [0, *tilts, *(options.tilt_range or ())]):
        yield notice
    if options.coefficients:
        yield from perez_file.cautions(options.coefficients, sky.site.latitude, sky.site.longitude)


def _of_the_options(options: Options, best: Yield) -> Iterator[Notice]:
    if options.tilt and options.azimuth is None:
        facing = wording.facing(equator(best.sky))
        yield Notice("azimuth_assumed", f"No `azimuth=` was given, so the roof is taken to face {facing}.")
    if options.temperature and not best.air.shares["given"]:
        yield Notice("option_unused", "`temperature=` has no effect here: the record has its own.")

"""One uncertainty for the long-term yearly irradiation on a plane, from parts that are taken as independent.

Every size is the half-width of a 90 % interval, in percent. Those that were measured at stations are checked
by benchmarks/long_term.py. Less or worse data must never give a smaller part.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from solarkit import wording
from solarkit.ladder.error_bars import ASSUMED
from solarkit.models.arrays import cos, ratio, sin, sum_by
from solarkit.models.catalogue import Model, find
from solarkit.sky import Sky
from solarkit.studies.irradiance import open_total
from solarkit.studies.mountings import Placement
from solarkit.studies.orientation import equator
from solarkit.studies.variability import Variability

# Each of these gives a flat plane just the light that was measured there. Klucher's sky, for one, adds to it.
SKIES = {"liu_jordan": "Isotropic", "hay_davies": "Hay–Davies", "reindl": "Reindl", "perez_1990": "Perez"}
# By `Record.provenance`: the size, the stations at which it was measured, and the name. A product's is the
# error that nine stations in ten stay within, combined with a station's own.
# WMO-No. 8 gives 5 % at 95 % for a good pyranometer's days.
SOURCES = {
    "station": (4.0, 0, "an ordinary, well-kept station's instruments"),
    "nsrdb": (4.3, 5, "the NSRDB"),
    "power": (5.6, 7, "NASA POWER"),
    "cams": (13.7, 8, "CAMS"),
    "lsasaf": (16.0, 7, "LSA SAF"),
    "era5": (8.6, 14, "ERA5"),
    "merra2": (24.9, 7, "MERRA-2"),
    "satellite": (12.8, 20, "satellite images"),
    "reanalysis": (16.5, 14, "a weather model"),
    "typical": (6.0, 0, "a typical meteorological year (TMY), whose irradiance is mostly modelled"),
    "grid": (8.0, 0, "estimates from stations in the region"),
    "temperature": (ASSUMED["temperature"], 0, "its publisher's estimates from air temperature"),
}
YEAR_TO_YEAR = 5.5  # the standard deviation of a year's GHI, in percent
TRACKER_SCATTER = 1.32  # a tracker's over that, as benchmarks/ladder.py finds it at long daily stations
CORRECTION, CORRECTION_POWER = 4.0, 0.55  # with a year of overlap, and how it grows with less
# Rating, dirt, snow and downtime, as Thevenard and Pelland (2013) found them for one large system.
ELECTRICITY = 10.0
LEVELS = (50, 75, 90, 99)
Z_95 = NormalDist().inv_cdf(0.95)
_LEAST_CORRECTION, _MOST_CORRECTION = 2.0, 30.0
_TYPICAL_YEARS = 10  # assumed to lie behind a typical year or a publisher's climatology
_FLATTEST_ROOF = 5  # degrees; below it, the error falls to that of the horizontal
STEEPEST_ROOF = 45  # degrees; about the steepest best plane at the stations that measured the rungs


@dataclass(frozen=True)
class Part:
    source: str
    pct: float
    basis: str  # "measured" or "assumed"
    detail: str


def total_pct(parts: list[Part]) -> float:
    return math.hypot(*(part.pct for part in parts))


def parts(sky: Sky, model: Model, at: Placement, years: Variability | None) -> list[Part]:
    """For one plane, whose yearly totals under this transposition model vary as `years`."""
    if made := sky.measured.record.exported:
        size = made.tracker_pct
        if at.fixed:
            tilt, azimuth = at.fixed
            wall = float(np.interp(cos(azimuth - equator(sky)), (-1, 0), (made.poleward_pct, made.wall_pct)))
            size = _on_plane(sky, tilt, azimuth, made.roof_pct, wall)
        size = max(size, sky.source_uncertainty or 0)
        detail = "At least the whole uncertainty of the record from which solarkit made this typical year."
        return [Part("data source", size, "assumed", detail), _sky_model(sky, model, at)]
    return [
        _data_source(sky),
        *_correction(sky),
        _rung(sky, at),
        _sky_model(sky, model, at),
        *_record_length(sky, _usual_scatter(sky, at), years),
    ]


def one_year(sky: Sky, at: Placement, years: Variability | None) -> Part:
    """How far one year may lie from the long-term mean."""
    if years and sky.filled_share <= 0.5:  # estimates from the weather even the years out
        from scipy.special import stdtrit

        size = stdtrit(len(years.totals) - 1, 0.95) * years.scatter_pct
        return Part("one year", float(size), "measured", f"The scatter of {len(years.totals)} years here.")
    size = Z_95 * _usual_scatter(sky, at)
    if (made := sky.record.exported) and made.one_year_pct > size:
        return Part("one year", made.one_year_pct, "measured", "The scatter of the original record's years.")
    return Part("one year", size, "measured", "The usual scatter of years, from stations elsewhere.")


def exceedance(mean: float, long_term: float, one_year: float) -> dict[str, dict[str, float]]:
    """The totals that are exceeded with each probability, if errors are normal."""
    sizes = {"one_year": math.hypot(long_term, one_year), "long_term": long_term}
    return {
        period: {
            f"p{level}": mean * max(0, 1 - NormalDist().inv_cdf(level / 100) * size / Z_95 / 100)
            for level in LEVELS
        }
        for period, size in sizes.items()
    }


def source_of(sky: Sky) -> str:
    """What most of the record's irradiation was made from; empty for instruments."""
    record = sky.record
    typical_hours = record.typical and record.resolution in ("hourly", "subhourly")
    return record.modelled_from or ("typical" if typical_hours else "")


def _data_source(sky: Sky) -> Part:
    """A reference takes the level of the record that corrects it. Sources may lean one way, so they add."""
    if sky.source_uncertainty is not None:
        return Part("data source", sky.source_uncertainty, "assumed", "As given for this source.")
    shares = sky.measured.record.provenance
    size = sum(share * SOURCES[name][0] for name, share in shares.items())
    _, stations, text = SOURCES[max(shares, key=lambda name: shares[name])]
    if len(shares) > 1:
        text = wording.listed([f"{SOURCES[name][2]} ({100 * share:.0f} %)" for name, share in shares.items()])
    seen = f" The size is the error seen at {stations} stations." if stations else ""
    return Part(
        "data source", size, "measured" if stations else "assumed", f"The level rests on {text}.{seen}"
    )


def _correction(sky: Sky) -> Iterator[Part]:
    if not sky.adaptation:
        return
    days = sky.adaptation.overlap_days
    size = float(np.clip(CORRECTION * (365 / days) ** CORRECTION_POWER, _LEAST_CORRECTION, _MOST_CORRECTION))
    detail = f"How far a ratio from {days:,} days missed the other years, at stations elsewhere."
    yield Part("correction", size, "measured", detail)
    if (estimated := sky.measured.allowance) and estimated.horizontal_pct:
        origin = "a tilted sensor" if sky.measured.record.lone_plane else "the weather"
        detail = f"The reference was corrected by estimates from {origin}. {estimated.grounds}"
        yield Part("estimated level", estimated.horizontal_pct, estimated.basis, detail)


def _on_plane(sky: Sky, tilt: float, azimuth: float, roof: float, wall: float) -> float:
    """From the sizes on a best plane and a wall. A plane that is steep or turned away nears the wall's."""
    turned = abs((azimuth - equator(sky) + 180) % 360 - 180) > 45
    return float(np.interp(tilt, (0, STEEPEST_ROOF) if turned else (STEEPEST_ROOF, 90), (roof, wall)))


def _rung(sky: Sky, at: Placement) -> Part:
    if not (ladder := sky.allowance):
        detail = "The record has beam and diffuse by the hour, so none was modelled."
        return Part("ladder rung", 0.0, "measured", detail)
    size, sizes = ladder.tracker_pct, f"{ladder.tracker_pct:.1f} % on a tracker"
    if at.fixed:
        tilt, azimuth = at.fixed
        size = _on_plane(sky, tilt, azimuth, ladder.roof_pct, ladder.wall_pct)
        flat = max(ladder.horizontal_pct, ladder.roof_pct / 2)  # the split still moves it at a low sun
        size = float(np.interp(tilt, (0, _FLATTEST_ROOF), (flat, size)))
        sizes = f"{ladder.roof_pct:.1f} % on a roof and {ladder.wall_pct:.1f} % on a wall"
    detail = f"Working up from {ladder.rung} may move a total by {sizes}. {ladder.grounds}"
    if ladder.wall_pct < 0.05:
        detail = "Next to nothing was modelled."
    return Part("ladder rung", size, ladder.basis, detail)


def _sky_model(sky: Sky, model: Model, at: Placement) -> Part:
    """Half the spread of the common skies, or the chosen one's distance from Perez's if that is more."""
    totals = {name: open_total(sky, find("sky", name), at.tilt, at.azimuth) for name in SKIES}
    chosen = totals[model.id] if model.id in totals else open_total(sky, model, at.tilt, at.azimuth)
    half, apart = np.ptp(list(totals.values())) / 2, abs(chosen - totals["perez_1990"])
    detail = "Half the spread between four common transposition models, on this plane."
    if apart > half:
        detail = "How far the chosen transposition model lies from the usual one, on this plane."
    size = 100 * max(half, apart) / chosen if chosen else 0.0
    return Part("sky model", float(size), "assumed", detail)


def _usual_scatter(sky: Sky, at: Placement) -> float:
    """Years differ mostly in their beam, so more on a plane that gets much of it.

    At nine stations the factor was about 1.25 at 30° towards the equator, 1.5 on that wall,
    and 1.25 on an east wall.
    """
    if not at.fixed:
        return YEAR_TO_YEAR * TRACKER_SCATTER
    tilt, azimuth = at.fixed
    return float(YEAR_TO_YEAR * (1 + sin(tilt) * (1 + cos(azimuth - equator(sky))) / 4))


def _record_length(sky: Sky, usual: float, years: Variability | None) -> Iterator[Part]:
    """How far the mean of so many years may lie from that of the long term, and what gaps add to that.

    Each calendar month counts by its share of the extraterrestrial, and is as sure as the years' worth of it
    that was recorded. A few calm years are no proof of a calm climate, so the scatter is at least the usual.
    """
    own = years.scatter_pct if years else 0
    whole = np.nan_to_num(sky.monthly(sky.ghi_extra))
    weights, month = whole / whole.sum(), sky.month - 1
    spanned = np.bincount(pd.unique(np.asarray(sky.times.year) * 12 + month) % 12, minlength=12)
    # A day that was estimated from the weather counts as half.
    recorded = sum_by(month, sky.ghi_extra * sky.recorded * (1 - sky.filled / 2), 12) * sky.step_hours / 1000
    if sky.record.resolution == "month-hour":
        recorded = recorded * sky.month_days
    full = np.sum(ratio(weights, spanned))
    held = np.sum(ratio(weights, np.minimum(ratio(recorded, whole), spanned)))

    said = "The record is one year long" if full > 0.95 else f"The record amounts to {1 / full:.2g} years"
    size = Z_95 * max(usual, own)
    if sky.record.typical and source_of(sky) not in ("", "temperature"):
        size /= math.sqrt(_TYPICAL_YEARS)
        said = f"The values are taken to stand for {_TYPICAL_YEARS} years"
    elif sky.record.typical:
        said = "The values carry no dates, so they are taken as one year's"
    where = "here" if own > usual else "at stations elsewhere"
    detail = f"{said}. On such a plane, years scatter by {max(usual, own):.1f} % {where}."
    yield Part("record length", size * math.sqrt(full), "measured", detail)
    if held > 1.001 * full:
        detail = (
            f"Gaps and estimated days leave it worth {1 / held:.2g} years. The sunnier months count more."
        )
        yield Part("gaps", size * math.sqrt(held - full), "assumed", detail)

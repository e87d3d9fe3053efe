"""The report's sections on electricity, and on trackers and rows."""

from collections.abc import Iterator

import numpy as np

from solarkit import wording
from solarkit.ladder.clock_hours import WIND_SPEED
from solarkit.ladder.temperature import DAILY_RANGE
from solarkit.models import electricity as chain
from solarkit.plots.losses import loss_diagram
from solarkit.plots.mounting import spacing_chart
from solarkit.report.answer import albedo, hours
from solarkit.report.findings import Section, by_month
from solarkit.report.page import bullets, p, strong, tag
from solarkit.studies.answer import answer, counted, when
from solarkit.studies.assessment import Studies
from solarkit.studies.mountings import Rows, Tracker
from solarkit.studies.rows import Spacing
from solarkit.studies.yields import Together, Yield, together
from solarkit.wording import KWH

_LARGE = 2000  # kWp, from which twelve months in kWh are too wide for the page


def electricity(site: Studies) -> Section:
    found, parts = answer(site), counted(site)
    yield tag("h2", "From irradiation to electricity")
    yield p(
        f"On {found.subject}, {'the mean' if parts[1:] else 'each'} kWp of modules makes ",
        strong(f"{KWH.number(found.kwh_per_kwp)} kWh {found.period}"),
        ". That is the specific yield",
        f"; times {wording.kwp(found.kwp)}, it is {wording.rounded(found.total)} kWh" if found.kwp else "",
        ". Each step below is a share of what reaches it, so the steps multiply. The performance ratio is "
        "the specific yield over the irradiation on the modules' front, the plane of array.",
    )
    yield loss_diagram(site, site.unit)
    yield bullets(tag("span", strong(f"{step}. "), words) for step, words in _assumed(site, parts).items())
    yield p(
        "Modules that lie close on a roof run hotter, and make a few percent less. This is an estimate for "
        "an ordinary new system, and no design: it has no strings, batteries or snow.",
        kind="note",
    )
    if not site.sky.months:
        return
    if found.kwp:
        name, size = ("MWh", 1000) if found.kwp >= _LARGE else ("kWh", 1)
        totals: list[Yield | Together] = [*parts, together(parts)] if parts[1:] else [*parts]
        yield by_month(name, [(each.name, np.asarray(each.monthly_kwh) / size) for each in totals])
    yield by_month("kWh/kWp", [(face.name, face.monthly_kwh_per_kwp) for face in site.yields.values()])


def _assumed(site: Studies, parts: list[Yield]) -> dict[str, str]:
    """What each step of the loss diagram rests on."""
    steps = {"Reflection": "Coated glass, which turns away more of a slanting light."}
    if any(part.bifaciality for part in parts):
        steps["Rear side"] = _rear(site, parts[-1])
    return steps | {
        "Cell temperature": f"An open rack, and {-100 * chain.TEMPERATURE_COEFFICIENT:.2f} % less power for "
        f"each °C above 25. {_air(site)} {_wind(site)}",
        "System": "Dirt, nearby shade, mismatch, wiring, early ageing and downtime, in one figure.",
        "Inverter": f"{100 * chain.INVERTER_EFFICIENCY:g} % efficient, with {chain.DC_AC_RATIO:g} kWp of "
        "modules for each kW that it can deliver.",
    }


def _rear(site: Studies, field: Yield) -> str:
    share, source = albedo(site)
    return (
        f"At a bifaciality of {field.bifaciality:g}, the rear adds {field.rear_gain_pct:.1f} % to the light "
        f"that reaches the cells of the {field.name.lower()}. That rests on an albedo of "
        f"{share:.2f}, {source}."
    )


def _wind(site: Studies) -> str:
    share, mean = site.air.wind_recorded, site.sky.mean_by_ghi(site.air.wind)
    if share < 0.005:
        return (
            f"No wind was recorded, so {WIND_SPEED:g} m/s is assumed. A windy site makes a few percent more."
        )
    how = "from the record"
    if share < 0.995:
        how = f"{100 * share:.0f} % {how} and the rest assumed at {WIND_SPEED:g} m/s"
    return f"The wind averages {mean:.1f} m/s, {how}."


def _air(site: Studies) -> str:
    mean = site.sky.mean_by_ghi(site.air.values)
    how = {
        "recorded": "from the record",
        "given": f"from the means that were given and a daily range of {DAILY_RANGE:g} °C",
        "assumed": "assumed from the latitude and the height",
    }
    shares = {source: share for source, share in site.air.shares.items() if share >= 0.005}
    if len(shares) > 1:
        how = {source: f"{100 * share:.0f} % {how[source]}" for source, share in shares.items()}
    sources = wording.listed([how[source] for source in shares])
    return f"The air averages {mean:.0f} °C while the sun shines, {sources}."


def rows(site: Studies) -> Section:
    """Nothing, unless trackers or rows were asked for."""
    if not site.field:
        return
    for made in site.own["tracker"] + site.own["rows"]:
        yield tag("h2", made.name)
        if isinstance(made.mounting, Tracker):
            yield p(_turning(made.mounting), *_makes(site, made))
        elif isinstance(made.mounting, Rows):
            spacing = Spacing(**made.placement.facts)
            yield p(*_spaced(site, spacing), *_makes(site, made))
            others = made.mounting.spacings(site.sky, model=site.model, best=site.optimum)
            yield spacing_chart(others, spacing)
    yield p(
        "The rows are long and many, on level ground. Shade is counted as irradiation lost; a partly shaded "
        "string can lose more.",
        kind="note",
    )


def _pitch(coverage: float) -> str:
    return f"At a ground coverage ratio (GCR) of {coverage:.3g}, one starts every {1 / coverage:,.1f} widths"


def _turning(tracker: Tracker) -> str:
    return (
        f"Each row turns about a level north–south axis, up to {tracker.max_angle:g}° each way. Under a low "
        "sun it turns back, so as not to shade the next, which is called backtracking. Its neighbours still "
        f"hide part of the sky and the ground. {_pitch(tracker.ground_coverage)}."
    )


def _spaced(site: Studies, spacing: Spacing) -> Iterator[str]:
    period = "in the darkest month" if site.optimum.worst_month else when(site, site.optimum.months)
    yield f"Rows shade each other and hide part of the sky. {_pitch(spacing.ground_coverage)}. "
    yield "As given, they are " if site.options.row_plane else "They are best "
    yield strong(wording.plane(spacing.tilt, spacing.azimuth))
    yield f", where a lone plane's best tilt is {site.optimum.tilt:g}°. They collect "
    yield strong(wording.than(spacing.kept_pct - 100))
    yield f" that plane's irradiation {period}{hours(site)}."


def _makes(site: Studies, made: Yield) -> Iterator[str]:
    yield f" Their front gets {site.unit.text(made.total_kwh_m2)} {when(site)}. "
    yield "They make "
    yield strong(f"{KWH.number(made.total_kwh_per_kwp)} kWh for each kWp")
    yield f", {wording.than(site.against_best_pct(made))} the best fixed plane."
    if made.bifaciality:
        yield f" {_rear(site, made)}"

"""The report's section on how sure it is: the long term, the budget, P50 to P99, and the spread of years."""

import math

from solarkit import wording
from solarkit.plots.long_term import adapted_years, overlap
from solarkit.plots.resource import years_chart
from solarkit.report.findings import Section
from solarkit.report.page import p, strong, table, tag
from solarkit.studies.answer import counted
from solarkit.studies.assessment import Studies
from solarkit.studies.long_term import long_term
from solarkit.studies.uncertainty import ELECTRICITY, LEVELS, Z_95
from solarkit.studies.variability import MIN_YEARS, yearly_totals
from solarkit.studies.yields import Levels, Yield, together

_TITLES = {
    "data source": "The data",
    "correction": "Site adaptation",
    "estimated level": "Estimates from weather",
    "ladder rung": "What was modelled",
    "sky model": "Transposition",
    "record length": "The record's length",
    "gaps": "Gaps",
}
_PERIODS = {"one_year": "One year", "long_term": "Long term"}


def certainty(site: Studies) -> Section:
    yield from _adaptation(site)
    yield tag("h2", "How sure is this?")
    if not site.sky.reliable:
        yield p("The first page says why these figures are wrong. So they get no uncertainty, and no P90.")
    elif not site.sky.whole_year:
        yield p(
            "The record lacks some months, so there is no yearly figure to be sure or unsure of. The totals "
            "are those of the recorded period, and any error in the record passes straight into them."
        )
    else:
        parts = counted(site)
        yield from _exceedance(site, parts)
        yield from _budget(site, max(parts, key=lambda part: part.total_kwh or 0))
        yield from _years(site)


def _adaptation(site: Studies) -> Section:
    if not (found := long_term(site.sky)):
        return
    totals = {"The site's record alone": found.measured_kwh_m2, "The reference alone": found.reference_kwh_m2}
    yield tag("h2", "From a short record to the long term")
    yield p(
        "A short record has the site's level, but only its own weather. A long reference has the climate, "
        "but may read high or low. So the reference was corrected, which is called site adaptation. On the "
        f"{found.overlap_days:,} days that both have, the site's GHI is ",
        strong(f"{found.ratio:.3f} times"),
        " the reference's. Every figure in this report comes from the reference, multiplied by that ratio.",
        *(f" {name} gives {site.unit.text(total)} a year." for name, total in totals.items() if total),
    )
    yield overlap(site.sky, site.unit)
    if found.years:
        yield adapted_years(site.sky, site.unit)


def _exceedance(site: Studies, parts: list[Yield]) -> Section:
    def rows(name: str, levels: Levels | None) -> list[list[str]]:
        return [
            [name + tag("small", _PERIODS[period]), *map(wording.rounded, totals.values())]
            for period, totals in (levels or {}).items()
        ]

    yield p(
        "P90 is the electricity that is exceeded with a probability of 90 %, and P50, P75 and P99 likewise. "
        "The long term is the mean of many years. One year may be bright or dull besides. "
        "The modules' ageing is left out."
    )
    made, levels = list(site.yields.values()), [f"P{level}" for level in LEVELS]
    both = together(parts) if parts[1:] else None
    if sized := [row for each in (both, *made) if each for row in rows(each.name, each.exceedance_kwh)]:
        yield table(["kWh a year", *levels], sized, kind="numbers faces folded")
    specific = [row for each in made for row in rows(each.name, each.exceedance)]
    yield table(["kWh/kWp a year", *levels], specific, kind="numbers faces folded")


def _budget(site: Studies, made: Yield) -> Section:
    def row(name: str, size: float, why: str = "") -> list[str]:
        return [name, f"{size / Z_95:.1f}", f"±{size:.1f}", why.replace(" %", "\N{NO-BREAK SPACE}%")]

    def total(name: str, size: float) -> list[str]:
        return list(map(strong, row(name, size)))

    yield tag("h3", f"The uncertainty budget: {made.name}")
    yield p(
        "The parts are taken as independent and normal, so each total is the root of the sum of their "
        "squares. A measured part comes from real stations or from this record; an assumed one, from "
        "published figures."
    )
    electricity, year = made.kwh_uncertainty_pct or 0, made.one_year
    rows = [
        *(
            row(_TITLES[part.source], part.pct, f"{part.basis.capitalize()}. {part.detail}")
            for part in made.uncertainty_parts
        ),
        total("Irradiation, long term", made.uncertainty_pct or 0),
        row("The system", ELECTRICITY, "Assumed. Rating, dirt, snow and downtime, from one large system."),
        total("Electricity, long term", electricity),
        row("Year to year", year.pct, f"{year.basis.capitalize()}. {year.detail}"),
        total("Electricity, one year", math.hypot(electricity, year.pct)),
    ]
    yield table(["Part", "1 σ, %", "9 in 10, %", "Basis"], rows, kind="words budget")
    if not site.sky.record.timed:
        yield p("With no time of day in the record, east and west are less sure.", kind="note")


def _years(site: Studies) -> Section:
    if not site.variability:
        years = len(yearly_totals(site.sky, site.sky.ghi))
        has = "carries no real years" if site.sky.record.typical else f"has {years or 'none'}"
        yield p(
            strong("From year to year. "),
            f"How much years differ here is unknown. That takes {MIN_YEARS} years with few gaps, "
            f"and this record {has}.",
        )
        return
    horizontal = site.variability["horizontal"]
    modelled = " Much of this record is modelled from weather, which tends to understate the spread."
    yield p(
        strong("From year to year. "),
        f"This is the irradiation of {len(horizontal.totals)} complete years. Its P50 and P90 show weather "
        "variability only, with none of the other parts above.",
        modelled if site.sky.filled.mean() > 0.2 else "",
    )
    names = {"horizontal": "Horizontal", "optimum": "Best plane", "plane": "Your roof"}
    yield table(
        [f"{site.unit} a year", "P50", "P90", "Standard deviation"],
        (
            [names[k], *map(site.unit.number, (v.p50, v.p90, v.standard_deviation))]
            for k, v in site.variability.items()
        ),
    )
    if not site.sky.adaptation:  # whose chart has the same years
        yield years_chart(horizontal, site.unit)

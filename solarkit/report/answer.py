"""The report's first page, which stands alone: the answer, what it rests on, and how sure it is."""

from collections.abc import Iterator

from markupsafe import Markup

from solarkit import wording
from solarkit.errors import WRONG
from solarkit.ladder.surroundings import DEFAULT_ALBEDO
from solarkit.options import IRRADIANCES, WEATHER
from solarkit.records.provenance import kind_of
from solarkit.records.record import Record
from solarkit.report.cautions import for_a_client
from solarkit.report.logo import logo_address
from solarkit.report.page import bullets, p, strong, table, tag
from solarkit.sky import Sky
from solarkit.studies import horizontal
from solarkit.studies.answer import QUALIFYING, Answer, counted, when
from solarkit.studies.answer import answer as leading_answer
from solarkit.studies.assessment import Studies
from solarkit.studies.yields import Together, Yield, together
from solarkit.wording import KWH

_MUCH_SPLIT = 0.05  # of the GHI
_MADE_FROM = {
    "satellite": ", derived from satellite images",
    "typical": ", for a typical year",
    "reanalysis": ", derived from a weather model",
    "grid": ", estimated from stations in the region",
    "temperature": ", estimated from air temperature",
}


def answer(site: Studies) -> Iterator[Markup]:
    found = leading_answer(site)
    said = [(notice.code, for_a_client(site, notice)) for notice in site.warnings]
    yield _title_block(site)
    if wrong := [text for code, text in said if code in WRONG]:
        yield tag("aside", strong(wording.UNRELIABLE), bullets(wrong), kind="wrong")

    before, total, after = found.first_sentence()
    first = [p(before, strong(total), after, kind="first")]
    if more := " ".join(found.next_sentences()):
        first.append(p(more, kind="next"))
    if doubts := [text for code, text in said if code in QUALIFYING]:
        first.append(p(strong(" ".join(dict.fromkeys(doubts)))))
    yield tag("section", *first, kind="answer" if site.sky.reliable else "void")
    opening = "The best fixed plane" if len(site.yields) == 1 else "For comparison, the best fixed plane"
    yield p(opening, *_best_plane(site), " ", _latitude_of_choice(site))
    yield from _mountings(site)
    yield p(strong("What this rests on. "), _rests_on(site.sky), _corrected_by(site.sky), *_taken(site))
    yield p(strong("How sure it is. "), _how_sure(site, found))
    if cautions := [text for code, text in said if code not in QUALIFYING + WRONG]:
        yield tag("aside", strong("Before you rely on these figures"), bullets(dict.fromkeys(cautions)))


def _title_block(site: Studies) -> Markup:
    options, place = site.options, site.sky.site
    where = wording.coordinates(place.latitude, place.longitude)
    if place.elevation is not None:
        where += f", {place.elevation:,.0f} m above sea level"
    lines = [p("Solar resource report", tag("time"), kind="kicker"), tag("h1", place.name), p(where)]
    if options.logo:
        lines.insert(0, Markup('<img src="{}" alt="Logo">').format(logo_address(options.logo)))
    people: list[str] = []
    for word, name in (("for", options.client), ("by", options.author)):
        if name:
            people += [f" {word} ", strong(name)]
    if people:
        lines.append(tag("p", "Prepared", *people, kind="people"))
    return tag("header", *lines)


def _mountings(site: Studies) -> Iterator[Markup]:
    """Every mounting beside the best plane. Faces are numbered as on the dial."""
    parts = counted(site)
    sized, compared = bool(parts[0].kwp), len(site.yields) > 1

    def electricity(made: Yield | Together) -> list[str]:
        size = [f"{made.kwp:,.7g}", wording.rounded(made.total_kwh or 0)] if made.kwp else ["–", "–"]
        return [*(size if sized else []), KWH.number(made.total_kwh_per_kwp)]

    rows: list[list[str]] = []
    for made in site.yields.values():
        name = f"{site.faces.index(made) + 1}. {made.name}" if made in site.faces else made.name
        if made in site.own["rows"] and made is not site.field:
            name = "Or rows instead"
        against = "–" if made is site.best_face else wording.signed(site.against_best_pct(made))
        cells = [*electricity(made), *([against] if compared else []), site.unit.number(made.total_kwh_m2)]
        rows.append([name + tag("small", _set_up(made)), *cells])
        if parts[1:] and made is parts[-1]:
            both = together(parts)
            rows.append([both.name, *map(strong, electricity(both)), "", ""])
    header = ["Mounting", *(["Size, kWp", "kWh"] if sized else []), "kWh per kWp"]
    header += [*(["Against best plane"] if compared else []), f"Light, {site.unit}"]
    yield table(header, rows, kind="numbers faces folded")
    notes = [
        f"Totals are {'for a year' if site.sky.whole_year else when(site)}.",
        "A kWp is a kilowatt of the modules' rated power.",
    ]
    if compared:
        notes.append("The comparison is of kWh per kWp.")
    if site.field and site.field.bifaciality:
        notes.append("Bifacial modules also use light from behind; the light shown is the front's.")
        notes.append("The best plane is one-sided.")
    if site.own["rows"] and site.own["tracker"]:
        notes.append("Rows and trackers are alternatives, and only the trackers are counted.")
    yield p(" ".join(notes), kind="note")


def _set_up(made: Yield) -> str:
    if not (coverage := made.placement.facts.get("ground_coverage")):
        return made.facing
    rear = ", bifacial" if made.bifaciality else ""
    return f"{made.facing}, covering {100 * coverage:.3g}\N{NO-BREAK SPACE}% of the ground{rear}"


def _taken(site: Studies) -> Iterator[str]:
    """The light on the ground, and what was assumed on the way to electricity."""
    sky = site.sky
    total, day = sky.total(sky.ghi), "a mean day" if sky.whole_year else "a mean day of the record"
    yield f" Open, level ground here receives {site.unit.text(total)} {when(site)}"
    yield f", or {site.unit.text(horizontal.recorded_daily_mean(sky))} on {day}; "
    yield "an estimated " if horizontal.split_is_modelled(sky.record) else ""
    yield f"{100 * sky.total(sky.dhi) / total:.0f} % of it is diffuse light from the sky."
    yield f" Dirt, wiring and the like are taken to cost {site.options.losses:.3g} %."
    lacking = ["air temperature"] if site.air.source == "assumed" else []
    if site.air.wind_recorded < 0.5:
        lacking.append("wind")
    if lacking:
        yield f" The {wording.listed(lacking)} had to be assumed."
    if site.field and site.field.bifaciality:
        share, source = albedo(site)
        yield f" The modules' rear adds {site.field.rear_gain_pct:.1f} %, if the ground reflects "
        yield f"{100 * share:.0f} % of the light, {source}."


def albedo(site: Studies) -> tuple[float, str]:
    """Its mean while the sun shines, and where that comes from."""
    mean = site.sky.mean_by_ghi(site.sky.albedo)
    if site.options.albedo:
        return mean, "as was given"
    if (site.sky.albedo != DEFAULT_ALBEDO).any():
        return mean, "as given with the data"
    return mean, "which is assumed"


def _corrected_by(sky: Sky) -> str:
    if not (found := sky.adaptation):
        return ""
    own = _rests_on(sky.measured)
    by = f"{'raised' if found.ratio >= 1 else 'lowered'} by {100 * abs(found.ratio - 1):.1f} %"
    return f" They were {by}, to agree with the site's own record: {own[0].lower()}{own[1:]}"


def _rests_on(sky: Sky) -> str:
    record = sky.adaptation.reference if sky.adaptation else sky.record
    first, last = record.data.index[[0, -1]].year
    years = f", in {first}" if first == last else f", from {first} to {last}"
    count = "Twelve" if len(record.data) == 12 else f"{len(record.data):,}"
    rows = {
        "subhourly": f"{60 * record.step_hours:.3g}-minute readings",
        "hourly": "Hourly values" if record.step_hours == 1 else f"Values every {record.step_hours:g} hours",
        "month-hour": "Means for each month and hour",
        "daily": f"{count} daily values",
        "monthly": f"{count} monthly means",
    }[record.resolution]
    light = wording.listed([wording.QUANTITIES[name] for name in IRRADIANCES if name in record.measured])
    weather = wording.listed([wording.QUANTITIES[name] for name in WEATHER if name in record.measured])
    held = f"{light} light{_made_from(record)}" if light else weather
    if plane := record.lone_plane:
        held = f"light on a sensor that is {wording.plane(*record.planes[plane])}{_made_from(record)}"
    text = f"{rows} of {held}{'' if record.typical else years}"
    if plane:
        text += ", from which the light on level ground was worked out"
    elif not light:
        return f"{text}, from which the sunlight was estimated."
    if sky.filled_share >= 0.01:
        text += f", with {100 * sky.filled_share:.0f} % of the light estimated from the weather"
    if len(set(IRRADIANCES) & set(record.measured)) > 1 and (split := record.split_share) >= _MUCH_SPLIT:
        return f"{text}. For {_percent(split)} of the light, the diffuse part is missing and was estimated."
    return f"{text}."


def _made_from(record: Record) -> str:
    if record.exported:
        return ", for a typical year that solarkit made from another record"
    if len(shares := record.provenance) == 1:
        return _MADE_FROM.get(kind_of(*shares), "")
    kinds = dict.fromkeys(map(kind_of, shares))
    parts = [
        _percent(sum(share for name, share in shares.items() if kind_of(name) == kind))
        + _MADE_FROM.get(kind, " measured").removeprefix(",")
        for kind in kinds
    ]
    return f" ({wording.listed(parts)})"


def _percent(share: float) -> str:
    return "under 1 %" if share < 0.005 else "over 99 %" if 0.995 <= share < 1 else f"{100 * share:.0f} %"


def _how_sure(site: Studies, found: Answer) -> str:
    if not site.sky.reliable:
        return "Not at all, until the fault above is put right."
    if not found.uncertainty_pct:
        return "The record does not cover a whole year, so nothing can be said of the long term."
    return (
        f"The range at the top, ±{found.uncertainty_pct:.0f} %, is for the average of many years. It allows "
        "for errors in the data, the calculation and the equipment: there is one chance in twenty of less, "
        "and one in twenty of more. The figure to count on is for a single year, so it allows for dull "
        "weather too, with one chance in ten of less. Neither allows for the modules' ageing."
    )


def hours(site: Studies) -> str:
    return " between {:g} and {:g} h solar time".format(*site.options.hours) if site.options.hours else ""


def _best_plane(site: Studies) -> Iterator[str]:
    """What follows its name."""
    best, options = site.optimum, site.options
    if best.worst_month:
        yield f" for the darkest month of {wording.period(best.months)}"
    elif len(best.months) < 12:
        yield f" for {wording.period(best.months) if site.sky.months else 'the recorded period'}"
    if options.azimuth is not None and options.tilt is None:
        yield " in the direction asked for"
    if options.tilt_range:
        yield " with a tilt of {:g}° to {:g}°".format(*options.tilt_range)
    yield " is "
    yield strong(wording.plane(best.tilt, best.azimuth))
    if best.worst_month and best.worst_month_kwh_m2_day:
        worst = site.unit.text(best.worst_month_kwh_m2_day)
        yield f". It gets {worst} a day in {wording.MONTHS[best.worst_month - 1]}{hours(site)}"
    else:
        yield f". It gets {site.unit.text(best.total_kwh_m2)} of light {when(site, best.months)}{hours(site)}"
    if best.tilt and best.gain_pct:
        yield f", {wording.than(best.gain_pct)} a flat plane"
        if site.sky.horizon is not None:
            yield " under the same skyline"
        if best.worst_month:
            yield " in that month"
    elif site.sky.horizon is not None:
        yield ", under its skyline"
    yield "."


def _latitude_of_choice(site: Studies) -> str:
    """How far one may stray from the best plane."""
    best = site.optimum
    low, high = best.tilt_range
    if low == high:
        return "Any other tilt that is allowed loses over 1 %."
    text = f"Any tilt from {low:g}° to {high:g}° is within 1 % of it"
    left, right = best.azimuth_range
    if best.tilt and left != right:
        directions = (
            f" from {wording.facing(left)} round to {wording.facing(right)}" if right - left < 360 else ""
        )
        text += f", and at {best.tilt:g}° so is any direction{directions}"
    if best.nearly_flat:
        return f"{text}. A flat plane does nearly as well, and close to flat, direction hardly matters."
    return f"{text}."

"""The back of the report: what the figures rest on, and how they were made."""

from contextlib import suppress
from pathlib import PurePath
from typing import Any

import numpy as np

from solarkit import wording
from solarkit._version import __version__
from solarkit.errors import InputError, literal
from solarkit.ladder.steps import Step
from solarkit.models.catalogue import models
from solarkit.models.electricity import NOCT
from solarkit.options import FILE_OPTIONS, IRRADIANCES, WEATHER
from solarkit.plots import model_errors, resource
from solarkit.records.account import quality_lines
from solarkit.records.record import Record
from solarkit.report.answer import hours
from solarkit.report.cautions import for_a_client
from solarkit.report.findings import Section
from solarkit.report.page import bullets, facts, p, strong, table, tag
from solarkit.studies import horizontal
from solarkit.studies.answer import when
from solarkit.studies.assessment import Studies
from solarkit.studies.compare.sky_models import compare_sky_models
from solarkit.studies.mountings import Tracker
from solarkit.studies.neighbours import HEIGHT, REAR_LOSS
from solarkit.studies.refit.verdict import refit
from solarkit.studies.schedules import SEASON_DAYS
from solarkit.studies.uncertainty import SKIES

_IN_THE_TITLE = ("name", "client", "author", "logo")
_TERMS = (
    "Irradiance is the sun's power on a surface, in W/m². Its sum over time is irradiation, or insolation. "
    "Global horizontal irradiance (GHI) is diffuse from the sky (DHI) plus beam, which is given facing the "
    "sun, as direct normal irradiance (DNI). Where only GHI is known, a decomposition model parts it into "
    "the two. A transposition model then carries them to the modules' plane, the plane of array (POA)."
)


def measured_planes(site: Studies) -> Section:
    """Nothing, unless a tilted plane was measured beside the horizontal."""
    sky = site.sky.measured
    planes = sky.record.planes
    if not planes or sky.record.lone_plane:
        return
    yield tag("h3", "The models against the measured planes")
    held = "; ".join(f"“{name}”, {wording.plane(*angles)}" for name, angles in planes.items())
    yield p(f"POA irradiance was also measured, which puts the transposition models to a test: {held}.")
    try:
        result = refit(sky)
        yield p(strong("Should the Perez model be refitted here? "), result.message)
        if others := [check.message for check in result.sensors if check.message not in result.message]:
            yield bullets(others)
    except InputError as error:
        yield p(f"No refit was tried. {error}")
    trusted = [model for model in models("sky") if not model.doubtful]
    with suppress(InputError):  # the refit has just given the reason
        ranking = compare_sky_models(sky, coefficients=site.options.coefficients, sky_models=trusted)
        yield model_errors.ranking(ranking)
    yield p(f"Whatever this test shows, the figures in this report use {site.model.id}.", kind="note")


def provenance(site: Studies) -> Section:
    sky, record = site.sky, site.sky.record
    yield tag("h3", "What was measured, and what was modelled")
    in_use = (*IRRADIANCES, *(WEATHER if sky.filled.any() else ()))
    names = [wording.QUANTITIES[name] for name in record.measured if name in in_use]
    recorded = wording.listed(["a tilted plane", *names] if record.lone_plane else names)
    if 0.5 < record.split_share < 1:
        recorded += ", but mostly global alone"
    links = [
        f"{wording.RESOLUTIONS[record.resolution]}: {recorded}",
        *(step.title for step in sky.steps),
        "Any plane",
    ]
    yield tag("ol", *(tag("li", link) for link in links), kind="chain")
    yield facts(
        {step.title: step.detail + (f" Model: {step.model}." if step.model else "") for step in sky.steps}
        | {"Any plane": f"Irradiance on tilted planes is modelled, by transposition with {site.model.id}."}
    )
    yield from _reading("How the data was read", sky.measured.record, sky.measured.coverage)
    if sky.adaptation:
        yield from _reading("How the reference was read", sky.adaptation.reference, sky.coverage)


def _reading(title: str, record: Record, share: float) -> Section:
    yield tag("h3", title)
    coverage = f"{100 * share:.1f} % of the period's daylight hours, in {len(record.data):,} rows"
    assumed = {"Assumed": f"Nothing settles {wording.listed(record.assumed)}."} if record.assumed else {}
    yield facts({"Source": record.origin} | record.reading | assumed | {"Coverage": coverage})
    if record.quality:
        rows = ([why, f"{count:,}"] for why, count in quality_lines(record).items())
        yield table(["Quality control", "Values"], rows)
    else:
        yield p("Quality control rejected no value.")
    if horizontal.has_diary(record):
        yield resource.day_by_hour(record)
        yield p(
            "The lines are sunrise and sunset. White marks values that are missing or were rejected.",
            kind="note",
        )


def method(site: Studies) -> Section:
    sky, model = site.sky, site.model
    yield tag("h2", "Method")
    sun = (
        "NREL's Solar Position Algorithm (Reda and Andreas 2004), through pvlib"
        if sky.record.timed
        else "Textbook geometry, with Cooper's (1969) declination"
    )
    albedo = f"{np.average(sky.albedo, weights=sky.weight):.2f}"
    if np.ptp(sky.albedo):
        albedo += " on average"
    rows = {}
    if site.field:
        rows["Rows and trackers"] = (
            "The open plane's irradiance, times the share that pvlib's infinite sheds keep at this ground "
            "coverage ratio (GCR) under the Hay–Davies model (Mikofski et al. 2019)."
        )
    if site.field and site.field.bifaciality:
        rows["Rear side"] = (
            f"The irradiance behind infinite sheds whose middle is {HEIGHT:g} widths above the ground, less "
            f"an assumed {100 * REAR_LOSS:g} % for the structure's shade and the uneven light."
        )
    options = ", ".join(
        _as_typed(name, value) for name, value in site.options.written().items() if name not in _IN_THE_TITLE
    )
    yield facts(
        {
            "Terms": _TERMS,
            "Sun": f"{sun}, for the sunlit part of each interval.",
            **{step.title: _cited(step) for step in sky.steps if step.citation},
            "Transposition": f"{model.id}: {model.citation}. {model.description}",
            "Ground": f"Level, reflecting alike in all directions, with an albedo of {albedo}.",
            "Mean year": "365 days. A month counts once, however often it was recorded, and only if half "
            "of its daylight hours are present.",
            "Best plane": "Every whole degree of tilt and azimuth is tried. Azimuth runs clockwise from true "
            "north. Gains are against a flat plane under the same transposition model.",
            "Schedules": "Dynamic programming around the year, with the weather averaged over about "
            f"±{SEASON_DAYS:g} days.",
            "Tracking rows": "pvlib's single-axis tracker, at a ground coverage ratio (GCR) of "
            f"{Tracker.ground_coverage:g} in the comparison of moving mounts.",
            **rows,
            "Electricity": "pvlib's physical model of glass, with Marion's (2017) sum for diffuse; "
            f"SAM's model of cell temperature, from the wind and a nominal operating cell temperature (NOCT) "
            f"of {NOCT:g} °C; and PVWatts' modules and inverter (Dobos 2014).",
            "Uncertainty": "The assumed parts follow WMO-No. 8 for pyranometers, and Thevenard and Pelland "
            "(2013) for electricity. The measured ones are errors that were seen at stations elsewhere.",
            "Not in the irradiation": "Shade from nearby objects, dirt, snow, and reflection from the glass.",
            "Options": options or "The defaults.",
        }
    )
    yield from _other_skies(site)
    if notices := [
        notice.message for notice in site.warnings if for_a_client(site, notice) != notice.message
    ]:
        yield tag("h3", "Cautions in full")
        yield bullets(notices)
    yield p(
        f"Made with solarkit {__version__}. Formulas follow the studies that it re-creates, with misprints "
        "corrected; the original papers cited here were not consulted.",
        kind="note",
    )


def _other_skies(site: Studies) -> Section:
    unit, totals, tilts = site.unit, site.model_spread["total_kwh_m2"], site.model_spread["tilt"]
    yield p(
        "Four common transposition models find their own best tilt facing "
        f"{wording.facing(site.optimum.azimuth)}. "
        f"Their totals {when(site, site.optimum.months)}{hours(site)} spread by "
        f"{100 * (totals.max() - totals.min()) / totals.mean():.1f} %."
    )
    rows = [["Best tilt", *(f"{tilt:g}°" for tilt in tilts)], [str(unit), *map(unit.number, totals)]]
    yield table(["", *SKIES.values()], rows)


def _cited(step: Step) -> str:
    return f"{step.model}: {step.citation}." if step.model else f"{step.citation}."


def _as_typed(name: str, value: Any) -> str:
    """An option as in Python, with no folder names for a client to read."""
    if name in FILE_OPTIONS:
        value = PurePath(value).name
    elif name == "reference":
        value = [PurePath(each).name for each in value]
    elif name in ("albedo", "temperature") and len(set(value)) == 1:
        value = value[0]
    return f"{name}={literal(value)}"

"""The body of the report: the resource, the best direction, and moving mounts."""

import base64
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from solarkit import wording
from solarkit.files import Json
from solarkit.plots import dial, mounting
from solarkit.plots import resource as resource_figures
from solarkit.plots.style import Chart
from solarkit.report.answer import hours
from solarkit.report.page import p, strong, table, tag
from solarkit.studies import schedules
from solarkit.studies.answer import when
from solarkit.studies.assessment import Studies
from solarkit.wording import Unit

_WORTH_A_PLAN = 1.0005  # a gain that rounds to nothing gets no calendar
Section = Iterator[Markup | Chart]


def resource(site: Studies) -> Section:
    sky, unit = site.sky, site.unit
    yield tag("h2", "The sun through the year", kind="opening")
    if sky.months:
        yield resource_figures.monthly_bars(sky, unit)
        rows = [("Horizontal", sky.ghi), *((face.name, face.light) for face in site.yields.values())]
        yield by_month(
            f"{unit} a day", [(name, unit.of(1.0) * sky.monthly(on) / sky.month_days) for name, on in rows], 2
        )
    yield resource_figures.hour_map(sky)
    if not sky.record.timed:
        yield p(
            "The record has no time of day, so these hours are modelled, with mornings and afternoons alike. "
            "If clouds here keep regular hours, the best direction lies further east or west.",
            kind="note",
        )


def direction(site: Studies) -> Section:
    unit = site.unit
    yield tag("h2", "Which way to face")
    limits = " It shows every plane, whatever limits were set." if site.any_plane != site.optimum else ""
    yield p(
        "Each point of the dial is a plane: flat at the centre, a wall at the rim, and facing the compass "
        f"direction in which it lies.{limits}"
    )
    figure = dial.orientation_dial(site)
    figure.readings = (figure.readings or {}) | _readings(site, unit)
    yield figure
    yield p(f"Common roofs and walls, in {unit} {when(site)} and as a share of the plane that gets most:")
    yield _roofs(site)
    if site.sky.horizon is not None:
        yield p(
            "The skyline blocks the sun while it is low, and hides part of the sky. Every figure for a plane "
            f"includes that shade: a flat one gets {unit.text(site.flat_total)} {when(site)}."
        )
        yield dial.sun_path(site.sky)


def _roofs(site: Studies) -> Markup:
    def cell(total: float) -> str:
        return f"{site.unit.number(total)} " + tag(
            "small", f"({100 * total / site.fixed.total_kwh_m2:.0f} %)"
        )

    names = {0: "flat", 90: "wall"}
    rows = ([names.get(tilt, f"{tilt}°"), *map(cell, row)] for tilt, row in site.roofs.iterrows())
    return table(["Pitch", *site.roofs.columns], rows, kind="numbers folded")


def _readings(site: Studies, unit: Unit) -> Json:
    """What the dial says of each plane: its total as in the CSV, and its loss in what the dial shows."""

    def grid(values: pd.DataFrame, text: str, digits: int | None = None) -> Json:
        if digits is None:
            digits = int(np.clip(2 - np.floor(np.log10(values.max(axis=None))), 0, 4))
        whole = np.floor(values.clip(lower=0).to_numpy() * 10**digits + 0.5).astype("<u2")
        return {"values": base64.b64encode(whole.tobytes()).decode(), "digits": digits, "text": text}

    shown = site.any_plane
    grids = [grid(unit.of(site.fixed.scores.round(3)), f"{unit} {when(site)}")]
    if shown != site.fixed:
        period = "a day in its darkest month" if shown.worst_month else when(site, shown.months)
        grids.append(grid(unit.of(shown.scores), f"{unit} {period}{hours(site)}"))
    grids.append(grid(100 * (1 - shown.scores / shown.scores.max(axis=None)), "% less than the best", 1))
    points = [wording.compass(azimuth) for azimuth in range(0, 360, 45)]
    return {"grids": grids, "best": [int(shown.tilt), int(shown.azimuth)], "points": points}


def by_month(title: str, rows: Iterable[tuple[str, Any]], digits: int = 0) -> Markup:
    return table(
        [title, *(name[:3] for name in wording.MONTHS)],
        ([name, *("–" if np.isnan(v) else f"{v:,.{digits}f}" for v in values)] for name, values in rows),
        kind="numbers faces months",
    )


def moving(site: Studies) -> Section:
    unit = site.unit
    shaded = "" if site.sky.horizon is None else " under the same skyline"
    yield tag("h2", "Is it worth moving the panels?")
    if site.schedules:
        fixed, twice, *_, most = (schedule.annual_kwh_m2 for schedule in site.schedules)
        yield p(
            "Changing the tilt twice a year collects ",
            strong(wording.than(100 * (twice / fixed - 1))),
            " leaving the same rack at its best tilt. "
            f"Twelve changes a year collect {wording.than(100 * (most / fixed - 1))} that rack. "
            f"The chart has another baseline, a flat plane{shaded}: two settings collect "
            f"{wording.than(100 * (twice / site.flat_total - 1))} that.",
        )
    else:
        yield p(f"A schedule of tilts needs the whole year. The trackers are compared {when(site)}.")
    limits = "" if site.optimum == site.fixed else " The fixed plane is the best with no limits."
    yield mounting.mountings_chart(site.mountings, unit, f"a flat plane{shaded}")
    if site.own["tracker"]:
        limits += " Your own trackers are on the first page."
    yield p(
        f"This is irradiation {when(site)}, not electricity.{limits} Only the backtracking rows "
        "allow for neighbours; the other trackers are ideal, with no limit to their turning.",
        kind="note",
    )
    if not site.schedules or most < _WORTH_A_PLAN * fixed:
        return
    yield mounting.calendar(site.schedules)
    yield p(
        "The calendar shows the simplest plan that earns three quarters of what twelve settings would. "
        "Dates follow the seasons, not one year's weather, and a week either way costs next to nothing.",
        kind="note",
    )
    yield table(
        ["Settings", unit, "From each date, the tilt and where it faces"],
        ([s.settings, unit.number(s.annual_kwh_m2), _plan(s)] for s in site.schedules),
        kind="words",
    )


def _plan(schedule: schedules.Schedule) -> str:
    def held(step: schedules.Setting) -> str:
        start = wording.short_day_name(step.day) if schedule.settings > 1 else "All year"
        return f"{start}: {wording.setting(step.tilt, step.azimuth)}".replace(" ", "\N{NO-BREAK SPACE}")

    return " · ".join(map(held, schedule.plan))

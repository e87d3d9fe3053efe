"""What tilting, adjusting and tracking are worth."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from solarkit import wording
from solarkit.errors import InputError
from solarkit.models.solarposition import MONTH_DAYS, MONTH_STARTS
from solarkit.plots.inputs import taken, unit_of
from solarkit.plots.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    RED,
    SKY,
    YELLOW,
    Drawn,
    canvas,
    legend_beside,
    month_ticks,
    name_rows,
    styled,
)
from solarkit.sky import Sky
from solarkit.studies.mountings import TENTHS, Rows
from solarkit.studies.rows import Spacing
from solarkit.studies.schedules import Schedule, worthwhile
from solarkit.studies.tilt_sweep import PARTS, sweep
from solarkit.wording import Unit

SIGNED_TILT = "← north      tilt, °      south →"
_KINDS = {"fixed": GREY, "adjusted": BLUE, "tracking": GREEN}
_SETTINGS = (SKY, ORANGE, "#7FCEB9", PINK, YELLOW, "#BFC5CA")


def _gains(percent: float) -> str:
    size = f"{abs(percent):.0f} %" if abs(percent) >= 1 else "under 1 %"
    return f"gains {size}" if percent >= 0 else f"loses {size}"


@styled
def mountings_chart(
    table: pd.DataFrame, unit: Unit | str = "kWh", baseline: str = "a flat plane", *, ax: Axes | None = None
) -> Drawn:
    """What tilting, adjusting and tracking gain over a flat plane.

    Parameters
    ----------
    table
        An assessment, or its `mountings`.
    unit
        "kWh" or "MJ".
    baseline
        What the axis calls the flat plane.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.mountings_chart(sk.assess("kuching"))
    Figure: At best, tilting gains ... and tracking gains ...
    """
    wanted = "an assessment, from sk.assess(source)"
    table, unit = taken(table, pd.DataFrame, wanted, "mountings", ["kind", "gain_pct"]), unit_of(unit)
    most = table.groupby("kind")["gain_pct"].max()
    verbs = {"fixed": "tilting", "adjusted": "adjusting", "tracking": "tracking"}
    gains = {kind: _gains(gain) for kind, gain in most.items()}
    title = "At best, " + wording.listed([f"{verbs[k]} {gains[k]}" for k in verbs if k in gains])
    figure, axes = canvas(
        ax,
        title,
        f"gain in irradiation over {baseline}, %",
        "",
        {"left": 0.42},
        size=(8, 1 + 0.23 * len(table)),
        fixed=True,
    )
    bars = axes.barh(table.index, table["gain_pct"], color=[_KINDS[kind] for kind in table["kind"]])
    size = min(8.5, name_rows(axes, table.index, letters=95))
    for bar, row in zip(bars, table.itertuples(), strict=True):
        at = max(0, row.gain_pct), bar.get_center()[1]
        label = f"{row.gain_pct:+.1f} %   {unit.text(row.total_kwh_m2)}".replace("-", "−")
        axes.annotate(label, at, (4, 0), textcoords="offset points", va="center", fontsize=size)
    low, high = min(0, table["gain_pct"].min()), table["gain_pct"].max()
    room = 0.55 if ax is None else 1.2  # for the numbers, beyond the longest bar
    axes.set_xlim(low, high + room * (high - low) + 0.1)
    axes.grid(visible=False)
    kinds = [Patch(color=_KINDS[kind], label=kind) for kind in _KINDS if kind in most]
    if ax is None:  # under the rows' names, where no bar's numbers can reach it
        figure.legend(handles=kinds, loc="lower left", ncols=3, columnspacing=1)
    else:
        axes.legend(handles=kinds, loc="upper right")
    return figure


@styled
def calendar(
    schedule: Schedule | list[Schedule], fixed_kwh_m2: float | None = None, *, ax: Axes | None = None
) -> Drawn:
    """A year planner: each day coloured by its setting, and each change written on its date.

    Parameters
    ----------
    schedule
        One of `schedules`, or the whole list. If the list has a plan of one setting, the simplest plan that
        earns three quarters of the greatest gain over it is drawn, and otherwise that with most settings.
    fixed_kwh_m2
        What one setting collects in a year, for the title to give the gain. By default it is the list's.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.calendar(sk.schedules(sk.load_sky("greensboro"), settings=[1, 2]))
    Figure: Tilt calendar: 2 settings a year collect 3.7 % more than one
    """
    wanted = "one or all of sk.schedules(sky)"
    given = taken(schedule, Schedule | list, wanted, "schedules")
    plans = [taken(plan, Schedule, wanted) for plan in (given if isinstance(given, list) else [given])]
    if not plans:
        raise InputError("There is no schedule. Give a record with every month.", "nothing_to_draw")
    plans.sort(key=lambda plan: plan.settings)
    shown: Schedule = plans[-1]
    if plans[0].settings == 1:
        shown, fixed_kwh_m2 = worthwhile(plans), fixed_kwh_m2 or plans[0].annual_kwh_m2
    title = f"{shown.settings} settings a year"
    if fixed_kwh_m2:
        title += f" collect {100 * (shown.annual_kwh_m2 / fixed_kwh_m2 - 1):.1f} % more than one"
    title = f"Tilt calendar: {title if shown.settings > 1 else 'one setting all year'}"
    figure, axes = canvas(ax, title, "day of the month", size=(8, 3.9), fixed=True)
    days = np.where(np.arange(31) < MONTH_DAYS[:, None], MONTH_STARTS[:, None] + np.arange(31), np.nan)
    setting = (np.searchsorted([s.day for s in shown.plan], days, side="right") - 1) % shown.settings
    axes.pcolormesh(
        np.arange(0.5, 32),
        np.arange(0.5, 13),
        np.where(np.isnan(days), np.nan, setting % len(_SETTINGS)),
        cmap=ListedColormap(_SETTINGS),
        clim=(0, len(_SETTINGS)),
        edgecolors="white",
    )
    for change, colour in zip(shown.plan, cycle(_SETTINGS)):
        date = wording.date(change.day)
        side = 1 if date.day <= 16 else -1
        axes.plot(date.day, date.month, "s", color=INK, markersize=10)
        axes.text(
            date.day + 0.9 * side,
            date.month,
            f"From {wording.day_name(change.day)}: {wording.setting(change.tilt, change.azimuth)}",
            ha="left" if side > 0 else "right",
            va="center",
            fontsize=9,
            fontweight="bold",
            bbox={"facecolor": colour, "edgecolor": INK, "linewidth": 0.8, "pad": 2},
        )
    axes.set(xticks=[1, 6, 11, 16, 21, 26, 31], xlim=(0.5, 31.5), ylim=(12.5, 0.5))
    axes.grid(visible=False)
    axes.spines[:].set_visible(False)
    month_ticks(axes.yaxis)
    return figure


@styled
def spacing_chart(
    spacings: Sky | Sequence[Spacing], chosen: float | Spacing = 0.4, *, ax: Axes | None = None
) -> Drawn:
    """What rows keep of the open plane's irradiation as they close up, each at the tilt that is marked.

    Parameters
    ----------
    spacings
        A `Sky`, whose rows face as its best plane does under Perez; or the spacings, already worked out.
    chosen
        The ground coverage ratio (GCR) to mark: a row's slant width over the rows' pitch.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.spacing_chart(sk.load_sky("kuching"), 0.5)
    Figure: Rows at a GCR of 0.5 keep ... % of the irradiation
    """
    wanted = "a Sky, such as an assessment's .sky, and a ground coverage"
    if isinstance(spacings, Sky):
        rows = Rows(taken(chosen, float | str, wanted))
        *spacings, chosen = rows.spacings(spacings, [*TENTHS, rows.ground_coverage])
    taken(spacings, list | tuple, wanted)
    marked: Spacing = taken(chosen, Spacing, wanted)
    gcr = f"GCR of {marked.ground_coverage:.3g}"
    title = f"Rows at a {gcr} keep {marked.kept_pct:.1f} % of the irradiation"
    figure, axes = canvas(
        ax, title, "ground coverage ratio (GCR)", "% of the open plane's best", size=(8, 3.2), fixed=True
    )
    axes.plot(
        [s.ground_coverage for s in spacings],
        [s.kept_pct for s in spacings],
        "o-",
        color=BLUE,
        label="at the best tilt, as marked" if len({s.tilt for s in spacings}) > 1 else "at one tilt",
    )
    for each in spacings:
        at = each.ground_coverage, each.kept_pct
        axes.annotate(f"{each.tilt:g}°", at, (0, 8), textcoords="offset points", ha="center")
    axes.plot(marked.ground_coverage, marked.kept_pct, "o", color=RED, markersize=9, label=gcr)
    least = min(each.kept_pct for each in (*spacings, marked))
    axes.set(xlim=(0, 1), ylim=(min(97, least - 0.1 * (100 - least)), 100 + 0.15 * max(3, 100 - least)))
    axes.legend(loc="lower left")
    return figure


@styled
def sweep_chart(
    title: Sky | str,
    curves: Mapping[str, pd.Series] | None = None,
    unit: Unit | str = "kWh",
    per: str = "a year",
    *,
    ax: Axes | None = None,
) -> Drawn:
    """Irradiation against tilt, from north to south, with each curve's peak marked and named.

    Parameters
    ----------
    title
        A `Sky`, for its global, beam and diffuse under Perez; or the title over your own `curves`.
    curves
        By name, kWh/m² against a tilt that is positive to the south.
    unit
        "kWh" or "MJ".
    per
        The period of your own curves, for the axis.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.sweep_chart(sk.load_sky("greensboro"))
    Figure: From north to south, the best tilt is +32°
    """
    wanted, unit = "a Sky, such as an assessment's .sky, or a title and curves", unit_of(unit)
    if isinstance(sky := title, Sky):
        curves = {part: sweep(sky, part=part).sum() for part in PARTS}
        per = "a year" if sky.whole_year else f"in {wording.period(sky.months) or 'the record'}"
        title = f"From north to south, the best tilt is {curves['global'].idxmax():+g}°"
    title, named = taken(title, str, wanted), taken(curves, Mapping | pd.DataFrame, wanted)
    figure, axes = canvas(ax, title, SIGNED_TILT, f"POA irradiation,\n{unit} {per}")
    for name, curve in named.items():
        peak = curve.idxmax()
        (line,) = axes.plot(curve.index, unit.of(curve), color=COLOURS.get(name), label=f"{name}: {peak:+g}°")
        axes.plot(peak, unit.of(curve[peak]), "o", color=line.get_color())
    axes.axvline(0, color=GREY, linewidth=0.8)
    legend_beside(axes, title="best tilt")
    return figure

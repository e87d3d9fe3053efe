"""The sun on the horizontal, and the record that it comes from."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter, MonthLocator

from solarkit import wording
from solarkit.errors import InputError
from solarkit.plots.inputs import taken, unit_of
from solarkit.plots.style import (
    BLUE,
    COLOURS,
    INK,
    RED,
    SUNLIGHT,
    Drawn,
    canvas,
    legend_beside,
    month_ticks,
    styled,
)
from solarkit.records.record import Record
from solarkit.sky import Sky
from solarkit.studies import horizontal
from solarkit.studies.tilt_sweep import PARTS
from solarkit.studies.variability import MIN_YEARS, Variability, variability
from solarkit.wording import Unit

_A_SKY = "a Sky, from sk.load_sky(source)"
_ROOM_FOR_BAR = {"right": 0.88}
_NUMBER_INCHES = 0.25  # a narrower cell cannot hold three digits


def _colour_bar(axes: Axes, mesh: QuadMesh, label: str) -> None:
    axes.figure.colorbar(mesh, axes.inset_axes((1.02, 0, 0.025, 1)), label=label)


@styled
def monthly_bars(monthly: Sky | pd.DataFrame, unit: Unit | str = "kWh", *, ax: Axes | None = None) -> Drawn:
    """Each month's irradiation on the horizontal, with beam stacked on diffuse.

    Parameters
    ----------
    monthly
        A `Sky`, or a table of kWh/m² by month, 1 to 12, with "global", "beam" and "diffuse".
    unit
        "kWh" or "MJ".
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.monthly_bars(sk.load_sky("greensboro"), unit="MJ")
    Figure: July gets the most sun, and December the least
    """
    monthly, unit = taken(monthly, Sky | pd.DataFrame, _A_SKY, "sky", PARTS), unit_of(unit)
    if isinstance(monthly, Sky):
        monthly = horizontal.monthly_resource(monthly)
    totals = monthly["global"].dropna()
    if totals.empty:
        raise InputError("No month is complete enough for a total. Give a longer record.", "nothing_to_draw")
    most, least = wording.MONTHS[totals.idxmax() - 1], wording.MONTHS[totals.idxmin() - 1]
    dark = int((totals == 0).sum())  # in the polar night
    title = f"{most} gets the most sun, and " + (
        f"{dark} months get none" if dark > 1 else f"{least} the least"
    )
    if 1 < len(totals) < 12:
        title = f"Of the recorded months, {title}"
    elif len(totals) == 1:
        title = f"Only {most} is complete enough for a total"
    figure, axes = canvas(ax, title, "", f"irradiation, {unit}", {"bottom": 0.11}, size=(8, 3.2), fixed=True)
    diffuse, beam = unit.of(monthly["diffuse"]), unit.of(monthly["beam"])
    axes.bar(monthly.index, diffuse, color=COLOURS["diffuse"], label="diffuse, from the sky")
    tops = axes.bar(monthly.index, beam, bottom=diffuse, color=COLOURS["beam"], label="beam, from the sun")
    labels = [f"{unit.of(v):.0f}" if pd.notna(v) else "" for v in monthly["global"]]
    axes.bar_label(tops, labels, padding=2, fontsize=None if ax is None else "small")
    axes.set(xlim=(0.4, 12.6), ylim=(0, 1.28 * unit.of(totals.max())))
    axes.grid(axis="x", visible=False)
    axes.legend(
        loc="upper right",
        ncols=2,
        borderaxespad=0 if ax is None else 0.3,
        reverse=True,
        frameon=True,
        edgecolor="none",
        framealpha=1,
    )
    month_ticks(axes.xaxis)
    return figure


@styled
def hour_map(table: Sky | pd.DataFrame, clock: str = "", *, ax: Axes | None = None) -> Drawn:
    """The mean global irradiance in each hour of each month, as a heat map.

    Parameters
    ----------
    table
        A `Sky`, or a table of W/m² with a row for each hour, 0 to 23, and a column for each month, 1 to 12.
    clock
        The name of a table's clock, such as "solar time". A `Sky` knows its own.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.hour_map(sk.load_sky("greensboro"))
    Figure: The brightest hour is 12:00 to 13:00 in June
    """
    table = taken(table, Sky | pd.DataFrame, _A_SKY, "sky", horizontal.MONTH_INDEX)
    if isinstance(table, Sky):
        table, clock = horizontal.month_by_hour(table, table.ghi), horizontal.clock_name(table)
    lit = table.index[table.max(axis=1) >= 0.5]
    table = table.loc[lit.min() : lit.max()]
    hour, month = table.stack().idxmax()
    tied = table.index[np.isclose(table[month], table[month][hour])]  # modelled hours mirror about noon
    title = "The brightest hour is" if len(tied) == 1 else "The brightest hours are"
    title += f" {tied[0]}:00 to {tied[-1] + 1}:00 in {wording.MONTHS[month - 1]}"
    label = f"hour of the day, {clock}".removesuffix(", ")
    figure, axes = canvas(ax, title, label, "", _ROOM_FOR_BAR, size=(8, 3.6), fixed=True)
    mesh = axes.pcolormesh(
        np.arange(lit.min(), lit.max() + 2), np.arange(0.5, 13), table.T, cmap=SUNLIGHT, vmin=0
    )
    roomy = axes.bbox.width / axes.figure.dpi / len(table) > _NUMBER_INCHES
    for (hour, month), value in table.stack().dropna().items():
        if roomy and value >= 0.5:
            colour = INK if value > 0.6 * mesh.norm.vmax else "white"
            axes.text(hour + 0.5, month, f"{value:.0f}", color=colour, fontsize=7, ha="center", va="center")
    axes.set(xticks=np.arange(lit.min(), lit.max() + 2, 1 if roomy else 2), ylim=(12.5, 0.5))
    axes.grid(visible=False)
    month_ticks(axes.yaxis)
    _colour_bar(axes, mesh, "mean GHI, W/m²")
    return figure


@styled
def day_by_hour(record: Record | Sky, *, ax: Axes | None = None) -> Drawn:
    """Every recorded value by date and time of day. A wrong clock shows as light outside the lines.

    Parameters
    ----------
    record
        A `Record` or its `Sky`, with an irradiance by the hour or finer, and a longitude.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.day_by_hour(sk.read("graz"))
    Figure: The recorded irradiance should lie between sunrise and sunset
    """
    given = taken(record, Record | Sky, "a Record or a Sky, from sk.read(source)", "sky")
    read: Record = given.record if isinstance(given, Sky) else given
    if not (diary := horizontal.diary(read)):
        raise InputError(
            "This map takes an irradiance recorded by the hour or finer, and a longitude. "
            "For modelled hours, use sk.plots.hour_map(sky).",
            "nothing_to_draw",
        )
    typical, clock = read.typical, read.data.index[0].tzname()
    title = "The recorded irradiance should lie between sunrise and sunset"
    figure, axes = canvas(ax, title, "", f"hour, {clock}", _ROOM_FOR_BAR, size=(8, 3.2), fixed=True)
    dates = diary.values.columns
    edges = dates.append(dates[-1:] + pd.Timedelta(days=1))
    mesh = axes.pcolormesh(
        edges, np.linspace(0, 24, len(diary.values) + 1), diary.values, cmap=SUNLIGHT, vmin=0
    )
    for line in (diary.sunrise, diary.sunset):
        axes.stairs(line, edges, baseline=None, color=RED, linewidth=1.3)
    axes.set(yticks=range(0, 25, 6), ylim=(0, 24))
    axes.grid(visible=False)
    locator = MonthLocator(range(1, 13, 1 if ax is None else 2)) if typical else AutoDateLocator()
    axes.xaxis.set(
        major_locator=locator,
        major_formatter=DateFormatter("%b") if typical else ConciseDateFormatter(locator),
    )
    _colour_bar(axes, mesh, f"{wording.QUANTITIES[diary.quantity]}, W/m²")
    return figure


@styled
def years_chart(years: Sky | Variability, unit: Unit | str = "kWh", *, ax: Axes | None = None) -> Drawn:
    """Each year's total on the horizontal, against P50 and P90.

    Parameters
    ----------
    years
        A `Sky` with five complete years or more.
    unit
        "kWh" or "MJ".
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> import pandas as pd
    >>> days = pd.date_range("2011", "2016-12-31")
    >>> table = pd.DataFrame({"ghi": 4 + days.day % 7 / 3 + days.year % 3 / 10}, days)
    >>> sky = sk.load_sky(table, latitude=6, longitude=81, units={"ghi": "kWh/m2"})
    >>> sk.plots.years_chart(sky)
    Figure: On the horizontal, nine years in ten get more than 1,808...
    """
    given, unit = taken(years, Sky | Variability, _A_SKY, "sky"), unit_of(unit)
    found = variability(given, given.ghi) if isinstance(given, Sky) else given
    if not found:
        message = f"P50 and P90 take {MIN_YEARS} complete years or more. Give a longer record."
        raise InputError(message, "nothing_to_draw")
    title = f"On the horizontal, nine years in ten get more than {unit.text(found.p90)}"
    figure, axes = canvas(ax, title, ylabel=f"{unit} a year", size=(8, 3))
    axes.plot(found.totals.index, unit.of(found.totals), "o", color=INK, markersize=4, label="one year")
    axes.axhline(unit.of(found.p50), color=BLUE, label="P50")
    axes.axhline(unit.of(found.p90), color=RED, linestyle="--", label="P90")
    axes.xaxis.get_major_locator().set_params(integer=True)
    legend_beside(axes)
    return figure

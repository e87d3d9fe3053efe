"""The chapters' everyday figures, so that a cell holds the science and not the plotting."""

from collections.abc import Collection, Mapping
from itertools import cycle
from typing import TypeAlias

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.patches import Circle

from solarkit.chapters.sky_dome import BAND, DISC, SkyParts
from solarkit.models.arrays import cos, sin
from solarkit.models.solarposition import MONTH_STARTS
from solarkit.plots.style import (
    COLOURS,
    GREY,
    INK,
    PALE,
    PALETTE,
    RED,
    SUNLIGHT,
    Chart,
    chart,
    legend_beside,
    month_ticks,
    styled,
)

Curves: TypeAlias = pd.DataFrame | Mapping[str, pd.Series]
_RADIANCE = ScalarMappable(LogNorm(0.2, 8, clip=True), SUNLIGHT)


@styled
def lines(
    title: str,
    curves: Curves,
    xlabel: str,
    ylabel: str,
    *,
    dots: Collection[str] = (),
    mark: float | None = None,
    **limits: object,
) -> Chart:
    """A line for each column, or dots for those named in `dots`, and an upright line at `mark`.

    An `xlabel` of "month" or "day" puts the months' names on the axis. `limits` go to `Axes.set`.
    """
    figure, axes = chart(title, ylabel=ylabel, size=(8, 3.5), fixed=True)
    _draw(axes, curves, xlabel, dots, mark)
    axes.set(**limits)
    if len(curves.keys()) > 1:
        figure.subplots_adjust(right=0.9 - 0.008 * max(len(str(name)) for name in curves))
        legend_beside(axes, handlelength=1.5)
    return figure


def _draw(axes: Axes, curves: Curves, xlabel: str, dots: Collection[str], mark: float | None) -> None:
    taken = {COLOURS[name] for name in curves if name in COLOURS}
    spare = cycle(colour for colour in PALETTE if colour not in taken)
    colours = dict(COLOURS)
    for name, curve in curves.items():
        many = name in dots and len(curve) > 200
        (line,) = axes.plot(curve.index, curve, label=name, markersize=5)
        if name in dots:
            line.set(linestyle="", marker="o", markeredgewidth=0)
        if many:
            line.set(color=GREY, alpha=0.5, markersize=2.5 if len(curve) > 500 else 3.5)
        else:
            # A printed curve and its recomputed one share a colour.
            subject = str(name).removesuffix(", printed").removesuffix(", recomputed")
            colours[subject] = colours.get(subject) or next(spare)
            line.set_color(colours[subject])
    if mark is not None:
        axes.axvline(mark, color=GREY, linestyle="--", linewidth=1)
    if xlabel in ("month", "day"):
        month_ticks(axes.xaxis, MONTH_STARTS if xlabel == "day" else range(1, 13))
    else:
        axes.set_xlabel(xlabel)


@styled
def bars(title: str, table: pd.DataFrame, xlabel: str, ylabel: str) -> Chart:
    """A group of bars for each row, with a bar for each column."""
    figure, axes = chart(title, xlabel, ylabel, size=(8, 3.2))
    width = 0.8 / table.shape[1]
    for i, (name, column) in enumerate(table.items()):
        colour = INK if name == "measured" else None
        axes.bar(np.arange(len(table)) - 0.4 + width * (i + 0.5), column, width, label=name, color=colour)
    axes.set_xticks(range(len(table)), map(str, table.index))
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.grid(axis="x", visible=False)
    if table.shape[1] > 1:
        figure.legend(loc="outside right center")
    return figure


@styled
def scatter(title: str, readings: pd.DataFrame, names: Collection[str], quantity: str) -> Chart:
    """A panel for each named column against the column `measured`, with the line on which they are equal."""
    names = list(dict.fromkeys(names))
    labels = f"measured {quantity}, W/m²", f"modelled {quantity}, W/m²"
    figure, row = chart(title, *labels, size=(7, 3.9), ncols=len(names), sharey=True, squeeze=False)
    limits = 0, 1.03 * readings[["measured", *names]].max(axis=None)
    size, alpha = (4, 0.7) if len(readings) < 500 else (2, 0.35)
    for axes, name in zip(row.flat, names, strict=True):
        dots = {"color": COLOURS.get(name, RED), "markersize": size, "alpha": alpha, "markeredgewidth": 0}
        axes.plot(readings["measured"], readings[name], "o", rasterized=True, **dots)
        axes.axline((0, 0), slope=1, color=INK, linewidth=0.8)
        axes.set(title=name, xlim=limits, ylim=limits)
    return figure


def _dome(axes: Axes, name: str, parts: SkyParts) -> None:
    """The sky from below, shaded by its radiance against that of an isotropic sky."""
    disc = parts.dome + parts.disc / (2 * (1 - cos(DISC)) * cos(parts.zenith))
    band = parts.dome + parts.band * np.pi / (2 * sin(BAND))
    sun = 0.0, -parts.zenith  # due south
    for centre, radius, radiance in (
        ((0, 0), 90, band),
        ((0, 0), 90 - BAND, parts.dome),
        (sun, DISC, disc),
    ):
        axes.add_patch(
            Circle(centre, radius, facecolor=_RADIANCE.to_rgba(np.maximum(radiance, 0.01)), linewidth=0)
        )
    axes.plot(*sun, "o", color="white", markeredgecolor=RED, markersize=5)
    axes.set(xlim=(-92, 92), ylim=(-92, 92), aspect="equal")
    axes.set_title(name, loc="center")
    axes.text(0, -98, f"{100 * parts.disc:.0f} % circumsolar", ha="center", va="top", fontsize=8.5)
    axes.set_axis_off()


@styled
def domes(title: str, skies: Mapping[str, SkyParts]) -> Chart:
    """The skies that several models assume, two in a row."""
    rows = (len(skies) + 1) // 2
    figure, grid = chart(title, size=(6, 0.4 + 2.3 * rows), nrows=rows, ncols=2)
    for axes in grid.flat:
        axes.set_axis_off()
    for axes, (name, parts) in zip(grid.flat, skies.items(), strict=False):
        _dome(axes, name, parts)
    bar = figure.colorbar(
        _RADIANCE, ax=grid, label="radiance; isotropic is 1", shrink=0.6, ticks=[0.25, 1, 4], format="{x:g}"
    )
    bar.minorticks_off()
    return figure


@styled
def dome_and_lines(title: str, name: str, parts: SkyParts, curves: pd.DataFrame, tilt: float) -> Chart:
    """One model's sky, and its sky diffuse against tilt with the other models behind it."""
    figure, (left, right) = chart(title, size=(8, 3.5), fixed=True, ncols=2, width_ratios=(2, 3))
    figure.subplots_adjust(left=0.02, top=0.84, wspace=0.25)
    _dome(left, name, parts)
    right.plot(curves, color=PALE, linewidth=1)
    _draw(right, curves[list(dict.fromkeys(["liu_jordan", name]))], "tilt towards the sun, °", (), tilt)
    right.set(ylabel="sky diffuse, W/m²", ylim=(0, None))
    right.legend(
        loc="lower right", title="grey: the other models", title_fontsize=8.5, frameon=True, framealpha=1
    )
    return figure

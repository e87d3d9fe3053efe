"""Pictures drawn on a compass dial, north up: the orientation map and the sun's path."""

from collections.abc import Iterable, Sequence
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from solarkit import wording
from solarkit.errors import InputError
from solarkit.models import skyline, solarposition
from solarkit.models.arrays import Array, Numbers, cos, sin
from solarkit.plots.inputs import taken
from solarkit.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    RED,
    SUNLIGHT,
    Drawn,
    canvas,
    drawable,
    styled,
)
from solarkit.sky import Sky
from solarkit.studies.assessment import Studies
from solarkit.studies.orientation import Optimum, optimum

_HALO = [withStroke(linewidth=2.5, foreground="white")]
_MOST_NAMED = 10  # faces in the legend; the table has them all
_ROUND = np.arange(361.0)


def xy(radius: Numbers, azimuth: Numbers) -> tuple[Array, Array]:
    """Where a tilt, or an angle from the zenith, lies on the dial."""
    return radius * sin(azimuth), radius * cos(azimuth)


def draw_dial(axes: Axes, rings: dict[float, str], labels_at: float, points: Iterable[str] = "NESW") -> None:
    """Rings and compass points on plain axes, which draw much faster than polar ones."""
    axes.set(xlim=(-112, 112), ylim=(-104, 104), aspect="equal")
    axes.set_axis_off()
    axes.plot(*xy(np.array([*rings, 90])[None], _ROUND[:, None]), color=GREY, linewidth=0.5)
    axes.plot([-90, 90, np.nan, 0, 0], [0, 0, np.nan, -90, 90], color=GREY, linewidth=0.5)
    for radius, label in rings.items():
        x, y = map(float, xy(radius, labels_at))
        axes.text(x, y, label, fontsize=9, ha="center", va="center", path_effects=_HALO)
    for azimuth, label in zip((0, 90, 180, 270), points, strict=True):
        x, y = map(float, xy(102 if azimuth % 180 else 98, azimuth))
        axes.text(x, y, label, ha="center", va="center")


def _dial_chart(ax: Axes | None, title: str) -> tuple[Drawn, Axes]:
    margins = {"left": 0, "bottom": 0.01, "right": 0.66, "top": 0.92}
    return canvas(ax, title, margins=margins, size=(8, 4.9), fixed=True)


@styled
def orientation_dial(
    best: Optimum | Sky | Studies,
    roof: tuple[float, float] | None = None,
    faces: Sequence[tuple[str, float, float]] = (),
    *,
    ax: Axes | None = None,
) -> Drawn:
    """Every plane as a share of the best one: flat at the centre, and a wall at the rim.

    Parameters
    ----------
    best
        From `optimum`, with the azimuth left free; a `Sky`, for its best plane under Perez; or an
        assessment, whose roof and faces are marked.
    roof
        A tilt and an azimuth to mark, in degrees.
    faces
        More planes to mark, each a name, a tilt and an azimuth, such as `[("Garage", 20, 90)]`.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.orientation_dial(sk.optimum(sk.load_sky("greensboro")), roof=(20, 90))
    Figure: The best plane for the year is tilted 32°, facing ...
    """
    if isinstance(best, Studies):
        roof = roof or (best.roof.placement.fixed if best.roof else None)
        faces = faces or [(face.name, *plane) for face in best.faces if (plane := face.placement.fixed)]
        best = best.any_plane
    best = taken(best, Optimum | Sky, "the result of sk.optimum(sky)")
    if isinstance(best, Sky):
        best = optimum(best)
    if min(best.scores.shape) == 1:
        message = "The dial shows every plane, and this optimum was held to one azimuth or tilt."
        raise InputError(f"{message} Give sk.optimum(sky) without that limit.", "nothing_to_draw")
    aim = wording.period(best.months)
    if best.worst_month:
        aim = f"the darkest month of {aim}"
    if best.hours:
        aim += ", {:g} to {:g} h,".format(*best.hours)
    figure, axes = _dial_chart(ax, f"The best plane for {aim} is {wording.plane(best.tilt, best.azimuth)}")
    share = 100 * best.scores.to_numpy() / best.scores.to_numpy().max()
    x, y = xy(best.scores.index.to_numpy()[:, None], _ROUND[::2])
    share = share[:, np.arange(0, 361, 2) % 360]
    levels = np.arange(min(90, share.min() // 10 * 10), 101, 5)
    filled = axes.contourf(x, y, np.minimum(share, 99.999), levels, cmap=SUNLIGHT)
    axes.contour(x, y, share, [95, 99], colors=INK, linestyles=["dashed", "solid"], linewidths=1.1)
    draw_dial(
        axes,
        {30: "30°", 60: "60°", 90: "wall"},
        (best.azimuth + 180) // 90 * 90 + 45,
        ("N 0°", "E\n90°", "S 180°", "W\n270°"),
    )

    mark = partial(axes.plot, markeredgecolor="white")
    mark(*xy(best.tilt, best.azimuth), "*", color=INK, markersize=12, label="best plane")
    if roof:
        mark(*xy(min(roof[0], 90), roof[1]), "o", color=RED, markersize=9, label="your roof")
    axes.plot([], [], color=INK, linewidth=1.1, label="within 1 % of the best")
    axes.plot([], [], "--", color=INK, linewidth=1.1, label="within 5 %")
    for number, (name, tilt, azimuth) in enumerate(faces, 1):
        east, north = map(float, xy(min(tilt, 90), azimuth))  # an overhang is marked at the rim
        label = f"{number}. {drawable(name, 26)}" if number <= _MOST_NAMED else None
        axes.plot(east, north, "o", color="white", markersize=13, markeredgecolor=RED, label=label, zorder=4)
        axes.text(east, north, str(number), ha="center", va="center_baseline", fontsize=8, zorder=5)
    axes.legend(loc="upper left", bbox_to_anchor=(1.06, 0.98), labelspacing=0.8, markerscale=0.9)
    bar = axes.inset_axes((1.1, 0.12, 0.47, 0.038))
    axes.figure.colorbar(
        filled,
        bar,
        orientation="horizontal",
        label="% of the best plane",
        ticks=MaxNLocator(5 if ax is None else 3),
    )

    if ax is None:
        axes.apply_aspect()
        centre, corner = (axes.transData + figure.transFigure.inverted()).transform([(0, 0), (1, 1)])
        figure.readings = {"centre": [centre[0], 1 - centre[1]], "degree": (corner - centre).tolist()}
    return figure


@styled
def sun_path(
    latitude: float | Sky, day: int | None = None, horizon: pd.Series | None = None, *, ax: Axes | None = None
) -> Drawn:
    """The sun's way across the sky at the solstices and equinoxes, with any skyline.

    Parameters
    ----------
    latitude
        Degrees north; or a `Sky`, for its latitude and its skyline.
    day
        One more day to draw, 1 being 1 January.
    horizon
        The skyline's elevation by azimuth, in degrees.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.sun_path(6.1, day=172)
    Figure: The sun's path at 6.1° N: 12.4 hours of daylight on 21 June
    """
    latitude = taken(latitude, Real | Sky, "a latitude in degrees, or a Sky", "sky")
    if isinstance(latitude, Sky):
        horizon = latitude.horizon if horizon is None else horizon
        latitude = latitude.site.latitude
    if not -90 <= latitude <= 90:
        raise InputError(f"The latitude must be from -90 to 90; got {latitude:g}.", "bad_option")
    title = f"The sun's path at {abs(latitude):.1f}° {'N' if latitude >= 0 else 'S'}"
    paths = [("June solstice", 23.45, RED), ("equinoxes", 0.0, GREEN), ("December solstice", -23.45, BLUE)]
    paths = [
        (name if solarposition.day_length(latitude, declination) else f"{name}: no sun", declination, colour)
        for name, declination, colour in paths
    ]
    if day is not None:
        declination = float(solarposition.declination_cooper(day))
        daylight = solarposition.day_length(latitude, declination)
        title += f": {daylight:.1f} hours of daylight on {wording.day_name(day)}"
        paths.append((wording.day_name(day), declination, ORANGE))
    figure, axes = _dial_chart(ax, title + (", and the skyline that hides it" if horizon is not None else ""))
    if horizon is not None:
        edge = np.r_[90 - skyline.elevation_at(horizon, _ROUND), np.full(361, 90)]
        axes.fill(
            *xy(edge, np.r_[_ROUND, _ROUND[::-1]]),
            facecolor=PALE,
            edgecolor="none",
            label="hidden by the skyline",
        )
    draw_dial(axes, {30: "60° up", 60: "30° up"}, 0 if latitude >= 0 else 180)

    for label, declination, colour in paths:
        sunset = solarposition.sunset_hour_angle(latitude, declination)
        lit = np.linspace(-sunset, sunset, 121 if sunset else 0)
        path = xy(*solarposition.sun_position(latitude, declination, lit))
        axes.plot(*path, color=colour, linewidth=3 if colour == ORANGE else 1.3, label=label)
    midsummer = paths[0 if latitude >= 0 else 2]
    _, declination, colour = midsummer if day is None else paths[-1]
    for hour in range(0, 24, 2):
        zenith, azimuth = solarposition.sun_position(latitude, declination, solarposition.hour_angle(hour))
        if zenith < 89:
            x, y = map(float, xy(zenith, azimuth))
            axes.plot(x, y, "o", color=colour, markersize=5)
            axes.annotate(
                str(hour), (x, y), (0, 5), textcoords="offset points", ha="center", path_effects=_HALO
            )
    axes.legend(
        loc="center left", bbox_to_anchor=(1.08, 0.5), title="Numbers are solar hours", alignment="left"
    )
    return figure

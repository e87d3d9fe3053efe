"""Where the energy goes, from the horizontal to the meter."""

from matplotlib.axes import Axes

from solarkit import wording
from solarkit.models.arrays import ratio
from solarkit.plots.inputs import taken, unit_of
from solarkit.plots.style import BLUE, GREEN, GREY, RED, Drawn, canvas, name_rows, styled
from solarkit.studies import answer
from solarkit.studies.assessment import Studies
from solarkit.studies.yields import Yield, mean_loss_diagram, period
from solarkit.wording import KWH, Unit

_STEPS = {
    "plane": "Tilt and direction",
    "skyline": "Skyline",
    "neighbours": "Neighbouring rows",
    "reflection": "Reflection",
    "rear": "Rear side",
    "temperature": "Cell temperature",
    "system": "System",
    "inverter": "Inverter",
}
_SIZE = 11  # of the words in a figure of its own, which a phone shows at half size


@styled
def loss_diagram(made: Yield | Studies, unit: Unit | str = "kWh", *, ax: Axes | None = None) -> Drawn:
    """Each gain and loss from the horizontal to the meter, as a share of what reaches that step.

    A kWp makes 1 kWh from 1 kWh/m² at its rated efficiency, so irradiation and specific yield share the axis.

    Parameters
    ----------
    made
        A `Yield`; or an assessment, for what its answer counts. Several parts are averaged by their size.
    unit
        "kWh" or "MJ", for the irradiation.
    ax
        The axes to draw in, which are returned. Without them you get a figure that shows itself.

    Examples
    --------
    >>> sk.plots.loss_diagram(sk.assess("kuching", tracker=True))
    Figure: Each kWp makes 1,... kWh, at a performance ratio of 0...
    """
    made = taken(made, Yield | Studies, "a Yield, from sk.energy_yield, or an assessment")
    parts, unit = answer.counted(made) if isinstance(made, Studies) else [made], unit_of(unit)
    steps = mean_loss_diagram(parts)
    start, before = steps["left"].iloc[0], steps["left"].shift()
    on_plane, end = before["reflection"], steps["left"].iloc[-1]

    rows = [("Horizontal (GHI)", 0.0, start, GREY, unit.text(start))]
    for step, (left, change) in steps.iloc[1:].iterrows():
        if step == "reflection":
            rows.append(("Plane of array", 0.0, on_plane, GREY, unit.text(on_plane)))
        rows.append((_STEPS[step], before[step], left, GREEN if change > 0 else RED, wording.signed(change)))
    rows.append(("At the meter", 0.0, end, BLUE, f"{KWH.number(end)} kWh/kWp"))
    names, starts, ends, colours, labels = zip(*rows, strict=True)

    title = f"Each kWp makes {KWH.number(end)} kWh, at a performance ratio of {ratio(end, on_plane):.2f}"
    scale = f"kWh/m², or kWh/kWp, {period(parts[0].sky)}"
    figure, axes = canvas(ax, title, scale, "", {"left": 0.25}, size=(6.8, 1 + 0.24 * len(rows)), fixed=True)
    axes.barh(
        range(len(rows)), [b - a for a, b in zip(starts, ends, strict=True)], left=starts, color=colours
    )
    size = name_rows(axes, names, letters=60)
    if ax is None:
        axes.tick_params("y", labelsize=(size := _SIZE), length=0)
    for row, label in enumerate(labels):
        at = max(starts[row], ends[row]), row
        axes.annotate(label, at, (4, 0), textcoords="offset points", va="center", fontsize=size)
    axes.set_xlim(0, (1.38 if ax is None else 1.6) * max(ends))  # with room for the numbers
    axes.locator_params("x", nbins=4)
    axes.grid(visible=False)
    return figure

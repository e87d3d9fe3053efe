"""Sliders over a figure, which still shows as a picture where no kernel runs."""

from collections.abc import Callable, Iterable, Mapping

import ipywidgets
from IPython.display import DisplayHandle, display

from solarkit.errors import InputError
from solarkit.plots.style import Chart
from solarkit.report.page import as_output

_LOOK = {"style": {"description_width": "initial"}, "layout": {"width": "380px"}}
# Live controls bring a style that hides this.
_ASLEEP = '<em class="solarkit-asleep">To wake the controls, choose Run ▸ Run All Cells.</em>'


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> ipywidgets.Widget:
    """A slider of whole numbers if `step` is one, starting as near `value` as it can."""
    start = min(high, max(low, low + step * round((value - low) / step)))
    kind = ipywidgets.IntSlider if isinstance(step, int) else ipywidgets.FloatSlider
    return kind(start, min=low, max=high, step=step, description=label, **_LOOK)


def steps(label: str, value: object, options: Iterable[object]) -> ipywidgets.Widget:
    """A slider through a few values, or through the values of a mapping under its keys."""
    listed = list(options.items() if isinstance(options, Mapping) else options)
    return ipywidgets.SelectionSlider(options=listed, value=value, description=label, **_LOOK)


def choice(label: str, value: object, options: Iterable[object]) -> ipywidgets.Widget:
    return ipywidgets.Dropdown(options=list(options), value=value, description=label, **_LOOK)


class Explorer:
    """Shows `draw(**values)`, an ordinary function that returns a chart, whenever a control moves.

    The picture is an output of its own, apart from the controls, so that a saved notebook reopens with it.
    """

    def __init__(self, draw: Callable[..., Chart], **controls: ipywidgets.Widget) -> None:
        self.draw, self.controls = draw, controls
        self._places: list[DisplayHandle] = []
        for control in controls.values():
            control.observe(self.redraw, "value")

    def redraw(self, change: object = None) -> None:
        still = self._still()
        for place in self._places:
            place.update(still, raw=True)

    def _still(self) -> dict[str, str]:
        """The present picture, with a text form that a regression test compares, or why there is none."""
        try:
            figure = self.draw(**{name: control.value for name, control in self.controls.items()})
        except InputError as error:
            return {"text/plain": str(error)}
        return dict(as_output(figure, 100)["data"])

    def _ipython_display_(self) -> None:
        awake = ipywidgets.HTML("<style>.solarkit-asleep{display:none}</style>")
        row = ipywidgets.HBox([*self.controls.values(), awake], layout={"flex_flow": "row wrap"})
        names = ", ".join(control.description for control in self.controls.values())
        display(row._repr_mimebundle_() | {"text/plain": f"Controls: {names}"}, raw=True)
        display({"text/html": _ASLEEP, "text/plain": ""}, raw=True)
        self._places.append(display(self._still(), raw=True, display_id=True))

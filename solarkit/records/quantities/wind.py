"""Which columns hold the wind's mean speed. It is asked last, so wind never takes another's column."""

import re

import numpy as np

from solarkit.records.quantities.vocabulary import EXTREME, FORECAST, NOT_VALUES
from solarkit.records.table.cells import to_numbers
from solarkit.records.table.table import Table
from solarkit.records.text import words
from solarkit.records.units.spelling import parse

WIND = "wind_speed"
RUN = r"wind ?(run|weg)|recorrido"  # the distance that it covers in a row's time

_WIND = r"\b(wind|wnd|vento?|viento|vind|wiatru?|vetru|tuulen|ruzgar|angin|ветра)\b"
_SPEED = r"\b(sp(ee)?d|v[ei](l|tesse)\w*|predkosc|rychlost|nopeus|h[iı]z[iı]|kecepatan|скорость)\b"
_NAMED = (
    rf"\b[wv]ind ?(sp|vel|geschw|snelh|hast)|[風风]速|풍속|{RUN}|"
    r"^((avg|mean) )?(ws|wspd|wdsp|wndsp|awnd|sfc wind|u2)(\d+m?)?\b"
)
_NEUTRAL = r"\b(mean|av[eg]\w*|daily|med\w*|moy\w*|mittel|at|\d*m|\d+)\b"
_OTHER = (
    rf"{EXTREME}|{NOT_VALUES}|{FORECAST}|"
    r"gust|\bgst|rach|rafa|raja|raffic|\bboe|spitze|stoot|hoogste|laagste|ma[kx]s|massim|"
    r"(speed|spd)(m[ai]|sd|std|dir)|dir|richt|\bdeg|sig(ma)?\b|dev|desv|varia|range|ve[ck]t|compon|"
    r"\b[uvw]\b|zonal|meridion|ward\b|verti|chill|beaufort|bft|correct|порыв|макс|[向瞬]|순간|풍향"
)
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?)[ _]?m(?:et(?:er|re)s?)?(?![a-z/]| s)", re.IGNORECASE)
_STANDARD, _HIGHEST = 10, 30  # metres: where wind is measured, and above which it is a turbine's
_PARTS, _FROM_PARTS = ["u10", "v10"], "wind speed from u10 and v10 (m/s)"


def rank_as_wind(said: str) -> int | None:
    """By all that is said of a column: 0 for a mean speed at 10 m, more if less fit, None if no speed."""
    text = words(re.sub(r"(?i)(?<![a-z.])\d+[ _-]?min(ute)?s?(?![a-z])", " ", said))
    beside = re.search(_SPEED, text) or parse(WIND, said)
    alone = re.fullmatch(_WIND, re.sub(_NEUTRAL, "", text).strip())
    named = re.search(_NAMED, text) or (beside and re.search(_WIND, text))
    height = float(found[1]) if (found := _HEIGHT.search(said)) else None
    if not (named or alone) or re.search(_OTHER, text) or "°" in said or (height or 0) > _HIGHEST:
        return None
    if not named or re.search(RUN, text):
        return 3
    return 0 if height == _STANDARD else 1 if height is None else 2


def with_speed(table: Table) -> Table:
    """The table with one speed in place of a weather model's eastward and northward wind."""
    if not set(_PARTS) <= set(table.headers):
        return table
    cells, damaged = table.load(table.headers, [])
    speed = np.hypot(*(to_numbers(cells[part])[0] for part in _PARTS))
    return table.holding(cells.drop(columns=_PARTS).assign(**{_FROM_PARTS: speed}), damaged)

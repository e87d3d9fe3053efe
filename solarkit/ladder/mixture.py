"""Mean and modelled hours as part sun and part overcast.

A mean hour, or one spread from a day's total, looks like thin bright cloud, to which an anisotropic sky
gives much light from around the sun. It was really sunny for some of the time and overcast for the rest.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.models.arrays import Array, Indices, ratio
from solarkit.models.catalogue import Model
from solarkit.models.plane import Light
from solarkit.models.solarposition import Sun, airmass_kasten_young, standard_pressure
from solarkit.records.record import Record

LINKE_TURBIDITY = 3.0  # an ordinary cloudless sky; one more or less moves a wall's total by about 1 %
# Within a day, the sun between clouds is hazier than on the cloudless days of a month's mean hour.
# Eight measured stations chose this among 3, 3.5, 4 and 4.5.
SPELL_TURBIDITY = 3.5
CITATION = "solarkit, with the clear beam of Ineichen and Perez (2002), Solar Energy 73"


def choose_hour_model(asked: str | None, model: object, coefficients: str | None = None) -> str | None:
    """The hour model that was asked for, or else smooth hours for a sky model that was fitted to those.

    None is "spells", for as long as no such sky model comes.
    """
    refitted = coefficients or (isinstance(model, Model) and model.refitted)
    return asked or ("smooth" if refitted else None)


def clear_beam(sun: Sun, record: Record, hour_model: str | None) -> Array:
    """Beam normal while the sun shines in W/m², as a mean over each interval."""
    from pvlib.clearsky import ineichen

    up, height = sun.zenith < 90, record.site.elevation or 0
    spells = hour_model != "mixture" and record.resolution != "month-hour"
    turbidity = SPELL_TURBIDITY if spells else LINKE_TURBIDITY
    airmass = airmass_kasten_young(sun.zenith[up]) * standard_pressure(height) / standard_pressure(0)
    beam = np.zeros(len(up))
    beam[up] = ineichen(sun.zenith[up], airmass, turbidity, height, sun.dni_extra[up])["dni"]
    return np.minimum(beam, sun.dni_extra)


def states(mean: Light, clear_dni: Array) -> list[tuple[Array, Light]]:
    """The sunny and the overcast part of each sample, each with its share of the time.

    While it is sunny the beam is the clear sky's, or the sample's own if that is stronger. Both parts keep
    the sample's diffuse, so every total is conserved.
    """
    beam = np.maximum(mean.dni, clear_dni)
    sunny = ratio(mean.dni, beam, otherwise=1)
    return [(sunny, _with_beam(mean, beam)), (1 - sunny, _with_beam(mean, 0 * beam))]


def in_turn(mean: Light, clear_dni: Array, group: Indices, slot: Indices) -> Light:
    """Each sample wholly sunny or wholly overcast, but for one in each `group` that makes up its totals.

    A group, such as a day, gives its sun first to the slots, such as times of day, that are owed most
    from the groups before it. So the slots keep their totals too, and no direction is favoured.
    """
    beam = np.maximum(mean.dni, clear_dni)
    room, dni, owed = beam * mean.cos_zenith, mean.dni.copy(), np.zeros(slot.max() + 1)
    mixed = np.flatnonzero((clear_dni > 0) & (mean.bhi > 0))
    for places in pd.Series(mixed).groupby(group[mixed]).indices.values():
        rows = mixed[places]
        owed[slot[rows]] += mean.bhi[rows]
        rows = rows[np.argsort(-owed[slot[rows]] / room[rows], kind="stable")]
        sunny = np.clip((mean.bhi[rows].sum() - room[rows].cumsum()) / room[rows] + 1, 0, 1)
        owed[slot[rows]] -= sunny * room[rows]
        dni[rows] = sunny * beam[rows]
    return _with_beam(mean, dni)


def _with_beam(mean: Light, dni: Array) -> Light:
    return replace(mean, dni=dni, ghi=np.maximum(0, mean.ghi + (dni - mean.dni) * mean.cos_zenith))

"""The diffuse fraction of an hour's global irradiance."""

import numpy as np

from solarkit.models.arrays import Array
from solarkit.models.catalogue import register


@register("split", citation="Erbs, Klein and Duffie (1982), Solar Energy 28", standing="Equals pvlib.")
def erbs(kt: Array) -> Array:
    """A quartic in the clearness index, fitted in the USA."""
    middle = 0.9511 - 0.1604 * kt + 4.388 * kt**2 - 16.638 * kt**3 + 12.336 * kt**4
    return np.select([kt <= 0.22, kt <= 0.80, kt > 0.80], [1 - 0.09 * kt, middle, 0.165], np.nan)

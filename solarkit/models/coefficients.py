"""Refitted Perez coefficients as a file."""

import numpy as np

from solarkit.errors import InputError
from solarkit.files import PathLike, read_saved
from solarkit.models.catalogue import Model
from solarkit.models.perez import TABLE_1990, with_table

KIND = "perez_coefficients"
SCHEMA = 1
_MADE_BY = "solarkit refit SOURCE -o FILE"


def load(path: PathLike) -> Model:
    """The Perez model with the coefficients saved at `path`."""
    document = read_saved(path, KIND, SCHEMA, _MADE_BY)
    try:
        table = np.array(document["coefficients"], dtype=float)
    except (KeyError, TypeError, ValueError):
        table = np.empty(0)
    if table.shape != TABLE_1990.shape or not np.isfinite(table).all():
        raise InputError(
            f"{path} is damaged: it needs 8 rows of 6 coefficients. Save it again with `{_MADE_BY}`."
        )
    return with_table(table)

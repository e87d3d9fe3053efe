"""What the benchmarks share: a stopwatch, and the orientation map as pvlib makes it."""

import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pvlib

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"


def seconds(work: Callable[[], object], repeat: int = 1) -> float:
    """The best of so many runs."""
    return min(timeit.repeat(work, number=1, repeat=repeat))


def in_turn(works: dict[str, Callable[[], object]], repeat: int) -> dict[str, float]:
    """The best time of each, taking turns so that a busy moment slows all alike."""
    rounds = [[seconds(work) for work in works.values()] for _ in range(repeat)]
    return dict(zip(works, np.min(rounds, axis=0), strict=True))


def pvlib_map(**rows: np.ndarray) -> np.ndarray:
    """kWh/m² on 91 × 360 planes under Perez's sky, with tilts, azimuths and hours broadcast together."""
    tilts, azimuths = np.arange(91.0)[:, None, None], np.arange(360.0)[:, None]
    light = pvlib.irradiance.get_total_irradiance(tilts, azimuths, **rows, albedo=0.2, model="perez")
    return light["poa_global"].sum(axis=-1) / 1000

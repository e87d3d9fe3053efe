import pytest
from refit_skies import FIVE_PLANES, OTHER_TABLE, synthetic, unfiltered

from solarkit.records.read import read
from solarkit.records.record import Site
from solarkit.sky import Sky
from solarkit.studies.refit import refit


@pytest.fixture(scope="session")
def greensboro():
    return Sky.from_record(read("greensboro"))


@pytest.fixture(scope="session")
def hambantota():
    return Sky.from_record(read("hambantota"))


@pytest.fixture(scope="session")
def other_sky(greensboro):
    """Five planes with 2 % noise, under a sky that is not that of 1990."""
    return synthetic(greensboro, FIVE_PLANES, OTHER_TABLE, noise=0.02)


@pytest.fixture(scope="session")
def other_refit(other_sky):
    return refit(other_sky)


@pytest.fixture(scope="session")
def golden(shared):
    path = shared / "measured" / "golden_2014-07_15min.csv"
    site = {"latitude": 39.742, "longitude": -105.18, "elevation": 1829}
    return Sky.from_record(read(path, **site, timezone="-07:00", label="end", planes=FIVE_PLANES))


@pytest.fixture(scope="session")
def albuquerque(shared):
    path, site = shared / "measured" / "albuquerque_2020_hourly.csv", Site("Albuquerque", 35.05, -106.54)
    return unfiltered(path, site, 60, {"south_35": (35, 180)}, albedo=(0.19,) * 12)

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, max_examples=50, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
os.environ.setdefault("MPLBACKEND", "Agg")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of publishers' files beside the checkout. They may not be redistributed."""
    folder = ROOT.parent / "shared"
    if not (folder / "measured").is_dir():
        reason = "the publishers' station files are not beside the checkout"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture(scope="session")
def pvlib_data():
    import pvlib

    return Path(pvlib.__file__).parent / "data"

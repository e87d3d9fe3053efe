import os
import shutil

import pytest

from solarkit.cli import main


@pytest.fixture
def run(capsys):
    """Runs a command in this process, and returns its exit status, its output and its errors."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def southern_file(example, tmp_path_factory):
    """Greensboro's year moved on by six months and mirrored to 36° S, as a plain hourly CSV."""
    data = example("greensboro").record.data[["ghi"]]
    path = tmp_path_factory.mktemp("south") / "south.csv"
    data.assign(ghi=data["ghi"].iloc[list(range(-182 * 24, 183 * 24))].to_numpy()).to_csv(
        path, index_label="time"
    )
    return {"source": str(path), "latitude": -36.1, "longitude": -79.95, "label": "middle"}

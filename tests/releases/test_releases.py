"""What earlier releases saved still opens, and what they promised still runs."""

import importlib
import json
import multiprocessing
import re
import shutil
import sys
from dataclasses import fields
from pathlib import Path

import interface
import pandas as pd
import pytest
from run_cells import LIBRARIES, run_cells

import solarkit as sk
from solarkit._old_names import OPTIONS_THEN
from solarkit.cli import main
from solarkit.models import solarposition
from solarkit.models.catalogue import find
from solarkit.options import READING, Options
from solarkit.report import Assessment, save_numbers

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/interface.json"))
PROMISED = {release: json.loads((release / "interface.json").read_bytes()) for release in RELEASES}
# What has been corrected since, and by how much each may have moved. The rest keep every digit.
CORRECTED = {
    "uncertainty_pct|^/uncertainty/(total_pct|parts|ladder/wall)": None,  # the interval was too narrow
    "^/input/measured|losses_pct/temperature": None,  # the wind is read, and cools the cells
    r"kwh_per_kwp|_kwh(/\d+)?$|losses_pct": 0.03,
    "^/trackers/2/annual": 0.025,  # neighbours hide some of a tracker's sky
    "^/trackers/2/gain": None,
    "^/rows/.*(kwh_m2|loss_pct|kept_pct)": 0.005,  # the ground's light is shaded apart
}
SENTENCES = ("message", "detail", "cause", "remedies")
PROCESSES = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
PROCESSES.set_forkserver_preload(LIBRARIES)
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def label(path):
    return f"{path.relative_to(HERE).parts[0]}-{path.stem}"


@each_release
def test_a_saved_refit_gives_the_same_light(release, example):
    sky = example("hambantota")
    light = sk.plane_irradiance(sky, 30, 180, coefficients=release / "coefficients.json")
    assert sky.total(light["poa_global"]) == pytest.approx(1903.5, abs=0.5)  # as the release gave it


@each_release
def test_a_saved_calibration_is_applied(release):
    dates = pd.date_range("2010-01-01", "2010-12-31", name="date")
    day = dates.day_of_year.to_numpy()
    half = pd.DataFrame(
        {"sunshine": solarposition.day_length(45, solarposition.declination_cooper(day)) / 2}, dates
    )
    summary = sk.summarise(half, latitude=45, calibration=release / "calibration.json")
    # The station obeys a = 0.2 and b = 0.55.
    expected = (0.2 + 0.55 / 2) * solarposition.extraterrestrial_daily(45, day).sum() / 1000
    assert summary["horizontal"]["annual_kwh_m2"] == pytest.approx(expected, rel=0.003)


@each_release
@pytest.mark.parametrize("resumed", [True, False])
def test_a_batch_is_resumed_or_recomputed(tmp_path, monkeypatch, capsys, release, resumed):
    folder = shutil.copytree(release / "batch", tmp_path / "batch")
    before = pd.read_csv(folder / "results" / "results.csv")
    monkeypatch.setattr("solarkit.batch.sites.__version__", release.name if resumed else "99.0.0")
    assert main(["batch", str(folder / "sites.csv"), "-o", str(folder / "results"), "--jobs", "1"]) == 0
    assert resumed or "2 worked on" in capsys.readouterr().out
    after = pd.read_csv(folder / "results" / "results.csv")
    kept, within = before.columns.drop(["folder", "warnings", "schema"]), 1e-9
    if not resumed:
        kept = kept.drop("uncertainty_pct", errors="ignore")  # it was too narrow
        electricity = kept[kept.str.endswith(("kwh_per_kwp", "_kwh"))]  # the cells' temperature was corrected
        pd.testing.assert_frame_equal(after[electricity], before[electricity], rtol=0.03)
        kept = kept.drop(electricity)
        # The ladder's defaults have been corrected since.
        degrees, within = (3, 0.04) if release.name == "0.1.0" else (1, 0.005)
        assert (after["best_tilt"] - before["best_tilt"]).abs().max() <= degrees
        kept = kept.drop(["best_tilt", "best_azimuth", "gain_pct"])
    pd.testing.assert_frame_equal(after[kept], before[kept], rtol=within)
    assert all((folder / "results" / place / "summary.json").exists() for place in before["folder"])


def values(document, path=""):
    """Each value of a summary by its path, less the sentences, which may be reworded."""
    if not isinstance(document, dict | list):
        return {path: document}
    if isinstance(document, list):
        document = {"length": len(document), **dict(enumerate(document))}
    parts = [values(item, f"{path}/{key}") for key, item in document.items() if key not in SENTENCES]
    return {key: value for part in parts for key, value in part.items()}


@pytest.mark.parametrize("path", sorted(HERE.glob("*/summaries/*.json")), ids=label)
def test_a_summary_keeps_every_number(path, monkeypatch):
    monkeypatch.chdir(path.parent)  # the skyline lies there
    saved = json.loads(path.read_bytes())
    hours = (
        {"hour_model": "mixture"} if saved["summary"]["input"]["resolution"] == "monthly" else {}
    )  # its default
    then, now = values(saved["summary"]), values(sk.summarise(path.stem, **hours | saved["options"]))
    assert [key for key in then if key not in now] == []
    assert len(then) > 200
    usual = 0.006 if saved["summary"]["input"]["coverage"] < 0.99 else 0  # gaps are weighed better

    def holds(key):
        within = next((size for pattern, size in CORRECTED.items() if re.search(pattern, key)), 0)
        if within is None or not isinstance(then[key], float):
            return within is None or now[key] == then[key]
        # A summary is rounded to six decimals, and another processor may tip the last.
        return now[key] == pytest.approx(then[key], within + usual, 2e-6)

    moved = [key for key in then if not holds(key)]
    assert {key: (then[key], now[key]) for key in moved} == {}


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    """Today's tables, for the site and the faces of the saved reports."""
    folder, faces = tmp_path_factory.mktemp("tables"), {"East": [20, 90, 4.5], "West": [20, 270, 3]}
    by_release = {
        "0.1.0": {"tilt": 20, "azimuth": 135},
        "0.4.0": {"faces": faces, "ground_coverage": 0.4, "time_series": True},
    }
    for name, options in by_release.items():
        save_numbers(Assessment("kuching", **options), folder / name)
    return folder


@each_release
def test_the_tables_keep_their_columns(release, tables):
    saved = sorted(release.glob("report/*.csv"))
    assert len(saved) >= 9
    for path in saved:
        then, now = (list(pd.read_csv(each, nrows=0)) for each in (path, tables / release.name / path.name))
        assert [column for column in then if column not in now] == [], path.name


def test_the_summary_keeps_its_keys():
    now = set(interface.summary_keys())
    for promised in PROMISED.values():
        assert set(promised["summary_keys"]) <= now


@each_release
def test_every_command_keeps_its_flags(release):
    now = interface.flags()
    for command, flags in PROMISED[release]["flags"].items():
        assert set(flags) <= set(now[command]), command


def test_every_module_keeps_its_names():
    now = interface.exported()
    for module, names in PROMISED[HERE / "0.4.0"]["exported"].items():
        assert set(names) <= set(now[module]) & set(dir(importlib.import_module(module))), module


@pytest.mark.parametrize(
    ("release", "name"),
    [(release, name) for release in RELEASES for name in PROMISED[release]["arguments"]],
    ids=lambda each: getattr(each, "name", each),
)
def test_an_old_call_still_fits(release, name):
    then, now = PROMISED[release]["arguments"][name], interface.signature(name)
    by_place = [[each.rstrip("=") for each in listed if each[0] != "*"] for listed in (then, now)]
    assert by_place[1][: len(by_place[0])] == by_place[0]

    def named(listed, options):
        """With `**options` spelt out."""
        reading = {option.name for option in fields(Options) if option.metadata["group"] in READING}
        spelt = set(options) & reading if name == "read" else set(options)
        names = {each.strip("*=") for each in listed}
        return names - {"options"} | spelt if "**options" in listed else names

    assert named(then, PROMISED[release].get("options", OPTIONS_THEN)) <= named(now, interface.options())

    def required(listed):
        return {each.lstrip("*") for each in listed if each[-1] != "=" and each[:2] not in ("**", "..")}

    assert required(now) <= required(then)


@each_release
def test_the_classes_keep_their_attributes(release, example):
    sky = example("kuching")
    found = {"InputError": sk.InputError(), "Optimum": sk.optimum(sky), "Record": sky.record, "Sky": sky}
    for name, attributes in PROMISED[release]["attributes"].items():
        assert isinstance(found[name], getattr(sk, name))
        assert [each for each in attributes if not hasattr(found[name], each)] == []


@each_release
def test_every_id_and_alias_finds_its_model(release):
    for family, names in PROMISED[release]["model_names"].items():
        for name, aliases in names.items():
            assert all(find(family, alias) is find(family, name) for alias in (name, *aliases))


@pytest.mark.parametrize("cells", sorted(HERE.glob("*/notebooks/*.txt")), ids=label)
def test_a_readers_copy_of_a_notebook_still_runs(cells, tmp_path):
    process = PROCESSES.Process(target=run_cells, args=(cells, tmp_path))
    process.start()
    process.join()
    assert process.exitcode == 0, "".join(path.read_text("utf-8") for path in tmp_path.glob("failure.txt"))


def test_an_old_notebook_takes_its_own_options_and_no_later_one():
    from solarkit.options import options_in

    parameters = {}
    exec(
        (HERE / "0.1.0" / "notebooks" / "01_geometry.txt").read_text(encoding="utf-8").split("# %%")[1],
        {},
        parameters,
    )
    assert list(parameters) == ["source", *OPTIONS_THEN]
    later = {
        option.name: "a reader's variable" for option in fields(Options) if option.name not in parameters
    }
    assert later
    assert options_in(parameters | later | {"tilt": 20}) == {"tilt": 20}


def test_the_solutions_import_too():
    from solarkit.studies.measured import with_gain

    assert with_gain is importlib.import_module("solarkit.chapters").with_gain

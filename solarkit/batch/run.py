"""A batch from start to end. Each site's result is stored as it arrives, and never removed."""

import json
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import pandas as pd
from tqdm import tqdm

from solarkit import wording
from solarkit.batch.sites import Job, files_of, read_sites
from solarkit.batch.spelling import for_a_list
from solarkit.batch.workers import run_locally, run_on_cluster
from solarkit.errors import WRONG, InputError
from solarkit.files import Json, inert, read_saved, remove_drafts, to_json
from solarkit.folders import Folder, matching
from solarkit.report.folder import report_folder, report_names
from solarkit.studies import summary

SCHEMA = 1
_KIND = "batch_results"
# How each of the batch's own files starts, for a folder that has no list of them.
_MARKS = {
    "batch.json": rf'\{{\s+"kind": "{_KIND}",',
    "results.csv": r"row,name,source,status,latitude,.*,schema\n",
    "index.html": r"<!DOCTYPE html>(?s:.*?)<title>Solar resource: sites compared</title>",
}
# The columns of results.csv, each with the way to it in a summary, unless it is worked out here.
_COLUMNS = {
    **dict.fromkeys(("row", "name", "source", "status"), ""),
    "latitude": "site.latitude",
    "longitude": "site.longitude",
    "horizontal_kwh_m2": "horizontal.annual_kwh_m2",
    "best_tilt": "optimum.tilt",
    "best_azimuth": "optimum.azimuth",
    "best_kwh_m2": "optimum.annual_kwh_m2",
    "gain_pct": "optimum.gain_pct",
    "roof_tilt": "plane.tilt",
    "roof_azimuth": "plane.azimuth",
    "roof_kwh_m2": "plane.annual_kwh_m2",
    "coverage": "input.coverage",
    **dict.fromkeys(("best_for", "warnings", "error", "folder"), ""),
    "best_kwh_per_kwp": "optimum.kwh_per_kwp",
    "roof_kwh_per_kwp": "plane.kwh_per_kwp",
    **dict.fromkeys(("faces_kwh_m2", "faces_kwh_per_kwp", "faces_kwh"), ""),
    "uncertainty_pct": "uncertainty.total_pct",
    "reliable": "",
    "long_term_ratio": "long_term.ratio",
    "best_p90_kwh_per_kwp": "optimum.exceedance.one_year.p90",
    "answer": "answer.total",
    **{f"answer_{key}": f"answer.{key}" for key in ("unit", "low", "high", "p90", "subject")},
    "answer_kwp": "answer.kwp",
    "answer_kwh_per_kwp": "answer.kwh_per_kwp",
    "answer_left_out": "",
    "tracker_kwh_per_kwp": "tracker.kwh_per_kwp",
    "rows_kwh_per_kwp": "rows.kwh_per_kwp",
}
# The parts of a summary that an earlier release did not store.
_LATER = dict.fromkeys(("answer", "long_term", "faces", "rows", "tracker"))


@dataclass(frozen=True)
class Batch:
    """A row of `results` for each site, and how many of them this run had to work on."""

    results: pd.DataFrame
    computed: int


def run_batch(
    sites: Path,
    folder: Path,
    defaults: Json,
    *,
    reports: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Batch:
    """Do the sites that are missing or have changed, then write `results.csv` and `index.html`."""
    rows, others = read_sites(sites, defaults)
    if others:
        print(f"Not options, so not used: the columns {', '.join(map(repr, others))}.", file=sys.stderr)
    rows = [defaults | row for row in rows]
    named = (sites, *(sites.parent / Path(name).expanduser() for row in rows for name in files_of(row)))
    inputs = [path for path in named if os.path.lexists(path) and folder.resolve() in path.resolve().parents]
    top = Folder(folder, "batch", partial(matching, marks=_MARKS))
    _refuse_clashes(top, rows, sites.parent, reports, inputs)
    places: dict[int, str] = {}
    errors: dict[int | str, str] = {}  # by row if no job could be made of it, else by place
    started: set[str] = set()

    with tqdm(total=len(rows), unit="site", mininterval=0.1 if sys.stderr.isatty() else 10) as bar:

        def pending() -> Iterator[tuple[str, Job]]:
            for number, row in enumerate(rows):
                try:
                    job = Job.of(row, sites.parent)
                except InputError as error:
                    errors[number] = str(error)
                else:
                    place = places[number] = f"sites/{job.folder}"
                    if place not in started and not _is_done(folder / place, reports):
                        started.add(place)
                        yield place, job
                        continue
                bar.update()

        if scheduler:
            outcomes = run_on_cluster(pending(), reports, scheduler)
        else:
            outcomes = run_locally(pending(), reports, min(jobs, len(rows)))
        for place, outcome in outcomes:
            if isinstance(outcome, str):
                errors[place] = outcome
            else:
                report_folder(folder / place).write(outcome, inputs)
            bar.update()

    def result(number: int, row: Json) -> Json:
        known = {"row": number + 1, "name": row.get("name", row.get("source")), "source": row.get("source")}
        if error := errors.get(places.get(number, number)):
            return known | {"status": "failed", "error": for_a_list(error)}
        return known | {"status": "ok", "folder": places[number]} | _figures(_stored(folder / places[number]))

    results = pd.DataFrame((result(*row) for row in enumerate(rows)), columns=[*_COLUMNS]).assign(
        schema=SCHEMA
    )
    top.write(_overview(results, folder, defaults.get("energy_unit", "kWh")), inputs)
    return Batch(results, len(started))


def _refuse_clashes(top: Folder, rows: list[Json], home: Path, reports: bool, inputs: list[Path]) -> None:
    """Before any work, look for a user's file wherever this run would write."""
    top.check(_MARKS, inputs)
    if (top.path / "batch.json").exists():
        read_saved(top.path / "batch.json", _KIND, SCHEMA, remedy="Choose another folder.")
    for row in rows if (top.path / "sites").exists() else ():
        try:
            job = Job.of(row, home)
        except InputError:  # that row fails in its turn
            continue
        if not _is_done(place := top.path / "sites" / job.folder, reports):
            report_folder(place).check(report_names(reports, "time_series" in job.options), inputs)
    for place in (top.path, *top.path.glob("sites/*/")):
        remove_drafts(place)


def _stored(place: Path) -> Json:
    summary: Json = json.loads((place / "summary.json").read_bytes())
    return summary


def _is_done(place: Path, reports: bool) -> bool:
    try:
        stored = _stored(place)
        _figures(stored)
    except (OSError, ValueError, KeyError, TypeError):
        return False
    whole = stored.get("schema") == summary.SCHEMA and not report_folder(place).cut_short
    return whole and (not reports or "report.html" in report_folder(place).check(()))


def _at(stored: Json, way: str) -> Any:
    """None if there is no such figure. The way's first step is in every summary that is not damaged."""
    part, *keys = way.split(".")
    found = stored[part]
    for key in keys:
        found = (found or {}).get(key)
    return found


def _figures(stored: Json) -> Json:
    stored = _LATER | stored
    if _at(stored, "horizontal.annual_kwh_m2") is None:  # the answer's columns are of a whole year
        stored["answer"] = None
    figures = {column: _at(stored, way) for column, way in _COLUMNS.items() if way}
    if (faces := stored["faces"]) and faces[0]["kwh_per_kwp"] is not None:
        sizes = [face["kwp"] for face in faces]
        for column, key in (("faces_kwh_m2", "annual_kwh_m2"), ("faces_kwh_per_kwp", "kwh_per_kwp")):
            figures[column] = fmean([face[key] for face in faces], sizes if all(sizes) else None)
        figures["faces_kwh"] = sum(face["annual_kwh"] for face in faces) if all(sizes) else None
    return figures | {
        "answer_left_out": wording.listed(_at(stored, "answer.left_out") or []) or None,
        "reliable": not any(notice["code"] in WRONG for notice in stored["warnings"]),
        "name": stored["site"]["name"],
        "best_for": wording.period(stored["optimum"]["months"]),
        "warnings": " ".join(notice["code"] for notice in stored["warnings"]),
    }


def _overview(results: pd.DataFrame, folder: Path, energy_unit: str) -> dict[str, bytes]:
    from solarkit.batch.front_page import batch_index

    reported = {place for place in results["folder"].dropna() if (folder / place / "report.html").exists()}
    return {
        "batch.json": to_json({"kind": _KIND, "schema": SCHEMA}).encode(),
        # The byte-order mark is how Excel learns that the names are in UTF-8.
        "results.csv": results.round(4).map(inert).to_csv(index=False).encode("utf-8-sig"),
        "index.html": batch_index(results, reported, wording.Unit(energy_unit)).encode(),
    }

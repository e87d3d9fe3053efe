"""What each command does once its arguments are parsed. Heavy libraries load only where they are used."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import asdict, fields
from pathlib import Path

from solarkit.books.build import book as write_book
from solarkit.cli import terminal
from solarkit.cli.spelling import for_terminal
from solarkit.errors import InputError, Notice
from solarkit.files import Json, to_json
from solarkit.models import catalogue
from solarkit.options import FILE_OPTIONS, Options
from solarkit.records.read import read
from solarkit.report.assessment import Written, assess, summarise
from solarkit.sky import sky_for
from solarkit.studies.compare import compare as rank_models
from solarkit.studies.compare.sky_models import VARIABLES, errors_against
from solarkit.studies.irradiance import choose_model
from solarkit.studies.refit.sensor_check import check_sensors
from solarkit.studies.refit.verdict import refit as refit_perez
from solarkit.studies.summary import plain
from solarkit.tmy.export import export as write_year
from solarkit.wording import UNRELIABLE, Unit


def report(args: Namespace) -> int:
    site = assess(args.source, **_given(args))
    written, summary = site.write_report(args.output), site.summary()
    _say(terminal.headline(summary, site.unit))
    _say(terminal.other_cautions(summary))
    print(f"Wrote {written.path}")
    return 0


def book(args: Namespace) -> int:
    return _wrote(write_book(args.source or None, args.output, **_given(args)))


def export(args: Namespace) -> int:
    return _wrote(write_year(args.source, args.output, **_given(args)))


def summary(args: Namespace) -> int:
    options = Options.among(vars(args))
    if options.time_series:
        raise InputError("A summary writes no files. For --time-series, use `solarkit report`.", "bad_option")
    document = summarise(args.source, **options.given())
    return _show(args, document, terminal.summary_text(document, Unit(options.energy_unit)))


def check(args: Namespace) -> int:
    found = read(args.source, **_given(args)).to_dict()
    return _show(args, found, terminal.check_text(found))


def compare(args: Namespace) -> int:
    # --weather-model picks the fit to save; the rankings do not depend on it.
    sky = sky_for(args.source, Options.among(vars(args) | {"weather_model": None}))
    scoring = {"target": args.target.replace("-", "_"), "coefficients": args.coefficients}
    ranked = rank_models(sky, **scoring)
    notices = [*sky.record.warnings, *ranked["sky_models"].attrs["warnings"]]
    notices += [Notice("sensor_fault", check.message) for check in check_sensors(sky) if check.at_fault]
    if args.sky_model:
        notices.append(Notice("option_unused", "--sky-model has no effect here: every sky model is ranked."))
    if args.output:
        ranked.save(args.output, args.weather_model)
    if args.json:
        against = {variable: errors_against(sky, variable, **scoring) for variable in VARIABLES}
        extra = {"sky_model_errors_against": against, "warnings": list(map(asdict, notices))}
        return _show(args, plain({"schema": 1} | ranked | extra), ())
    _say(terminal.compare_text(ranked, args.target))
    _say(terminal.cautions(notice.message for notice in notices))
    if args.output:
        print(f"Wrote {args.output}; use it with --calibration.")
    return 0


def refit(args: Namespace) -> int:
    if choose_model(args.sky_model or "perez", args.coefficients).id != "perez_1990":
        raise InputError(
            "A refit starts from Perez's published table. Leave out --sky-model and --coefficients.",
            "bad_option",
        )
    result = refit_perez(sky_for(args.source, Options.among(vars(args))), method=args.method)
    lines = list(terminal.refit_text(result))
    if args.output:
        result.save(args.output)
        lines.append(f"Wrote {args.output}")
    return _show(args, result.to_dict(), lines)


def models(args: Namespace) -> int:
    found = catalogue.models(args.family)
    entries = [
        {f.name: getattr(model, f.name) for f in fields(model) if f.name != "function"} for model in found
    ]
    return _show(args, plain(entries), terminal.catalogue_text(found))


def lab(args: Namespace) -> int:
    from solarkit.cli.lab import lay_out, open_lab

    copied, kept = lay_out(args.folder)
    yours = f", and kept your {len(kept)}" if kept else ""
    print(f"Copied {len(copied)} notebooks to {args.folder}{yours}", flush=True)
    return 0 if args.copy_only else open_lab(args.folder, args.jupyter)


def batch(args: Namespace) -> int:
    from solarkit.batch.run import run_batch

    if args.jobs is not None and (args.jobs < 1 or args.scheduler):
        raise InputError(
            "--jobs is 1 or more, and does not go with --scheduler, whose workers set the number.",
            "bad_option",
        )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    defaults = _given(args)
    defaults |= {name: str(Path(defaults[name]).resolve()) for name in FILE_OPTIONS if name in defaults}
    if "reference" in defaults:
        defaults["reference"] = [
            str(Path(each).resolve()) if Path(each).exists() else each for each in args.reference
        ]
    done = run_batch(
        args.sites,
        args.output,
        defaults,
        reports=args.reports,
        jobs=args.jobs or cores,
        scheduler=args.scheduler,
    )
    for site in done.results[done.results["reliable"].eq(False)].head(10).itertuples():
        print(f"Row {site.row}: {UNRELIABLE} Its summary.json says why.")
    failed = done.results[done.results["status"] == "failed"]
    for site in failed.head(10).itertuples():
        print(f"Row {site.row} failed: {for_terminal(site.error)}", file=sys.stderr)
    print(f"{len(done.results):,} sites: {done.computed:,} worked on in this run, {len(failed):,} failed.")
    print(f"Wrote {args.output / 'results.csv'} and {args.output / 'index.html'}")
    return 1 if len(failed) else 0


def _given(args: Namespace) -> Json:
    return Options.among(vars(args)).given()


def _wrote(written: Written) -> int:
    _say(terminal.cautions(notice.message for notice in written.warnings))
    print(f"Wrote {written.path}")
    return 0


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        print(line.replace("\N{NO-BREAK SPACE}", " "))


def _show(args: Namespace, document: object, lines: Iterable[str]) -> int:
    if args.json:
        print(to_json(document, ascii_only=True), end="")
    else:
        _say(lines)
    return 0

"""The report against papermill on a notebook that only draws a line, and the summary against PVWatts 8.

Needs `pip install ".[benchmarks]"`. Each time is a median of runs that take turns.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import nbformat
from peers import GREENSBORO, seconds
from pvwatts import pvwatts

import solarkit as sk

SITES = 20


def medians(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    taken = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*taken, strict=True)]


def commands(folder: Path) -> list[float]:
    def command(*words: str) -> Callable[[], None]:
        def run() -> None:
            shutil.rmtree(folder / "out", ignore_errors=True)
            subprocess.run([sys.executable, "-m", *words], cwd=folder, check=True, capture_output=True)

        return run

    line = nbformat.v4.new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1, 2]);")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[line], metadata={"kernelspec": kernel}), folder / "line.ipynb"
    )
    (folder / "sites.csv").write_text("source,tilt\n" + "".join(f"greensboro,{i}\n" for i in range(SITES)))
    return medians(
        command("papermill", "line.ipynb", "done.ipynb"),
        command("solarkit", "report", "greensboro", "-o", "out"),
        command("solarkit", "batch", "sites.csv", "-o", "out", "--reports", "--jobs", "1"),
    )


if __name__ == "__main__":
    for mounting, options in (
        (sk.Fixed(30, 180), {}),
        (sk.Tracker(bifaciality=0.7), {"tracker": True, "bifaciality": 0.7}),
    ):
        theirs, ours = medians(
            partial(pvwatts, GREENSBORO, mounting), partial(sk.summarise, "greensboro", **options), rounds=25
        )
        print(
            f"summarise: {ours:.3f} s, {ours / theirs:.2f} times PVWatts on {mounting} (target: 1.5)",
            flush=True,
        )
    with tempfile.TemporaryDirectory() as scratch:
        floor, report, batch = commands(Path(scratch))
    print(f"papermill draws a line in {floor:.2f} s")
    print(f"report: {report:.2f} s, {report / floor:.2f} times that (target: 1.1)")
    print(
        f"batch --reports: {batch / SITES:.2f} s a site, {batch / SITES / floor:.2f} times that (target: 0.5)"
    )

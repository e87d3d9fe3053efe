"""A batch of typical years against a pvlib script, with one job and two, and its memory as it grows.

Takes about ten minutes. pvlib's broadcast form needs about 12 GB of memory.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil
import pvlib
from peers import GREENSBORO, pvlib_map, seconds


def pvlib_script() -> None:
    """Read one typical year, place the sun, and make the 1° map of its daylight hours."""
    data, site = pvlib.iotools.read_tmy3(GREENSBORO, coerce_year=2001)
    times = data.index - pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(times, site["latitude"], site["longitude"])
    day = (sun["zenith"].to_numpy() < 90) & (data["dhi"].to_numpy() > 0)
    rows = {name: data[name] for name in ("ghi", "dhi", "dni")}
    rows |= {"solar_zenith": sun["zenith"], "solar_azimuth": sun["azimuth"]}
    rows |= {"dni_extra": pvlib.irradiance.get_extra_radiation(times)}
    pvlib_map(**{name: column.to_numpy(dtype=float)[day] for name, column in rows.items()})


def batch(sites: int, jobs: int) -> tuple[float, float]:
    """Seconds from start to end, and the peak memory of all its processes together in MB."""
    with tempfile.TemporaryDirectory() as folder:
        listed = Path(folder, "sites.csv")
        pd.DataFrame({"name": [f"site {i}" for i in range(sites)], "source": GREENSBORO}).to_csv(
            listed, index=False
        )
        command = [sys.executable, "-m", "solarkit", "batch", listed, "-o", folder, "--jobs", str(jobs)]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
            time.sleep(0.2)
        if process.returncode:
            raise SystemExit("The batch failed.")
        return time.perf_counter() - start, peak / 1e6


if __name__ == "__main__":
    theirs = seconds(pvlib_script, 3)
    (one, _), (two, memory) = batch(200, 1), batch(200, 2)
    print(f"200 full summaries: {one / 200:.3f} s a typical year with one job; pvlib's map {theirs:.1f} s")
    print(f"  {200 * theirs / one:.0f} times as fast (target: 20)")
    print(f"  two jobs are {one / two:.2f} times as fast as one (target: 1.5)", flush=True)
    print(f"Peak memory with two jobs: {memory:.0f} MB for 200 sites, {batch(2000, 2)[1]:.0f} MB for 2,000")

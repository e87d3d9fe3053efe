"""Data for a site that has no file, from PVGIS or NASA POWER. Each download is made once and kept."""

import hashlib
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from solarkit.errors import InputError
from solarkit.files import write_whole
from solarkit.options import Options
from solarkit.records.formats import read_text
from solarkit.records.publishers import pvgis_text
from solarkit.records.raw import Raw
from solarkit.records.unpack import progress

SERVICES = {"pvgis": "PVGIS", "nasa-power": "NASA POWER"}
POWER_YEARS = range(2015, 2025)  # fixed, so that a report can be made again
TIMEOUT = 120  # seconds for one request
_POWER_PARAMETERS = ["ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DIFF", "T2M", "RH2M"]
_CREDITS = {
    "pvgis": "PVGIS typical meteorological year, © European Union, Joint Research Centre",
    "nasa-power": f"NASA Langley's POWER project, hourly, {POWER_YEARS[0]} to {POWER_YEARS[-1]}",
}


def cache_folder() -> Path:
    if folder := os.environ.get("SOLARKIT_CACHE"):
        return Path(folder)
    return (
        Path(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache")
        / "solarkit"
    )


def download(service: str, options: Options) -> Raw:
    name = SERVICES[service]
    if options.latitude is None or options.longitude is None:
        raise InputError(f"{name} needs the site. Add --latitude and --longitude, in degrees north and east.")
    site = (round(options.latitude, 3), round(options.longitude, 3))
    request: dict[str, Any] = {}
    if url := os.environ.get(f"SOLARKIT_{service.upper().replace('-', '_')}_URL"):
        request["url"] = url.rstrip("/") + "/" * (service == "pvgis")
    if service == "pvgis":
        request["usehorizon"] = options.horizon is None  # the user's skyline takes the place of the service's
    digest = hashlib.sha256(repr((request, POWER_YEARS)).encode()).hexdigest()[:8]
    path = cache_folder() / f"{service}_{site[0]}_{site[1]}_{digest}.csv"
    try:
        raw = read_text(path.read_bytes(), Options())
    except (OSError, InputError):
        raw = _fetch(service, site, request, path)
    raw.origin = _CREDITS[service]
    return raw


def _fetch(service: str, site: tuple[float, float], request: dict[str, Any], path: Path) -> Raw:
    import requests

    name = SERVICES[service]
    by_hand = "or download the file in a browser and give its path"
    try:
        text = (_pvgis if service == "pvgis" else _power)(site, request)
        raw = read_text(text, Options())
    except (requests.Timeout, TimeoutError) as error:
        raise InputError(
            f"{name} did not answer in {TIMEOUT:g} seconds. Try again later, {by_hand}."
        ) from error
    except requests.ConnectionError as error:
        raise InputError(
            f"{name} cannot be reached: this computer seems offline. Connect it, {by_hand}."
        ) from error
    except requests.HTTPError as error:
        other = next(source for source in SERVICES if source != service)
        raise InputError(
            f"{name} refused the request: {_reason(error)}. Check --latitude and --longitude; if the "
            f"service is busy, try again later; or try the source {other}."
        ) from error
    except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(
            f"{name} sent no usable data, perhaps as it is busy. Try again later, {by_hand}."
        ) from error
    try:
        write_whole(path, text)
    except InputError:
        raw.reading["Download"] = (
            "Not kept, as the cache cannot be written; SOLARKIT_CACHE names another folder."
        )
    return raw


def _reason(error: Any) -> str:
    """PVGIS explains in `message`, POWER in `messages` or `detail`; a busy server gives only a status."""
    if error.response is not None:
        return f"status {error.response.status_code}"
    said = error.args[0]
    if isinstance(said, dict):
        said = said.get("messages") or said.get("detail") or said
    if isinstance(said, list):
        said = " ".join(str(item.get("msg", item) if isinstance(item, dict) else item) for item in said)
    return " ".join(str(said).split())[:300].rstrip(".")


def _pvgis(site: tuple[float, float], request: dict[str, Any]) -> bytes:
    from pvlib.iotools import get_pvgis_tmy

    data, meta = get_pvgis_tmy(*site, map_variables=False, coerce_year=None, timeout=TIMEOUT, **request)
    return pvgis_text(data, meta["inputs"])


def _power(site: tuple[float, float], request: dict[str, Any]) -> bytes:
    from pvlib.iotools import get_nasa_power

    get = partial(get_nasa_power, *site, parameters=_POWER_PARAMETERS, map_variables=False, **request)
    # The service refuses long hourly requests in JSON, so ask for a year at a time.
    years = progress(POWER_YEARS, len(POWER_YEARS), "Downloading")
    replies = [_in_time(partial(get, f"{year}-01-01", f"{year}-12-31")) for year in years]
    meta = replies[0][1]
    data = pd.concat([frame for frame, _ in replies])
    data.columns = [f"{name} ({meta['parameters'][name]['units']})" for name in data]
    head = f"NASA/POWER hourly data in UTC\nLatitude: {site[0]}\nLongitude: {site[1]}\n"
    head += f"Elevation: {meta['altitude']}\n"
    return (head + data.to_csv(index_label="time", date_format="%Y-%m-%d %H:%M")).encode()


def _in_time(call: Callable[[], Any]) -> Any:
    """pvlib sets no time limit on this service, and would wait for ever on a silent server."""
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(call())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result.result(TIMEOUT)

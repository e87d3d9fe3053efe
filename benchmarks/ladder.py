"""Print the ladder's tables in docs/figures.md, the measured stations first.

Usage: python benchmarks/ladder.py [--write] [FOLDER]. The folder (default ../shared) holds the publishers'
station files. With --write, the held-out errors become the error bars in solarkit/ladder/error_bars.json.
"""

import json
import math
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import t

import solarkit as sk
from solarkit.chapters.poorer_records import rung_errors
from solarkit.ladder import error_bars
from solarkit.ladder.daily_table import day_table
from solarkit.ladder.weather_fit import clearness_by, judgeable
from solarkit.models.catalogue import find
from solarkit.records.record import Record, Site

sys.path.append(str(Path(__file__).resolve().parents[1] / "scripts"))
import fit_weather_models as pooled

_HOURLY = ("erbs", "boland_ridley_lauret", "skartveit_olseth", "reindl_2", "dirint", "maxwell_disc")
_DAILY = ("collares_pereira_rabl_daily", "zhou", "ruth_chant", "erbs_daily")
# The split models among which each rung's default was chosen.
CANDIDATES = {
    "hourly global": _HOURLY,
    "month-by-hour global": _HOURLY,
    "daily global": _DAILY,
    "monthly global": _DAILY,
}
MAIN_RUNGS = ("hourly global", "daily global", "monthly global", "month-by-hour global and diffuse")
LONG_YEARS = 8
ALBUQUERQUE = {"latitude": 35.05, "longitude": -106.54, "elevation": 1600}
DAILY_RECORDS = {
    "Hong Kong": ("hong_kong_daily.csv", {"latitude": 22.312, "longitude": 114.173, "elevation": 65}),
    "De Bilt": ("de_bilt_daily_knmi.txt", {"latitude": 52.10, "longitude": 5.18, "elevation": 2}),
}
# What each pooled model replaces as a default.
CLASSIC = {
    "pooled_temperature_rain": "hargreaves_samani",
    "pooled_temperature": "hargreaves_samani",
    "pooled_rain": "rainfall_rf",
}


def show(title: str, rows: dict[str, dict[str, str]]) -> None:
    table = pd.DataFrame(rows).T.fillna("")
    print(f"### {title}\n")
    for cells in [["", *table.columns], ["---"] * (table.shape[1] + 1), *table.itertuples()]:
        print(f"| {' | '.join(cells)} |")
    print()


def signed(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0.0:+.{digits}f}".replace("-", "−")


def hourly_stations(folder: Path) -> dict[str, Record]:
    sites = pd.read_csv(folder / "stations.csv", index_col="station")
    return {
        name: sk.read(next(folder.glob(f"{name}.*")), timezone="UTC", label="start", **site)
        for name, site in sites[["latitude", "longitude", "elevation"]].iterrows()
    }


def at_stations(records: dict[str, Record], rungs: list[str], **models: str) -> pd.DataFrame:
    """Percent errors of roof, wall and tracker, by rung and station."""
    return pd.concat(
        {name: rung_errors(record, rungs, tracker=True, **models) for name, record in records.items()}
    ).swaplevel()


def rms(found: pd.DataFrame) -> pd.Series:
    return (found**2).mean() ** 0.5


def pair(values: pd.Series, form: Callable[[float], str] = "{:.1f}".format) -> str:
    return " / ".join(map(form, values))


def held_out(by_model: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Each station's errors under the model that the other stations would have chosen, by roof and wall."""
    stations = next(iter(by_model.values())).index
    squares = {model: found[["roof", "wall"]] ** 2 for model, found in by_model.items()}
    chosen = {s: min(squares, key=lambda model: squares[model].drop(s).sum(axis=None)) for s in stations}
    return pd.DataFrame({station: by_model[model].loc[station] for station, model in chosen.items()}).T


def allowances(found: pd.DataFrame) -> dict[str, float]:
    """Half the width of the interval that holds a new station nine times in ten. Bias counts as error."""
    return {plane: round(t.ppf(0.95, len(found)) * size, 1) for plane, size in rms(found).items()}


def covered(by_rung: dict[str, pd.DataFrame]) -> tuple[int, int, float]:
    """How many best planes lie within the allowance that the other stations give, and of how many.

    The last figure is the allowances' width over the least that would cover seven cases in eight.
    """
    shares = [
        abs(found.at[station, "roof"]) / allowances(found.drop(station))["roof"]
        for found in by_rung.values()
        for station in found.index
    ]
    enough = sorted(shares)[math.ceil(7 / 8 * len(shares)) - 1]
    return sum(share <= 1 for share in shares), len(shares), 1 / enough


def light(stations: dict[str, Record], others: dict[str, Record]) -> dict:
    rungs, rows, splits, bars = list(error_bars.LIGHT_RUNGS), {}, {}, {}
    default = at_stations(stations, rungs)
    older = {way: at_stations(stations, rungs, hour_model=way) for way in ("mixture", "smooth")}
    older_bars = {way: {rung: allowances(older[way].loc[rung]) for rung in rungs} for way in older}
    for rung, models in CANDIDATES.items():  # smooth hours have decomposition models of their own
        by_model = {m: at_stations(stations, [rung], split_model=m, hour_model="mixture") for m in models}
        older_bars["mixture"][rung] = allowances(held_out({m: by_model[m].loc[rung] for m in models}))
    beside, every_held = at_stations(others, rungs), {}
    for rung in rungs:
        by_model = {
            m: at_stations(stations, [rung], split_model=m).loc[rung] for m in CANDIDATES.get(rung, ())
        }
        held = held_out(by_model) if by_model else default.loc[rung]
        bars[rung], every_held[rung] = allowances(held), held
        rows[rung] = {
            "RMS": pair(rms(default.loc[rung])),
            "RMS, held out": pair(rms(held)),
            "worst, held out": pair(held.abs().max()),
            **{f"RMS, `{way}`": pair(rms(found.loc[rung])) for way, found in older.items()},
            **{name: pair(found, signed) for name, found in beside.loc[rung].iterrows()},
        }
        for model, found in by_model.items():
            bold = "**" if found.equals(default.loc[rung]) else ""
            splits.setdefault(f"`{model}`", {})[rung] = bold + pair(rms(found)) + bold
    show("From light: error on the best plane / on a wall / on a tracker, %", rows)
    within, cases, width = covered({rung: every_held[rung] for rung in MAIN_RUNGS})
    print(
        f"With each station left out, the allowance covers {within} of {cases} best planes on the main rungs."
    )
    print(f"It is {width:.2f} times the least width that covers seven in eight.\n")
    show("Split models: RMS error on the best plane / on a wall / on a tracker, %", splits)
    latitudes = [abs(record.site.latitude) for record in stations.values()]
    low, high = math.floor(min(latitudes)), math.ceil(max(latitudes))
    return {
        "stations": f"{len(stations)} stations in the USA, Denmark and Mexico, from {low}° to {high}° N",
        "latitudes": [low, high],
        "rungs": bars,
        "older_rungs": older_bars,
    }


def nine_in_ten(found: pd.DataFrame) -> int:
    return math.ceil(found["total_pct"].abs().quantile(0.9))


def unfitted(model: str, days: pd.DataFrame, like: str) -> dict[str, float]:
    """A model's errors as it is shipped, on the days that have the inputs of `like`."""
    days = days[judgeable(days) & ~np.isnan(clearness_by(find("weather", like), days))]
    return pooled.errors(days, clearness_by(find("weather", model), days))


def weather(stations: list[pooled.Station], records: dict[str, Record]) -> dict:
    rows, beside, bars = {}, {}, {}
    for model, rung in error_bars.WEATHER_RUNGS.items():
        held = pooled.held_out(model, stations)
        classic = pd.DataFrame(
            [unfitted(CLASSIC[model], s.days, model) for s in stations if s.name in held.index]
        )
        # The allowance is held out too: each region is judged by the one that the other regions give.
        limits = held["region"].map(lambda region, held=held: nine_in_ten(held[held["region"] != region]))
        bars[rung] = {"horizontal": nine_in_ten(held)}
        for name, found in ((model, held), (CLASSIC[model], classic)):
            rows[f"{rung}: `{name}`"] = {
                "total, %": f"{found['total_pct'].abs().mean():.1f}",
                "worst total, %": f"{found['total_pct'].abs().max():.0f}",
                "a day, MJ/m²": f"{found['rmse_mj_m2'].mean():.2f}",
            }
            for place, record in records.items():
                score = unfitted(name, day_table(record), model)
                beside.setdefault(f"{rung}: `{name}`", {})[place] = (
                    f"{signed(score['total_pct'])} %, {score['rmse_mj_m2']:.2f}"
                )
        rows[f"{rung}: `{model}`"]["within the allowance"] = (
            f"{(held['total_pct'].abs() <= limits).sum()} of {len(held)}"
        )
    show("From weather alone, with each region held out", {name: rows[name] | beside[name] for name in rows})
    high = math.ceil(max(abs(station.latitude) for station in stations))
    return {
        "stations": f"{len(stations)} stations within {high}° of the equator, half of them in Brazil",
        "latitudes": [0, high],
        "rungs": bars,
    }


def blanked(record: Record, seed: int = 0) -> tuple[float, float]:
    """Blank 30 % of the global in runs of weeks: the filled days' RMSE in MJ/m², and the year's error."""
    truth = record.data["ghi"]
    run = np.arange(len(truth)) // 21
    blank = np.isin(run, np.random.default_rng(seed).choice(run.max(), int(0.3 * run.max()), replace=False))
    full = sk.Sky.from_record(record)
    sky = sk.Sky.from_record(replace(record, data=record.data.assign(ghi=truth.mask(blank))))
    filled = pd.Series(sky.ghi, sky.times)[sky.filled].resample("D").mean()
    error = 0.0864 * (filled - truth).dropna()
    return float(np.sqrt(np.mean(error**2))), 100 * (sky.total(sky.ghi) / full.total(full.ghi) - 1)


def gaps(stations: dict[str, Record]) -> None:
    rows = {}
    for name, record in stations.items():
        rmse, year = blanked(record)
        rows[name] = {"RMSE of the filled days, MJ/m²": f"{rmse:.2f}", "mean year": f"{signed(year, 2)} %"}
    show("With 30 % of the radiation blanked in runs of three weeks", rows)


def tracker_scatter(folder: Path) -> None:
    """How much more a tracker's years scatter than the horizontal's, at the stations with years of days."""
    factors = []
    for name, site in pd.read_csv(folder / "stations.csv", index_col="station").iterrows():
        days = pd.read_csv(folder / f"{name}.csv.gz", index_col=0, parse_dates=True)["ghi_mj_m2"].dropna()
        if len(days) >= 365 * LONG_YEARS:
            sky = sk.Sky.from_record(
                Record(Site(name, site.latitude), "daily", (days / 0.0864).to_frame("ghi"))
            )
            flat, tracked = (sk.energy_yield(sky, each).years for each in (sk.Fixed(0), sk.Tracker()))
            if flat and tracked and len(flat.totals) >= LONG_YEARS:
                factors.append(tracked.scatter_pct / flat.scatter_pct)
    print(
        f"At {len(factors)} stations, a tracker's years scatter {np.mean(factors):.2f} times as much as the"
    )
    print(f"horizontal's (from {min(factors):.2f} to {max(factors):.2f}).\n")


def save(bars: dict) -> None:
    """Put these kinds of error bar in place of the package's, and keep the others."""
    text = json.dumps(error_bars.measured() | bars, indent=2, ensure_ascii=False) + "\n"
    Path(error_bars.__file__).with_suffix(".json").write_text(text, encoding="utf-8")
    error_bars.measured.cache_clear()


def main(folder: Path, write: bool) -> None:
    if not (folder / "stations").is_dir():
        sys.exit(f"The publishers' station files are not in {folder}. Name their folder.")
    albuquerque = sk.read(folder / "measured" / "albuquerque_2020_hourly.csv", **ALBUQUERQUE)
    records = {
        name: sk.read(folder / "measured" / file, **site) for name, (file, site) in DAILY_RECORDS.items()
    }
    bars = {
        "light": light(
            hourly_stations(folder / "stations" / "hourly"),
            {"Graz": sk.read("graz"), "Albuquerque": albuquerque},
        ),
        "weather": weather(pooled.stations(folder / "stations" / "daily"), records),
    }
    gaps(records)
    tracker_scatter(folder / "stations" / "sunshine")
    if write:
        save(bars)


if __name__ == "__main__":
    folders = [word for word in sys.argv[1:] if word != "--write"]
    main(Path(folders[0] if folders else "../shared"), "--write" in sys.argv)

"""Global from the weather, for the days or months that lack it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from solarkit.errors import InputError
from solarkit.ladder import inputs
from solarkit.ladder.calibration import FAR_KM, FAR_METRES, MADE_BY, Calibration
from solarkit.ladder.fitting import MIN_DAYS, Fit, clearness_by, has_coefficients, ranked_fits, suits
from solarkit.ladder.mean_year import MIN_MONTH_COVERAGE
from solarkit.ladder.trail import Trail
from solarkit.models.arrays import Array
from solarkit.models.catalogue import Model, find, models
from solarkit.options import Options
from solarkit.records.record import Site

# Without a fit: the model for each kind of weather, best first.
UNCALIBRATED = ("akinoglu_ecevit", "turner_abdulaziz", "hargreaves_samani", "rainfall_rf")
# By a model's first input: what to call it, and how far off the year may be without a fit, in percent.
SOURCES = {
    "sunshine_fraction": ("sunshine hours", 15),
    "cloud": ("cloud cover", 20),
    "temp_range": ("temperature", 30),
    "temp_air": ("temperature", 30),
    "rain": ("rain", 35),
    "daytime_rain": ("rain", 35),
    "rainy_share": ("rain", 35),
}
SEASON = 3  # months
_OTHER_SOURCE = ("the weather", 35)
# A line fitted to days holds for their means too, and the reverse. A curve does not.
_STRAIGHT = (
    "angstrom_prescott",
    "sunshine_temperature",
    "sunshine_humidity",
    "sunshine_cloud",
    "temperature_humidity",
    "range_cloud",
    "rainfall_interpolated",
    "hargreaves_samani",  # a root is all but straight over the ranges that a month has
    "chen_2004",
)


def fill(
    table: pd.DataFrame, gaps: Array, monthly: bool, site: Site, options: Options, trail: Trail
) -> Array:
    """Global in W/m² for the `gaps` of a `day_table` that the weather can fill, and NaN elsewhere.

    A saved calibration is used if one is given; else the station's own fit; else published coefficients.
    """
    asked = find("weather", options.weather_model) if options.weather_model else None
    saved = Calibration.load(options.calibration) if options.calibration else None
    ghi = np.full(len(table), np.nan)
    if not gaps.any():
        return ghi
    if asked:
        check_weather_model(asked, table, monthly)
    own = None if saved else _own_calibration(table, gaps, monthly, site, asked)
    fits = _saved_fits(saved, table, monthly, asked) if saved else own.fits if own else ()

    def apply(model: Model, wanted: Array) -> Array:
        values = clearness_by(model, table) * table["ghi_extra"].to_numpy()
        rows = wanted & np.isnan(ghi) & ~np.isnan(values)
        ghi[rows] = values[rows]
        return rows

    unit = "months" if monthly else "days"
    for fit in fits:
        if count := apply(fit.model, gaps).sum():
            where = f"at {saved.site.name}" if saved else "to this station's own radiation"
            held_out = "months" if (saved.monthly if saved else monthly) else "days"
            error = f"{fit.scores['rmse_pct']:.0f} % on held-out {held_out}"
            detail = f"{count:,} {unit} were modelled from {_source(fit.model)[0]}, fitted {where}"
            trail.step(_title(fit.model), f"{detail} (RMSE {error}).", fit.model)
            if count > 0.5 * len(table):
                trail.warn(
                    "fitted_weather_model",
                    f"Sunlight was mostly not measured, but estimated from {_source(fit.model)[0]} by a "
                    f"model fitted {where}. Its error was {error}. The total is surer than that, but the "
                    "seasons, the share of beam and the spread between years are rough.",
                )
    if (calibration := saved or own) and not np.isnan(ghi).all():
        _check_reach(calibration, site, table["month"].to_numpy()[~np.isnan(ghi)], trail)
    if calibration and (saved or asked):
        return ghi

    for model in [asked] if asked else [find("weather", name) for name in UNCALIBRATED]:
        if not suits(model, table, monthly):
            continue
        if not has_coefficients(model):
            raise InputError(
                f"The model {model.id} has no published coefficients, and this record has too little "
                f"radiation to fit them (it takes {MIN_DAYS} days). Give --calibration, saved by "
                f"`{MADE_BY}`, or leave out --weather-model."
            )
        wanted = gaps if asked else _lacking_a_total(table, gaps & np.isnan(ghi), model)
        if (rows := apply(model, wanted)).any():
            known = ~np.isnan(ghi) | (~gaps & (table["ghi_extra"] > 0))
            _note_uncalibrated(model, table, rows, rows.sum() >= 0.95 * known.sum(), unit, trail)
    return ghi


def _lacking_a_total(table: pd.DataFrame, gaps: Array, model: Model) -> Array:
    """The gaps in the calendar months that would have no total without the model.

    Other holes are better filled by their month's own clearness than by a stranger's coefficients.
    """
    month, lit = table["month"].to_numpy(), table["ghi_extra"].to_numpy() > 0
    if not (lit & ~gaps).any():
        return gaps
    known, offered = (
        np.bincount(month, rows)[month] for rows in (~gaps, gaps & inputs.present(model, table, len(table)))
    )
    half = 1 if table.index.is_month_start.all() else MIN_MONTH_COVERAGE * table.index.days_in_month
    return gaps & (known < half) & (known + offered >= half)


def check_weather_model(model: Model, table: pd.DataFrame, monthly: bool) -> None:
    """Refuse a model that was asked for and does not suit the record."""
    if monthly and model.scale == "daily":
        raise InputError(
            f"The model {model.id} needs daily values, and this record has months. "
            "Give the daily record, or choose another model from `solarkit models weather`."
        )
    inputs.require(model, table)
    if not suits(model, table, monthly):
        raise InputError(f"The model {model.id} cannot be used here. {model.valid} Choose another model.")


def _own_calibration(
    table: pd.DataFrame, gaps: Array, monthly: bool, site: Site, asked: Model | None
) -> Calibration | None:
    """The station's fits that can fill a gap, and that beat knowing nothing of the day's weather."""
    useful = [
        model
        for model in ([asked] if asked else [m for m in models("weather") if not m.doubtful])
        if suits(model, table, monthly) and (gaps & inputs.present(model, table, len(table))).any()
    ]
    ranked = ranked_fits(table, monthly, useful)
    if not ranked:
        return None
    calibration = Calibration.of(site, table, monthly, ranked)
    # Months that were never measured have no clearness of their own to fall back on.
    unseen = not np.isin(table["month"][gaps], calibration.months).all()
    fits = [f for f in ranked if asked or unseen or f.scores["rmse_pct"] < f.scores["no_weather_rmse_pct"]]
    return replace(calibration, fits=tuple(fits))


def _saved_fits(
    saved: Calibration, table: pd.DataFrame, monthly: bool, asked: Model | None
) -> tuple[Fit, ...]:
    fits = tuple(
        fit
        for fit in saved.fits
        if suits(fit.model, table, monthly)
        and (saved.monthly == monthly or fit.model.id in _STRAIGHT)
        and (fit.model.id == asked.id if asked else not fit.model.doubtful or len(saved.fits) == 1)
    )
    if not fits:
        wanted = f"of {asked.id}" if asked else "for the weather"
        sources = ", ".join(dict.fromkeys(_source(fit.model)[0] for fit in saved.fits))
        raise InputError(
            f"The calibration from {saved.site.name} has no fit {wanted} that suits this record's "
            f"{'months' if monthly else 'days'}. Its fits read {sources}. Calibrate at a station that "
            f"records the same weather, or leave out {'--weather-model' if asked else '--calibration'}."
        )
    return fits


def _check_reach(calibration: Calibration, site: Site, month: Array, trail: Trail) -> None:
    """Warn where a fit is carried to another climate or another season. `month` is of each filled row."""
    here, there = site.elevation, calibration.site.elevation
    climb, distance = 0 if here is None or there is None else here - there, calibration.distance_km(site)
    if distance > FAR_KM or abs(climb) > FAR_METRES:
        apart = f"{distance:,.0f} km away" if distance > FAR_KM else f"{abs(climb):,.0f} m apart in height"
        trail.warn(
            "model_out_of_range",
            f"The weather model was calibrated at {calibration.site.name}, {apart}. In another climate a "
            "fit is no better than none, and the year's total may be off by 15 to 35 %.",
        )
    elif len(np.setdiff1d(month, calibration.months)) >= SEASON:
        trail.warn(
            "model_out_of_range",
            f"The weather model was fitted in only {len(calibration.months)} of the twelve months, and "
            "is used in others too. Their totals may be off by 15 to 35 %.",
        )


def _note_uncalibrated(
    model: Model, table: pd.DataFrame, rows: Array, alone: bool, unit: str, trail: Trail
) -> None:
    source, error = _source(model)
    detail = f"{rows.sum():,} {unit} were modelled from {source}, with published coefficients."
    trail.step(_title(model), detail, model)
    part = "" if alone else f" for {rows.sum():,} {unit}"
    trail.warn(
        "uncalibrated_weather_model",
        f"Sunlight was estimated{part} from {source} by a model ({model.id}) that is not calibrated for "
        f"this place. {'Their' if part else 'The'} total may be off by as much as {error} %, and single "
        "months by more.",
    )
    if inputs.beyond(model, table, rows * table["ghi_extra"].to_numpy()) >= inputs.OFTEN:
        trail.warn(
            "model_out_of_range",
            f"The model {model.id} is used outside its range ({inputs.range_in_words(model)}), "
            f"so the error may well exceed {error} %.",
        )


def _source(model: Model) -> tuple[str, int]:
    return next((SOURCES[name] for name in model.inputs if name in SOURCES), _OTHER_SOURCE)


def _title(model: Model) -> str:
    return f"Global from {_source(model)[0].removeprefix('the ')}"

"""Irradiance on one plane, fixed or moving, sample by sample."""

import reprlib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarkit import parsers
from solarkit.errors import InputError, Notice, OutOfRangeWarning
from solarkit.files import PathLike
from solarkit.models import perez_file, skyline, solarposition
from solarkit.models.arrays import Array, Indices, Numbers
from solarkit.models.catalogue import Model, find
from solarkit.models.plane import Plane, ground_reflected, sky_diffuse
from solarkit.options import Options, takes_options
from solarkit.sky import Sky, require_sky

SkyModel = str | Model
Angles = float | str | Iterable[float]  # in degrees: one, several, or several in a text such as "10,20"
_BLOCK = 1 << 15
_LIT: WeakKeyDictionary[Sky, Sky] = WeakKeyDictionary()


def choose_model(sky_model: SkyModel = "perez", coefficients: PathLike | None = None) -> Model:
    """The catalogue's model, or Perez with saved coefficients."""
    model = find("sky", sky_model) if isinstance(sky_model, str) else sky_model
    if not (isinstance(model, Model) and model.family == "sky"):
        raise InputError(_not_a_sky_model(model), "bad_option")
    if coefficients is None:
        return model
    if model.id != "perez_1990":
        raise InputError(
            f"`coefficients=` belong to the Perez model, not {model.id}. Leave out `sky_model=`.",
            "option_conflict",
        )
    return saved_model(coefficients)


def saved_model(coefficients: PathLike) -> Model:
    """Perez with the coefficients in this file."""
    Options.of({"coefficients": coefficients})  # refuses what is not a path
    return perez_file.load(coefficients)


def _not_a_sky_model(given: object) -> str:
    if isinstance(given, Real):
        return (
            f"`sky_model=` must be a name, such as 'perez'; got {given}. Other arguments go by keyword, "
            "such as `azimuth=180`. For a plane of a given tilt use plane_irradiance or orientation_map."
        )
    if isinstance(given, Model):
        return (
            f'{given.id} is a {given.family} model, not a sky model. `sk.models.models("sky")` lists those.'
        )
    if callable(given):
        return (
            "`sky_model=` must be a name, not a function. "
            "Put @sk.register('sky') above it, and give its name."
        )
    return (
        '`sky_model=` must be one name from `sk.models.models("sky")`, or the `.model` of a refit; '
        f"got {type(given).__name__}."
    )


def listed_numbers(given: object, refusal: str) -> Array | Indices:
    """One number, several, or a text such as "10,20", as a flat array. Integers stay integers."""
    try:
        numbers = [_number(item) for item in parsers.items(given)]
    except ValueError:
        numbers = []
    if not numbers:
        raise InputError(f"{refusal}; got {reprlib.repr(given)}.", "bad_option")
    return np.array(numbers)


def _number(item: object) -> float:
    if isinstance(item, int | np.integer) and not isinstance(item, bool):
        return int(item)
    return float(str(item))  # by way of its text, so that True, None and a nested list are all refused


def listed_angles(given: Angles, name: str) -> Array | Indices:
    """The argument called `name`, as a flat array of degrees."""
    return listed_numbers(given, f"{name} must be one or more numbers in degrees, such as 30 or [0, 45, 90]")


def beyond_range(model: Model, tilt: Numbers | Sequence[float]) -> Notice | None:
    """The caution that is due if the model does not hold for such steep planes."""
    steepest = model.limits.get("tilt", (0, 180))[1]
    if np.max(tilt) <= steepest:
        return None
    message = f"The {model.id} sky holds only for tilts up to {steepest:g}°. Use perez for steeper planes."
    return Notice("model_out_of_range", message)


def checked_angles(model: Model, tilt: ArrayLike, azimuth: ArrayLike) -> tuple[Array, Array]:
    """Tilts and azimuths as arrays. Refuses signed angles, and warns where the model does not hold."""
    tilt, azimuth = _degrees(tilt), _degrees(azimuth)
    if not (tilt.size and np.all((tilt >= 0) & (tilt <= 180))):
        raise InputError(
            "A tilt must be from 0 to 180. To face the other way, turn the azimuth by 180.", "bad_angle"
        )
    if not (azimuth.size and np.all((azimuth >= 0) & (azimuth <= 360))):
        raise InputError(
            "An azimuth must be from 0 to 360, clockwise from north (180 is south).", "bad_angle"
        )
    if notice := beyond_range(model, tilt):
        warnings.warn(notice.message, OutOfRangeWarning, stacklevel=4)
    return tilt, azimuth


def _degrees(given: ArrayLike) -> Array:
    refusal = "Tilt and azimuth must be numbers, in degrees."
    try:
        angles = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(refusal, "bad_angle") from None
    if np.asarray(given).dtype == bool:
        raise InputError(refusal, "bad_angle")
    if np.isnan(angles).any():
        raise InputError(
            f"{refusal} Fill in any that is missing, such as a tracker's at night, with 0.", "bad_angle"
        )
    return angles


def lit_blocks(sky: Sky) -> Iterator[tuple[Indices, Sky]]:
    """The rows that add to a total and their samples, a block at a time so that memory stays flat."""
    rows = np.flatnonzero((sky.weight > 0) & (sky.ghi + sky.dhi + sky.dni > 0))
    if 0 < len(rows) <= _BLOCK:  # every study asks for it again, and it is small enough to keep
        if (block := _LIT.get(sky)) is None:
            block = _LIT[sky] = sky.take(rows)
        yield rows, block
        return
    for start in range(0, len(rows), _BLOCK):
        yield rows[start : start + _BLOCK], sky.take(rows[start : start + _BLOCK])


def sun_share(sky: Sky) -> Array:
    """For each sample, the share of the DNI that gets past the skyline; 0 at night."""
    up: Array = (sky.zenith < 90).astype(float)
    if sky.horizon is None:
        return up
    hours = sky.sunlit * sky.step_hours
    return up * skyline.sun_visible(sky.horizon, sky.site.latitude, sky.declination, sky.hour_angle, hours)


def ground_light(sky: Sky, share: Array) -> Array:
    """GHI on the ground around the plane, less the beam that the skyline blocks."""
    return np.maximum(0, sky.ghi - (1 - share) * sky.bhi)


def components(
    sky: Sky, model: Model, tilt: Numbers, azimuth: Numbers, share: Array
) -> tuple[Array, Array, Array]:
    """Beam, sky diffuse and ground-reflected irradiance in W/m². The angles broadcast against the samples."""
    facing = share * np.maximum(0, solarposition.cos_incidence(sky.zenith, sky.azimuth, tilt, azimuth))
    open_sky = None if sky.horizon is None else skyline.open_sky(sky.horizon, tilt, azimuth)
    plane = Plane.under(sky, tilt, facing, azimuth)
    states = [time * sky_diffuse(model, light, plane, open_sky) for time, light in sky.states(model)]
    diffuse = sum(states[1:], states[0])
    return sky.dni * facing, diffuse, ground_reflected(ground_light(sky, share), sky.albedo, tilt)


def open_total(sky: Sky, model: Model, tilt: Numbers, azimuth: Numbers) -> float:
    """kWh/m² on one plane with no neighbours, fixed or moving."""
    total = 0.0
    for rows, block in lit_blocks(sky):
        lean, facing = (np.take(each, rows) if np.ndim(each) else each for each in (tilt, azimuth))
        total += sum(map(block.total, components(block, model, lean, facing, sun_share(block))))
    return total


@takes_options
def plane_irradiance(
    sky: Sky,
    tilt: ArrayLike,
    azimuth: ArrayLike,
    sky_model: SkyModel = "perez",
    *,
    coefficients: PathLike | None = None,
) -> pd.DataFrame:
    """The plane-of-array (POA) irradiance on one plane, fixed or moving, sample by sample.

    Mean and modelled hours are a mixture of sun and overcast, so pvlib's models on the same rows
    differ, unless the hour model is "smooth".

    Parameters
    ----------
    sky
        From `load_sky` or `Sky.from_record`.
    tilt
        Degrees from the horizontal, 0 to 180: a number, or one value for each of `sky.times`.
    azimuth
        Degrees clockwise from north, 0 to 360: a number, or one value for each of `sky.times`.
    sky_model
        The transposition model: an id from `sk.models.models("sky")`, or the `model` of a refit.
    coefficients
        A file of Perez coefficients saved by a refit, to use in place of the published ones.

    Returns
    -------
    pandas.DataFrame
        Mean W/m², with a row for each of `sky.times` and pvlib's columns: `poa_global`, `poa_direct`,
        `poa_diffuse`, `poa_sky_diffuse` and `poa_ground_diffuse`. `sky.total` turns a column into the
        kWh/m² of a mean year.

    Examples
    --------
    >>> sky = sk.load_sky("greensboro")
    >>> roof = sk.plane_irradiance(sky, tilt=30, azimuth=180)
    >>> round(sky.total(roof["poa_global"]))
    1778
    """
    require_sky(sky)
    model = choose_model(sky_model, coefficients)
    tilt, azimuth = checked_angles(model, tilt, azimuth)
    if not {tilt.shape, azimuth.shape} <= {(), sky.ghi.shape}:
        raise InputError(
            f"Give one tilt and azimuth, or one for each sample: sky.times has {len(sky.times):,}. "
            "For many planes use orientation_map.",
            "wrong_length",
        )
    beam, diffuse, ground = components(sky, model, tilt, azimuth, sun_share(sky))
    return pd.DataFrame(
        {
            "poa_global": beam + diffuse + ground,
            "poa_direct": beam,
            "poa_diffuse": diffuse + ground,
            "poa_sky_diffuse": diffuse,
            "poa_ground_diffuse": ground,
        },
        index=sky.times,
    )

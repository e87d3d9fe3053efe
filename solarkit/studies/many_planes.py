"""The irradiation on many planes at once, at a cost that does not depend on the number of tilts.

Along one compass line, cos θ = cos z·cos β + h·sin β, where h is the sun's reach along the line and
a negative β faces backwards. So a sample lights every tilt within 90° of the one that it faces
squarely, atan2(h, cos z). Samples are summed in buckets of that angle, and running totals over the
buckets give all tilts, in both directions, at once.
"""

import warnings
from collections.abc import Iterator
from itertools import combinations_with_replacement, pairwise
from math import prod
from typing import cast

import numpy as np
from numpy.typing import NDArray

from solarkit.models import skyline
from solarkit.models.arrays import Array, Indices, cos, sin
from solarkit.models.catalogue import Model
from solarkit.models.plane import Light, Plane, ground_reflected
from solarkit.models.separable import NotSeparable, Term, Terms
from solarkit.sky import Sky
from solarkit.studies.irradiance import components, ground_light, lit_blocks, sun_share

MANY_PLANES = 1000  # beyond this, a model that is evaluated plane by plane takes long enough to say so
_CELLS = 1 << 16  # array elements in an inner step, few enough to stay in the processor's cache
_TABLE = 1024  # rows, for `_degrees_passed`
_TANGENTS = np.r_[-np.inf, np.tan(np.radians(np.arange(-89, 90))), np.inf]
_PASSED = 1 + np.searchsorted(
    _TANGENTS[1:-1] / (1 + np.abs(_TANGENTS[1:-1])), np.arange(_TABLE) * 2 / _TABLE - 1 - 1e-9
).astype(np.int32)
_NEXT = _TANGENTS[_PASSED]


def yields(
    sky: Sky, model: Model, tilts: Array, azimuths: Array, group: Indices | None = None, groups: int = 1
) -> Array:
    """kWh/m² by group, tilt and azimuth. `group` numbers each sample's group from 0."""
    tilts, azimuths = np.asarray(tilts, dtype=float), np.asarray(azimuths, dtype=float)
    group = np.zeros(len(sky.ghi), dtype=int) if group is None else group
    open_sky = 1.0 if sky.horizon is None else skyline.open_sky(sky.horizon, tilts[:, None], azimuths)
    total = np.zeros((len(tilts), len(azimuths), groups)).transpose(2, 0, 1)  # in memory as the sums arrive
    should_warn = len(tilts) * len(azimuths) > MANY_PLANES

    for rows, block in lit_blocks(sky):
        member, share = group[rows], sun_share(block)
        try:
            states = [_diffuse_terms(model, *state, tilts, share) for state in block.states(model)]
        except NotSeparable:
            states = None
        if states is None:
            if should_warn:
                components(block, model, tilts[0], azimuths[0], share)  # a faulty model fails here, unwarned
                warnings.warn(_slowness(model, len(tilts) * len(azimuths)), stacklevel=4)
                should_warn = False
            _add_directly(total, block, member, model, tilts, azimuths, share)
            continue
        diffuse = Terms([term for terms in states for term in terms]).terms
        background = np.zeros((groups, len(tilts)))
        for w, s, p in diffuse:
            if p == 0:
                background += np.bincount(member, block.weight * w, groups)[:, None] * s
        ground = np.bincount(member, block.weight * block.albedo * ground_light(block, share), groups)
        from_ground = ground_reflected(ground[:, None, None], 1.0, tilts[:, None])
        total += background[..., None] * open_sky + from_ground
        from_sun = Terms([(block.dni * share, 1.0, 1), *(term for term in diffuse if term[2] > 0)])
        _add_sunlit(total, block, member, from_sun.terms, tilts, azimuths)
        for terms in states:
            _add_clipped(total, block, member, terms, tilts, azimuths, open_sky)
    total /= 1000
    return total


def _slowness(model: Model, planes: int) -> str:
    return (
        f"The sky model {model.id} is evaluated plane by plane, which is slow for {planes:,} planes. "
        "Ask for fewer, or use only +, -, * and / on the plane's cos_incidence, beam_ratio and views, "
        "and leave out its azimuth."
    )


def _blocks(count: int, size: int) -> Iterator[slice]:
    size = max(1, size)
    return (slice(start, start + size) for start in range(0, count, size))


def _diffuse_terms(model: Model, time: Array, sky: Light, tilts: Array, share: Array) -> list[Term]:
    """The model's terms, and an isotropic one for the twilight, for this share of each sample's `time`."""
    lit = (sky.zenith < 90) & (sky.dhi > 0) & (time > 0)
    shown = sky.take(lit)
    # The model takes these sums for arrays, which is the point of them.
    tilt, cos_incidence = cast(Array, Terms([(1.0, tilts, 0)])), cast(Array, Terms([(share[lit], 1.0, 1)]))
    plane = Plane.under(shown, tilt, cos_incidence)
    terms: list[Term] = [(np.where(lit, 0, sky.dhi), (1 + cos(tilts)) / 2, 0)]
    for w, s, p in (Terms([(0.0, 1.0, 0)]) + model.function(shown, plane)).terms:
        spread = np.zeros(len(lit))
        spread[lit] = w
        terms.append((spread, s, p))
    return [(time * w, s, p) for w, s, p in Terms(terms).terms]


def _degrees_passed(tangent: Array) -> NDArray[np.int32]:
    """How many of the whole degrees from −90 each angle has passed, in a third of the time of an arctangent.

    A table by t / (1 + |t|) is fine enough to miss at most one of them, which a comparison then finds.
    """
    place = np.abs(tangent)
    place += 1
    np.divide(tangent, place, out=place)
    place += 1
    place *= _TABLE / 2
    row = place.astype(np.intp)
    passed: NDArray[np.int32] = _PASSED.take(row, mode="clip") + (tangent >= _NEXT.take(row, mode="clip"))
    return passed


def _add_sunlit(
    total: Array, sky: Sky, member: Indices, terms: list[Term], tilts: Array, azimuths: Array
) -> None:
    """Add the terms in cos θ, for the planes that have the sun in front of them."""
    from scipy.sparse import csc_array

    lines, line = np.unique(azimuths % 180, return_inverse=True)
    sun = np.array([sin(sky.zenith) * sin(sky.azimuth), sin(sky.zenith) * cos(sky.azimuth), sky.cos_zenith])
    heading = np.array([sin(lines), cos(lines), np.ones(len(lines))])

    # cos θ is the dot product of the sun's direction and the plane's normal, so each power of it
    # is a sum of moments: a product of the sun's coordinates times the same of the normal's.
    moments = [(w, s, axes) for w, s, p in terms for axes in combinations_with_replacement(range(3), p)]
    by_sample = np.column_stack([sky.weight * w * prod(sun[i] for i in axes) for w, _, axes in moments])
    by_line = np.column_stack([prod(heading[i] for i in axes) for *_, axes in moments])

    def by_tilt(signed: Array) -> Array:
        normal = sin(signed), sin(signed), cos(signed)
        return np.column_stack([s * len(set(axes)) * prod(normal[i] for i in axes) for _, s, axes in moments])

    forwards, backwards = by_tilt(tilts), by_tilt(-tilts)
    whole_degrees = not (tilts % 1).any()
    edges = np.arange(-90.0, 91) if whole_degrees else np.unique([tilts - 90, 90 - tilts])
    last_dark, last_lit = np.searchsorted(edges, [tilts - 90, 90 - tilts])
    buckets, groups = len(edges) + 1, len(total)
    lean = (sun[:2] / np.maximum(sun[2], 1e-12)).T

    for some in _blocks(len(lines), _CELLS // max(len(by_sample), groups * buckets)):
        count = len(lines[some])
        tangent = lean @ heading[:2, some]
        if whole_degrees:
            bucket = _degrees_passed(tangent)
        else:
            bucket = np.searchsorted(edges, np.degrees(np.arctan(tangent)), "right").astype(np.int32)
        bucket *= count * groups
        bucket += np.arange(0, count * groups, groups, dtype=np.int32)
        if groups > 1:
            bucket += member.astype(np.int32)[:, None]
        starts = np.arange(0, bucket.size + 1, count, dtype=np.int32)
        shape = buckets * count * groups, len(by_sample)
        sums = csc_array((np.ones(bucket.size), bucket.ravel(), starts), shape) @ by_sample

        below = sums.reshape(buckets, count * groups, -1)
        below *= by_line[some].repeat(groups, axis=0)
        _accumulate(below)
        sides = (below[-1] - below[last_dark]) @ forwards[..., None], below[last_lit] @ backwards[..., None]
        for side, found in enumerate(sides):
            columns = np.flatnonzero(
                (azimuths % 360 // 180 == side) & (line >= some.start) & (line < some.stop)
            )
            found = found.reshape(len(tilts), count, groups).take(line[columns] - some.start, axis=1)
            total.transpose(1, 2, 0)[:, columns] += found


def _accumulate(rows: Array) -> None:
    """Running totals in place. For wide rows a loop is several times faster than `cumsum`."""
    if rows[0].size < 200:
        np.cumsum(rows, axis=0, out=rows)
    else:
        for previous, row in pairwise(rows):
            row += previous


def _add_clipped(
    total: Array,
    sky: Sky,
    member: Indices,
    terms: list[Term],
    tilts: Array,
    azimuths: Array,
    open_sky: Array | float,
) -> None:
    """Sky diffuse is never negative. Give back what the sums took where a model dips below zero."""
    factors = {
        power: (
            np.column_stack([w for w, _, p in terms if p == power]),
            np.array([np.broadcast_to(s, tilts.shape) for _, s, p in terms if p == power]),
        )
        for power in sorted({p for *_, p in terms})
    }
    at_risk = np.zeros(len(member), dtype=bool)
    for w, s in factors.values():
        # Most samples stay above zero even with each term at its own worst tilt.
        doubtful = np.flatnonzero(np.maximum(w, 0) @ s.min(axis=1) + np.minimum(w, 0) @ s.max(axis=1) < 0)
        for some in _blocks(len(doubtful), _CELLS // len(tilts)):
            at_risk[doubtful[some]] |= (w[doubtful[some]] @ s).min(axis=1) < -1e-13

    risky = np.flatnonzero(at_risk)
    for some in _blocks(len(risky), _CELLS // len(azimuths)):
        rows = risky[some]
        reach = sin(sky.zenith[rows, None]) * cos(sky.azimuth[rows, None] - azimuths)
        strength = {power: w[rows] @ s for power, (w, s) in factors.items()}
        dips = np.min(list(strength.values()), axis=0) < -1e-13
        weights = (member[rows] == np.arange(len(total))[:, None]) * sky.weight[rows]
        for t in np.flatnonzero(dips.any(axis=0)):
            at = dips[:, t]
            facing = np.maximum(0, sky.cos_zenith[rows[at], None] * cos(tilts[t]) + reach[at] * sin(tilts[t]))
            trim = open_sky[t] if isinstance(open_sky, np.ndarray) else open_sky
            diffuse = sum(
                k[at, t, None] * (facing**power if power else trim) for power, k in strength.items()
            )
            total[:, t] -= weights[:, at] @ np.minimum(0, diffuse)


def _add_directly(
    total: Array, sky: Sky, member: Indices, model: Model, tilts: Array, azimuths: Array, share: Array
) -> None:
    """Plane by plane, for a model of any other form."""
    weights = (member[:, None] == np.arange(len(total))) * sky.weight[:, None]
    for some in _blocks(len(azimuths), 8 * _CELLS // len(member)):
        for t, tilt in enumerate(tilts):
            light = sum(components(sky, model, tilt, azimuths[some, None], share))
            total[:, t, some] += (light @ weights).T

"""Where the station stands."""

from solarkit.errors import InputError
from solarkit.options import Options
from solarkit.records.claims import Claim, Fact, Log, Source
from solarkit.records.quantities.evidence import Evidence
from solarkit.records.record import Site

# Statements that differ by less are one site: a rounded figure, a grid's cell, or a station that moved.
_AGREE = {"latitude": 0.3, "longitude": 0.3, "elevation": 100}
_ELSEWHERE = 1.0  # degrees between an option and the source's own words, beyond which one may be a slip
_FAR = 5.0  # degrees of latitude, beyond which a product's file is of another place


def settle_site(evidence: Evidence, options: Options) -> Site:
    log = evidence.log
    facts: dict[str, Fact[float]] = {}
    for key in _AGREE:
        claims = list(evidence.claims[key])
        if (given := getattr(options, key)) is not None:
            claims.append(Claim(given, Source.OPTION))
        if claims:
            facts[key] = _settle(key, claims, log)
    needed = ("latitude", "longitude") if evidence.timed else ("latitude",)
    if missing := [f"`{key}=`" for key in needed if key not in facts]:
        raise InputError(
            f"{evidence.origin} does not say where the site is. Add {' and '.join(missing)}, in degrees, "
            "with north and east positive.",
            "no_site",
        )
    for key, fact in facts.items():
        if key != "elevation" and any(abs(c.value - fact.value) > _ELSEWHERE for c in fact.overruled):
            log.assumed.append(f"the {key} (the option and the source differ)")
    latitude = facts["latitude"]
    if evidence.claims["unsigned"] and latitude.claim.source == Source.FILE and latitude.value > 0:
        log.warn(
            "hemisphere_assumed",
            "The source gives degrees and minutes with no N, S, E or W, so the site was taken to lie north "
            "and east. To be sure, add `latitude=` and `longitude=`, negative for south and west.",
        )
    for own in latitude.overruled if evidence.publisher.modelled else ():
        if abs(abs(own.value) - abs(latitude.value)) > _FAR:  # the seasons judge a change of sign
            log.warn(
                "other_site",
                f"The values were made for latitude {own.value:g}, and not for {latitude.value:g}, so the "
                "results are wrong. Leave out `latitude=`, or get a file for the site.",
            )

    parts = {key: _text(key, fact) for key, fact in facts.items()}
    log.lines["Coordinates"] = _with_sources(parts, facts)
    names = sorted(evidence.claims["name"], key=lambda claim: -claim.source)
    coordinates = ", ".join(text for key, text in parts.items() if key != "elevation")
    name = options.name or (names[0].value if names else coordinates)
    return Site(name, **{key: float(fact.value) for key, fact in facts.items()})


def _settle(key: str, claims: list[Claim[float]], log: Log) -> Fact[float]:
    remedy = "" if key == "elevation" else f"`{key}=`"
    return log.settle(f"the {key}", claims, remedy, lambda a, b: abs(a - b) <= _AGREE[key])


def _text(key: str, fact: Fact[float]) -> str:
    if key == "elevation":
        return f"{fact.value:.0f} m above sea level"
    positive, negative = ("N", "S") if key == "latitude" else ("E", "W")
    return f"{abs(fact.value):g}° {negative if fact.value < 0 else positive}"


def _with_sources(parts: dict[str, str], facts: dict[str, Fact[float]]) -> str:
    if len({fact.how for fact in facts.values()}) == 1:
        return f"{', '.join(parts.values())} ({facts['latitude'].how})."
    return ", ".join(f"{text} ({facts[key].how})" for key, text in parts.items()) + "."

"""The front page of a batch: its sites ranked, as bars, on a map and in a table."""

from collections.abc import Collection, Iterator

import pandas as pd
from markupsafe import Markup

from solarkit import wording
from solarkit.plots.style import INK, SUNLIGHT, Chart, chart, styled
from solarkit.report.page import as_block, as_output, bullets, p, page, strong, table, tag
from solarkit.studies.answer import about
from solarkit.wording import Unit

_MOST_LABELS = 30


def batch_index(results: pd.DataFrame, reported: Collection[str], unit: Unit) -> str:
    """`reported` names the folders that hold a report."""
    failed = results[results["status"] == "failed"]
    done = results.drop(failed.index)
    wrong = done["reliable"].eq(False)
    done["kwh_per_kwp"] = done["answer_kwh_per_kwp"].astype(float).mask(wrong)  # so they get no rank
    done = done.sort_values("kwh_per_kwp", ascending=False, kind="stable").assign(
        rank=range(1, len(done) + 1)
    )

    lead = "Ranked by the kWh a year from each kWp of a site's own system, or else of its best plane."
    if len(failed):
        lead += f" {len(failed):,} failed; see the end."
    title = f"{len(results):,} sites compared" if len(results) > 1 else "1 site"
    blocks = [tag("header", p("Solar resource", kind="kicker"), tag("h1", title), p(lead))]
    if wrong.any():
        names = bullets(done.loc[wrong, "name"].head(_MOST_LABELS))
        blocks.append(tag("aside", strong(f"{wording.UNRELIABLE} They are not ranked."), names, kind="wrong"))

    if len(ranked := done.dropna(subset="kwh_per_kwp")):
        blocks += _bars(ranked)
    if len(done):
        blocks.append(_ranking(done, reported, unit))
    if len((located := ranked.dropna(subset="longitude")).groupby(["latitude", "longitude"])) > 1:
        blocks.append(as_block(as_output(_map(located), 150)))
    if len(failed):
        reasons = failed[["row", "name", "error"]].fillna("").to_numpy()
        blocks += [tag("h2", "Sites that failed"), table(["Row", "Site", "Reason"], reasons, kind="words")]
    return page("Solar resource: sites compared", blocks)


def _bars(sites: pd.DataFrame) -> Iterator[Markup]:
    """Drawn by the browser, which has a font for any name."""
    cells, most = [], sites["kwh_per_kwp"].max()
    for site in sites.head(_MOST_LABELS).itertuples():
        bar = Markup('<i style="width: {:.1f}%"></i>').format(100 * site.kwh_per_kwp / most)
        made = tag("small", f"{about(site.answer)} {site.answer_unit}")
        if site.answer_unit == "kWh":
            made += tag("small", f", {about(site.kwh_per_kwp)} kWh/kWp")
        cells += [tag("b", site.name), tag("span", bar), tag("span", made)]
    yield tag("div", *cells, kind="bars")
    if len(sites) > _MOST_LABELS:
        yield p(f"These are the first {_MOST_LABELS}. The table has them all.", kind="note")


def _ranking(sites: pd.DataFrame, reported: Collection[str], unit: Unit) -> Markup:
    def link(site: pd.Series) -> Markup:
        target = "report.html" if site["folder"] in reported else "summary.json"
        return Markup('<a href="{}/{}">{}</a>').format(site["folder"], target, site["name"])

    def best(site: pd.Series) -> str:
        plane = wording.plane(site["best_tilt"], site["best_azimuth"])
        return plane if site["best_for"] == "the year" else f"{plane}, for {site['best_for']}"

    def answer(site: pd.Series) -> str | None:
        if pd.isna(site["answer"]):
            return None
        lacking = f"; not counted: {site['answer_left_out']}" if pd.notna(site["answer_left_out"]) else ""
        total = strong(f"{about(site['answer'])} {site['answer_unit']}")
        return total + tag("small", f" from {site['answer_subject']}{lacking}")

    low, high, p90 = (sites[f"answer_{key}"].map(about, "ignore") for key in ("low", "high", "p90"))
    columns = {
        "Rank": sites["rank"].astype(object).where(sites["kwh_per_kwp"].notna()),
        "Site": [link(site) for _, site in sites.iterrows()],
        "A year": [answer(site) for _, site in sites.iterrows()],
        "On average, nine times in ten": [
            f"{a} to {b}" if pd.notna(a) else None for a, b in zip(low, high, strict=True)
        ],
        "Nine years in ten, at least": p90,
        f"Horizontal, {unit}": sites["horizontal_kwh_m2"].map(unit.number, "ignore"),
        "Best plane": [best(site) for _, site in sites.iterrows()],
        "On it": sites["best_kwh_m2"].map(unit.number, "ignore"),
        "Cautions": [tag("small", ", ".join(codes.split()).replace("_", " ")) for codes in sites["warnings"]],
    }
    shown = {name: list(cells) for name, cells in columns.items() if pd.notna(list(cells)).any()}
    rows = (["–" if pd.isna(cell) else cell for cell in row] for row in zip(*shown.values(), strict=True))
    return table(list(shown), rows, kind="words")


@styled
def _map(sites: pd.DataFrame) -> Chart:
    few = len(sites) <= _MOST_LABELS
    title = "Where the sites are, by their rank" if few else "Where the sites are"
    figure, axes = chart(title, "longitude, ° east", "latitude, ° north", size=(8, 3.6))
    dots = axes.scatter(
        sites["longitude"], sites["latitude"], 45 if few else 10, sites["kwh_per_kwp"], cmap=SUNLIGHT
    )
    if few:
        for (x, y), ranks in sites.groupby(["longitude", "latitude"])["rank"]:
            label = ", ".join(map(str, ranks[:3])) + ("…" if len(ranks) > 3 else "")
            axes.annotate(label, (x, y), (5, 3), textcoords="offset points", fontsize=8, color=INK)
    axes.margins(0.12)
    figure.colorbar(dots, label="kWh/kWp a year")
    return figure

"""An HTML page that needs no network, and its pieces.

Every piece of text passes through `escape`, so a user's words stay words.
"""

import base64
import json
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from solarkit.display import untypeset
from solarkit.files import Json

if TYPE_CHECKING:  # matplotlib loads only where figures are drawn
    from solarkit.plots.style import Chart

_PAGE = Markup("""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body><main>
{body}
</main></body>
</html>
""")


def page(title: str, blocks: Iterable[Markup]) -> str:
    folder, body = files("solarkit.report"), Markup("\n").join(blocks)
    if "<figure data-readings=" in body:
        body += Markup(f"\n<script>\n{folder.joinpath('dial.js').read_text(encoding='utf-8')}</script>")
    css = folder.joinpath("page.css").read_text(encoding="utf-8")
    return str(_PAGE.format(title=title, style=Markup(css), body=body))


def picture(png_base64: str, description: str, readings: Json | None = None) -> Markup:
    """`readings` are what a dial tells when it is pointed at."""
    image = Markup('<img src="data:image/png;base64,{}" alt="{}">').format(png_base64, description)
    if readings:
        return Markup("<figure data-readings='{}'>{}</figure>").format(json.dumps(readings), image)
    return tag("figure", image)


def as_block(output: Json) -> Markup:
    """What `as_output` made for a notebook, as a piece of a page."""
    data = output["data"]
    if "image/png" in data:
        return picture(data["image/png"], data["text/plain"], output["metadata"].get("readings"))
    html = data["text/html"].removeprefix('<div class="mathjax_ignore">').removesuffix("</div>")
    return Markup(html.replace("<span>$</span>", "$"))


def tag(name: str, *content: object, kind: str = "") -> Markup:
    """An element around text, which is escaped, and around other elements, which are not."""
    opening = f'{name} class="{kind}"' if kind else name
    return Markup(f"<{opening}>{Markup('').join(map(escape, content))}</{name}>")


def p(*content: object, kind: str = "") -> Markup:
    """A paragraph, in which no line breaks before a percent sign."""
    return tag("p", *content, kind=kind).replace(" %", "\N{NO-BREAK SPACE}%")


def strong(text: str) -> Markup:
    return tag("strong", text)


def bullets(items: Iterable[object]) -> Markup:
    return tag("ul", *(tag("li", item) for item in items))


def table(header: Sequence[object], rows: Iterable[Sequence[object]], kind: str = "numbers") -> Markup:
    """The first cell of each row is its heading."""
    head = tag("thead", tag("tr", *(tag("th", cell) for cell in header))) if header else ""
    body = (tag("tr", tag("th", first), *(tag("td", cell) for cell in rest)) for first, *rest in rows)
    return tag("div", tag("table", head, tag("tbody", *body), kind=kind), kind="wide")


def facts(pairs: Mapping[str, object]) -> Markup:
    return table((), pairs.items(), kind="facts")


def show(blocks: Iterable["Markup | Chart"], dpi: float = 100) -> None:
    """Display blocks in a notebook, each with a text form that a regression test can compare."""
    show_outputs(as_output(block, dpi) for block in blocks)


def show_outputs(shown: Iterable[Json]) -> None:
    from IPython.display import display

    for output in shown:
        display(output["data"], metadata=output["metadata"], raw=True)


def as_output(block: "Markup | Chart", dpi: float) -> Json:
    metadata: Json = {}
    if isinstance(block, Markup):
        data = {
            "text/html": untypeset(block),
            "text/plain": Markup(str(block).replace("><", "> <")).striptags(),
        }
    else:
        data = {"image/png": base64.b64encode(block.png(dpi)).decode(), "text/plain": repr(block)}
        metadata["image/png"] = {"width": round(100 * block.get_figwidth())}
        if block.readings:
            metadata["readings"] = block.readings
    return {"output_type": "display_data", "data": data, "metadata": metadata}

"""A whole HTML page that needs no network: no script, no font, no picture from elsewhere."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import Any

from markupsafe import Markup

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


def page(title: str, blocks: Iterable[Markup], style: str = "") -> str:
    css = files("solarkit.views").joinpath("page.css").read_text(encoding="utf-8") + style
    return str(_PAGE.format(title=title, style=Markup(css), body=Markup("\n").join(blocks)))


def picture(png_base64: str, description: str) -> Markup:
    return Markup('<figure><img src="data:image/png;base64,{}" alt="{}"></figure>').format(
        png_base64, description
    )


def outputs(cell: Any) -> Iterator[Markup]:
    """The pictures and HTML that a notebook cell displayed."""
    for output in cell.get("outputs", ()):
        data = output.get("data", {})
        if "image/png" in data:
            yield picture(data["image/png"].strip(), data["text/plain"])
        elif "text/html" in data:
            html = data["text/html"].replace("<span>$</span>", "$")
            wrapper = '<div class="mathjax_ignore">'
            yield Markup(
                html.removeprefix(wrapper).removesuffix("</div>") if html.startswith(wrapper) else html
            )

"""Pieces of a page. Every piece of text passes through `escape`, so a user's words stay words."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from markupsafe import Markup, escape

from solarkit.views.style import Chart


def tag(name: str, *content: Any, kind: str = "") -> Markup:
    """An element around text, which is escaped, and around other elements, which are not."""
    opening = f'{name} class="{kind}"' if kind else name
    return Markup(f"<{opening}>{Markup('').join(map(escape, content))}</{name}>")


def p(*content: Any, kind: str = "") -> Markup:
    """A paragraph, in which no line breaks before a percent sign."""
    return tag("p", *content, kind=kind).replace(" %", "\N{NO-BREAK SPACE}%")


def strong(text: str) -> Markup:
    return tag("strong", text)


def bullets(items: Iterable[Any], kind: str = "") -> Markup:
    return tag("ul", *(tag("li", item) for item in items), kind=kind)


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], kind: str = "numbers") -> Markup:
    """The first cell of each row is its heading."""
    head = tag("thead", tag("tr", *(tag("th", cell) for cell in header))) if header else ""
    body = (tag("tr", tag("th", first), *(tag("td", cell) for cell in rest)) for first, *rest in rows)
    return tag("table", head, tag("tbody", *body), kind=kind)


def facts(pairs: Mapping[str, Any]) -> Markup:
    return table((), pairs.items(), kind="facts")


def show(blocks: Iterable[Markup | Chart], dpi: float = 100) -> None:
    """Display blocks in a notebook, each with a text form that a regression test can compare."""
    from IPython.display import display

    for block in blocks:
        if isinstance(block, Chart):
            picture = {"image/png": base64.b64encode(block.png(dpi)).decode(), "text/plain": repr(block)}
            display(picture, metadata={"image/png": {"width": round(100 * block.get_figwidth())}}, raw=True)
        else:
            # JupyterLab would typeset whatever stands between two dollar signs.
            html = str(tag("div", block, kind="mathjax_ignore")).replace("$", "<span>$</span>")
            display(
                {"text/html": html, "text/plain": Markup(str(block).replace("><", "> <")).striptags()},
                raw=True,
            )

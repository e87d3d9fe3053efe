"""The site report as files: its sections become the outputs of its notebook, and one page.

No kernel runs here. papermill gives the same outputs, but takes longer to start than all the report's work.
"""

import datetime
import json
from collections.abc import Iterable, Mapping

from solarkit import wording
from solarkit.errors import literal
from solarkit.files import Json, shipped
from solarkit.report import answer, certainty, energy, evidence, findings
from solarkit.report.page import as_block, as_output, page
from solarkit.studies.assessment import Studies

_DPI = 150  # sharp enough to print
SECTIONS = {
    "answer": answer.answer,
    "resource": findings.resource,
    "direction": findings.direction,
    "electricity": energy.electricity,
    "rows": energy.rows,
    "moving": findings.moving,
    "uncertainty": certainty.certainty,
    "method": evidence.method,
    "provenance": evidence.provenance,
    "measured_planes": evidence.measured_planes,
}


def section(site: Studies, name: str) -> list[Json]:
    """A section as a notebook's outputs."""
    return [as_output(block, _DPI) for block in SECTIONS[name](site)]


def report_page(site_name: str, shown: Iterable[Json]) -> bytes:
    # The date goes on the page alone, so that the notebook's outputs are the same on any day.
    today = datetime.date.today()
    dated = f"<time>{today.day} {wording.MONTHS[today.month - 1]} {today.year}</time>"
    html = page(f"{site_name}: solar resource report", map(as_block, shown))
    return html.replace("<time></time>", dated, 1).encode()


def report_notebook(parameters: Json, shown: Mapping[str, list[Json]]) -> bytes:
    """The notebook as papermill would leave it. `shown` has the outputs of cells by their code."""
    notebook = json.loads((shipped("notebooks") / "site_report.ipynb").read_bytes())
    cells = notebook["cells"]
    place = next(i for i, cell in enumerate(cells) if "parameters" in cell["metadata"].get("tags", ()))
    lines = ["# Parameters\n", *(f"{name} = {literal(value)}\n" for name, value in parameters.items())]
    injected = {"id": "injected", "metadata": {"tags": ["injected-parameters"]}, "source": lines}
    cells.insert(place + 1, cells[place] | injected)
    for count, cell in enumerate((cell for cell in cells if cell["cell_type"] == "code"), 1):
        cell |= {"execution_count": count, "outputs": shown.get("".join(cell["source"]), [])}
    return json.dumps(notebook, indent=1).encode()

import ast
import graphlib
import json
import os
import re
import subprocess
import sys
import sysconfig
import tomllib

import pytest
import yaml

import solarkit as sk
from solarkit.files import shipped

ROOT = shipped("data").parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
# A module may import from its own layer and from those below it.
LAYERS = [
    *("_version", "errors", "files", "folders", "hints", "parsers", "options", "wording", "display"),
    *("models", "records", "ladder", "sky", "studies", "plots"),
    *("report", "tmy", "chapters", "books", "batch", "cli", "__main__", "_old_names"),
]


def test_conda_gets_the_same_packages():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert listed == [
        f"python{PROJECT['requires-python']}",
        *PROJECT["dependencies"],
        "pip",
        {"pip": ["-e ."]},
    ]


def test_users_need_nothing_that_only_the_tests_need():
    def names(requirements):
        return {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}

    assert not names(PROJECT["dependencies"]) & names(PROJECT["optional-dependencies"]["test"])


def test_all_that_is_imported_is_declared():
    extras = PROJECT["optional-dependencies"]
    declared = [*PROJECT["dependencies"], *extras["cluster"], *extras["parquet"]]
    known = {re.match(r"[\w-]+", each)[0].replace("-", "_") for each in declared}
    known.add("pil")  # Pillow's name for itself
    imported = set()
    for path in (ROOT / "solarkit").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported.add((getattr(node, "module", None) or node.names[0].name).split(".")[0].lower())
    assert imported - known - sys.stdlib_module_names == {"solarkit"}


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == sk.__version__


def test_imports_point_one_way():
    crossings = set()
    for path in (ROOT / "solarkit").rglob("*.py"):
        layer = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom) and layer != "__init__":
                assert not getattr(node, "level", 0), f"{path.name} has a relative import"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                names = [(prefix + alias.name).split(".") for alias in node.names]
                crossings |= {
                    (layer, name[1]) for name in names if name[0] == "solarkit" and name[1] != "__version__"
                }
    assert len(crossings) > 30
    assert [pair for pair in crossings if LAYERS.index(pair[1]) > LAYERS.index(pair[0])] == []


def test_no_import_leads_back_to_its_module():
    """Imports inside functions, and those for types alone, count too."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "solarkit").rglob("*.py")
    }
    graph = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in paths:
                modules = (f"{node.module}.{alias.name}" for alias in node.names)
                graph[name] |= {each if each in paths else node.module for each in modules}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(paths) > 100


def test_the_wheel_works_in_a_new_environment_beside_a_strangers_kernel(tmp_path):
    stranger = tmp_path / "jupyter" / "kernels" / "python3"
    stranger.mkdir(parents=True)
    (stranger / "kernel.json").write_text(
        json.dumps({"argv": ["false"], "display_name": "Other", "language": "python"})
    )
    environment = os.environ | {"JUPYTER_PATH": str(tmp_path / "jupyter")}

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-2000:]
        return done.stdout

    if not os.environ.get("CI"):
        pytest.skip("it downloads the tools that build a wheel; set CI=true to run it")
    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT)  # the wheel is built from the source archive
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    python, solarkit = tmp_path / "env" / "bin" / "python", tmp_path / "env" / "bin" / "solarkit"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        *(tmp_path / "dist").glob("*.whl"),
    )
    # The dependencies are borrowed from this environment, whose own solarkit stays out of reach.
    (packages,) = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert run(python, "-c", "import solarkit; print(solarkit.__file__)").startswith(str(packages))

    assert run(solarkit, "--version") == f"solarkit {sk.__version__}\n"
    run(solarkit, "report", "graz", "-o", "out")
    assert "Graz" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "Copied 6 notebooks" in run(solarkit, "lab", "chapters", "--copy-only")
    script = "import sys, nbformat, solarkit.report as r; r.run_notebook(nbformat.read(sys.argv[1], 4))"
    run(python, "-c", script, "chapters/02_horizontal_potential.ipynb")

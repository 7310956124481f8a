import ast

from crabstock.paths import LIBRARY
from crabstock.workflow.imports import imported_files

SCRIPTS = LIBRARY.parent


def test_the_quick_scan_finds_every_import_that_python_sees():
    for file in SCRIPTS.rglob("*.py"):
        found = imported_files(file)
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{file} has a relative import, which reruns would miss"
                names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            modules = (SCRIPTS.joinpath(*name.split(".")).with_suffix(".py") for name in names)
            assert {m for m in modules if m.is_relative_to(LIBRARY) and m.is_file()} <= found


def test_the_fit_depends_on_the_kernel_and_not_on_the_report():
    files = imported_files(SCRIPTS / "model/fit_model.py")
    assert LIBRARY / "population/kernel/lanes.py" in files
    assert not any(file.is_relative_to(LIBRARY / "report") for file in files)

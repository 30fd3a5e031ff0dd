"""The manual, and the description of the package."""

import doctest
from pathlib import Path

import pytest
import triskelia
from support import ROOT


def test_the_manual_is_true(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "python.md").read_text().replace("```", "")
    page = doctest.DocTestParser().get_doctest(text, {}, "python.md", "python.md", 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    results = doctest.DocTestRunner(optionflags=flags).run(page)
    assert results.attempted > 20 and results.failed == 0
    assert doctest.testmod(triskelia).failed == 0


def test_the_root_describes_the_same_package() -> None:
    def description(directory: Path) -> str:
        text = (directory / "pyproject.toml").read_text()
        return text[text.index("[build-system]") : text.index("[tool.maturin]")]

    assert description(ROOT) == description(ROOT / "crates" / "python")


def test_the_package_declares_its_types() -> None:
    directory = Path(triskelia.__file__).parent
    assert (directory / "py.typed").exists() and (directory / "_native.pyi").exists()

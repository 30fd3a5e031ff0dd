"""The manual's scripts for a likelihood and for an interpolation grid."""

import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import triskelia
from support import EXAMPLES


def output_of(script: str, *arguments: object) -> str:
    words = [str(word) for word in (sys.executable, EXAMPLES / script, *arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def test_the_likelihood_finds_the_coupling_only_at_nlo() -> None:
    lines = output_of("likelihood.py", 200, 200).splitlines()
    (value, _, mean, width), (_, _, mean_at_lo, _) = (
        map(float, re.findall(r"-?\d+\.\d+", line)) for line in lines
    )
    assert abs(value - 0.118) < 2e-3 and abs(mean) < 0.3 and 0.85 < width < 1.15
    assert mean_at_lo > 3


def test_the_grid_gives_the_sum_of_its_weights_at_other_scales(tmp_path: Path) -> None:
    pineappl = pytest.importorskip("pineappl")
    pdf, path = EXAMPLES / "pdfs/ToyNotAFit", tmp_path / "grid.pineappl.lz4"
    xi_r, xi_f, sums = 2.0, 0.5, np.zeros(3)

    def density(code: Any, x: Any, q2: Any) -> Any:
        """A made-up x f(x), in which all flavours differ."""
        return (7 + code) * x**-0.2 * (1 - x) ** 4 * np.log(q2)

    def alpha_s(q2: Any) -> Any:
        return 1 / np.log(q2)

    def add(rows: triskelia.BareWeights) -> None:
        both = density(rows.flavours, rows.x, (xi_f * rows.mu_f[:, None]) ** 2) / rows.x
        correction = rows.orders[:, 1:] @ [1, np.log(xi_r**2), np.log(xi_f**2)]
        weights = rows.orders[:, 0] + alpha_s((xi_r * rows.mu_r) ** 2) * correction
        np.add.at(sums, rows.bin, both.prod(axis=1) * weights)

    setup: dict[str, Any] = {"energy": 13000, "pdf": pdf, "require": "66 < mass(e+,e-) < 116"}
    triskelia.bare_weights("p p > e+ e-", add, "abs(y(e+,e-))=0,1,2,3", events=2000, **setup)
    output_of("fill_grid.py", pdf, 2000, path)
    grid = pineappl.grid.Grid.read(str(path))
    found = grid.convolve(grid.convolutions, [density] * 2, alpha_s, xi=[(xi_r, xi_f, 1.0)])
    np.testing.assert_allclose(found, sums, rtol=1e-3)

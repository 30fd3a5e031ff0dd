"""The keywords that define a cross section."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict

import numpy as np

from ._errors import InputError
from ._options import Choices, FileName, Number, Sectors, choose, sharing


class Scene(TypedDict, total=False):
    """The beams, the cuts and the scales. Energies are in GeV."""

    energy: float | Sequence[float] | None
    pdf: FileName | None
    alpha_s_mz: float | None
    jets: str | None
    require: str | Iterable[str]
    mu_r: str | float | None
    mu_f: str | float | None
    loops: FileName | None


class Setup(Scene, total=False):
    """The flags that `predict`, `differential` and `generate` share."""

    order: Literal["lo", "nlo"]
    set: Mapping[str, Number] | None
    sectors: Sectors | None
    sharpness: int | None
    lambda_: Number | None
    cut: float | None
    threads: int | None


@dataclass(frozen=True)
class Chosen:
    """The same as the compiled module reads them."""

    choices: Choices
    order: str
    energy: list[float]
    pdf: str | None
    pdf_errors: bool
    alpha_s_mz: float | None
    jets: str | None
    require: list[str]
    mu_r: str | None
    mu_f: str | None
    loops: str | None
    sharing: tuple[str | None, int | None]
    cut: float | None


def chosen(
    setup: Setup, *, pdf_errors: bool = False, minimal: bool = False, tolerance: float | None = None
) -> Chosen:
    """Checks the keywords, and fills in the defaults."""
    for keyword in setup:
        if keyword not in Setup.__annotations__:
            raise TypeError(f"unexpected keyword argument {keyword!r}")
    energy, require = setup.get("energy"), setup.get("require", ())
    pdf, loops = setup.get("pdf"), setup.get("loops")
    mu_r, mu_f = setup.get("mu_r"), setup.get("mu_f")
    try:
        energies = [] if energy is None else [float(one) for one in np.atleast_1d(energy)]
    except (TypeError, ValueError):
        raise InputError(f"energy: give a number of GeV or two, not {energy!r}") from None
    return Chosen(
        choices=choose(
            {
                "set": setup.get("set"),
                "lambda_": setup.get("lambda_"),
                "minimal": minimal,
                "tolerance": tolerance,
                "threads": setup.get("threads"),
            }
        ),
        order=setup.get("order", "nlo"),
        energy=energies,
        pdf=None if pdf is None else os.fspath(pdf),
        pdf_errors=pdf_errors,
        alpha_s_mz=setup.get("alpha_s_mz"),
        jets=setup.get("jets"),
        require=[require] if isinstance(require, str) else list(require),
        mu_r=None if mu_r is None else str(mu_r),
        mu_f=None if mu_f is None else str(mu_f),
        loops=None if loops is None else os.fspath(loops),
        sharing=sharing(setup.get("sectors"), setup.get("sharpness")),
        cut=setup.get("cut"),
    )

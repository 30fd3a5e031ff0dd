"""`merge`."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import Any, overload

from . import _native
from ._inputs import Text
from ._named import Prediction
from ._options import FileName
from ._runs import Normalise, Run, coupling_of


@overload
def merge(
    *runs: Run | Iterable[Run],
    alpha_s: float | None = None,
    scale: float | None = None,
    normalise: Normalise | None = None,
) -> Run: ...
@overload
def merge(
    *runs: Run | Prediction | FileName | Iterable[Run | Prediction | FileName],
    alpha_s: float | None = None,
    scale: float | None = None,
    normalise: Normalise | None = None,
) -> Any: ...
def merge(
    *runs: Run | Prediction | FileName | Iterable[Run | Prediction | FileName],
    alpha_s: float | None = None,
    scale: float | None = None,
    normalise: Normalise | None = None,
) -> Run | Prediction:
    """Combines runs with different seeds, or reads a saved one.

    Each argument is a run, a file of its JSON, or a list of those. Runs of a named process give a
    `Prediction`, and the others a `Run`.
    """
    texts: list[Text] = []
    couplings, normalisations = set(), set()
    for group in runs:
        for run in [group] if isinstance(group, Run | Prediction | str | os.PathLike) else group:
            if isinstance(run, Run):
                couplings.add(run._coupling)
                normalisations.add(run._normalise)
            if isinstance(run, Run | Prediction):
                texts.append(Text(f"run {len(texts) + 1}", run._text))
            else:
                texts.append(Text.of_file(run))
    coupling = coupling_of(alpha_s, scale) or (couplings.pop() if len(couplings) == 1 else None)
    normalise = normalise or (normalisations.pop() if len(normalisations) == 1 else None)
    alpha_s, scale = coupling or (None, None)
    text = _native.merge(texts, (alpha_s, scale, normalise))
    return Prediction(text) if "tally" in json.loads(text) else Run(text, coupling, normalise)

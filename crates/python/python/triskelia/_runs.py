"""The histograms of a prediction, and `merge`."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np

from . import _native
from ._errors import InputError
from ._inputs import Text
from ._options import FileName
from ._records import Array, Record

# The lists of a histogram that are no values. Runs of format 1 lack them.
VERDICTS = ("doubtful", "doubts")


class Histogram(Record):
    """The coefficients A (`lo`) and B (`nlo`) of an observable, integrated over each bin."""

    observable: str
    binning: Literal["bins", "cuts", "mean"]
    edges: Array
    lo: Array
    lo_error: Array
    nlo: Array
    nlo_error: Array
    covariance: Array
    doubtful: list[int]
    """The bins whose value or error cannot be trusted."""
    doubts: list[Literal["unreached", "few-samples", "near-cut"]]
    """The reason for each of them."""


class Distribution(Record):
    """The rate Γ/Γ₀ in each bin. A band, of shape (bins, 2), spans the scales μ/2, μ and 2μ."""

    lo: Array
    lo_error: Array
    lo_band: Array
    nlo: Array
    nlo_error: Array
    nlo_band: Array


def with_arrays(record: Mapping[str, Any]) -> dict[str, Any]:
    """The same record with an array for each list of values."""
    return {
        key: np.array(value, np.float64)
        if isinstance(value, list) and key not in VERDICTS
        else value
        for key, value in record.items()
    }


def coupling_of(alpha_s: float | None, scale: float | None) -> tuple[float, float] | None:
    """The keywords `alpha_s` and `scale`."""
    if alpha_s is None and scale is not None:
        raise InputError("scale needs alpha_s")
    return None if alpha_s is None else (alpha_s, 1.0 if scale is None else scale)


class Run:
    """What `predict` and `merge` give. A notebook shows it as a plot."""

    histograms: list[Histogram]
    """One for each observable, in order, and then one for each mean."""
    events: int
    seeds: list[int]
    settings: dict[str, Any]
    """What runs must share to be merged."""
    version: str | None
    """The version of the program that made it, or several. Runs of format 1 have none."""

    def __init__(self, text: str, coupling: tuple[float, float] | None = None) -> None:
        """Reads the JSON of a run. `coupling` is α_s at Q, and the scale over Q."""
        self._text, self._coupling = _native.write_run(text, "json", None), coupling
        stored = json.loads(self._text)
        self.histograms = [
            Histogram(with_arrays(one) | {key: one.get(key, []) for key in VERDICTS})
            for one in stored["histograms"]
        ]
        self.events, self.seeds = stored["events"], stored["seeds"]
        self.settings, self.version = stored["settings"], stored.get("version")

    def to_text(
        self,
        format: Literal["text", "json", "csv", "yoda", "svg"] = "text",
        *,
        alpha_s: float | None = None,
        scale: float | None = None,
    ) -> str:
        """The run as the command writes it. Only JSON can be merged later."""
        return _native.write_run(self._text, format, coupling_of(alpha_s, scale) or self._coupling)

    def distributions(
        self, alpha_s: float | None = None, scale: float | None = None
    ) -> list[Distribution]:
        """The rates of each histogram, with `alpha_s` at Q and the scale `scale` times Q."""
        stored = json.loads(self.to_text("json", alpha_s=alpha_s, scale=scale))
        if "distributions" not in stored:
            raise InputError("rates need alpha_s")
        return [Distribution(with_arrays(one)) for one in stored["distributions"]]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Run) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        names = ", ".join(histogram.observable for histogram in self.histograms)
        return f"<Run of {self.settings['process']}, {self.events} events: {names}>"

    def _repr_svg_(self) -> str:
        return self.to_text("svg")

    def __reduce__(self) -> tuple[Any, ...]:
        return Run, (self._text, self._coupling)


def merge(
    *runs: Run | FileName | Iterable[Run | FileName],
    alpha_s: float | None = None,
    scale: float | None = None,
) -> Run:
    """Combines runs with different seeds, or reads a saved one.

    Each argument is a run, a file of its JSON, or a list of those.
    """
    texts: list[Text] = []
    couplings = set()
    for group in runs:
        for run in [group] if isinstance(group, Run | str | os.PathLike) else group:
            if isinstance(run, Run):
                texts.append(Text(f"run {len(texts) + 1}", run._text))
                couplings.add(run._coupling)
            else:
                texts.append(Text.of_file(run))
    shared = couplings.pop() if len(couplings) == 1 else None
    return Run(_native.merge(texts), coupling_of(alpha_s, scale) or shared)

"""The histograms of a built-in process or a process file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._errors import InputError
from ._records import Array, Record

Format: TypeAlias = Literal["text", "json", "csv", "yoda", "svg", "rivet"]
Normalise: TypeAlias = Literal["total", "expanded"]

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
    lo_covariance: Array
    nlo_covariance: Array
    """That of the Monte Carlo errors, of shape (bins, bins). More than 128 bins have none."""
    data: Array
    """With edges from data: their values times the bins' widths, and NaN in a gap."""
    data_error: Array
    """Their errors downwards and upwards, of shape (bins, 2)."""


def with_arrays(record: Mapping[str, Any]) -> dict[str, Any]:
    """The same record with an array for each list of values."""
    return {
        key: np.array(value, np.float64)
        if isinstance(value, list) and key not in (*VERDICTS, "bin_covariance")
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

    def __init__(
        self,
        text: str,
        coupling: tuple[float, float] | None = None,
        normalise: Normalise | None = None,
    ) -> None:
        """Reads the JSON of a run. `coupling` is α_s at Q, and the scale over Q."""
        self._text = _native.write_run(text, "json", (None, None, None))
        self._coupling, self._normalise = coupling, normalise
        stored = json.loads(self._text)
        if "histograms" not in stored:
            raise InputError("this is a run of a named process, which `Prediction` reads")
        self.histograms = [
            Histogram(with_arrays(one) | {key: one.get(key, []) for key in VERDICTS})
            for one in stored["histograms"]
        ]
        self.events, self.seeds = stored["events"], stored["seeds"]
        self.settings, self.version = stored["settings"], stored.get("version")

    def to_text(
        self,
        format: Format = "text",
        *,
        alpha_s: float | None = None,
        scale: float | None = None,
        normalise: Normalise | None = None,
    ) -> str:
        """The run as the command writes it. Only JSON can be merged later."""
        alpha_s, scale = coupling_of(alpha_s, scale) or self._coupling or (None, None)
        return _native.write_run(self._text, format, (alpha_s, scale, normalise or self._normalise))

    def distributions(
        self,
        alpha_s: float | None = None,
        scale: float | None = None,
        *,
        normalise: Normalise | None = None,
    ) -> list[Distribution]:
        """The rates of each histogram, with `alpha_s` at Q and the scale `scale` times Q."""
        stored = json.loads(self.to_text("json", alpha_s=alpha_s, scale=scale, normalise=normalise))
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
        return Run, (self._text, self._coupling, self._normalise)

"""The result of a named process."""

from __future__ import annotations

import json
from typing import Any, Literal

from . import _native
from ._errors import InputError
from ._records import Array, Record
from ._runs import Format, Normalise, with_arrays


class Total(Record):
    """The total rate. A band is a pair, and what was not computed is None."""

    lo: float
    lo_error: float
    lo_band: Array
    lo_pdf_band: Array | None
    nlo: float | None
    nlo_error: float | None
    nlo_band: Array | None
    nlo_pdf_band: Array | None
    doubtful: list[int]
    """[0] if it cannot be trusted, and else empty."""
    doubts: list[str]


class Spectrum(Record):
    """The rates of an observable, integrated over each bin. What was not computed is None.

    `nlo` is the whole result at that order. A band has the shape (bins, 2).
    """

    observable: str
    unit: str
    binning: Literal["bins", "cuts", "mean"]
    edges: Array
    lo: Array
    lo_error: Array
    lo_band: Array
    lo_pdf_band: Array | None
    nlo: Array | None
    nlo_error: Array | None
    nlo_band: Array | None
    nlo_pdf_band: Array | None
    doubtful: list[int]
    """The bins whose value or error cannot be trusted."""
    doubts: list[str]
    """The reason for each of them."""
    lo_covariance: Array | None
    nlo_covariance: Array | None
    """That of the Monte Carlo errors, of shape (bins, bins). More than 127 bins have none."""
    data: Array | None
    """With edges from data: their values times the bins' widths, and NaN in a gap."""
    data_error: Array | None
    """Their errors downwards and upwards, of shape (bins, 2)."""


class Prediction:
    """What `predict` and `merge` give for a named process. A notebook shows it as a plot."""

    process: str
    unit: Literal["pb", "GeV"]
    total: Total | None
    """None where it is infinite."""
    distributions: list[Spectrum]
    """One for each observable, in order."""
    shares: dict[str, float]
    """The fraction of the total that each initial state gives."""
    counts: dict[str, int]
    """How often something happened, such as a call outside the grid of the PDFs."""
    events: int
    seeds: list[int]
    settings: dict[str, str]
    """What runs must share to be merged."""
    version: str
    """The version of the program that made it, or several."""

    def __init__(self, text: str) -> None:
        """Reads the JSON of a run of a named process."""
        self._text = _native.write_run(text, "json", (None, None, None))
        stored = json.loads(self._text)
        if "tally" not in stored:
            raise InputError("this is not a run of a named process, and `Run` reads it")
        self.process, self.unit, self.version = stored["process"], stored["unit"], stored["version"]
        self.total = None if stored["total"] is None else Total(with_arrays(stored["total"]))
        self.distributions = [Spectrum(with_arrays(one)) for one in stored["distributions"]]
        self.shares, self.counts = stored["shares"], stored["counts"]
        self.events, self.seeds = stored["events"], stored["seeds"]
        self.settings = stored["settings"]

    def to_text(
        self,
        format: Format = "text",
        *,
        alpha_s: float | None = None,
        scale: float | None = None,
        normalise: Normalise | None = None,
    ) -> str:
        """The run as the command writes it. Only JSON can be merged later."""
        return _native.write_run(self._text, format, (alpha_s, scale, normalise))

    def at(self, alpha_s: float, scale: float = 1.0) -> Prediction:
        """The same if α_s is `alpha_s` at the scale of the run, and μ_R is `scale` times that.

        It needs a run without hadrons, at a constant scale.
        """
        return Prediction(self.to_text("json", alpha_s=alpha_s, scale=scale))

    def normalised(self, how: Normalise = "total") -> Prediction:
        """The same with its distributions over the total rate at the same order and scale."""
        return Prediction(self.to_text("json", normalise=how))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prediction) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        names = ["total"] * bool(self.total) + [one.observable for one in self.distributions]
        return f"<Prediction of {self.process}, {self.events} events: {', '.join(names)}>"

    def _repr_svg_(self) -> str:
        return self.to_text("svg")

    def __reduce__(self) -> tuple[Any, ...]:
        return Prediction, (self._text,)

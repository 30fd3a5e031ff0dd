"""`differential` and `weights`."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._inputs import Point, PointLike, Text, Written, dimensions, point_input, table
from ._integrals import Series, with_series
from ._options import FileName, Number, Sectors, whole
from ._process import Process, is_name, opened
from ._records import Array, Record
from ._setup import Chosen, Scene, Setup, chosen

if TYPE_CHECKING:
    from typing import Literal

    from typing_extensions import Unpack


class Differential(Record):
    """The JSON of `differential`: the terms at one set of jets.

    Those of a built-in process or a process file are scaled to Q² = 1. An event that fails the cuts
    has only `passes`, `born` and the weight.
    """

    invariants: list[float]
    born: float
    one_loop: Series
    real: Series
    sum: Series
    weight: float
    """B + a (V + Σ J[R]), where α_s is known."""
    weight_error: float
    passes: bool
    """This and those below are given for a name."""
    flux: float
    """What turns the weight into pb, or GeV for a decay, per dx dx′ dΦₙ/n!."""
    x: list[float]
    mu_r: float
    mu_f: float
    alpha_s: float

    def _repr_latex_(self) -> str | None:
        if "sum" not in self:
            return None
        rows = {"B": f"{self.born:.10g}" if "flux" in self else f"{self.born:.10f}"}
        rows |= {"V": self.one_loop.to_latex(), "J[R]": self.real.to_latex()}
        rows |= {"V + J[R]": self.sum.to_latex()}
        body = " \\\\ ".join(f"{name} &= {value}" for name, value in rows.items())
        return f"$$\\begin{{aligned}}{body}\\end{{aligned}}$$"


class Weights(Record):
    """Arrays with a value for each event: 0 if it fails the cuts, and NaN if it is bad."""

    born: Array
    weight: Array
    """B + a (V + Σ J[R])."""
    weight_error: Array
    flux: Array
    """What turns the weight of a name into pb, or GeV, per dx dx′ dΦₙ/n!. Otherwise it is 1."""
    passes: NDArray[np.bool_]


@dataclass(frozen=True)
class Request:
    """How weights are computed."""

    alpha_s: float | None
    precision: float | None
    nodes: int | None
    seconds: float | None
    seed: int | None
    masters: bool


def weigh(
    process: Process | FileName, events: Any, setup: Chosen, request: Request
) -> tuple[list[dict[str, Any] | None], bool]:
    """The JSON of each event that is sound, and whether one event alone was asked for."""
    given: _native._Events
    if isinstance(events, str | os.PathLike | Mapping | Written):
        given = point_input(events)
    elif isinstance(events, list | tuple) and any(isinstance(one, Written) for one in events):
        if not all(isinstance(one, Written) for one in events):
            raise InputError("a list has either results of `cluster` or arrays")
        given = Text("the events", "\n".join(one.to_text() for one in events))
    elif dimensions(events) == 3:
        array = np.asarray(events)
        if array.shape[2] != 4 or array.dtype.kind not in "iuf":
            raise InputError(f"expected real momenta of shape (N, rows, 4), not {array.shape}")
        given = array.astype(np.float64, copy=False).tobytes(), array.shape[1]
    else:
        rows = table(events)
        # Rows that are all outgoing start with the protojets, unless the process is a name.
        is_point = any(row.startswith("-") for row in rows) and not is_name(process)
        given = point_input(events if is_point else Point(events, rows=range(1, len(rows) + 1)))
    texts, is_only = _native.differential(opened(process), given, setup, request)
    return [None if text is None else json.loads(text) for text in texts], is_only


def request_of(
    alpha_s: float | None,
    precision: float | None,
    nodes: float | None,
    seconds: float | None,
    seed: int | None,
    masters: bool = False,
) -> Request:
    """Checks those keywords."""
    count = None if nodes is None else whole("nodes", nodes, 1)
    start = None if seed is None else whole("seed", seed, 0)
    return Request(alpha_s, precision, count, seconds, start, masters)


def differential(
    process: Process | FileName,
    point: PointLike | Sequence[Written],
    *,
    sectors: Sectors | None = None,
    sharpness: int | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    masters: bool = False,
    minimal: bool = False,
    tolerance: float | None = None,
    lambda_: Number | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
    alpha_s: float | None = None,
    nodes: float | None = None,
    seed: int | None = None,
    order: Literal["lo", "nlo"] = "nlo",
    cut: float | None = None,
    **scene: Unpack[Scene],
) -> Any:
    """The Born, one-loop and real terms and the weight of the jets of `point`: a `Differential`.

    The point may also be rows (E, px, py, pz) in the order of the name, with or without the
    incoming ones. An array of shape (N, rows, 4) or a file of several events gives a list, in
    which a bad event is None, with a warning.

    It raises `CheckError` if the poles do not cancel.
    """
    setup = Setup(
        sectors=sectors,
        sharpness=sharpness,
        lambda_=lambda_,
        set=set,
        threads=threads,
        order=order,
        cut=cut,
        **scene,
    )
    request = request_of(alpha_s, precision, nodes, seconds, seed, masters or minimal)
    choices = chosen(setup, minimal=minimal, tolerance=tolerance)
    found, is_only = weigh(process, point, choices, request)
    results = [one and Differential(with_series(one, "one_loop", "real", "sum")) for one in found]
    return results[0] if is_only else results


def weights(
    process: Process | FileName,
    events: ArrayLike | FileName | Written | Sequence[Written],
    *,
    alpha_s: float | None = None,
    precision: float | None = None,
    nodes: float | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    tolerance: float | None = None,
    **setup: Unpack[Setup],
) -> Weights:
    """The weights of `differential`, as arrays.

    `events` is a file, a list from `cluster`, or an array of shape (N, rows, 4) as `generate` gives
    it. `alpha_s` is the value at μ_R, and only a name can do without it. Each weight has the
    relative error `precision`, by default 1e-3. With a number of `nodes` in its place, and the same
    seed and order of events, weights are smooth in the parameters.
    """
    request = request_of(alpha_s, precision, nodes, seconds, seed)
    if alpha_s is None and not is_name(process):
        raise InputError("the weights of a built-in process or a process file need alpha_s")
    found, _ = weigh(process, events, chosen(setup, tolerance=tolerance), request)

    def column(key: str, usual: float = 0.0) -> Array:
        return np.array([np.nan if one is None else one.get(key, usual) for one in found], float)

    passes = column("passes", 1.0) == 1.0
    arrays = {key: column(key) for key in ("born", "weight", "weight_error")}
    return Weights(arrays, flux=column("flux", 1.0) * passes, passes=passes)

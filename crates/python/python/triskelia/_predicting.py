"""`predict`."""

from __future__ import annotations

import atexit
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _native
from ._named import Prediction
from ._observables import Observable, Observables, Variable, histograms
from ._options import FileName, Number, Sectors, whole
from ._process import Process, opened
from ._runs import Normalise, Run, coupling_of
from ._setup import Scene, Setup, chosen
from ._weights import Differential as Differential  # Pickles of 0.1.0 look for it here.

if TYPE_CHECKING:
    from typing_extensions import Unpack

BuiltIn: TypeAlias = Literal["photon-2", "photon-3", "photon-4", "photon-5", "higgs-2", "higgs-3"]

atexit.register(_native.shut_down)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a prediction that had an estimate, which is `run`."""

    def __init__(self, run: Run | Prediction) -> None:
        super().__init__(run)
        self.run = run


@dataclass(frozen=True)
class Request:
    """How long a run is, and how it is shown."""

    events: int | None
    seconds: float | None
    precision: float | None
    checkpoint: str | None
    seed: int
    shown: _native._Shown


class Keywords(Setup, total=False):
    """Those of `predict`."""

    mean: Variable | Iterable[Variable]
    events: float | None
    seconds: float | None
    precision: float | None
    checkpoint: FileName | None
    seed: int
    alpha_s: float | None
    scale: float | None
    normalise: Normalise | None
    pdf_errors: bool


@overload
def predict(
    process: Process | os.PathLike[str] | BuiltIn,
    observable: Observables = (),
    **keywords: Unpack[Keywords],
) -> Run: ...
@overload
def predict(process: str, observable: Observables = (), **keywords: Unpack[Keywords]) -> Any: ...
def predict(
    process: Process | FileName,
    observable: Observables = (),
    *,
    mean: Variable | Iterable[Variable] = (),
    events: float | None = None,
    seconds: float | None = None,
    precision: float | None = None,
    order: Literal["lo", "nlo"] = "nlo",
    checkpoint: FileName | None = None,
    seed: int = 0,
    sectors: Sectors | None = "smooth",
    sharpness: int | None = None,
    cut: float | None = None,
    alpha_s: float | None = None,
    scale: float | None = None,
    normalise: Normalise | None = None,
    lambda_: Number | None = None,
    set: Mapping[str, Number] | None = None,
    threads: int | None = None,
    pdf_errors: bool = False,
    **scene: Unpack[Scene],
) -> Run | Prediction:
    """Predicts cross sections and distributions at leading and next-to-leading order.

    A name such as "p p > e+ e- j" gives a `Prediction`, and takes `energy`, `pdf`, `jets`,
    `require`, `mu_r` and the command's other flags. Any other process gives a `Run`.

    `observable` is a dictionary from expressions or functions to edges, a text such as
    "thrust=0.1,0.2", an `Observable`, or a list of those. `mean` adds first moments. The run stops
    after `events` or `seconds`, or when the total of a name, or else every bin, has the relative
    error `precision`. It is saved now and then in the file `checkpoint`, and goes on from what is
    there. Runs with different seeds are independent, and can be merged.

    A bin that cannot be trusted gives a warning, and is in its histogram's list `doubtful`.

    Ctrl-C raises `Interrupted`, which holds the estimate so far.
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
    choices = chosen(setup, pdf_errors=pdf_errors)
    means = [mean] if isinstance(mean, str) or callable(mean) else mean
    observables = histograms(observable) + [Observable(one) for one in means]
    wanted = [one._wanted(choices.jets is not None) for one in observables]
    count = None if events is None else whole("events", events, 1)
    coupling = coupling_of(alpha_s, scale)
    saved = None if checkpoint is None else os.fspath(checkpoint)
    shown = alpha_s, scale, normalise
    request = Request(count, seconds, precision, saved, whole("seed", seed, 0), shown)
    text, interruption = _native.predict(opened(process), wanted, choices, request)
    run = Prediction(text) if "tally" in json.loads(text) else Run(text, coupling, normalise)
    if isinstance(interruption, KeyboardInterrupt):
        raise Interrupted(run)
    if interruption is not None:
        raise interruption
    return run

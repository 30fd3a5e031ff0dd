"""Making points: by clustering events, or at random."""

import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypedDict, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InputError
from ._inputs import Momenta, Text, dimensions, table, words
from ._jets import Drawing, Jets, ProcessKeywords, Tabled, jets_of
from ._options import FileName, Number, Sectors, choose, sharing, whole
from ._process import Process
from ._records import Array, Record
from ._setup import Setup, chosen

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_LEGS = 40


class Clustered(Tabled, Record):
    """The JSON of `cluster` for one event. It serves as a `point`."""

    momenta: dict[str, Array]
    event: int
    ijk: list[str]
    legs: list[str]
    resolution: float
    weight: float

    def to_array(self) -> Array:
        """The momenta without the emission r, as a compiled reduction takes them."""
        return np.array([row for name, row in self.momenta.items() if name != "r"])


class Keywords(TypedDict, total=False):
    """The flags of `cluster`. A list of rows or flavours may be one text, such as "q,g,g"."""

    codes: ArrayLike | None
    algorithm: Literal["antenna", "durham"]
    partons: Iterable[str | int]
    ijk: Iterable[str | int] | None
    legs: Iterable[str | int]
    incoming: Iterable[str | int]
    light_flavours: int
    sectors: Sectors | None
    sharpness: int | None
    lambda_: Number | None
    tolerance: float | None


@dataclass(frozen=True)
class Request:
    """Which events are clustered, and how."""

    event: int | None
    keep_going: bool
    algorithm: str
    partons: list[str]
    ijk: list[str] | None
    legs: list[str]
    incoming: list[str]
    light_flavours: int
    sharing: tuple[str | None, int | None]


@dataclass(frozen=True)
class Legs:
    """The legs of random points."""

    legs: int
    massive: list[int]
    masses: list[tuple[int, float]]
    energy: float | None
    incoming: list[int]
    legs_only: bool


def event_table(events: Any, codes: ArrayLike | None, only: int | None = None) -> Text:
    """One event or many as a table, whose rows are numbered from 1, or `only` one of them."""
    tables = [table(event) for event in (events if dimensions(events) == 3 else [events])]
    lines = ["event name E px py pz" if codes is None else "event name pid E px py pz"]
    given = np.asarray(0 if codes is None else codes)
    if given.dtype.kind not in "iu" or given.shape[:-1] not in [(), (len(tables),)]:
        raise InputError("codes: give an integer for each particle, or a list for each event")
    if only is not None and only > len(tables):
        raise InputError(f"event: there are only {len(tables)}")
    lines += [] if only is None else [f"# event = {only}"]
    for number, rows in enumerate(tables, 1):
        if only not in (None, number):
            continue
        own = given[number - 1] if given.ndim == 2 else given
        if codes is not None and own.shape != (len(rows),):
            raise InputError(f"codes: there are {own.size} for {len(rows)} particles")
        for index, row in enumerate(rows):
            code = "" if codes is None else f" {own[index]}"
            lines.append(f"{number} {index + 1}{code} {row}")
    return Text("the events", "\n".join(lines) + "\n")


@overload
def cluster(
    events: FileName | Momenta,
    *,
    all: Literal[False] = ...,
    event: int | None = ...,
    **keywords: "Unpack[Keywords]",
) -> Clustered: ...


@overload
def cluster(
    events: FileName | Momenta,
    *,
    all: Literal[True],
    keep_going: bool = ...,
    **keywords: "Unpack[Keywords]",
) -> list[Clustered]: ...


@overload
def cluster(
    events: FileName | Momenta,
    *,
    process: Process | FileName,
    all: Literal[False] = ...,
    shares: Literal[False] = ...,
    event: int | None = ...,
    **keywords: "Unpack[ProcessKeywords]",
) -> Jets: ...


@overload
def cluster(
    events: FileName | Momenta,
    *,
    process: Process | FileName,
    all: Literal[True],
    shares: bool = ...,
    keep_going: bool = ...,
    **keywords: "Unpack[ProcessKeywords]",
) -> list[Jets]: ...


@overload
def cluster(
    events: FileName | Momenta,
    *,
    process: Process | FileName,
    all: Literal[False] = ...,
    shares: Literal[True],
    event: int | None = ...,
    **keywords: "Unpack[ProcessKeywords]",
) -> list[Jets]: ...


def cluster(
    events: FileName | Momenta,
    *,
    all: bool = False,
    event: int | None = None,
    keep_going: bool = False,
    codes: ArrayLike | None = None,
    algorithm: Literal["antenna", "durham"] = "antenna",
    partons: Iterable[str | int] = (),
    ijk: Iterable[str | int] | None = None,
    legs: Iterable[str | int] = (),
    incoming: Iterable[str | int] = (),
    light_flavours: int = 3,
    sectors: Sectors | None = None,
    sharpness: int | None = None,
    lambda_: Number | None = None,
    tolerance: float | None = None,
    process: Process | FileName | None = None,
    energy: float | Sequence[float] | None = None,
    seed: int | None = None,
    shares: bool = False,
) -> Clustered | list[Clustered] | Jets | list[Jets]:
    """Clusters three partons of an event to two protojets, and gives the point that results.

    `events` is a file, or an array of shape (particles, 4) or (N, particles, 4) whose rows are
    numbered from 1 and may have the Particle Data Group's `codes`. It takes the one `event`,
    counted from 1, or with `all` gives a list. An event that cannot be clustered raises an
    exception; with `keep_going` it is left out of the list with a warning.

    With a `process` it gives the `Jets` that its weight belongs to, by the beams' antennae too.
    Rows are then in the order of the name, with the emission last. One sector is drawn by the
    `seed`, and `shares` gives a list of them all.
    """
    if all and event is not None:
        raise InputError("give all or event, not both")
    if isinstance(events, str | os.PathLike) and codes is not None:
        raise InputError("codes are for arrays: a file gives its own")
    source = os.fsdecode(events) if isinstance(events, str | os.PathLike) else None
    number = None if all else whole("event", 1 if event is None else event, 1)
    if process is not None:
        lists = words(partons) + words(legs) + words(incoming)
        if lists or ijk is not None or algorithm != "antenna" or light_flavours != 3:
            raise InputError("a process says itself which rows are clustered, and how")
        if shares and seed is not None:
            raise InputError("give shares or seed, not both")
        setup = Setup(energy=energy, sectors=sectors, sharpness=sharpness, lambda_=lambda_)
        drawing = Drawing(number, keep_going, None if shares else whole("seed", seed or 0, 0))
        given = event_table(events, codes, number) if source is None else source
        jets = jets_of(process, given, chosen(setup, tolerance=tolerance), drawing)
        return jets if all or shares else jets[0]
    if shares or energy is not None or seed is not None:
        raise InputError("energy, seed and shares need a process")
    request = Request(
        number,
        keep_going,
        algorithm,
        words(partons),
        None if ijk is None else words(ijk),
        words(legs),
        words(incoming),
        whole("light_flavours", light_flavours, 0, 5),
        sharing(sectors, sharpness),
    )
    choices = choose({"lambda_": lambda_, "tolerance": tolerance})
    found = _native.cluster(
        event_table(events, codes) if source is None else source, choices, request
    )
    results = [Clustered(json.loads(record), text) for record, text in found]
    return results if all else results[0]


def random_momenta(
    legs: int,
    count: int = 1,
    *,
    massive: Iterable[int] = (),
    mass: Mapping[int, float] | None = None,
    energy: float | None = None,
    incoming: Iterable[int] = (),
    legs_only: bool = False,
    seed: int = 0,
) -> Array:
    """The points of `point --field decimal`, flat in phase space, as a (count, rows, 4) array.

    The rows are a, b, 1, 2, …, all outgoing, so that an incoming leg has a negative energy.
    """
    legs, masses = whole("legs", legs, 1, MAX_LEGS), mass or {}
    if not all(0 < value < math.inf for value in masses.values()):
        raise InputError("mass: a mass must be a positive number")
    request = Legs(
        legs,
        [whole("massive", leg, 1, legs) for leg in massive],
        [(whole("mass", leg, 1, legs), value) for leg, value in masses.items()],
        energy,
        [whole("incoming", leg, 1, legs) for leg in incoming],
        legs_only,
    )
    lines = _native.random_points(request, whole("count", count, 1), whole("seed", seed, 0))
    points = [json.loads(line) for line in lines]
    signs = [
        [-1.0 if row in points[0].get("incoming", ()) else 1.0] for row in points[0]["momenta"]
    ]
    momenta = np.array([list(point["momenta"].values()) for point in points], np.float64)
    return momenta * np.array(signs, np.float64)

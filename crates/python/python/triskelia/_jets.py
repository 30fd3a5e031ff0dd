"""The jets that a weight belongs to, which `cluster` makes for a process."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._inputs import Text
from ._options import FileName, Number, Sectors
from ._process import Process, opened
from ._records import Array, Record
from ._setup import Chosen


class Tabled(Record):
    """A record with momenta, which the command also writes as a table."""

    def __init__(self, record: Mapping[str, Any], table: str) -> None:
        momenta = {name: np.array(row, np.float64) for name, row in record["momenta"].items()}
        super().__init__({**record, "momenta": momenta})
        self._table = table

    def to_text(self) -> str:
        """The table that the command writes."""
        return self._table


class Jets(Tabled):
    """The JSON of `cluster --process` for one set of jets.

    `differential` and `weights` take one or a list, with the sectors and the mapping that made it.
    """

    momenta: dict[str, Array]
    """The incoming ones reversed, and then the final ones in the order of the name."""
    event: int
    share: float
    """The part of the event that belongs to these jets."""
    weight: float
    """That of the event, if it has one. With `shares` it is times the share."""
    group: int

    def to_array(self) -> Array:
        """The final momenta, as `generate` gives them."""
        return np.array([row for row in self.momenta.values() if row[0] > 0])


class ProcessKeywords(TypedDict, total=False):
    """The flags of `cluster --process`."""

    codes: ArrayLike | None
    energy: float | Sequence[float] | None
    seed: int | None
    sectors: Sectors | None
    sharpness: int | None
    lambda_: Number | None
    tolerance: float | None


@dataclass(frozen=True)
class Drawing:
    """Which events of a file are clustered, and the seed that draws their sectors."""

    event: int | None
    keep_going: bool
    seed: int | None


def jets_of(
    process: Process | FileName, events: str | Text, setup: Chosen, drawing: Drawing
) -> list[Jets]:
    """The jets of the events, one after another."""
    found = _native.cluster_for(opened(process), events, setup, drawing)
    return [Jets(json.loads(record), text) for record, text in found]

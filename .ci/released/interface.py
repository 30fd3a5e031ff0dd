"""The public items of a workspace, from rustdoc's JSON, and every path that leads to each."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = Any
STANDARD = {"std", "core", "alloc"}
# The crates whose items are known to users through another.
FACADES = {"serde_core": "serde", "rayon_core": "rayon"}


def tagged(value: Json) -> tuple[str, Json]:
    """The variant of one of rustdoc's enums, and what it holds."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class UnnameableError(Exception):
    """A type or a trait that no user can write down."""


@dataclass(frozen=True)
class Item:
    crate: str
    id: int


class Interface:
    def __init__(self, directory: Path, crates: list[str]) -> None:
        self.crates = {
            name: json.loads((directory / f"{name}.json").read_bytes()) for name in crates
        }
        self.by_definition = {
            (summary["kind"], *summary["path"]): Item(name, int(id))
            for name, crate in self.crates.items()
            for id, summary in crate["paths"].items()
            if summary["crate_id"] == 0
        }
        self.paths: dict[Item, list[str]] = {}
        self.foreign_paths: list[str] = []
        self.foreign_crates: set[str] = set()
        for name, crate in self.crates.items():
            self._reach(Item(name, crate["root"]), name)

    def __getitem__(self, item: Item) -> Json:
        return self.crates[item.crate]["index"][str(item.id)]

    def impls(self) -> Iterator[tuple[str, Json]]:
        """Each `impl` with its crate, but for the instances of blanket ones."""
        for name, crate in self.crates.items():
            for item in crate["index"].values():
                kind, inner = tagged(item["inner"])
                if kind == "impl" and not inner["blanket_impl"] and not inner["is_negative"]:
                    yield name, inner

    def name(self, crate: str, id: int) -> str:
        """A public path to what `crate` refers to by `id`."""
        if (item := self._definition(crate, id)) in self.paths:
            return min(self.paths[item], key=lambda path: not path.startswith(f"{item.crate}::"))
        summary = self.crates[crate]["paths"].get(str(id))
        if summary is None or summary["path"][0] in self.crates:
            raise UnnameableError
        # Rustdoc gives the private module of the definition, and users the one that exports it.
        owner, *modules, name = summary["path"]
        if owner in STANDARD:
            return "::".join(["std", *modules[: 2 if "atomic" in modules else 1], name])
        self.foreign_crates.add(owner := FACADES.get(owner, owner))
        return f"{owner}::{name}"

    def constant(self, text: str) -> str:
        """A constant argument, which rustdoc gives as it was written."""
        for (kind, *path), item in self.by_definition.items():
            if kind == "constant" and path[-1] == text and item in self.paths:
                return f"{{ {self.paths[item][0]} }}"
        return text

    def _definition(self, crate: str, id: int) -> Item | None:
        if self.crates[crate]["index"].get(str(id), {}).get("crate_id") == 0:
            return Item(crate, id)
        summary = self.crates[crate]["paths"].get(str(id))
        return summary and self.by_definition.get((summary["kind"], *summary["path"]))

    def _reach(self, item: Item, path: str) -> None:
        self.paths.setdefault(item, []).append(path)
        if "module" in self[item]["inner"]:
            self._enter(item, path)

    def _enter(self, module: Item, path: str) -> None:
        for id in self[module]["inner"]["module"]["items"]:
            member = Item(module.crate, id)
            kind, inner = tagged(self[member]["inner"])
            if kind != "use":
                if kind != "impl":
                    self._reach(member, f"{path}::{self[member]['name']}")
            elif (target := self._definition(module.crate, inner["id"])) is None:
                self.foreign_paths.append(f"{path}::{inner['name']}")
            elif inner["is_glob"]:
                self._enter(target, path)
            else:
                self._reach(target, f"{path}::{inner['name']}")

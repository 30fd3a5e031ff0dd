"""rust.py CRATE RELEASE…: writes a crate that uses the checkout as each release allowed.

A release is a directory with rustdoc's JSON in `doc`, and Cargo's `metadata.json`.
The metadata of the checkout come on standard input.
"""

import json
import sys
from pathlib import Path

from interface import Interface, Json
from uses import uses

MANIFEST = """[package]
name = "released"
edition = "2024"

[workspace]

[dependencies]
"""


def libraries(release: Path) -> dict[str, Json]:
    """The published packages that are libraries, by the names of their crates."""
    return {
        target["name"]: package
        for package in json.loads((release / "metadata.json").read_bytes())["packages"]
        for target in package["targets"]
        if package["publish"] is None and {"lib", "rlib"} & set(target["kind"])
    }


def main(crate: Path, *releases: Path) -> None:
    today = {package["name"]: package for package in json.load(sys.stdin)["packages"]}
    dependencies: dict[str, str] = {}
    features: dict[str, set[str]] = {}
    (crate / "src").mkdir(parents=True, exist_ok=True)
    for release in releases:
        packages = libraries(release)
        interface = Interface(release / "doc", list(packages))
        lines = [f"const _: () = {{ {use} }};\n" for use in sorted(set(uses(interface)))]
        (crate / "src" / f"release_{release.name}.rs").write_text("".join(lines))
        print(f"{release.name}: {len(lines)} uses of {len(packages)} crates")
        for package in packages.values():
            features.setdefault(package["name"], set()).update(package["features"])
            # A type from another crate is the same only in a version that the release allowed.
            for other in package["dependencies"]:
                if other["name"].replace("-", "_") in interface.foreign_crates:
                    dependencies[other["name"]] = f'version = "{other["req"]}"'
    for name, wanted in features.items():
        path = json.dumps(str(Path(today[name]["manifest_path"]).parent), ensure_ascii=False)
        dependencies[name] = f"path = {path}, features = {json.dumps(sorted(wanted))}"
    entries = (f"{name} = {{ {entry} }}\n" for name, entry in sorted(dependencies.items()))
    (crate / "Cargo.toml").write_text(MANIFEST + "".join(entries))
    modules = (f"mod release_{release.name};\n" for release in releases)
    (crate / "src" / "lib.rs").write_text("#![allow(warnings)]\n" + "".join(modules))


main(*map(Path, sys.argv[1:]))

"""python.py RELEASED TODAY: compares the names and signatures of two Python packages."""

import sys

import griffe


def load(path: str) -> griffe.Object | griffe.Alias:
    # Left packed, `**options` would seem to accept any keyword that was removed.
    extensions = griffe.load_extensions("unpack_typeddict")
    return griffe.load(
        "triskelia", search_paths=[path], allow_inspection=False, extensions=extensions
    )


# The "value" of an attribute is the source text that computes it, and no part of the interface.
breaks = [
    one.explain()
    for one in griffe.find_breaking_changes(*map(load, sys.argv[1:]))
    if one.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
]
sys.exit("\n".join(breaks) or 0)

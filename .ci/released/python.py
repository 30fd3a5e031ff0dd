"""python.py RELEASED TODAY: compares the names and signatures of two Python packages."""

import sys

import griffe


def load(path: str) -> griffe.Object | griffe.Alias:
    # Left packed, `**options` would seem to accept any keyword that was removed.
    extensions = griffe.load_extensions("unpack_typeddict")
    return griffe.load(
        "triskelia", search_paths=[path], allow_inspection=False, extensions=extensions
    )


def is_correction(one: griffe.Breakage) -> bool:
    """These two took smooth sectors even at a point made in sharp ones, which was wrong."""
    return (
        one.kind is griffe.BreakageKind.PARAMETER_CHANGED_DEFAULT
        and one.obj.name in ("integrate", "differential")
        and (one.old_value.name, str(one.old_value.default)) == ("sectors", "'smooth'")
        and str(one.new_value.default) == "None"
    )


# The "value" of an attribute is the source text that computes it, and no part of the interface.
breaks = [
    one.explain()
    for one in griffe.find_breaking_changes(*map(load, sys.argv[1:]))
    if one.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE and not is_correction(one)
]
sys.exit("\n".join(breaks) or 0)

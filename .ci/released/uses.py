"""Rust items that compile only while a released item can be used as it could be.

A function is called, a struct is read and built, an enum is matched, a trait is implemented, and
each `impl` is demanded, the automatic ones too.
"""

from collections.abc import Iterator
from dataclasses import replace

from interface import Interface, Item, Json, UnnameableError, tagged
from spelling import Generics, Spelling, listed

UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}
Uses = Iterator[str]


def uses(interface: Interface) -> Uses:
    for path in interface.foreign_paths:
        yield f"use {path} as _;"
    for item, paths in interface.paths.items():
        for path in paths:
            yield f"use {path} as _;"
            yield from of_item(interface, item, path)
    for crate, block in interface.impls():
        yield from of_impl(Spelling(interface, crate, elided="'any"), block)


def check(generics: Generics, signature: str, body: str = "") -> str:
    return f"fn check{generics.declared}{signature}{generics.where} {{ {body} }}"


def member(spell: Spelling, id: int) -> Json:
    return spell.interface[Item(spell.crate, id)]


def applied(path: str, generics: Json) -> str:
    """A type or trait, with its own parameters as arguments."""
    return path + listed(parameter["name"] for parameter in generics["params"])


def of_item(interface: Interface, item: Item, path: str) -> Uses:
    spell, (kind, inner) = Spelling(interface, item.crate), tagged(interface[item]["inner"])
    if kind == "function":
        yield call(spell, Generics(), path, inner)
    elif kind == "constant":
        yield f"const CHECK: {spell.type(inner['type'])} = {path};"
    elif kind == "static":
        yield f"static CHECK: &({spell.type(inner['type'])}) = &{path};"
    elif kind not in ("module", "macro"):
        this = applied(path, inner["generics"])
        original = applied(interface.name(item.crate, item.id), inner["generics"])
        if kind == "trait":
            yield from of_trait(spell, this, original, inner)
            return
        spell = replace(spell, this=this)
        generics = spell.generics(inner["generics"])
        same = spell.type(inner["type"]) if kind == "type_alias" else original
        yield check(generics, f"(it: {this}) -> {same}", "it")
        if kind != "type_alias" and this == original:
            of_type = {"struct": of_struct, "enum": of_enum}[kind]
            yield from of_type(spell, generics, path, interface[item])


def call(spell: Spelling, outer: Generics, path: str, function: Json) -> str:
    own, header, inputs = spell.generics(function["generics"]), function["header"], []
    result = spell
    for n, (name, value) in enumerate(function["sig"]["inputs"]):
        if name == "self" and value.get("borrowed_ref", {}).get("lifetime", "") is None:
            result, outer = replace(spell, elided="'this"), outer + Generics(("'this",))
        inputs.append(f"x{n}: {(result if name == 'self' else spell).type(value)}")
    output = function["sig"]["output"]
    signature = f"({', '.join(inputs)}) -> {result.type(output) if output else '()'}"
    body = f"{path}{own.turbofish}({', '.join(f'x{n}' for n in range(len(inputs)))})"
    body = f"unsafe {{ {body} }}" if header["is_unsafe"] else body
    return "const " * header["is_const"] + check(outer + own, signature, body)


def fields(spell: Spelling, kind: Json) -> tuple[dict[str, str], bool]:
    """The public fields of a struct or variant with their types, and whether those are all."""
    shape, inner = tagged(kind)
    ids = inner if shape == "tuple" else inner["fields"] if inner else []
    public = [member(spell, id) for id in ids if id is not None]
    all_public = None not in ids and not (isinstance(inner, dict) and inner["has_stripped_fields"])
    return {one["name"]: spell.type(one["inner"]["struct_field"]) for one in public}, all_public


def build(spell: Spelling, generics: Generics, path: str, item: Json, kind: Json) -> Uses:
    types, all_public = fields(spell, kind)
    for name, value in types.items():
        read = f"if let {path} {{ {name}: field, .. }} = it {{ let _: *const ({value}) = field; }}"
        yield check(generics, f"(it: &{spell.this})", read)
    if all_public and "non_exhaustive" not in item["attrs"]:
        inputs = ", ".join(f"x{name}: {value}" for name, value in types.items())
        if isinstance(kind, str):
            body = path
        elif "tuple" in kind:
            body = f"{path}({', '.join(f'x{name}' for name in types)})"
        else:
            body = f"{path} {{ {', '.join(f'{name}: x{name}' for name in types)} }}"
        yield check(generics, f"({inputs}) -> {spell.this}", body)


def of_struct(spell: Spelling, generics: Generics, path: str, item: Json) -> Uses:
    kind = item["inner"]["struct"]["kind"]
    yield from build(spell, generics, path, item, kind)
    types, all_public = fields(spell, kind)
    layouts = [inner["kind"] for name, inner in map(tagged, item["attrs"]) if name == "repr"]
    if layouts == ["c"] and all_public and not generics.parameters:
        copy = ", ".join(f"x{name}: {value}" for name, value in types.items())
        same = " && ".join(f"offset_of!(C, x{n}) == offset_of!({path}, {n})" for n in types)
        yield f"use std::mem::offset_of; #[repr(C)] struct C {{ {copy} }} assert!({same});"


def of_enum(spell: Spelling, generics: Generics, path: str, item: Json) -> Uses:
    enum = item["inner"]["enum"]
    variants = {
        f"{path}::{member(spell, id)['name']}": member(spell, id) for id in enum["variants"]
    }
    for name, variant in variants.items():
        yield check(generics, f"(it: {spell.this})", f"matches!(it, {name} {{ .. }});")
        yield from build(spell, generics, name, variant, variant["inner"]["variant"]["kind"])
    if "non_exhaustive" not in item["attrs"] and not enum["has_stripped_variants"]:
        arms = " ".join(f"{name} {{ .. }} => {{}}" for name in variants)
        yield check(generics, f"(it: {spell.this})", f"match it {{ {arms} }}")
    plain = {name: variant["inner"]["variant"] for name, variant in variants.items()}
    if all(variant["kind"] == "plain" for variant in plain.values()):
        number = -1
        for name, variant in plain.items():
            number = int((variant["discriminant"] or {"value": number + 1})["value"])
            yield f"assert!({name} as i128 == {number});"


def of_members(spell: Spelling, generics: Generics, owner: str, ids: list[int]) -> Uses:
    for item in (member(spell, id) for id in ids):
        (kind, inner), path = tagged(item["inner"]), f"<{owner}>::{item['name']}"
        if kind == "function":
            yield call(spell, generics, path, inner)
        elif kind == "assoc_const":
            value = replace(spell, elided="'static").type(inner["type"])
            yield check(generics, f"(_: &{spell.this}) -> {value}", path)
        else:
            yield demand(generics, f"{path}: {spell.bounds(inner['bounds'])}")


def demand(generics: Generics, predicate: str, given: str = "()") -> str:
    """Requires that the predicate follows from the generics, where the type `given` exists."""
    needed, signature = generics + Generics(predicates=(predicate,)), f"(it: *const ({given}))"
    needs = f"fn needs{needed.declared}{signature}{needed.where} {{}}"
    return check(generics, signature, f"{needs} needs{generics.turbofish}(it)")


def of_impl(spell: Spelling, block: Json) -> Uses:
    trait = block["trait"]
    if trait and trait["path"].split("::")[-1] in UNSTABLE_TRAITS:
        return
    try:
        spell = replace(spell, this=spell.type(block["for"]))
        generics = Generics(("'any",)) + spell.generics(block["generics"])
        if block["is_synthetic"]:
            # An automatic `impl` leaves out the bounds of its type.
            _, definition = tagged(member(spell, block["for"]["resolved_path"]["id"])["inner"])
            declared = Generics(("'any",)) + spell.generics(definition["generics"])
            generics = declared + Generics(predicates=generics.predicates)
        bound = trait and spell.path(trait)
    except UnnameableError:
        return
    if not trait:
        yield from of_members(replace(spell, elided="'_"), generics, spell.this, block["items"])
        return
    yield demand(generics, f"{spell.this}: {bound}", spell.this)
    for item in (member(spell, id) for id in block["items"]):
        if inner := item["inner"].get("assoc_type"):
            signature = f"(_: &{spell.this}, it: *const <{spell.this} as {bound}>::{item['name']})"
            yield check(generics, f"{signature} -> *const ({spell.type(inner['type'])})", "it")


def of_trait(spell: Spelling, bound: str, original: str, trait: Json) -> Uses:
    spell = replace(spell, this="This")
    own = spell.generics(trait["generics"])
    generics = own + Generics((f"This: {bound}",), names=("This",))
    yield demand(generics, f"This: {original}")
    if bound != original:
        return
    is_sealed = False
    for supertrait in trait["bounds"]:
        try:
            yield demand(generics, f"This: {spell.bounds([supertrait])}")
        except UnnameableError:
            is_sealed = True
    yield from of_members(spell, generics, f"This as {bound}", trait["items"])
    items = [member(spell, id) for id in trait["items"]]
    if trait["is_dyn_compatible"]:
        types = [f"{item['name']} = ()" for item in items if "assoc_type" in item["inner"]]
        yield check(own, f"(it: &dyn {bound}{listed(types)})")
    if is_sealed:
        return
    # One user writes only what is required, and another overrides every default.
    for written in ([item for item in items if is_required(item)], items):
        yield implementation(replace(spell, this="Self"), own, bound, trait, written)


def is_required(item: Json) -> bool:
    kind, inner = tagged(item["inner"])
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]


def implementation(spell: Spelling, own: Generics, bound: str, trait: Json, items: Json) -> str:
    """For a type of which nothing is known but that it has the released supertraits."""
    unknown, members = Generics(("Unknown",), names=("Unknown",)), []
    for item in items:
        name, (kind, inner) = item["name"], tagged(item["inner"])
        if kind == "assoc_type":
            unknown += Generics((f"{name}_: {spell.bounds(inner['bounds'])}",), (), (f"{name}_",))
            members.append(f"type {name} = {name}_;")
        elif kind == "assoc_const":
            members.append(f"const {name}: {spell.type(inner['type'])} = loop {{}};")
        else:
            generics, output = spell.generics(inner["generics"]), inner["sig"]["output"]
            inputs = ", ".join(
                f"{'self' if name == 'self' else '_'}: {spell.type(value)}"
                for name, value in inner["sig"]["inputs"]
            )
            head = f"{'unsafe ' * inner['header']['is_unsafe']}fn {name}{generics.declared}"
            result = spell.type(output) if output else "()"
            members.append(f"{head}({inputs}) -> {result}{generics.where} {{ loop {{}} }}")
    mine = f"Mine{listed(unknown.names)}"
    generics = own + unknown + Generics(predicates=(f"Self: {spell.bounds(trait['bounds'])}",))
    head = f"{'unsafe ' * trait['is_unsafe']}impl{generics.declared} {bound} for {mine}"
    body = " ".join(members)
    return f"struct {mine}({', '.join(unknown.names)}); {head}{generics.where} {{ {body} }}"

"""Rustdoc's types, bounds and generics, as Rust source outside their crate."""

from collections.abc import Iterable
from dataclasses import dataclass

from interface import Interface, Json, tagged


def listed(parts: Iterable[str], start: str = "<", end: str = ">") -> str:
    text = ", ".join(parts)
    return f"{start}{text}{end}" if text else ""


@dataclass(frozen=True)
class Generics:
    parameters: tuple[str, ...] = ()
    predicates: tuple[str, ...] = ()
    # The types and constants among the parameters, as arguments.
    names: tuple[str, ...] = ()

    def __add__(self, other: "Generics") -> "Generics":
        return Generics(
            self.parameters + other.parameters,
            self.predicates + other.predicates,
            self.names + other.names,
        )

    @property
    def declared(self) -> str:
        return listed(sorted(self.parameters, key=lambda text: not text.startswith("'")))

    @property
    def where(self) -> str:
        return listed(self.predicates, " where ", "")

    @property
    def turbofish(self) -> str:
        return listed(self.names, "::<")


@dataclass(frozen=True)
class Spelling:
    interface: Interface
    crate: str
    # What stands for `Self`, and for a lifetime that was left out.
    this: str = "Self"
    elided: str = "'_"

    def type(self, value: Json) -> str:
        match tagged(value):
            case "resolved_path", path:
                return self.path(path)
            case "generic", name:
                return self.this if name == "Self" else str(name)
            case "primitive", name:
                return "!" if name == "never" else str(name)
            case "tuple", parts:
                return "(" + "".join(f"{self.type(part)}," for part in parts) + ")"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                lifetime, mutable = self.lifetime(reference["lifetime"]), reference["is_mutable"]
                return f"&{lifetime} {'mut ' * mutable}({self.type(reference['type'])})"
            case "raw_pointer", pointer:
                return (
                    f"*{'mut' if pointer['is_mutable'] else 'const'} {self.type(pointer['type'])}"
                )
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                traits = [self._trait(one) for one in dynamic["traits"]]
                lifetimes = [self.lifetime(dynamic["lifetime"])] if dynamic["lifetime"] else []
                return f"dyn {' + '.join(traits + lifetimes)}"
            case "function_pointer", pointer:
                header, signature = pointer["header"], pointer["sig"]
                abi = f'{"unsafe " * header["is_unsafe"]}extern "{tagged(header["abi"])[0]}"'
                call = self._call([part for _, part in signature["inputs"]], signature["output"])
                return f"{self._binder(pointer)}{abi} fn{call}"
            case "qualified_path", path:
                owner, name = self.type(path["self_type"]), path["name"]
                # `T::Name` has a trait without its path or arguments.
                if path["trait"]["path"]:
                    owner = f"<{owner} as {self.path(path['trait'])}>"
                return f"{owner}::{name}{self._arguments(path['args'])}"
        raise NotImplementedError(value)

    def path(self, path: Json) -> str:
        return self.interface.name(self.crate, path["id"]) + self._arguments(path["args"])

    def lifetime(self, name: str | None) -> str:
        return self.elided if name in (None, "'_") else str(name)

    def bounds(self, bounds: Json) -> str:
        return " + ".join(map(self._bound, bounds))

    def generics(self, generics: Json) -> Generics:
        parameters, names = [], []
        for parameter in generics["params"]:
            name, (kind, inner) = parameter["name"], tagged(parameter["kind"])
            if kind == "lifetime":
                parameters.append(name + listed([" + ".join(inner["outlives"])], ": ", ""))
            elif kind == "const":
                parameters.append(f"const {name}: {self.type(inner['type'])}")
                names.append(name)
            elif not inner["is_synthetic"]:
                parameters.append(f"{name}: {self.bounds(inner['bounds'])}")
                names.append(name)
        predicates = map(self._predicate, generics["where_predicates"])
        return Generics(tuple(parameters), tuple(predicates), tuple(names))

    def _predicate(self, predicate: Json) -> str:
        match tagged(predicate):
            case "bound_predicate", one:
                return f"{self._binder(one)}{self.type(one['type'])}: {self.bounds(one['bounds'])}"
            case "lifetime_predicate", one:
                return f"{one['lifetime']}: {' + '.join(one['outlives'])}"
        raise NotImplementedError(predicate)

    def _bound(self, bound: Json) -> str:
        match tagged(bound):
            case "trait_bound", one:
                return "?" * (one["modifier"] == "maybe") + self._trait(one)
            case "outlives", name:
                return self.lifetime(name)
            case "use", captured:
                names = (self.lifetime(tagged(one)[1]) for one in captured)
                return f"use<{', '.join(names)}>"
        raise NotImplementedError(bound)

    def _trait(self, bound: Json) -> str:
        return self._binder(bound) + self.path(bound["trait"])

    def _binder(self, owner: Json) -> str:
        return listed((parameter["name"] for parameter in owner["generic_params"]), "for<", "> ")

    def _call(self, inputs: Json, output: Json) -> str:
        inner = Spelling(self.interface, self.crate, self.this)
        result = f" -> ({inner.type(output)})" if output else ""
        return f"({', '.join(map(inner.type, inputs))}){result}"

    def _arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        kind, inner = tagged(arguments)
        if kind == "parenthesized":
            return self._call(inner["inputs"], inner["output"])
        constraints = map(self._constraint, inner["constraints"])
        return listed([*map(self._argument, inner["args"]), *constraints])

    def _argument(self, argument: Json) -> str:
        match tagged(argument):
            case "lifetime", name:
                return self.lifetime(name)
            case "type", value:
                return self.type(value)
            case "const", constant:
                return self.interface.constant(constant["expr"])
        raise NotImplementedError(argument)

    def _constraint(self, constraint: Json) -> str:
        kind, inner = tagged(constraint["binding"])
        if kind == "equality":
            return f"{constraint['name']} = {self._argument(inner)}"
        return f"{constraint['name']}: {self.bounds(inner)}"

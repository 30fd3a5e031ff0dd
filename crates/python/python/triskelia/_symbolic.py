"""Conversion to fractions and to SymPy."""

import re
from fractions import Fraction
from typing import Any

from . import _native


def fraction(parts: tuple[str, str]) -> Fraction:
    """A number from its numerator and denominator in hexadecimal."""
    return Fraction(int(parts[0], 16), int(parts[1], 16))


def to_sympy(expression: str) -> Any:
    """An expression, such as a master or a numerator, in SymPy.

    Invariants and symbols become the symbols of their names, such as `Symbol("s[j,1]")`. `I`, `Pi`
    and square roots of integers become SymPy's own.
    """
    try:
        import sympy
    except ImportError as error:
        raise ImportError("this needs SymPy: pip install sympy") from error

    def symbol(name: str) -> Any:
        if root := re.fullmatch(r"Sqrt\[(\d+)\]", name):
            return sympy.sqrt(int(root[1]))
        return {"I": sympy.I, "Pi": sympy.pi}.get(name) or sympy.Symbol(name)

    nodes, top = _native.nodes(expression)
    values: list[Any] = []
    for kind, content in nodes:
        match kind:
            case "integer":
                values.append(sympy.Integer(content))
            case "number":
                values.append(sympy.Rational(*fraction(content).as_integer_ratio()))
            case "symbol":
                values.append(symbol(content))
            case "sum":
                values.append(sympy.Add(*(values[operand] for operand in content)))
            case "product":
                values.append(sympy.Mul(*(values[operand] for operand in content)))
            case "power":
                values.append(sympy.Pow(values[content[0]], content[1]))
    return values[top]

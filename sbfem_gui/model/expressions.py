"""Arithmetic on named parameters. It is read by the parser here, and never run as code."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from sbfem_gui.model import limits
from sbfem_gui.model.numbers import format_number, parse_number
from sbfem_gui.model.problems import InputError, suggestion

NAME = re.compile(r"[^\W\d]\w*")
NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
_TYPOGRAPHY = str.maketrans("−–×·", "--**")
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "radians": math.radians,
    "abs": abs,
    "min": min,
    "max": max,
}


class Formula:
    """A number that remembers the expression it came from. Arithmetic on it gives plain numbers."""

    text: str


class _Real(Formula, float):
    pass


class _Whole(Formula, int):
    pass


def formula(text: str, value: float) -> Any:
    number = _Whole(value) if isinstance(value, int) else _Real(value)
    number.text = text
    return number


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.translate(_TYPOGRAPHY))


def with_name_changed(text: str, old: str, new: str) -> str:
    return _TOKEN.sub(lambda token: new if token[0] == old else token[0], text)


def evaluate(text: str, parameters: Mapping[str, float]) -> float:
    """Raises `InputError` with a message that quotes the expression."""
    try:
        if len(text) > limits.EXPRESSION:
            raise InputError(f"is longer than the limit of {limits.EXPRESSION} characters.")
        value = _Parser(tokens(text), parameters).whole()
        if not abs(value) <= limits.LARGEST_NUMBER:
            raise OverflowError
        return value + 0.0
    except InputError as error:
        complaint = str(error)
    except ZeroDivisionError:
        complaint = "divides by zero."
    except OverflowError:
        complaint = "is too large."
    except ValueError:
        complaint = "has no real value."
    except TypeError:
        complaint = "gives a function the wrong number of values."
    raise InputError(f'"{text.strip()[:60]}" {complaint}')


def read_entry(text: str, unit: str, decimal: str, parameters: Mapping[str, float]) -> float:
    """What is typed in a number's field: a number with its unit, or an expression in SI units."""
    is_named = not parameters.keys().isdisjoint(tokens(text))
    try:
        return parse_number(text, unit, decimal)
    except InputError:
        if not (is_named or re.search(r"^\W*[^\W\d]|[*(]|[\d)]\s*[-+/^]\s*[\d(]", text)):
            raise
    if decimal == "," or not re.search(r"(min|max)\s*\(", text):
        text = re.sub(r"(?<=\d),(?=\d)(?!\d{3}\b)", ".", text)
    value = evaluate(text, parameters)
    return formula(text.strip(), value) if is_named else value


def write_entry(value: float, unit: str, digits: int, decimal: str) -> str:
    return value.text if isinstance(value, Formula) else format_number(value, unit, digits, decimal)


class _Parser:
    """Each method reads one level of precedence, the loosest first."""

    def __init__(self, tokens: list[str], parameters: Mapping[str, float]) -> None:
        self._left, self._parameters, self._depth = tokens[::-1], parameters, 0

    def whole(self) -> float:
        value = self._sum()
        if self._left:
            raise InputError(f'is not a number or an expression: "{self._left[-1]}" is out of place.')
        return value

    def _take(self, *wanted: str) -> str:
        return self._left.pop() if self._left and self._left[-1] in wanted else ""

    def _sum(self) -> float:
        value = self._product()
        while sign := self._take("+", "-"):
            value = _OPERATORS[sign](value, self._product())
        return value

    def _product(self) -> float:
        value = self._signed()
        while sign := self._take("*", "/"):
            value = _OPERATORS[sign](value, self._signed())
        return value

    def _signed(self) -> float:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise InputError(f"is nested deeper than the limit of {limits.NESTING}.")
        sign = self._take("+", "-")
        value = _OPERATORS[sign](0.0, self._signed()) if sign else self._power()
        self._depth -= 1
        return value

    def _power(self) -> float:
        base = self._atom()
        return math.pow(base, self._signed()) if self._take("^", "**") else base

    def _atom(self) -> float:
        if not self._left:
            raise InputError("is not a number or an expression: it ends too early.")
        token = self._left.pop()
        if token == "(":
            return self._closed(self._sum())
        if NUMBER.fullmatch(token):
            return float(token)
        if token in FUNCTIONS and self._take("("):
            arguments = [self._sum()]
            while self._take(",", ";"):
                arguments.append(self._sum())
            return self._closed(FUNCTIONS[token](*arguments))
        return self._named(token)

    def _named(self, token: str) -> float:
        if token in self._parameters:
            return float(self._parameters[token])
        if token == "pi":
            return math.pi
        if NAME.fullmatch(token):
            raise InputError(f'is not a number, and "{token}" is no parameter.{suggestion(token, self._parameters)}')
        raise InputError(f'is not a number or an expression: "{token}" is out of place.')

    def _closed(self, value: float) -> float:
        if not self._take(")"):
            raise InputError("has a bracket that is not closed.")
        return value

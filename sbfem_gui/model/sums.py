"""Sums of numbers that may be formulas, so that a parameter keeps its hold on what is moved or resized."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from sbfem_gui.model.expressions import NAME, NUMBER, Formula, formula, tokens
from sbfem_gui.model.values import Pair

CONSTANT = ""
# Beyond this many digits, a sum of typed numbers has only the noise of binary fractions.
DIGITS = 14


def combined(*parts: tuple[float, float]) -> float:
    """The sum of weight × number. Like terms are collected, so that `gap + 0.8` less `gap` is a plain 0.8."""
    terms: dict[str, list[float]] = defaultdict(list)
    for weight, number in parts:
        for term, factor in _terms(number):
            terms[term].append(weight * factor)
    factors = {term: total for term, own in terms.items() if (total := _tidy_sum(own))}
    constant = factors.pop(CONSTANT, 0.0)
    if not factors:
        return constant
    texts = [_written(term, factor) for term, factor in (*factors.items(), (CONSTANT, constant)) if factor]
    text = " ".join(texts).removeprefix("+ ")
    value = _tidy_sum([weight * number for weight, number in parts])
    return formula("-" + text[2:] if text.startswith("- ") else text, value)


def plus(first: float, second: float) -> float:
    return combined((1, first), (1, second))


def minus(first: float, second: float) -> float:
    return combined((1, first), (-1, second))


def nudged(old: float, new: float) -> float:
    """The new value, as the old one's formula plus a constant."""
    if not isinstance(old, Formula):
        return new
    return old if new == old else plus(old, _tidy_sum([new, -old]))


def followed(old: Pair, place: complex) -> Pair:
    return nudged(old[0], place.real), nudged(old[1], place.imag)


def _tidy_sum(numbers: list[float]) -> float:
    largest = max(map(abs, numbers))
    return round(math.fsum(numbers), DIGITS - math.ceil(math.log10(largest))) + 0.0 if largest else 0.0


def _written(term: str, factor: float) -> str:
    size = f"{abs(factor):.{DIGITS}g}"
    return ("- " if factor < 0 else "+ ") + (size if term == CONSTANT else term if size == "1" else f"{size}*{term}")


def _terms(number: float) -> Iterator[tuple[str, float]]:
    """Each term's text, and its factor."""
    if not isinstance(number, Formula):
        yield CONSTANT, number
        return
    for words in _summands(tokens(number.text)):
        factor = 1.0
        while words[0] in "+-":
            factor *= -1 if words.pop(0) == "-" else 1
        if NUMBER.fullmatch(words[0]) and words[1:2] in ([], ["*"]):
            factor, words = factor * float(words[0]), words[2:]
        yield "".join(words), factor


def _summands(words: list[str]) -> list[list[str]]:
    summands: list[list[str]] = [[]]
    depth = 0
    for before, word in zip(["", *words], words):
        follows_a_value = before == ")" or NAME.fullmatch(before) or NUMBER.fullmatch(before)
        if word in "+-" and follows_a_value and not depth:
            summands.append([])
        depth += {"(": 1, ")": -1}.get(word, 0)
        summands[-1].append(word)
    return summands

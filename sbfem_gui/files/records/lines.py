"""The lines of a record, and the runs of numbers in them. Every refusal names its line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import mode

import numpy as np

from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# No heading is longer. Patterns are tried on no more of a line than this.
LONGEST_LINE = 400
# So many numbers, printed alike, show how the last one should end.
FEWEST_ALIKE, MOST_ALIKE = 12, 200
# A fault is looked for line by line, but only among so many.
ROWS_AT_ONCE = 5000
_TOUCHING_SIGN = re.compile(r"(?<=[\d.])(?=[-+])")
_FORTRAN_FORMAT = re.compile(r"\(\s*\d*\s*[fegi](\d{1,2})\b", re.I)
_PLAIN = str.maketrans("Dd_", "EE?")


class Lines:
    """Indices count from 0, and messages from 1."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.all = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")
        self._is_ended = not self.all[-1][-1:].strip()
        while self.all and not self.all[-1].strip():
            self.all.pop()

    def __len__(self) -> int:
        return len(self.all)

    def __getitem__(self, index: int) -> str:
        """A line of a heading. Beyond the end it is empty."""
        return self.all[index][:LONGEST_LINE] if 0 <= index < len(self.all) else ""

    def matches(self, pattern: str, start: int = 0, stop: int | None = None) -> Iterator[tuple[int, re.Match[str]]]:
        """Of a pattern at the start of a line, in any letter case."""
        match = re.compile(pattern, re.I).match
        for index, line in enumerate(self.all[start:stop], start):
            if found := match(line, 0, LONGEST_LINE):
                yield index, found

    def first(self, pattern: str, start: int = 0, stop: int | None = None) -> int | None:
        return next((index for index, _ in self.matches(pattern, start, stop)), None)

    def refusal(self, index: int, text: str) -> InputError:
        return InputError(f"{self.source}, line {index + 1}: {text}")

    def truncated(self, where: str) -> InputError:
        return self.refusal(len(self) - 1, f"the file ends {where}. It is truncated.")

    def numbers(self, start: int, stop: int | None = None, width: int | None = None) -> np.ndarray:
        """All that these lines hold. Where they touch, they are `width` columns wide."""
        rows = self.all[start:stop]
        if start + len(rows) >= len(self):
            self.refuse_cut_number(start)
        return self.numbers_in(rows, range(start, start + len(rows)), width)

    def numbers_in(self, rows: Sequence[str], indices: Sequence[int], width: int | None = None) -> np.ndarray:
        """`rows` are what is left of the lines at `indices`."""
        parts = (slice(first, first + ROWS_AT_ONCE) for first in range(0, len(rows) or 1, ROWS_AT_ONCE))
        return np.concatenate([self._some_numbers(rows[part], indices[part], width) for part in parts])

    def _some_numbers(self, rows: Sequence[str], indices: Sequence[int], width: int | None) -> np.ndarray:
        text = " ".join(rows).translate(_PLAIN)
        if (values := _parsed(text.split())) is not None or (values := _parsed(_words(text))) is not None:
            return values
        width = width or _width_between_points(rows)
        cells = [_cells(row.translate(_PLAIN), width) for row in rows]
        if (values := _parsed([cell for own in cells for cell in own])) is not None:
            return values
        index, row = next((index, row) for index, row, own in zip(indices, rows, cells) if _parsed(own) is None)
        word = next(word for word in _words(row) if _parsed([word.translate(_PLAIN)]) is None)
        if index == len(self) - 1 and not self._is_ended and re.fullmatch(r"[-+.\d]+([eEdD][-+]?)?", word):
            raise self.truncated(f'in the middle of the number "{word[:40]}"')
        raise self.refusal(index, f'"{word[:40]}" is not a finite number.')

    def counted(self, values: np.ndarray, count: int, stated_at: int, stop: int | None = None) -> np.ndarray:
        """The values, if they are as many as a line of the heading says. Zeros may fill the last lines."""
        if len(values) >= count > 0 and not values[count:].any():
            return values[:count]
        text = f"the heading gives a count of {count:,} values, but {len(values):,} follow"
        if len(values) < count and (stop is None or stop >= len(self)):
            raise self.refusal(stated_at, f"{text}, up to line {len(self)}. The file is truncated.")
        raise self.refusal(stated_at, f"{text}.")

    def block(self, stated_at: int, count: int, stop: int | None = None) -> np.ndarray:
        """The values beneath a line that gives their count, and perhaps their Fortran format."""
        width = _FORTRAN_FORMAT.search(self[stated_at])
        return self.counted(self.numbers(stated_at + 1, stop, int(width[1]) if width else None), count, stated_at, stop)

    def step(self, index: int, value: float, is_rate: bool = False) -> float:
        if not limits.SMALLEST_NUMBER <= value <= limits.LARGEST_NUMBER:
            raise self.refusal(index, f"the {'sampling rate' if is_rate else 'step'} must be positive, not {value:g}.")
        return 1 / value if is_rate else value

    def refuse_cut_number(self, start: int) -> None:
        """A number that has lost its last digits or its exponent still reads as one. The numbers begin at `start`."""
        rows = self.all[max(start, len(self) - MOST_ALIKE) :]
        if not self._is_ended and _is_cut([row[-LONGEST_LINE:] for row in rows]):
            text = "the file ends in the middle of a number. It is truncated. If it is whole, end it with a line break."
            raise self.refusal(len(self) - 1, text)


def _words(text: str) -> list[str]:
    return _TOUCHING_SIGN.sub(" ", text).split()


def _parsed(words: list[str]) -> np.ndarray | None:
    with suppress(ValueError):
        values = np.fromiter(map(float, words), float, len(words))
        return values if (np.abs(values) <= limits.LARGEST_NUMBER).all() else None
    return None


def _cells(row: str, width: int | None) -> list[str]:
    words, row = _words(row), row.rstrip()
    if not width or len(row) % width or all(word.count(".") < 2 for word in words):
        return words
    return [row[start : start + width] for start in range(0, len(row), width)]


def _width_between_points(rows: Sequence[str]) -> int | None:
    points = ([found.start() for found in re.finditer(r"\.", row[:LONGEST_LINE])] for row in rows[:20])
    gaps = [right - left for own in points for left, right in pairwise(own)]
    return mode(gaps) if gaps else None


def _is_cut(rows: list[str]) -> bool:
    words = [_words(re.sub(r"[;\"]|,(?=\S*[.,])", " ", row) if "." in row or ";" in row else row) for row in rows]
    if len(words) < 2 or not words[-1]:
        return False
    last, column = words[-1][-1], len(words[-1]) - 1
    above = [own[column] for own in words[:-1] if len(own) > column and re.fullmatch(r"[-+.,\deEdD]+", own[column])]
    if len(above) < FEWEST_ALIKE:
        return False
    return _is_shorter(last, above) or _has_lost_exponent(last, above) or _ends_between_columns(rows)


def _is_shorter(last: str, above: list[str]) -> bool:
    """Than numbers that all have the same length after their point."""
    own, *others = (len(re.sub(r"^[-+]?\d*", "", word)) for word in (last, *above[1 - MOST_ALIKE :]))
    return len(set(others)) == 1 and own < others[0]


def _has_lost_exponent(last: str, above: list[str]) -> bool:
    values = _parsed([word.replace(",", ".") for word in (last, *above)])
    return values is not None and "e-" in "".join(above).lower() and abs(values[0]) > 100 * np.abs(values[1:]).max()


def _ends_between_columns(rows: list[str]) -> bool:
    ends = {tuple(found.end() for found in re.finditer(r"\S+", row)) for row in rows[-FEWEST_ALIKE:-1]}
    return len(ends) == 1 and len(columns := ends.pop()) > 3 and len(rows[-1]) not in columns

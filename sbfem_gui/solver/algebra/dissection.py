"""Nested dissection: elements are halved again and again, where the fewest unknowns are cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

# Fewer elements than this are joined in one step.
FEWEST_TO_HALVE = 4


class Parts(NamedTuple):
    """Runs of elements, each from a rank in `low` to just before that in `high`."""

    low: np.ndarray
    high: np.ndarray


class Contacts(NamedTuple):
    """Pairs of elements, and how many unknowns each pair shares."""

    first: np.ndarray
    second: np.ndarray
    weight: np.ndarray


def contacts_of(element: np.ndarray, unknown: np.ndarray) -> Contacts:
    """From a list of which element has which unknown."""
    order, count = np.argsort(unknown, kind="stable"), element.max(initial=0) + 1
    element, is_shared = element[order], np.diff(unknown[order]) == 0
    pairs, weight = np.unique((element[:-1] * count + element[1:])[is_shared], return_counts=True)
    return Contacts(pairs // count, pairs % count, weight)


def dissect(coordinates: np.ndarray, contacts: Contacts) -> tuple[np.ndarray, list[Parts]]:
    """Each element's rank in the order of elimination, and the parts at each depth, from the whole downward."""
    count = len(coordinates)
    rank, levels = np.arange(count), [Parts(np.array([0]), np.array([count]))]
    while (is_large := levels[-1].high - levels[-1].low >= FEWEST_TO_HALVE).any():
        low, high = levels[-1].low[is_large], levels[-1].high[is_large]
        rank, middle = _halve(Parts(low, high), rank, coordinates, contacts)
        levels.append(Parts(np.column_stack([low, middle]).ravel(), np.column_stack([middle, high]).ravel()))
    return rank, levels


def part_of(parts: Parts, rank: np.ndarray) -> np.ndarray:
    """The part that holds each rank, or −1."""
    index = np.searchsorted(parts.low, rank, side="right") - 1
    return np.where(rank < parts.high[index], index, -1)


def _halve(
    parts: Parts, rank: np.ndarray, coordinates: np.ndarray, contacts: Contacts
) -> tuple[np.ndarray, np.ndarray]:
    """Sorts each part along the axis with the best cut. Returns the new ranks, and where each part is cut."""
    part, places = part_of(parts, rank), np.arange(len(rank))
    start = np.where(part >= 0, parts.low[part], rank)
    is_within = start[contacts.first] == start[contacts.second]
    within = Contacts(*(column[is_within] for column in contacts))
    ranks = np.array([np.argsort(np.lexsort((rank, along, start))) for along in coordinates.T])
    part_at = part_of(parts, places)
    share = (places - parts.low[part_at]) / (parts.high - parts.low)[part_at]
    balance = np.where((part_at >= 0) & (np.abs(share - 0.5) < 0.35), share * (1 - share), 1e-30)
    costs = np.array([(1 + _cut_weights(own, within)) / balance for own in ranks])
    middle = np.lexsort((costs.min(axis=0), np.sort(start)))[parts.low]
    axis = costs[:, middle].argmin(axis=0)
    return ranks[axis[part], places], middle


def _cut_weights(rank: np.ndarray, contacts: Contacts) -> np.ndarray:
    """The unknowns that a cut just before each rank would pass through."""
    ends, size = np.sort([rank[contacts.first], rank[contacts.second]], axis=0) + 1, len(rank) + 1
    return np.cumsum(np.bincount(ends[0], contacts.weight, size) - np.bincount(ends[1], contacts.weight, size))[:-1]

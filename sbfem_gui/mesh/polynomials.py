"""Lagrange polynomials on Gauss–Lobatto–Legendre points, and Gauss quadrature, both on [0, 1]."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.polynomial import legendre


@cache
def lobatto_points(degree: int) -> np.ndarray:
    inner = np.sort(legendre.Legendre.basis(degree).deriv().roots().real)
    return np.concatenate([[0.0], (inner - inner[::-1]) / 4 + 0.5, [1.0]])


@cache
def gauss_rule(count: int) -> tuple[np.ndarray, np.ndarray]:
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


@cache
def _legendre_coefficients(degree: int) -> tuple[np.ndarray, np.ndarray]:
    values = np.linalg.inv(legendre.legvander(2 * lobatto_points(degree) - 1, degree))
    return values, 2 * legendre.legder(values)


def shape_functions(degree: int, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values and slopes, each (points, degree + 1)."""
    values, slopes = _legendre_coefficients(degree)
    basis = legendre.legvander(2 * points - 1, degree)
    return basis @ values, basis[:, :-1] @ slopes


@cache
def shapes_at_gauss_points(degree: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    return shape_functions(degree, gauss_rule(count)[0])


def mixed_rule(degree: int, count: int, is_reduced: np.ndarray) -> list[np.ndarray]:
    """For each element, its Gauss points, their weights, and the shapes and slopes there.

    A reduced one has only `degree` points that count.
    """
    return [table[is_reduced.astype(int)] for table in _both_rules(degree, count)]


@cache
def _both_rules(degree: int, count: int) -> list[np.ndarray]:
    fewer, spare = gauss_rule(degree), (0, count - degree)
    rules = gauss_rule(count), (np.pad(fewer[0], spare, constant_values=0.5), np.pad(fewer[1], spare))
    return [np.array(pair) for pair in zip(*((*rule, *shape_functions(degree, rule[0])) for rule in rules))]


@cache
def lobatto_rule(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """The weight of each node, and the slopes of the shapes there."""
    weights = gauss_rule(degree)[1] @ shapes_at_gauss_points(degree, degree)[0]
    return weights, shape_functions(degree, lobatto_points(degree))[1]

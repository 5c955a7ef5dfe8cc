"""BLAS has one thread while anything solves, whichever threads take turns at it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import numpy as np
import pytest
import scipy.linalg  # noqa: F401  (It loads the BLAS libraries.)
from threadpoolctl import threadpool_info

from sbfem_gui.runtime.monitor import SILENT
from sbfem_gui.runtime.parallel import core_count, parallel_map, single_threaded_blas
from sbfem_gui.solver.differences import dense


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def while_limited():
    with single_threaded_blas():
        return blas_threads()


def test_a_worker_can_limit_blas_after_the_main_thread_has():
    before = blas_threads()
    assert while_limited() == {1}
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(while_limited).result() == {1}
        assert while_limited() == {1}
    assert blas_threads() == before


def test_the_last_of_two_overlapping_solves_lifts_the_limit():
    before, first, second = blas_threads(), single_threaded_blas(), single_threaded_blas()
    with ThreadPoolExecutor(1) as pool:
        first.__enter__()
        pool.submit(second.__enter__).result()
        first.__exit__(None, None, None)
        assert blas_threads() == {1}
        pool.submit(second.__exit__, None, None, None).result()
    assert blas_threads() == before


def test_nested_maps_keep_their_order_and_pass_errors_on():
    assert parallel_map(lambda row: parallel_map(lambda column: 3 * row + column, range(3)), range(2)) == [
        [0, 1, 2],
        [3, 4, 5],
    ]
    with pytest.raises(ZeroDivisionError):
        parallel_map(lambda number: 1 / number, [2, 1, 0, 3])


@pytest.mark.skipif(core_count() < 2, reason="needs two cores")
def test_a_core_that_falls_idle_joins_a_nested_map_that_began_without_it():
    nested, both_inside = Event(), Barrier(2, timeout=30)

    def inner(_):
        nested.set()
        return both_inside.wait()

    def outer(is_long):
        return sorted(parallel_map(inner, range(2))) if is_long else nested.wait(30)

    assert parallel_map(outer, [False, True]) == [True, [0, 1]]


def test_columns_shared_between_cores_give_the_whole_solution(monkeypatch):
    monkeypatch.setattr(dense, "BATCH", 1)
    monkeypatch.setattr(dense, "BRIEF", 0)
    matrix, right = np.split(np.random.default_rng(0).normal(size=(40, 280)).view(complex), [40], axis=1)
    solution = dense.factorise(matrix).solve(right)
    np.testing.assert_allclose(solution, np.linalg.solve(matrix, right), atol=1e-10)
    np.testing.assert_allclose(dense.product(matrix, solution, SILENT), right, atol=1e-10)

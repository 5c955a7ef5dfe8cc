"""As many jobs run as fit, under whatever limit there is."""

import math
import threading

import pytest

import sbfem_gui
from sbfem_gui.runtime import container, memory, parallel
from sbfem_gui.runtime.monitor import SILENT, Cancelled, Monitor
from sbfem_gui.solver.spectral.scheme import Spectral
from tests.builders import case


@pytest.fixture
def groups(tmp_path, monkeypatch):
    def make(memberships, files):
        for name, text in {"cgroup": memberships, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        monkeypatch.setattr(container, "MEMBERSHIPS", tmp_path / "cgroup")
        monkeypatch.setattr(container, "GROUPS", tmp_path)

    return make


def test_the_limit_of_a_parent_group_holds(groups):
    own = {"a/b/memory.max": "max", "a/b/memory.current": 5, "a/b/cpu.max": "max 100000"}
    parent = {"a/memory.max": 2000, "a/memory.current": 900, "a/memory.stat": "anon 1\ninactive_file 400"}
    groups("0::/a/b", own | parent | {"a/cpu.max": "50000 100000"})
    assert (container.memory_headroom(), container.core_quota(), parallel.core_count()) == (1500, 0.5, 1)
    assert memory.spare_bytes() == pytest.approx(0.7 * 1500)


def test_version_1_of_control_groups(groups):
    files = {"memory/memory.limit_in_bytes": 3000, "memory/memory.usage_in_bytes": 1000}
    groups("5:memory:/docker/abc\n3:cpu,cpuacct:/", files | {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100})
    assert (container.memory_headroom(), container.core_quota()) == (2000, math.inf)


def test_jobs_that_fit_run_together_and_one_that_does_not_waits(monkeypatch):
    monkeypatch.setattr(memory, "spare_bytes", lambda: 10e8)
    polls = iter(range(3))
    with memory.claiming(SILENT) as first:
        assert first.resize(6e8)
        with memory.claiming(SILENT) as second:
            assert second.resize(3e8)
            memory.require_memory(9e8, 1)
            with pytest.raises(Cancelled), memory.claiming(Monitor(cancelled=lambda: next(polls) == 2)) as third:
                third.resize(2e8)
    with memory.claiming(SILENT) as alone:
        assert not alone.resize(11e8)


@pytest.mark.parametrize(("room", "is_serial"), [(1.0, True), (1e12, False)])
def test_a_sweep_on_many_cores_keeps_to_its_budget(monkeypatch, room, is_serial):
    monkeypatch.setattr(parallel, "core_count", lambda: 16)
    monkeypatch.setattr(parallel, "_cores", parallel._Cores())  # noqa: SLF001
    monkeypatch.setattr(memory, "spare_bytes", lambda: room)
    monkeypatch.setattr(memory, "NEGLIGIBLE_BYTES", math.inf)
    running, together, solve = set(), threading.Event(), Spectral.solve

    def watched(scheme, frequency, monitor):
        running.add(frequency)
        if len(running) > 1:
            together.set()
        together.wait(0.02 if is_serial else 60)
        try:
            return solve(scheme, frequency, monitor)
        finally:
            running.discard(frequency)

    monkeypatch.setattr(Spectral, "solve", watched)
    results = sbfem_gui.solve(case("halfspace", frequencies=(0.1, 2, 25)))
    assert (results.errors < 1e-3).all()
    assert together.is_set() != is_serial

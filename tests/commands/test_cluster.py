"""A sweep on a local Dask cluster, on loopback."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from time import monotonic, sleep

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster

import sbfem_gui
from sbfem_gui.cli import cluster as cluster_module
from sbfem_gui.cli import main
from tests.builders import CASES, case, error, reference


def test_a_worker_lost_midway_changes_nothing(tmp_path):
    model, points = case("halfspace", frequencies=(1, 5, 10, 20, 30, 40, 50)), reference("halfspace", 2)[0]
    sbfem_gui.save(model, tmp_path / "site.sbfem")
    np.savetxt(tmp_path / "points.csv", points, delimiter=",", header="x,y", comments="")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
        "silence_logs": 50,
    }
    with (
        LocalCluster(local_directory=tmp_path, **options) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor(1) as pool,
    ):
        processes = client.run(os.getpid)
        files = ["--at", str(tmp_path / "points.csv"), "--csv", str(tmp_path / "out.csv")]
        run = pool.submit(
            main, ["solve", str(tmp_path / "site.sbfem"), *files, "--scheduler", cluster.scheduler_address]
        )
        deadline = monotonic() + 120
        while not (busy := [worker for worker, keys in client.processing().items() if keys]):
            assert monotonic() < deadline
            sleep(0.01)
        psutil.Process(processes[busy[0]]).kill()
        assert run.result(timeout=300) == 0
    table = np.genfromtxt(tmp_path / "out.csv", delimiter=",", names=True)
    assert (
        error(table["uy_re"] + 1j * table["uy_im"], sbfem_gui.solve(model).displacement(points)[..., 1].ravel()) < 1e-8
    )


@contextmanager
def dask(tmp_path, *arguments, **environment):
    """A scheduler or a worker in a process of its own, which finds the other through a file."""
    command = [sys.executable, "-m", f"distributed.cli.dask_{arguments[0]}", *arguments[1:], "--host", "127.0.0.1"]
    command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", tmp_path / "scheduler.json"]
    with subprocess.Popen(command, env=os.environ | environment, cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    deadline = monotonic() + 120
    while not condition():
        assert monotonic() < deadline
        sleep(0.02)


@pytest.fixture
def scheduler(tmp_path):
    with dask(tmp_path, "scheduler", "--port", "0") as process:
        file = tmp_path / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        process.address = json.loads(file.read_text())["address"]
        yield process


def test_no_workers_is_said(scheduler, monkeypatch, capsys):
    monkeypatch.setattr(cluster_module, "PATIENCE_SECONDS", 2.0)
    assert main(["solve", str(CASES / "cantilever.sbfem"), "--scheduler", scheduler.address]) == 1
    assert "has no workers" in capsys.readouterr().err


def test_a_worker_of_another_version_is_refused(scheduler, tmp_path, capsys):
    (tmp_path / "other" / "sbfem_gui-9.9.dist-info").mkdir(parents=True)
    (tmp_path / "other" / "sbfem_gui-9.9.dist-info" / "METADATA").write_text("Name: sbfem-gui\nVersion: 9.9\n")
    with dask(tmp_path, "worker", "--no-nanny", PYTHONPATH=str(tmp_path / "other")):
        with Client(scheduler.address) as client:
            client.wait_for_workers(1, 120)
        assert main(["solve", str(CASES / "cantilever.sbfem"), "--scheduler", scheduler.address]) == 1
    assert "has version 9.9" in capsys.readouterr().err


def test_a_lost_scheduler_is_one_message_and_status_1(scheduler, tmp_path):
    command = [sys.executable, "-m", "sbfem_gui.cli", "solve", CASES / "halfspace-differences.sbfem"]
    with dask(tmp_path, "worker", "--no-nanny"):
        with Client(scheduler.address) as client:
            client.wait_for_workers(1, 120)
            run = subprocess.Popen([*command, "--scheduler", scheduler.address], stderr=subprocess.PIPE, text=True)
            wait_until(lambda: any(client.processing().values()))
        scheduler.kill()
        messages = run.communicate(timeout=120)[1]
    assert run.returncode == 1
    assert messages == f"error: The scheduler at {scheduler.address} was lost. Start it again, and then this command.\n"

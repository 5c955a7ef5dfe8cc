"""A sweep on a local Dask cluster, on loopback."""

import os
from concurrent.futures import ThreadPoolExecutor
from time import monotonic, sleep

import numpy as np
import psutil
from distributed import Client, LocalCluster

import sbfem_gui
from sbfem_gui.cli import main
from tests.builders import case, error, reference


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

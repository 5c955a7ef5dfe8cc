"""From a borehole with a plasticity index to softened soil, its plots and its report, by mouse."""

from dataclasses import replace

import numpy as np
import pytest

from tests import records
from tests.builders import error
from tests.softening_oracles import shaken_column
from tests.workflows.test_earthquake import shake_borehole

BOREHOLE = """Soil\tThickness (m)\tVs (m/s)\tPoisson\tDensity (kg/m3)\tDamping (%)\tPI (%)
clay\t12\t170\t0.3\t1800\t4\t30
rock\t\t800\t0.25\t2200\t1\t
"""


def test_a_borehole_softens_under_a_record(user, tmp_path):
    bench = user.window.bench
    shake_borehole(user, BOREHOLE, tmp_path / "record.AT2")
    depths, signal = np.arange(1.0, 12), user.model.signal
    expected = shaken_column(replace(user.model, signal=replace(signal, duration=records.TIMES[-1])), depths)

    user.choose(bench.field_tab.field, "G/Gmax")
    user.settle()
    assert np.nanmin(user.window.viewing.picture.values(0)) == pytest.approx(expected.modulus.min(), rel=0.1)

    def panels(kind):
        user.choose(bench.plots_tab.kind, kind)
        user.settle()
        return bench.plots_tab.plot.panels

    user.show_tab(2)
    for panel, exact in zip(panels("Soil profiles"), (expected.modulus, 100 * expected.damping, 100 * expected.strain)):
        assert len(panel.series) == 2
        assert max(error(np.interp(depths, -own.y, own.x), exact) for own in panel.series) < 0.02
    reached = panels("Soil curves")[0].series[1]
    assert reached.x.max() == pytest.approx(65 * expected.strain.max(), rel=0.1)
    assert panels("Spectra: 2D against 1D")[1].series[0].y == pytest.approx(1, abs=0.02)
    assert panels("Iteration")[0].series[1].y[-1] < 0.5

    with user.answering(tmp_path / "report.html"):
        user.press("Ctrl+R")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    wanted = "Softened soil under", "2D and 1D spectra", "How the soil settled", "Over the whole duration", "ax in time"
    assert all(text in report for text in wanted) and "A plot is missing" not in report

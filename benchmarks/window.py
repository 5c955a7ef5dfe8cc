"""The window's speed: start, stalls, first frame, frame rate, Cancel and dragging. Needs a display.

Prints one line of JSON. `benchmarks/run.py` runs it in a process of its own.
"""

import json
import os
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

ROOT = Path(__file__).parents[1]


def main():
    os.environ["SBFEM_HOME"] = tempfile.mkdtemp()
    from sbfem_gui.app.main import start

    application, window = start(None)
    while not window.windowHandle().isExposed():
        application.processEvents()
    application.processEvents()
    figures = {"shown at": time.time()}
    if "--examples" in sys.argv:
        figures = Bench(window).examples()
    elif "--start-only" not in sys.argv:
        figures |= Bench(window).run()
    window.document.history.mark_saved()
    window.close()
    print(json.dumps(figures))


class Bench:
    def __init__(self, window):
        from PySide6.QtCore import QTimer

        self.window, self.beats = window, []
        self.heart = QTimer(window, interval=2)
        self.heart.timeout.connect(lambda: self.beats.append(time.perf_counter()))
        self.heart.start()

    def wait(self, condition=lambda: True, seconds=0.0):
        """Returns the longest time for which the window did not respond."""
        from PySide6.QtCore import QEventLoop

        self.beats[:] = [start := time.perf_counter()]
        loop = QEventLoop()
        link = self.heart.timeout.connect(lambda: time.perf_counter() - start > seconds and condition() and loop.quit())
        loop.exec()
        self.heart.timeout.disconnect(link)
        return max(later - earlier for earlier, later in zip(self.beats, self.beats[1:]))

    def is_idle(self):
        from sbfem_gui.app.state.tasks import Task

        return not any(task.is_busy for task in self.window.findChildren(Task))

    def run(self):
        figures = {"stall while loading": self.wait(self.is_idle, 1.0)}
        self.wait(seconds=0.5)
        return figures | self.watch() | self.sweep() | self.paper() | self.drag()

    def open(self, model):
        self.window.document.history.mark_saved()
        self.window.filing.open(model, is_example=True)
        self.wait(self.is_idle, 0.5)

    def first_picture(self, frequencies):
        """Of `railway`. Returns the time from Solve until it is painted, and the longest stall on the way."""
        window = self.window
        self.open(ROOT / "tests" / "cases" / "railway.sbfem")
        window.document.apply("", lambda model: replace(model, frequencies=frequencies))
        self.wait(self.is_idle, 0.5)
        start = time.perf_counter()
        window.bench.solve()
        stall = self.wait(lambda: window.viewing.picture)
        window.bench.field_tab.stage.plotter.repaint()
        return time.perf_counter() - start, stall

    def watch(self):
        first, stall = self.first_picture((40.0,))
        rate = self.frame_rate()
        return {"first picture": first, "stall at the first solve": stall, "frames per second": rate, **self.edit()}

    def frame_rate(self):
        """Only frames with a new phase count: the window also repaints for its slider."""
        self.wait(self.is_idle, 1.0)
        tab, phases = self.window.bench.field_tab, set()
        drawn = tab.stage.plotter.render_window
        link = drawn.AddObserver("EndEvent", lambda *_: phases.add(self.window.viewing.phase))
        self.wait(seconds=3)
        drawn.RemoveObserver(link)
        tab.player.play(False)
        return len(phases) / 3

    def examples(self):
        """The frame rate of each, at its highest frequency or in time."""
        from sbfem_gui.app.shell.start_page import examples

        rates = {}
        for _, file in examples():
            self.open(file)
            frequencies = tuple(sorted(self.window.document.model.frequencies)[-1:])
            highest = {"frequencies": frequencies, "bands": False, "variants": ()}
            self.window.document.apply("", lambda model, highest=highest: replace(model, **highest))
            self.wait(self.is_idle, 0.5)
            self.window.bench.solve()
            rates[file.stem] = self.frame_rate()
            self.window.solving.is_unsaved = False
        return rates

    def edit(self):
        window, start = self.window, time.perf_counter()
        window.document.apply("", lambda model: replace(model, loads=(replace(model.loads[0], pressure=2e4),)))
        window.bench.solve()
        self.wait(self.is_idle)
        return {"edit to picture": time.perf_counter() - start}

    def sweep(self):
        from benchmarks.models import PROJECT_SWEEP

        first, _ = self.first_picture(PROJECT_SWEEP)
        self.wait(seconds=1)
        start = time.perf_counter()
        self.window.solving.cancel()
        self.window.solving.task.wait()
        return {"first picture of a sweep": first, "cancel": time.perf_counter() - start}

    def paper(self):
        self.open(ROOT / "resources" / "examples" / "8-paper.sbfem")
        self.window.bench.solve()
        stall = self.wait(seconds=2)
        self.window.solving.cancel()
        self.window.solving.task.wait()
        return {"stall while solving": stall}

    def drag(self):
        from PySide6.QtCore import Qt
        from PySide6.QtTest import QTest

        from benchmarks.models import tiles

        window, canvas, times = self.window, self.window.bench.model_tab.canvas, []
        window.document.reset(tiles(40, 25))
        self.wait(self.is_idle, 0.3)
        canvas.snaps_to_grid = False
        places = [canvas.viewport.at(complex(20 + step / 60, -12 + step / 90)).toPoint() for step in range(0, 120, 2)]
        QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=places[0])
        for place in places[12:]:
            start = time.perf_counter()
            QTest.mouseMove(canvas, place)
            canvas.grab()
            times.append(time.perf_counter() - start)
        start = time.perf_counter()
        QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=places[-1])
        canvas.grab()
        drop = time.perf_counter() - start
        assert window.document.history.count() == 1
        return {"drag frame": statistics.median(times), "slowest drag frame": max(times), "drop": drop}


if __name__ == "__main__":
    main()

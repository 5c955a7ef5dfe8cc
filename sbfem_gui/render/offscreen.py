"""Frames rendered in a process of their own: a missing OpenGL crashes only that, and the window never waits."""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.shot import Shot
from sbfem_gui.results.display.picture import on_one_scale
from sbfem_gui.runtime.memory import spare_bytes
from sbfem_gui.runtime.monitor import Monitor

# Text and lines have their natural size in an image this high and wide.
NATURAL_SIZE = (900, 620)
Frame = tuple[Shot, float]

NO_OPENGL = (
    "OpenGL 3.2 is not available. Update the graphics driver or, on Linux, install Mesa "
    "(Debian: libegl1, libgl1 and libgl1-mesa-dri)."
)
NO_MEMORY = "there is not enough memory. Choose a smaller size, or close other programs."
STOPPED = "its process was stopped, most likely for want of memory. Choose a smaller size, or close other programs."
# The exit code of a process that the system ended to free memory.
KILLED = -9
# Loading VTK and a software driver takes about this much. With less, their failure says nothing about OpenGL.
STARTING_BYTES = 1e9


def render_frames(frames: Sequence[Frame], monitor: Monitor) -> Iterator[np.ndarray]:
    """An RGB or RGBA image for each shot and phase."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    has_opengl = False
    try:
        _receive(ours, monitor)
        has_opengl = True
        ours.send(list(frames))
        for index in range(len(frames)):
            yield _receive(ours, monitor)
            monitor.report((index + 1) / len(frames))
    except (EOFError, ConnectionError) as error:
        process.join(1)
        is_starved = has_opengl or process.exitcode == KILLED or spare_bytes() < STARTING_BYTES
        raise RenderError(f"The picture could not be drawn: {STOPPED if is_starved else NO_OPENGL}") from error
    finally:
        ours.close()
        process.kill()
        process.join()


def _receive(connection: Connection, monitor: Monitor) -> np.ndarray:
    while not connection.poll(0.05):
        monitor.check()
    message = connection.recv()
    if isinstance(message, str):
        raise RenderError(f"The picture could not be drawn: {message}")
    return message


def _serve(connection: Connection) -> None:
    # VTK reports each kind of window that it tries and fails to open, even when a later one works.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    try:
        plotter = _open_plotter()
        connection.send(None)
        for image in _draw(plotter, connection.recv()):
            connection.send(image)
    except RenderError as error:
        connection.send(str(error))
    except Exception as error:
        connection.send(NO_MEMORY if isinstance(error, MemoryError) or "failed to map" in str(error) else repr(error))


def _open_plotter() -> Any:
    """Tiny at first, so that a failure here is for want of OpenGL, and a later one is not."""
    import pyvista

    plotter = pyvista.Plotter(off_screen=True, window_size=[16, 16])
    plotter.show(auto_close=False)
    if not plotter.render_window.SupportsOpenGL():
        raise RenderError(NO_MEMORY if spare_bytes() < STARTING_BYTES / 4 else NO_OPENGL)
    return plotter


def _draw(plotter: Any, frames: list[Frame]) -> Iterator[np.ndarray]:
    from sbfem_gui.render.actors import Style
    from sbfem_gui.render.scene import Scene

    scene, shown = Scene(plotter), None
    for shot, phase in frames:
        if shot is not shown:
            plotter.window_size = list(shot.size)
            scale = max(0.7, min(side / natural for side, natural in zip(shot.size, NATURAL_SIZE)))
            pictures = on_one_scale([subject.surface for subject in shot.subjects], shot.view)
            scene.show(pictures, shot.subjects, phase, Style(scale=scale))
            scene.look(shot.direction)
            scene.chosen_camera = shot.camera
        scene.set_phase(phase)
        plotter.render()
        shown = shot
        yield np.array(plotter.screenshot(transparent_background=shot.is_transparent))

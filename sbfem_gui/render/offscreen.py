"""Frames rendered in a process of their own: a missing OpenGL crashes only that, and the window never waits."""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Iterator, Sequence
from multiprocessing.connection import Connection

import numpy as np

from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.shot import Shot
from sbfem_gui.runtime.monitor import Monitor

# Text and lines have their natural size in an image this high and wide.
NATURAL_SIZE = (900, 620)
Frame = tuple[Shot, float]


def render_frames(frames: Sequence[Frame], monitor: Monitor) -> Iterator[np.ndarray]:
    """An RGB or RGBA image for each shot and phase."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    try:
        _receive(ours, monitor)
        ours.send(list(frames))
        for index in range(len(frames)):
            yield _receive(ours, monitor)
            monitor.report((index + 1) / len(frames))
    except (EOFError, ConnectionError) as error:
        raise RenderError(
            "The picture could not be drawn: OpenGL 3.2 is not available. Update the graphics driver or, "
            "on Linux, install Mesa (Debian: libegl1, libgl1 and libgl1-mesa-dri)."
        ) from error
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
    connection.send(None)
    try:
        for image in _draw(connection.recv()):
            connection.send(image)
    except Exception as error:
        connection.send(repr(error))


def _draw(frames: list[Frame]) -> Iterator[np.ndarray]:
    import pyvista

    from sbfem_gui.render.scene import Scene, Style
    from sbfem_gui.results.view import Picture

    plotter = pyvista.Plotter(off_screen=True, window_size=list(frames[0][0].size))
    scene, shown = Scene(plotter), None
    for shot, phase in frames:
        if shot is not shown:
            plotter.window_size = list(shot.size)
            scale = max(0.7, min(side / natural for side, natural in zip(shot.size, NATURAL_SIZE)))
            scene.show(
                Picture(shot.surface, shot.view), phase, Style(scale=scale, is_transparent=shot.is_transparent), []
            )
            scene.set_camera(shot.camera) if shot.camera else scene.look(shot.direction, shot.size[0] / shot.size[1])
        scene.set_phase(phase)
        if shown is None:
            plotter.show(auto_close=False)
            if not plotter.render_window.SupportsOpenGL():
                raise RenderError("OpenGL 3.2 is not available.")
        plotter.render()
        shown = shot
        yield np.array(plotter.screenshot(transparent_background=shot.is_transparent))

"""Pictures and films as files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image

from sbfem_gui.files.text import replacing
from sbfem_gui.model.problems import InputError
from sbfem_gui.render.errors import RenderError
from sbfem_gui.render.offscreen import render_frames
from sbfem_gui.render.palette import CLEAR, Palette
from sbfem_gui.render.shot import FILM_FRAMES, Shot
from sbfem_gui.runtime.monitor import Monitor

CYCLE_SECONDS = 1.8
# In time.
FRAMES_PER_SECOND = 20
IMAGE_SUFFIXES = (".png", ".gif", ".mp4")


def has_video() -> bool:
    """A bundle may be built without PyAV, for the sake of its licence."""
    return find_spec("av") is not None


def save_picture(shot: Shot, phase: float, path: Path, monitor: Monitor) -> None:
    with replacing(path) as scratch:
        (frame,) = render_frames([(shot, phase)], monitor)
        Image.fromarray(frame).save(scratch, "PNG")


def save_four_phases(shot: Shot, path: Path, monitor: Monitor) -> None:
    """The paper's panel: 0 and 90° above, 180 and 270° below."""
    quarter = replace(shot, size=(shot.size[0] // 2, shot.size[1] // 2))
    with replacing(path) as scratch:
        frames = list(render_frames([(quarter, phase) for phase in shot.four_phases], monitor))
        Image.fromarray(np.vstack([np.hstack(frames[:2]), np.hstack(frames[2:])])).save(scratch, "PNG")


def save_film(
    shot: Shot, path: Path, monitor: Monitor, count: int = FILM_FRAMES, start: float = 0.0, span: float = 360.0
) -> None:
    """Over a span of the phase. One whole cycle loops without a jump."""
    is_gif = path.suffix.lower() == ".gif"
    if not is_gif and path.suffix.lower() != ".mp4":
        raise InputError(f"A film must end in .gif or .mp4, unlike {path.name}.")
    if not is_gif and not has_video():
        raise RenderError("This copy of the program was built without MP4 video. Export a GIF instead.")
    if not is_gif:
        shot = replace(shot, size=(shot.size[0] // 2 * 2, shot.size[1] // 2 * 2), is_transparent=False)
    with replacing(path) as scratch:
        frames = render_frames([(shot, (start + span * index / count) % 360) for index in range(count)], monitor)
        rate = FRAMES_PER_SECOND if shot.clock else count / CYCLE_SECONDS
        if is_gif:
            _write_gif(frames, scratch, rate)
        else:
            _write_mp4(frames, scratch, rate, shot.size)


def _write_gif(frames: Iterable[np.ndarray], path: Path, rate: float) -> None:
    images: list[Image.Image] = []
    palette = None
    for frame in frames:
        # One palette throughout, or the colour bar would flicker.
        palette = palette or Palette(frame)
        images.append(palette.index(frame))
    clear = {"transparency": CLEAR, "disposal": 2} if frame.shape[2] == 4 else {}
    duration = max(20, round(100 / rate) * 10)
    images[0].save(path, "GIF", save_all=True, append_images=images[1:], duration=duration, loop=0, **clear)


def _write_mp4(frames: Iterable[np.ndarray], path: Path, rate: float, size: tuple[int, int]) -> None:
    import av

    with av.open(str(path), "w", format="mp4") as container:
        codec = next(name for name in ("libopenh264", "h264", "mpeg4") if _can_encode(name))
        stream = container.add_stream(codec, rate=max(1, round(rate)))
        stream.width, stream.height, stream.pix_fmt, stream.bit_rate = *size, "yuv420p", 6 * size[0] * size[1]
        for frame in frames:
            container.mux(stream.encode(av.VideoFrame.from_ndarray(frame, format="rgb24")))
        container.mux(stream.encode())


def _can_encode(codec: str) -> bool:
    import av

    try:
        av.Codec(codec, "w")
    except ValueError:
        return False
    return True

"""The colours of a GIF. Pillow's own matching drops two bits, which draws false bands in a pale field."""

from __future__ import annotations

import numpy as np
from PIL import Image

CLEAR = 255
COLOURS_AT_ONCE = 10_000


class Palette:
    """Chosen from one frame, whose colour bar holds every colour that the others can have."""

    def __init__(self, frame: np.ndarray) -> None:
        codes, counts = np.unique(_codes(frame), return_counts=True)
        candidates = _channels(codes)
        # Colours that are far from those already chosen come first, and common ones before rare ones.
        distance = np.full(len(codes), 1e9)
        chosen: list[np.ndarray] = []
        while len(chosen) < CLEAR and distance.any():
            chosen.append(candidates[np.argmax(distance * counts**0.5)])
            distance = np.minimum(distance, ((candidates - chosen[-1]) ** 2).sum(axis=1))
        self._colours = np.array(chosen)
        self._nearest = np.full(1 << 24, CLEAR, dtype=np.uint8)

    def index(self, frame: np.ndarray) -> Image.Image:
        codes = _codes(frame)
        new = np.unique(codes[self._nearest[codes] == CLEAR])
        for first in range(0, len(new), COLOURS_AT_ONCE):
            batch = new[first : first + COLOURS_AT_ONCE]
            self._nearest[batch] = ((_channels(batch)[:, None] - self._colours) ** 2).sum(axis=2).argmin(axis=1)
        indices = self._nearest[codes]
        if frame.shape[2] == 4:
            indices[frame[..., 3] < 128] = CLEAR
        image = Image.fromarray(indices)
        image.putpalette(self._colours.astype(np.uint8).tobytes().ljust(3 * 256, b"\0"))
        return image


def _codes(frame: np.ndarray) -> np.ndarray:
    red, green, blue = (frame[..., channel].astype(np.int32) for channel in range(3))
    return red << 16 | green << 8 | blue


def _channels(codes: np.ndarray) -> np.ndarray:
    return np.column_stack([codes >> 16, codes >> 8 & 255, codes & 255])

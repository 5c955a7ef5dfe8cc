"""The failure to draw, apart from the heavy modules that raise it."""


class RenderError(RuntimeError):
    """The picture could not be drawn. The message says what is missing."""

"""Finding out, without crashing, whether the 3D view can work."""

from __future__ import annotations

from functools import cache

from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat

MISSING = (
    "The animated field needs OpenGL 3.2, which is not available here.\n\n"
    "Update the graphics driver or, on Linux, install Mesa (Debian: libgl1, libegl1 and libgl1-mesa-dri).\n"
    "Drawing, solving, plots and the export of numbers work without it."
)


def request_core_profile() -> None:
    """Must come before the application is made, or adding the viewer later would recreate the window."""
    wanted = QSurfaceFormat()
    wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    wanted.setVersion(3, 2)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setDepthBufferSize(24)
    wanted.setSwapInterval(0)
    QSurfaceFormat.setDefaultFormat(wanted)


@cache
def has_opengl() -> bool:
    if QGuiApplication.platformName() in ("offscreen", "minimal"):
        return False
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and surface.isValid() and context.makeCurrent(surface)):
        return False
    context.doneCurrent()
    return not context.isOpenGLES() and (context.format().majorVersion(), context.format().minorVersion()) >= (3, 2)

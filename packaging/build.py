"""Builds the stand-alone bundle in dist/sbfem-gui: uv run --group bundle packaging/build.py"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import PyInstaller.__main__
from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
ICON = ROOT / "resources" / "icons" / "sbfem-gui.svg"
REGISTRATION = {
    "linux": [HERE / "register.sh", HERE / "sbfem-gui.desktop", HERE / "sbfem-gui.xml", ICON],
    "win32": [HERE / "register.cmd"],
}


def make_icons(folder):
    folder.mkdir(exist_ok=True)
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(str(folder / "sbfem-gui.png"))
    for suffix in ("ico", "icns"):
        Image.open(folder / "sbfem-gui.png").save(folder / f"sbfem-gui.{suffix}")


def strip_symbols(bundle):
    """A third of VTK is symbol tables. PyInstaller's own option would also strip, and break, NumPy's libraries."""
    libraries = [*bundle.glob("_internal/vtkmodules/*.so"), *bundle.glob("_internal/libpython*")]
    if sys.platform == "linux" and shutil.which("strip"):
        subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)


if __name__ == "__main__":
    os.environ["QT_API"] = "pyside6"
    make_icons(ROOT / "build")
    places = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run([str(HERE / "sbfem-gui.spec"), "--noconfirm", "--log-level", "WARN", *places])
    strip_symbols(ROOT / "dist" / "sbfem-gui")
    for file in (ROOT / "LICENSE", *REGISTRATION.get(sys.platform, ())):
        shutil.copy(file, ROOT / "dist" / "sbfem-gui")
    print(f"Built {ROOT / 'dist' / 'sbfem-gui'}")

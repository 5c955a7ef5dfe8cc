"""Builds the stand-alone bundle in dist/sbfem-gui: uv run --group bundle packaging/build.py"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

import licences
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


def read_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without-video", action="store_true", help="leave out MP4, and with it the GPL")
    parser.add_argument("--licence-texts", type=Path, default=Path("/usr/share/common-licenses"), metavar="FOLDER")
    options = parser.parse_args()
    if missing := licences.missing_standard_texts(options.licence_texts):
        parser.error(f"--licence-texts must name a folder with the files {', '.join(missing)}.")
    return options


def add_licences(bundle, options):
    shutil.copy(ROOT / "LICENSE", bundle)
    # Those beside the packages are the system's, and those of PyAV come with no texts in its wheel.
    patterns = ("_internal/*.so*", "_internal/*.dll", "_internal/av.libs/*", "_internal/av/*dylibs/*")
    libraries = [file for pattern in patterns for file in bundle.glob(pattern) if not file.is_symlink()]
    if unnoticed := licences.gather(bundle / "licences", options.licence_texts, libraries, not options.without_video):
        print(f"Before you distribute this bundle, add the notices of: {', '.join(unnoticed)}.")
    for resources in (ROOT / "dist").glob("sbfem-gui.app/Contents/Resources"):
        shutil.copy(ROOT / "LICENSE", resources)
        shutil.copytree(bundle / "licences", resources / "licences")


if __name__ == "__main__":
    options, bundle = read_options(), ROOT / "dist" / "sbfem-gui"
    os.environ["QT_API"] = "pyside6"
    make_icons(ROOT / "build")
    places = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    recipe_options = ["--", "--without-video"] if options.without_video else []
    PyInstaller.__main__.run(
        [str(HERE / "sbfem-gui.spec"), "--noconfirm", "--log-level", "WARN", *places, *recipe_options]
    )
    strip_symbols(bundle)
    add_licences(bundle, options)
    for file in REGISTRATION.get(sys.platform, ()):
        shutil.copy(file, bundle)
    print(f"Built {bundle}")

"""Gathers the licence texts of everything in the bundle, and says what the whole is under."""

import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

# Qt's and PyAV's wheels do not carry these.
STANDARD_TEXTS = ("GPL-3", "GPL-2", "LGPL-3", "LGPL-2.1", "Apache-2.0")
IS_LICENCE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
FFMPEG = re.compile(r"(lib)?(av(codec|device|filter|format|util)|sw(resample|scale))")
DEBIAN_NOTICES = Path("/usr/share/doc")
WITH_VIDEO = """\
This bundle writes MP4 with PyAV, whose FFmpeg libraries (LGPL-3) link to x264 and x265 (GPL-2 or later).
The bundle as a whole is therefore under the GNU General Public License, version 3: see GPL-3.
Whoever passes it on must also offer its corresponding source, that of its libraries included.
"""
WITHOUT_VIDEO = """\
This bundle was built without video, and holds neither FFmpeg, x264 nor x265.
"""
ALWAYS = """\
sbfem-gui's own code is under the MIT licence: see LICENSE, in the folder above.
Qt and Qt for Python are under the LGPL-3. They are separate files, which you may replace.
Each folder here has the texts of one package or library.
"""


def missing_standard_texts(folder):
    return [name for name in STANDARD_TEXTS if not (folder / name).is_file()]


def gather(target, standard_texts, libraries, has_video):
    """Returns the native libraries for which this machine has no notice of their own."""
    target.mkdir(exist_ok=True)
    for name in STANDARD_TEXTS:
        shutil.copy(standard_texts / name, target)
    packages = _needed("sbfem-gui", set() if has_video else {"av"})
    for package in packages.values():
        files = [file.locate() for file in package.files or () if IS_LICENCE.search(file.name)]
        _copy([file for file in files if file.suffix not in (".py", ".pyc")], target / package.name)
    _copy(
        [*Path(sys.base_prefix).glob("LICENSE*"), *Path(sys.base_prefix).glob("lib/*/LICENSE.txt")], target / "Python"
    )
    stems = {_stem(file): file for file in libraries if not FFMPEG.match(file.name)}
    unnoticed = sorted(stem for stem, file in stems.items() if not _copy_notice(stem, file, target))
    listing = "\n".join(f"  {package.name} {package.version}: {_licence(package)}" for package in packages.values())
    notice = (WITH_VIDEO if has_video else WITHOUT_VIDEO) + ALWAYS + f"\nPackages:\n{listing}\n"
    notice += f"\nNative libraries that came without a notice of their own: {', '.join(unnoticed) or 'none'}.\n"
    (target / "README.txt").write_text(notice, encoding="utf-8")
    return unnoticed


def _needed(name, left_out):
    found, pending = {}, [name]
    while pending:
        package = metadata.distribution(pending.pop())
        if package.name not in found and package.name not in left_out:
            found[package.name] = package
            requirements = map(Requirement, package.requires or ())
            pending += [need.name for need in requirements if not need.marker or need.marker.evaluate({"extra": ""})]
    return dict(sorted(found.items(), key=lambda entry: entry[0].lower()))


def _licence(package):
    stated = package.metadata.get("License-Expression") or package.metadata.get("License") or "see its folder"
    return stated if "\n" not in stated else "see its folder"


def _stem(library):
    return re.match(r"[^.]+?(?=-[0-9a-f]{8}|-\d|\.)", library.name)[0].lower()


def _copy_notice(stem, library, target):
    """From the Debian package that the library came from, or else from one of the same name."""
    alike = (folder.name for folder in sorted(DEBIAN_NOTICES.glob(f"{stem}*")))
    packages = [*_owners(library), *(name for name in alike if re.fullmatch(r"[-.\d]*[a-z]?\d*", name[len(stem) :]))]
    notices = [file for name in packages if (file := DEBIAN_NOTICES / name / "copyright").is_file()]
    _copy(notices[:1], target / stem)
    return bool(notices)


def _owners(library):
    if not shutil.which("dpkg"):
        return []
    found = subprocess.run(["dpkg", "--search", f"*/{library.name}"], capture_output=True, text=True, check=False)
    return [line.partition(":")[0] for line in found.stdout.splitlines()]


def _copy(files, folder):
    for number, file in enumerate(files):
        folder.mkdir(exist_ok=True)
        shutil.copy(file, folder / (f"{number}-{file.name}" if (folder / file.name).exists() else file.name))

"""Which build of the program this is, so that the machines of a cluster can be compared."""

from __future__ import annotations

from functools import cache
from hashlib import blake2b
from pathlib import Path

ENGINE = ("geometry", "model", "mesh", "solver")


@cache
def build() -> str:
    """The version, and a digest of the engine's source: installs from two commits can bear one version."""
    from importlib import metadata

    package = Path(__file__).parents[1]
    files = sorted((file for folder in ENGINE for file in (package / folder).rglob("*.py")), key=Path.as_posix)
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    return f"{metadata.version('sbfem-gui')} ({blake2b(source.encode(), digest_size=4).hexdigest()})"

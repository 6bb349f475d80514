"""A fingerprint of this package's code, which tells apart two copies with one version number."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# A checkout keeps these parts outside the package's own folder.
_OUTER_PARTS = ("spec", "reference", "verification")
_SUFFIXES = (".py", ".json", ".toml")


@cache
def code_digest() -> str:
    """SHA-256 of the source and its data, the same in a checkout, in a wheel and on Windows."""
    return digest_on_disk()


def digest_on_disk() -> str:
    """The digest of what a new process would run, which an update may have changed."""
    digest = hashlib.sha256()
    for name, file in sorted(_files().items()):
        content = file.read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()


def _files() -> dict[str, Path]:
    """The source and data files, by their names inside the package."""
    root = _folder("ordinal_mms")
    files = {file.name: file for file in root.glob("*.py")}
    inner_parts = [file.parent.name for file in root.glob("*/__init__.py")]
    for part in {*_OUTER_PARTS, *inner_parts}:
        folder = _folder(f"ordinal_mms.{part}")
        for file in folder.rglob("*"):
            if file.suffix in _SUFFIXES and not file.name.startswith("."):
                files[f"{part}/{file.relative_to(folder).as_posix()}"] = file
    return files


def _folder(package: str) -> Path:
    found = find_spec(package)
    if found is None or found.origin is None:
        raise ModuleNotFoundError(package)
    return Path(found.origin).parent

"""Where this copy of pdsbench lives, and how to tell it from another."""

import functools
import hashlib
from pathlib import Path

PACKAGE_ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("instance_gen", "solvers", "warehouse", "runner", "pdsbench")


@functools.cache
def code_fingerprint() -> str:
    """A hash of all our Python source."""
    digest = hashlib.sha256()
    for package in PACKAGES:
        for path in sorted((PACKAGE_ROOT / package).rglob("*.py")):
            digest.update(path.relative_to(PACKAGE_ROOT).as_posix().encode() + b"\0")
            digest.update(path.read_bytes() + b"\0")
    return digest.hexdigest()[:12]

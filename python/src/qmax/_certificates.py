"""Keeps a proof with its result."""

from __future__ import annotations

import pathlib
from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import TypeVar


class Certified:
    """An outcome that holds its proof in ``certificate``, if that was asked for with True."""

    certificate: bytes | None = None


Outcome = TypeVar("Outcome", bound=Certified)


def with_certificate(run: Callable[[object], Outcome], certificate: object) -> Outcome:
    """Calls ``run`` with the path for the proof, or with None. True gets a temporary file."""
    if certificate is not True:
        return run(certificate or None)
    with TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "certificate")
        outcome = run(file)
        outcome.certificate = file.read_bytes() if file.exists() else None
        return outcome

"""The instances of a campaign, kept on disk once they outgrow a little memory. Each matrix is kept once."""

import hashlib
import tempfile
from functools import partial
from typing import Self

import numpy as np
import pydantic_core

from instance_gen import Instance
from instance_gen.internal import Floats, to_json, to_parts
from runner.worker.messages import Definition
from warehouse.internal import SharedText

IN_MEMORY_BYTES = 32 * 2**20
FEWEST_NODES_APART = 100
"""A smaller matrix stays in its instance's JSON: sharing it would cost more than it saves."""


class Definitions:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        self._texts: list[tuple[int, int]] = []
        self._matrix_keys: list[dict[str, str]] = []
        self._matrices: dict[str, tuple[int, int]] = {}
        self._latest: dict[str, tuple[str, Floats]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def add(self, instance: Instance) -> int:
        """Keep `instance`, and return the number under which `get` finds it."""
        text, matrices = (
            to_parts(instance) if len(instance.ids) >= FEWEST_NODES_APART else (to_json(instance), {})
        )
        self._texts.append(self._write(text.encode(errors="surrogatepass")))
        self._matrix_keys.append({name: self._keep(name, matrix) for name, matrix in matrices.items()})
        return len(self._texts) - 1

    def get(self, number: int) -> Definition:
        return Definition(
            self._read(*self._texts[number]).decode(errors="surrogatepass"), self._matrix_keys[number]
        )

    def matrix_keys(self, number: int) -> tuple[str, ...]:
        return tuple(self._matrix_keys[number].values())

    def matrix(self, key: str) -> Floats:
        values = np.frombuffer(self._read(*self._matrices[key]))
        return values.reshape(round(values.size**0.5), -1)

    def pieces(self, number: int) -> list[str | SharedText]:
        """The instance's whole JSON, for a folder that stores each shared piece once."""
        text, keys = self.get(number)
        if not keys:
            return [text]
        pieces: list[str | SharedText] = [text.rstrip().removesuffix("}").rstrip()]
        for name, key in keys.items():
            pieces += [f',\n  "{name}": ', SharedText(key, partial(self._matrix_json, key))]
        return [*pieces, "\n}\n"]

    def _keep(self, name: str, matrix: Floats) -> str:
        # The instances of a sweep follow one another, and comparing is quicker than hashing.
        if name not in self._latest or not np.array_equal(self._latest[name][1], matrix):
            key = f"matrix-{hashlib.sha256(matrix.data).hexdigest()[:32]}"
            if key not in self._matrices:
                self._matrices[key] = self._write(matrix.data)
            self._latest[name] = key, matrix
        return self._latest[name][0]

    def _matrix_json(self, key: str) -> str:
        # As exact as `json`, and several times as fast.
        rows = (pydantic_core.to_json(row.tolist()).decode() for row in self.matrix(key))
        return "[\n    " + ",\n    ".join(rows) + "\n  ]"

    def _write(self, content: bytes | memoryview) -> tuple[int, int]:
        return self._file.seek(0, 2), self._file.write(content)

    def _read(self, start: int, length: int) -> bytes:
        self._file.seek(start)
        return self._file.read(length)

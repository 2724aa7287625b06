"""The instances of a campaign as JSON, kept on disk once they outgrow a little memory."""

import tempfile
from typing import Self

IN_MEMORY_BYTES = 32 * 2**20


class Definitions:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        self._spans: list[tuple[int, int]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def add(self, text: str) -> int:
        """Keep `text`, and return the number under which `get` finds it."""
        start = self._file.seek(0, 2)
        self._spans.append((start, self._file.write(text.encode(errors="surrogatepass"))))
        return len(self._spans) - 1

    def get(self, number: int) -> str:
        start, length = self._spans[number]
        self._file.seek(start)
        return self._file.read(length).decode(errors="surrogatepass")

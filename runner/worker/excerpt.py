"""The start and the end of a stream of any length."""

LOG_END_BYTES = 16 * 2**10
"""How much a run's log keeps of the start of what it printed, and again of the end."""
LAST_WORDS_BYTES = 600


class Excerpt:
    def __init__(self, end_bytes: int = LOG_END_BYTES) -> None:
        self._end_bytes = end_bytes
        self._head = self._tail = b""
        self._length = 0

    def add(self, data: bytes) -> None:
        room = self._end_bytes - len(self._head)
        self._head += data[:room]
        self._tail = (self._tail + data[room:])[-self._end_bytes :]
        self._length += len(data)

    def text(self) -> str:
        left_out = self._length - len(self._head) - len(self._tail)
        gap = f"\n[... {left_out:,} bytes left out ...]\n" if left_out else ""
        return (self._head + gap.encode() + self._tail).decode(errors="replace")

    def last_words(self) -> str:
        return (self._head + self._tail)[-LAST_WORDS_BYTES:].decode(errors="replace").strip()

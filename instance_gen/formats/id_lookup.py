"""Finds a node by the id that another file gives it."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from instance_gen.instance import Id


class IdLookup:
    """Letter case and the way accents are stored make no difference, unless two ids differ only in that."""

    def __init__(self, ids: Sequence[Id]) -> None:
        self.names = [str(label) for label in ids]
        self._exact = {name: place for place, name in enumerate(self.names)}
        counts = Counter(map(_loose, self.names))
        self._loose = {
            _loose(name): place for name, place in self._exact.items() if counts[_loose(name)] == 1
        }

    def __len__(self) -> int:
        return len(self.names)

    def place(self, label: Id) -> int | None:
        exact = self._exact.get(str(label))
        return self._loose.get(_loose(str(label))) if exact is None else exact


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()

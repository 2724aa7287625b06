"""Words as people type them: in any case, with or without accents, and run together or apart."""

import re
import unicodedata

BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def words(text: str) -> list[str]:
    """In lower case and without accents: `parcelWt_kg` is parcel, wt and kg."""
    bare = "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )
    return re.findall(r"[^\W_]+", _HUMP.sub(" ", bare).casefold())


def heading_words(heading: str) -> list[str]:
    """Without what stands in brackets, which is a unit or a remark."""
    return words(BRACKETS.sub(" ", heading))

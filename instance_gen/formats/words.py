"""Words as people type them: in any case, with or without accents, and run together or apart."""

import re
import unicodedata

BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
LONGEST_HEADING = 200
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def words(text: str) -> list[str]:
    """In lower case and without accents: `parcelWt_kg` is parcel, wt and kg."""
    text = text[:LONGEST_HEADING]
    if not text.isascii():
        text = "".join(
            sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign)
        )
    return re.findall(r"[^\W_]+", _HUMP.sub(" ", text).casefold())


def folded(text: str) -> str:
    """Its letters and digits, run together."""
    return "".join(words(text))


def bare(heading: str) -> str:
    """Folded, and without what stands in brackets, which is a unit or a remark."""
    return folded(BRACKETS.sub(" ", heading[:LONGEST_HEADING]))

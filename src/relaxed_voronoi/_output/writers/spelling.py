"""Names as text. In a file, every name is text."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from ..._errors import InputError, shown


def spelled(names: Collection[Any]) -> list[str]:
    """Distinct names as distinct text."""
    texts = list(map(str, names))
    if len(set(map(type, names))) > 1 and len(set(texts)) < len(texts):
        twice = Counter(texts).most_common(1)[0][0]
        raise InputError(
            f"two vertices are both spelled {shown(twice)}, and a file could not tell them apart. "
            "Rename one."
        )
    return texts

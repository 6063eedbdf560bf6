"""Telling a column by its values, where another file says which codes exist."""

import re
from collections.abc import Callable, Mapping, Sequence

from slaprp.formats.tables import headings

IsKnown = Callable[[str], object]  # whether a code occurs in the other file

# A pick goes to a bin too, such as that of a packing station.
DESTINATION = re.compile("^to(?=bin|loc|slot|stor|$)|dest|target|^nach|nlpla")


def may_have_bins(heading: str, texts: Sequence[str], is_bin: IsKnown) -> bool:
    """Whether a column with an unusual heading has the bins that SKUs are picked from."""
    if DESTINATION.search(headings.plain(heading)):
        return False
    # Where bins are numbered, quantities and line numbers look like their codes.
    telling = texts if headings.mentions_bins(heading) else [t for t in texts if not t.isdecimal()]
    return 2 * sum(bool(is_bin(text)) for text in telling) > len(texts)


def with_known_codes(
    ranks: Mapping[int, float], texts: Callable[[int], Sequence[str]], is_known: IsKnown
) -> list[int]:
    """Of the columns with many known codes among their different `texts`, those that rank best."""
    known = {column: sum(bool(is_known(text)) for text in texts(column)) for column in ranks}
    most = max(known.values(), default=0)
    fitting = [column for column, count in known.items() if 2 * count > most]
    return headings.best({column: ranks[column] for column in fitting})

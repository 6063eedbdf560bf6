"""A table as LaTeX that fits any page. A large table is turned sideways and split into parts, by an
estimate of its size. LaTeX then measures each part, and shrinks one that is still too large."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby, repeat
from typing import NamedTuple


class Page(NamedTuple):
    """How much a part may hold. More would have to shrink below about 6 pt in `article`."""

    characters: int
    lines: int
    box: str  # scales a `minipage` to the page


UPRIGHT = Page(
    105,
    54,
    r"\resizebox*{!}{\ifdim\totalheight>.95\textheight .95\textheight\else\totalheight\fi}{{"
    r"\begin{minipage}{.99\linewidth}",
)
SIDEWAYS = Page(
    170,
    40,
    r"\resizebox{\ifdim\width>.99\linewidth .99\linewidth\else\width\fi}{!}{\rotatebox{90}{"
    r"\begin{minipage}{.95\textheight}",
)
LINE_WIDTH = 34  # characters on a line of a cell
COLUMN_GAP = 1.5  # in characters
WAITING_PARTS = 12  # LaTeX holds only a few floats that wait for their page

SYMBOLS = {c: f"\\{c}" for c in "&%$#_{}"} | {c: f"${c}$" for c in "<>|"}
SYMBOLS |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
SYMBOLS |= {"[": "{[}", '"': r"\texttt{\char34}", "`": r"\`{}", "±": r"$\pm$", "†": r"$^\dagger$"}
SYMBOLS |= {c: c for c in "ßæÆøØœŒłŁ°×µ\u0131\u2013\u2014\u2018\u2019“”€£§"}  # noqa: RUF001
SYMBOLS |= {c: rf"{{\fontencoding{{T1}}\selectfont {c}}}" for c in "ąĄęĘįĮųŲðÐþÞđĐ«»"}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327",
        "`'^~=u.\"rHvdcc",
        strict=True,
    )
)


class Heading(NamedTuple):
    name: str
    group: str = ""


class Line(NamedTuple):
    texts: Sequence[str]  # the labels, and then the figures
    bold: Sequence[bool]
    is_total: bool


def table(
    name: str,
    caption: str,
    headings: Sequence[Heading],
    labels: int,
    rows: Sequence[Line],
    notes: Sequence[str],
) -> str:
    """The first `labels` columns are repeated in each part. The notes follow the last part."""
    widths = [
        min(LINE_WIDTH, max(map(len, [*heading.name.split(), "", *(r.texts[n] for r in rows)])))
        + COLUMN_GAP
        for n, heading in enumerate(headings)
    ]
    page = UPRIGHT if sum(widths) <= UPRIGHT.characters else SIDEWAYS
    note = " ".join(notes)
    tabulars = [
        _tabular(headings, labels, columns, part)
        for columns in _split_columns(headings, labels, widths, page.characters)
        for part in _split_rows(rows, page.lines, len(note) // page.characters)
    ]
    parts = [r"% Needs \usepackage{booktabs,graphicx}"]
    for number, tabular in enumerate(tabulars, 1):
        title = rf"\caption{{{escape(caption)}}}\label{{tab:{name}}}"
        if number > 1:
            title = rf"\tablename~\ref{{tab:{name}}}, continued\par"
        below = _paragraph(note) if number == len(tabulars) else ""
        parts.append(_PART % (page.box, title, tabular, below))
        if number % WAITING_PARTS == 0:
            parts.append(r"\clearpage")
    return "\n".join(parts) + "\n"


@cache  # a long table has the same few texts again and again
def escape(text: str) -> str:
    """Text that pdfLaTeX prints as it is, without ligatures such as the dash for `--`."""
    escaped = re.sub(r"[^ (-;=?-Za-z]", _character, unicodedata.normalize("NFC", text))
    # A star would belong to the `\\` that ends the row before.
    return "{}" * text.startswith("*") + re.sub(r"([-',])(?=\1)", r"\1{}", escaped)


def _character(match: re.Match[str]) -> str:
    character = match[0]
    if character in SYMBOLS or (character.isascii() and character.isprintable()):
        return SYMBOLS.get(character, character)
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and set(accents) <= ACCENTS.keys():
        for accent in accents:
            letter = f"\\{ACCENTS[accent]}{{{letter}}}"
        return letter
    greek = re.fullmatch(r"GREEK SMALL LETTER (?!OMICRON)(\w+)", unicodedata.name(character, ""))
    if greek and "\u03b1" <= character <= "\u03c9":
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    return f"{{[}}U+{ord(character):04X}]"  # pdfLaTeX has no font for it, and would stop


def _paragraph(text: str) -> str:
    """A long word may be broken across lines."""
    words = (re.findall(".{1,24}", word) for word in unicodedata.normalize("NFC", text).split())
    return " ".join(r"\allowbreak{}".join(map(escape, pieces)) for pieces in words)


def _wrapped(text: str, width: int = LINE_WIDTH) -> list[str]:
    text = " ".join(text.split())
    return [text] if len(text) <= width else textwrap.wrap(text, width, break_on_hyphens=False)


def _cell(lines: Sequence[str], alignment: str, anchor: str = "t") -> str:
    if len(lines) == 1:
        return escape(lines[0])
    stacked = r"\\".join(map(escape, lines))
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{stacked}\end{{tabular}}"


def _split_columns(
    headings: Sequence[Heading], labels: int, widths: Sequence[float], limit: int
) -> Iterator[list[int]]:
    """The numbers of each part's columns. Neighbours of one group, or of none, stay together."""
    part = list(range(labels))
    for _, group in groupby(range(labels, len(headings)), lambda n: headings[n].group):
        columns = list(group)
        if len(part) > labels and sum(widths[n] for n in part + columns) > limit:
            yield part
            part = list(range(labels))
        part += columns
    yield part


def _split_rows(rows: Sequence[Line], limit: int, note_lines: int) -> list[list[Line]]:
    """Parts of about equal height. The last part leaves room for the notes."""
    heights = [len(_wrapped(max(row.texts, key=len))) + row.is_total for row in rows]
    total = sum(heights) + note_lines
    height = total / max(1, math.ceil(total / limit))
    tops = accumulate(heights, initial=0)
    parts = groupby(zip(rows, tops, strict=False), lambda pair: pair[1] // height)
    return [[row for row, _ in part] for _, part in parts] or [[]]


def _tabular(
    headings: Sequence[Heading], labels: int, columns: Sequence[int], rows: Sequence[Line]
) -> str:
    alignment = "l" * labels + "r" * (len(columns) - labels)
    spans, rules, first = [], "", 1
    for group, members in groupby(headings[n].group for n in columns):
        count = len(list(members))
        title = _cell(_wrapped(group, max(16, 6 * count)), "c", "b")
        spans.append(rf"\multicolumn{{{count}}}{{c}}{{{title}}}")
        rules += rf"\cmidrule(lr){{{first}-{first + count - 1}}}" * bool(group)
        first += count
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
    if rules:
        lines += [" & ".join(spans) + r" \\", rules]
    names = (headings[n].name.split() or [""] for n in columns)
    lines += [" & ".join(map(_cell, names, alignment, repeat("b"))) + r" \\", r"\midrule"]
    for row in rows:
        cells = [_cell(_wrapped(row.texts[n]), a) for n, a in zip(columns, alignment, strict=True)]
        shown = (
            rf"\textbf{{{c}}}" if row.bold[n] else c for n, c in zip(columns, cells, strict=True)
        )
        line = " & ".join(shown) + r" \\"
        lines += [r"\midrule", line, r"\addlinespace"] if row.is_total else [line]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


_PART = r"""\begin{table*}[tp]\centering
%s\centering
%s
\smallskip\footnotesize\setlength{\tabcolsep}{3pt}
\resizebox{\ifdim\width>.99\linewidth .99\linewidth\else\width\fi}{!}{%%
%s}
\par\smallskip\raggedright\scriptsize %s\par
\end{minipage}}}
\end{table*}"""

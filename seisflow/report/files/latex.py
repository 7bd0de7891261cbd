"""Tables for pdflatex. They need the packages in PREAMBLE."""

import unicodedata
from collections.abc import Sequence

from seisflow.report.table import Column, Table

PREAMBLE = r"\usepackage[T1]{fontenc}\usepackage{lmodern,array,booktabs,graphicx,longtable}"
_LONGEST_FLOAT = 52  # lines that fit a page
_LINE_WIDTH = 105  # characters, at the size of a long table
_WRAPPED_FROM, _NARROWEST = 28, 16  # characters in a cell, and in a wrapped column

_GREEK = {
    letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower()
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {letter: _GREEK[letter.lower()].capitalize() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_OPERATORS = {"·": "cdot", "×": "times", "≤": "le", "≥": "ge", "±": "pm", "≈": "approx", "√": "surd"}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_REPLACEMENTS = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {character: f"$\\{name}$" for character, name in (_GREEK | _OPERATORS).items()}
    # Braces stop ligatures, and keep a row's first character from being read as an option of \\.
    | {character: f"{{{character}}}" for character in "[]*-"}
    | {
        "\\": r"\textbackslash{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "ı": r"\i{}",
        "ß": r"\ss{}",
        "ø": r"\o{}",
        "Ø": r"\O{}",
        "ł": r"\l{}",
        "đ": r"\dj{}",
        "†": r"\dag{}",
        "–": "--",
        "—": "---",
        "’": "'",
        "−": "$-$",
        "²": "$^2$",
        "³": "$^3$",
        "°": r"$^\circ$",
    }
)


def escape(text: str) -> str:
    """Any text as ASCII that prints it. A character that pdflatex has no glyph for shows its code point."""
    return "".join(map(_character, unicodedata.normalize("NFC", " ".join(text.split()))))


def _character(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if character.isascii() and character.isprintable():
        return character
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"(U+{ord(character):04X})"


def latex_table(table: Table) -> str:
    """A float that shrinks to the line's width or, where a page cannot hold it, a longtable."""
    columns, rows = table.columns, table.rows
    caption = f"\\caption{{{escape(table.full_caption)}}}\\label{{tab:{table.name}}}"
    widths = _wrapped_widths(columns)
    layout = "".join(
        f">{{\\raggedright\\arraybackslash}}p{{{widths[index] / _LINE_WIDTH:.3f}\\linewidth}}"
        if index in widths
        else ("l" if column.spec is None else "r")
        for index, column in enumerate(columns)
    )
    head = ["\\toprule", " & ".join(map(_heading, columns)) + r" \\", "\\midrule"]
    body = [" & ".join(map(escape, row)) + r" \\" for row in rows]
    height = sum(max((len(row[i]) // width + 1 for i, width in widths.items()), default=1) for row in rows)
    if height > _LONGEST_FLOAT and _width(columns, widths) <= 1.1 * _LINE_WIDTH:
        opening = [r"{\scriptsize\setlength{\tabcolsep}{3pt}", f"\\begin{{longtable}}{{{layout}}}"]
        lines = [*opening, caption + r" \\", *head, "\\endfirsthead", *head, "\\endhead", *body]
        return "\n".join([*lines, "\\bottomrule", "\\end{longtable}}", ""])
    # Too wide for a longtable, which cannot shrink: a float for each page.
    step = max(len(rows) * _LONGEST_FLOAT // max(height, 1), 1)
    captions = [caption, *[r"\textit{Continued}\par"] * len(rows)]
    pages = (body[start : start + step] for start in range(0, max(len(rows), 1), step))
    return "".join(
        _float(title, layout, [*head, *page]) for title, page in zip(captions, pages, strict=False)
    )


def _float(caption: str, layout: str, lines: list[str]) -> str:
    fitted = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
    opening = [
        r"\begin{table}[htbp]\centering\footnotesize\setlength{\tabcolsep}{4pt}",
        caption,
        r"\smallskip",
        fitted,
    ]
    closing = ["\\bottomrule", "\\end{tabular}}", "\\end{table}", ""]
    return "\n".join([*opening, f"\\begin{{tabular}}{{{layout}}}", *lines, *closing])


def _heading_lines(column: Column) -> list[str]:
    lines: list[str] = []
    for word in column.heading.split():
        if lines and len(lines[-1]) + len(word) < min(max(column.width, 10), _NARROWEST):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines or [""]


def _heading(column: Column) -> str:
    lines = r"\\".join(map(escape, _heading_lines(column)))
    return f"\\shortstack[{'l' if column.spec is None else 'r'}]{{{lines}}}"


def _width(columns: Sequence[Column], wrapped: dict[int, int]) -> int:
    return sum(
        2 + wrapped.get(index, max(column.width, *map(len, _heading_lines(column))))
        for index, column in enumerate(columns)
    )


def _wrapped_widths(columns: Sequence[Column]) -> dict[int, int]:
    """Columns of long text share what the others leave of the line. Widths are in characters."""
    long = {
        index: column.width**0.5
        for index, column in enumerate(columns)
        if column.width >= _WRAPPED_FROM and any(" " in cell for cell in column.cells)
    }
    free = _LINE_WIDTH - _width(columns, dict.fromkeys(long, 0))
    return {index: max(int(free * weight / sum(long.values())), _NARROWEST) for index, weight in long.items()}


def latex_document(tables: Sequence[Table]) -> str:
    """A file that compiles all the tables beside it."""
    inputs = [f"\\input{{{table.name}.tex}}\\clearpage" for table in tables]
    opening = [r"\documentclass{article}", r"\usepackage[a4paper,margin=2cm]{geometry}", PREAMBLE]
    return "\n".join([*opening, r"\begin{document}", *inputs, r"\end{document}", ""])

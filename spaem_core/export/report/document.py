"""A document as a list of blocks, and its two forms: Markdown, and one HTML file that prints well.

Blocks hold plain text. Each form escapes it, so a user's names stay text in both.
"""

import base64
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote

_MARKDOWN_ACTIVE = re.compile(r"[\\`*_\[\]<>|$~]|&(?=#?\w+;)|^[-+#]|(?<=^\d)[.)](?=\s)|(?<=^\d\d)[.)](?=\s)")
_NUMBER = re.compile(r"(over |under |< )?[−-]?[\d.,]+%?|–|")
_FIGURE_PIXELS = 640  # Word ignores style sheets for pictures, and this fits its page


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    colours: Sequence[str] = ()  # of a dot before each row, where the form has colours

    @property
    def is_numeric(self) -> list[bool]:
        return [all(_NUMBER.fullmatch(row[at]) for row in self.rows) for at in range(len(self.header))]


@dataclass(frozen=True)
class Figure:
    caption: str
    png: Callable[[], bytes]  # drawn only for a form that holds it


@dataclass(frozen=True)
class Code:
    text: str
    language: str


Block = Heading | Paragraph | Bullets | Table | Figure | Code


def as_markdown(blocks: Sequence[Block], figure_files: Sequence[str] = ()) -> str:
    """Markdown holds no pictures, so a figure appears only if the file that it is in is named."""
    parts, files, tables, figures = [], iter(figure_files), 0, 0
    for block in blocks:
        match block:
            case Heading(text, level):
                parts.append(f"{'#' * level} {_plain(text)}")
            case Paragraph(text):
                parts.append(_plain(text))
            case Bullets(items):
                parts.append("\n".join(f"- {_plain(item)}" for item in items))
            case Table():
                tables += 1
                parts += [f"**Table {tables}.** {_plain(block.caption)}", _markdown_table(block)]
            case Figure(caption) if file := next(files, None):
                figures += 1
                parts += [f"![Figure {figures}]({quote(file)})", f"**Figure {figures}.** {_plain(caption)}"]
            case Code(text, language):
                parts.append(f"```{language}\n{text}\n```")
    return "\n\n".join(parts) + "\n"


def as_html(blocks: Sequence[Block]) -> str:
    """The first block is the title. The file needs no other, and holds no script."""
    parts, tables, figures = [], 0, 0
    for block in blocks:
        match block:
            case Heading(text, level):
                parts.append(f"<h{level}>{escape(text)}</h{level}>")
            case Paragraph(text):
                parts.append(f"<p>{escape(text)}</p>")
            case Bullets(items):
                parts.append(f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>")
            case Table():
                tables += 1
                parts += [_html_caption(f"Table {tables}", block.caption, "above"), _html_table(block)]
            case Figure(caption, png):
                figures += 1
                source = f"data:image/png;base64,{base64.b64encode(png()).decode()}"
                picture = f'<p><img width="{_FIGURE_PIXELS}" alt="Figure {figures}" src="{source}"></p>'
                parts.append(
                    f'<div class="figure">{picture}{_html_caption(f"Figure {figures}", caption)}</div>'
                )
            case Code(text):
                parts.append(f"<pre>{escape(text)}</pre>")
    title = escape(blocks[0].text) if isinstance(blocks[0], Heading) else ""
    styles, body = Path(__file__).with_name("report.css").read_text("utf-8"), "\n".join(parts)
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>\n{styles}</style>\n</head>\n<body>\n{body}\n</body>\n</html>\n"
    )


def _plain(text: str) -> str:
    return _MARKDOWN_ACTIVE.sub(r"\\\g<0>", " ".join(text.split()))


def _markdown_table(table: Table) -> str:
    header, *rows = (" | ".join(map(_plain, row)) for row in (table.header, *table.rows))
    rule = " | ".join("--:" if is_numeric else "---" for is_numeric in table.is_numeric)
    return "\n".join(f"| {line} |" for line in (header, rule, *rows))


def _html_caption(label: str, text: str, place: str = "") -> str:
    return f'<p class="caption {place}"><b>{label}.</b> {escape(text)}</p>'


def _html_table(table: Table) -> str:
    """Its rules and alignment are attributes too, because those survive pasting into a word processor."""
    sides = ["right" if is_numeric else "left" for is_numeric in table.is_numeric]

    def line(tag: str, cells: Sequence[str], colour: str = "") -> str:
        texts = [escape(cell) for cell in cells]
        if colour:
            texts[0] = f'<span style="color:{escape(colour)}">●</span>&nbsp;{texts[0]}'
        tagged = (f"<{tag} align={side}>{text}</{tag}>" for side, text in zip(sides, texts, strict=True))
        return f"<tr>{''.join(tagged)}</tr>"

    colours = table.colours or [""] * len(table.rows)
    body = "\n".join(line("td", row, colour) for row, colour in zip(table.rows, colours, strict=True))
    return (
        '<table border="1" cellspacing="0" cellpadding="4" frame="hsides" rules="rows">\n'
        f"<thead>{line('th', table.header)}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"
    )

"""A redline as one HTML page."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from ruleline._redline.rows import Row, change_of, joined, lines, place, rows, sources
from ruleline.results import Diff, Piece
from ruleline_graph.research.drawing import xml_safe

_TAGS = {"kept": "{}", "added": "<ins>{}</ins>", "deleted": "<del>{}</del>"}
_STYLE = """
:root { color-scheme: light dark; }
body { font: 1.05rem/1.55 Georgia, serif; max-width: 48rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, aside, header, footer { font-family: system-ui, sans-serif; }
h1 { font-size: 1.35rem; } h2 { font-size: 1rem; }
header, footer { font-size: .9rem; } header { border-bottom: 1px solid #8886; }
section { margin: 1rem 0; overflow-x: auto; } p { margin: .4rem 0; }
ins { text-decoration: underline; background: #2da44e30; }
del { text-decoration: line-through; background: #cf222e28; }
aside { font-size: .8rem; border-left: 3px solid #8886; padding-left: .7rem; opacity: .85; }
table { border-collapse: collapse; margin: .5rem 0; font-size: .92em; }
td { border: 1px solid #8886; padding: .2rem .5rem; vertical-align: top; }
"""


def page(diff: Diff) -> str:
    turns = [f"<li>{escape(turn.address)}: {escape(change_of(turn))}</li>" for turn in diff.highlights]
    parts = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(diff.title)}</title>\n<style>{_STYLE}</style>",
        f"<header><h1>{escape(diff.title)}</h1>",
        "<p>Additions are underlined, and deletions struck through.</p>",
        *(f"<p>{escape(note)}</p>" for note in diff.notes),
        *(["<h2>Changed figures and words</h2><ul>", *turns, "</ul>"] if turns else []),
        "</header>\n<main>",
        *map(_section, rows(diff)),
        f"</main>\n<footer><p>{escape(sources(diff))}</p></footer>\n</html>\n",
    ]
    return xml_safe("\n".join(parts))


def _section(row: Row) -> str:
    found = row.difference
    version = found.before if row.mark == "deleted" else found.after
    cited = [f"Source: {place(version.source)}."] if version and version.source and found.op != "same" else []
    remarks = "".join(f"<p>{escape(remark)}</p>" for remark in (*row.remarks, *cited))
    aside = f"<aside>{remarks}</aside>" if remarks else ""
    return f'<section style="margin-left: {1.5 * row.depth}em">{"".join(_blocks(row))}{aside}</section>'


def _blocks(row: Row) -> Iterator[str]:
    laid = lines(joined(row))
    if len(laid[0]) > 1:  # it opens with a table, of which the label is no cell
        laid = [[list(row.label)], *lines(row.words)]
    for is_table, group in groupby(laid, key=lambda line: len(line) > 1):
        if is_table:
            cells = ("".join(f"<td>{_marked(cell)}</td>" for cell in line) for line in group)
            yield f"<table>{''.join(f'<tr>{line}</tr>' for line in cells)}</table>"
        else:
            yield from (f"<p>{_marked(line[0])}</p>" for line in group if line[0])


def _marked(pieces: Iterable[Piece]) -> str:
    runs = groupby(pieces, key=lambda piece: piece.mark)
    return "".join(_TAGS[mark].format(escape("".join(piece.text for piece in run))) for mark, run in runs)

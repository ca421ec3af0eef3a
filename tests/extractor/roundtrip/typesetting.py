"""A draft's redline in each format, as a filer or the Register would set it."""

import io
import textwrap

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle

from .drafts import ADDED, DELETED, KEPT, Table

FILE_NUMBER = "SR-EXAMPLE-2024-001"
BRACKETS = "New text is underlined; deleted text is in brackets."
STRIKE = "Underlined text indicates new language. Strikethrough text indicates deleted language."
UNDERLINED = {KEPT: "{}", ADDED: "<u>{}</u>", DELETED: "[{}]"}


def _exhibit(draft, legend):
    return [[(KEPT, line)] for line in (FILE_NUMBER, "EXHIBIT 5", legend) if line] + draft.blocks


def _inline(pieces, frames):
    return "".join(frames[mark].format(text) for mark, text in pieces)


def _tagged(blocks, frames, paragraph, table, row, cell):
    def rows(block):
        return "".join(row.format("".join(cell.format(_inline(c, frames)) for c in r)) for r in block.rows)

    return "\n".join(
        table.format(rows(block)) if isinstance(block, Table) else paragraph.format(_inline(block, frames))
        for block in blocks
    )


def text(draft, width=10_000):
    def lines(block):
        if isinstance(block, Table):
            return ["\t".join(_inline(cell, UNDERLINED) for cell in row) for row in block.rows]
        return textwrap.wrap(_inline(block, UNDERLINED), width)

    return "\n\n".join("\n".join(lines(block)) for block in _exhibit(draft, BRACKETS)).encode()


def wrapped_text(draft):
    return text(draft, 72).decode().replace("\n", "\r\n").encode("utf-16")


def html(draft, frames=UNDERLINED, legend=BRACKETS):
    body = _tagged(
        _exhibit(draft, legend), frames, "<p>{}</p>", "<table>{}</table>", "<tr>{}</tr>", "<td>{}</td>"
    )
    return f"<!DOCTYPE html><html><body>{body}</body></html>".encode()


def tracked_html(draft):
    return html(draft, {KEPT: "{}", ADDED: "<ins>{}</ins>", DELETED: "<del>{}</del>"}, None)


def xml(draft):
    frames = UNDERLINED | {ADDED: '<E T="03">{}</E>'}
    table = '<GPOTABLE COLS="3">{}</GPOTABLE>'
    return f"""<NOTICE><PREAMB><AGENCY>SECURITIES AND EXCHANGE COMMISSION</AGENCY>
    <DEPDOC>[Release No. 34-00001; File No. {FILE_NUMBER}]</DEPDOC>
    <SUBJECT>Self-Regulatory Organizations; Example Options Exchange; Notice of Filing of a Proposed Rule
    Change on Orders</SUBJECT><DATE>March 4, 2024.</DATE>
    <HD SOURCE="HD1">I. Self-Regulatory Organization's Statement of the Terms of Substance of the Proposed
    Rule Change</HD><P>Additions are italicized; deletions are bracketed.</P>
    {_tagged(draft.blocks, frames, "<P>{}</P>", table, "<ROW>{}</ROW>", "<ENT>{}</ENT>")}
    <HD SOURCE="HD1">II. Self-Regulatory Organization's Statement of the Purpose of, and Statutory Basis
    for, the Proposed Rule Change</HD><P>The rules are tidied.</P></PREAMB></NOTICE>""".encode()


def _bracketed_run(paragraph, mark, words):
    paragraph.add_run(f"[{words}]" if mark == DELETED else words).underline = mark == ADDED


def _struck_run(paragraph, mark, words):
    run = paragraph.add_run(words)
    run.underline, run.font.strike = mark == ADDED, mark == DELETED


def _tracked_run(paragraph, mark, words):
    run = paragraph.add_run(words)._r
    if mark != KEPT:
        change = OxmlElement(
            "w:ins" if mark == ADDED else "w:del", {qn("w:id"): "1", qn("w:author"): "Filer"}
        )
        run.addprevious(change)
        change.append(run)
    if mark == DELETED:
        run.find(qn("w:t")).tag = qn("w:delText")


def word(draft, add_run=_bracketed_run, legend=BRACKETS):
    document = docx.Document()
    for block in _exhibit(draft, legend):
        if isinstance(block, Table):
            table = document.add_table(len(block.rows), 3, "Table Grid")
            places = [(table.cell(r, c).paragraphs[0], block.rows[r][c]) for r in range(4) for c in range(3)]
        else:
            places = [(document.add_paragraph(), block)]
        for paragraph, pieces in places:
            for piece in pieces:
                add_run(paragraph, *piece)
    document.save(file := io.BytesIO())
    return file.getvalue()


def struck_word(draft):
    return word(draft, _struck_run, STRIKE)


def tracked_word(draft):
    return word(draft, _tracked_run, None)


def pdf(draft, frames=UNDERLINED, legend=BRACKETS):
    style = ParagraphStyle("rule", fontName="Times-Roman", fontSize=12, leading=15, spaceAfter=10)

    def flowing(block):
        if not isinstance(block, Table):
            return platypus.Paragraph(_inline(block, frames), style)
        cells = [[flowing(cell) for cell in row] for row in block.rows]
        return platypus.Table(cells, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")], spaceAfter=10)

    def running_head(canvas, document):
        canvas.setFont("Times-Roman", 12)
        canvas.drawString(78, 800, FILE_NUMBER)
        canvas.drawRightString(520, 800, f"Page {document.page + 20} of 40")

    platypus.SimpleDocTemplate(file := io.BytesIO()).build(
        [flowing(block) for block in _exhibit(draft, legend)[1:]], running_head, running_head
    )
    return file.getvalue()


def struck_pdf(draft):
    return pdf(draft, UNDERLINED | {DELETED: "<strike>{}</strike>"}, STRIKE)

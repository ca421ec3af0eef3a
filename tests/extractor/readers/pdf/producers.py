"""Three programs that typeset an exhibit as a PDF, and a canvas for drawing single cases."""

import io
import subprocess
from html import escape

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_UNDERLINE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas

from .exhibit import HEAD, Paragraph, spans

LETTER = (612, 792)
HANG = 54


def drawn(*pages, **options):
    """A PDF with one page for each function, which is given the canvas."""
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=LETTER, **options)
    for page in pages:
        canvas.setFont("Times-Roman", 12)
        page(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def write(canvas, lines, x=72, y=700, leading=14):
    """Draw lines downwards; spaces at the start of one indent it."""
    for index, line in enumerate(lines):
        canvas.drawString(x + 6 * (len(line) - len(line.lstrip())), y - index * leading, line.lstrip())


def _indents(item, layout):
    """The left indent and the first line's offset from it."""
    if item.depth is None or "\t" not in item.text:
        return 0, 0
    return (36 * item.depth + HANG, -HANG) if layout.hanging else (0, 36 * (item.depth + 1))


def _markup(text, tags, tab):
    parts = []
    for words, letters in spans(text):
        opening, closing = tags.get(letters, ("", ""))
        parts.append(opening + escape(words).replace("\t", tab) + closing)
    return "".join(parts)


def by_reportlab(items, layout):
    """Hanging and justified layouts are for the others: reportlab draws their underlines out of place."""
    tags = {"u": ("<u>", "</u>"), "U": ('<u kind="double" gap="1.2" width="0.5">', "</u>")}
    tags |= {"s": ("<strike>", "</strike>"), "i": ("<i>", "</i>"), "b": ("<b>", "</b>")}

    def paragraph(text, leading=14, **style):
        style = ParagraphStyle("", fontName="Times-Roman", fontSize=12, leading=leading, **style)
        return platypus.Paragraph(_markup(text, tags, " "), style)

    def head(canvas, document):
        canvas.drawString(72, 750, HEAD)
        canvas.drawRightString(540, 750, f"Page {document.page + 29} of 45")

    story = []
    for item in items:
        if isinstance(item, Paragraph):
            left, first = _indents(item, layout)
            alignment = int(item.depth is None)
            style = {"leftIndent": left, "firstLineIndent": first, "alignment": alignment}
            story.append(paragraph(item.text, 14 * layout.spacing, spaceAfter=layout.after, **style))
        else:
            cells = [[paragraph(cell) for cell in row] for row in item]
            grid = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
            story.append(platypus.Table(cells, [70, 270, 110], style=grid, repeatRows=1, spaceAfter=12))
    file = io.BytesIO()
    platypus.SimpleDocTemplate(file, pagesize=LETTER).build(story, onFirstPage=head, onLaterPages=head)
    return file.getvalue()


def by_chromium(program, folder, items, layout):
    tags = {letter: (f"<{letter}>", f"</{letter}>") for letter in "usib"}
    tags["U"] = ('<u style="text-decoration-style: double">', "</u>")
    body = []
    for item in items:
        if isinstance(item, Paragraph):
            left, first = _indents(item, layout)
            align = "center" if item.depth is None else "justify" if layout.justified else "left"
            style = f"margin-left: {left}pt; text-indent: {first}pt; text-align: {align}"
            body.append(f'<p style="{style}">{_markup(item.text, tags, "&emsp;")}</p>')
        else:
            rows = ["<tr>" + "".join(f"<td>{_markup(cell, tags, ' ')}" for cell in row) for row in item]
            body.append(f"<table><thead>{rows[0]}<tbody>{''.join(rows[1:])}</table>")
    (folder / "exhibit.html").write_text(
        f"""<!doctype html><meta charset="utf-8"><style>
        @page {{ size: letter; margin: 1in; @top-left {{ content: "{HEAD}" }}
                 @top-right {{ content: "Page " counter(page) " of " counter(pages) }} }}
        body {{ margin: 0; font: 12pt "{layout.font}" }}
        p {{ margin: 0 0 {layout.after}pt; line-height: {1.15 * layout.spacing} }}
        table {{ border-collapse: collapse; width: 100%; margin-bottom: 12pt }}
        td {{ border: 1px solid; padding: 1pt 4pt }} tr {{ break-inside: avoid }}
        </style>{"".join(body)}""",
        encoding="utf-8",
    )
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--no-pdf-header-footer"]
    paths = [f"--user-data-dir={folder}/profile", f"--print-to-pdf={folder}/exhibit.pdf"]
    subprocess.run([program, *flags, *paths, folder / "exhibit.html"], check=True, capture_output=True)
    return (folder / "exhibit.pdf").read_bytes()


def by_libreoffice(program, folder, exhibits):
    """Typeset pairs of items and layout in one run, since the program is slow to start."""
    paths = [folder / f"{index}.docx" for index in range(len(exhibits))]
    for path, (items, layout) in zip(paths, exhibits, strict=True):
        _word_file(items, layout).save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [path.with_suffix(".pdf").read_bytes() for path in paths]


def _word_file(items, layout):
    document = docx.Document()
    font = document.styles["Normal"].font
    font.name, font.size = layout.font, Pt(12)
    head = document.sections[0].header.paragraphs[0]
    head.add_run(f"{HEAD}\t\tPage ")
    number = OxmlElement("w:fldSimple")
    number.set(qn("w:instr"), "PAGE")
    head._p.append(number)
    head.add_run(" of 35")
    for item in items:
        if isinstance(item, Paragraph):
            form = _fill(document.add_paragraph(), item.text).paragraph_format
            form.left_indent, form.first_line_indent = map(Pt, _indents(item, layout))
            form.line_spacing, form.space_after = layout.spacing, Pt(layout.after)
            if item.depth is None or layout.justified:
                form.alignment = (
                    WD_ALIGN_PARAGRAPH.CENTER if item.depth is None else WD_ALIGN_PARAGRAPH.JUSTIFY
                )
        else:
            table = document.add_table(0, len(item[0]), style="Table Grid")
            for row in item:
                for cell, text in zip(table.add_row().cells, row, strict=True):
                    _fill(cell.paragraphs[0], text)
    return document


def _fill(paragraph, text):
    for words, letters in spans(text):
        font = paragraph.add_run(words).font
        font.italic, font.bold, font.strike = ("i" in letters), ("b" in letters), ("s" in letters)
        font.underline = WD_UNDERLINE.DOUBLE if "U" in letters else "u" in letters
    return paragraph

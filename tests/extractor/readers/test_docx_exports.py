"""One document, as LibreOffice exports it to Word and to HTML."""

import subprocess

import pytest

from ruleline_core.body import Style
from ruleline_extractor.readers import read

NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "text", "table")
)
SOURCE = f"""<?xml version="1.0" encoding="UTF-8"?>
<office:document {NAMESPACES} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.text">
<office:automatic-styles>
  <style:style style:name="U" style:family="text">
    <style:text-properties style:text-underline-style="solid"/></style:style>
  <style:style style:name="S" style:family="text">
    <style:text-properties style:text-line-through-style="solid"/></style:style>
  <text:list-style style:name="L">
    <text:list-level-style-number text:level="1" style:num-format="a" style:num-suffix="."/>
    <text:list-level-style-number text:level="2" style:num-format="i" style:num-suffix="."/>
  </text:list-style>
</office:automatic-styles>
<office:body><office:text>
<text:list text:style-name="L">
  <text:list-item><text:p>A fee of $1<text:span text:style-name="S">0</text:span><text:span
    text:style-name="U">5 a side</text:span>.<text:note text:id="n" text:note-class="footnote"
    ><text:note-citation>1</text:note-citation><text:note-body><text:p>A note.</text:p
    ><text:p>Its end.</text:p></text:note-body></text:note></text:p>
    <text:list><text:list-item><text:p>Monthly.</text:p></text:list-item></text:list></text:list-item>
  <text:list-item><text:p>No cap.</text:p></text:list-item>
</text:list>
<table:table><table:table-column table:number-columns-repeated="2"/>
  <table:table-row><table:table-cell table:number-rows-spanned="2"><text:p>XYZ</text:p></table:table-cell>
    <table:table-cell><text:p>$0.01</text:p></table:table-cell></table:table-row>
  <table:table-row><table:covered-table-cell/>
    <table:table-cell><text:p>$0.05</text:p></table:table-cell></table:table-row>
</table:table>
</office:text></office:body></office:document>"""


@pytest.mark.parametrize("form", ["docx", "html"])
def test_an_export_keeps_labels_marks_tables_and_notes(form, libreoffice, tmp_path):
    (tmp_path / "rule.fodt").write_text(SOURCE)
    profile = f"-env:UserInstallation={(tmp_path.parent / 'libreoffice').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", form, "rule.fodt"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    first, *rest = read((tmp_path / f"rule.{form}").read_bytes()).blocks
    assert [(run.text, run.style) for run in first.runs] == [
        ("a. A fee of $1", Style.PLAIN),
        ("0", Style.STRIKE),
        ("5 a side", Style.UNDERLINE),
        (".", Style.PLAIN),
        ("1", Style.SUPERSCRIPT),
    ]
    assert [(block.role, block.note, block.text) for block in rest] == [
        ("paragraph", None, "i. Monthly."),
        ("paragraph", None, "b. No cap."),
        ("table", None, "XYZ\t$0.01\nXYZ\t$0.05"),
        ("footnote", "1", "A note."),
        ("footnote", None, "Its end."),
    ]

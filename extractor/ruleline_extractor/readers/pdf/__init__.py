"""The PDF reader. Its stages, and what each decides, are in docs/pdf.md."""

from ruleline_extractor.readers.pdf.blocks import blocks_of
from ruleline_extractor.readers.pdf.columns import columns_of
from ruleline_extractor.readers.pdf.furniture import remove_furniture
from ruleline_extractor.readers.pdf.sheets import read_sheets
from ruleline_extractor.reading import Reading

__all__ = ["read_pdf"]


def read_pdf(data: bytes) -> Reading:
    """Read a PDF, or raise `Refused` with the reason why it cannot be read."""
    sheets, warnings = read_sheets(data)
    furniture = remove_furniture(sheets)
    columns = columns_of(sheets, furniture.register_pages)
    return Reading("pdf", tuple(blocks_of(columns, furniture.kept)), furniture.issue, tuple(warnings))

"""The most that one file may ask for. Each is well above real use; see docs/formats.md."""

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 256 * 2**20  # all the parts of a DOCX
PAGES = 5_000
OPEN_BRACKETS = 100
SECONDS = 600

"""The most that one file may ask for. Each is well above real use; see docs/formats.md."""

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 256 * 2**20  # all the parts of a DOCX
PAGES = 5_000
OPEN_BRACKETS = 100
SECONDS = 600
MEMORY_BYTES = 2 * 2**30  # resident, of the process that reads it

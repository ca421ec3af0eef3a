"""The most that one file may ask for. Each is well above real use; see docs/formats.md."""

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 256 * 2**20  # all the parts of a DOCX
PAGES = 5_000
OPEN_BRACKETS = 100
DEPTH = 256  # of markup; libxml2 has the same limit
SECONDS = 600
MEMORY_BYTES = 850 * 2**20  # resident, of the process that reads it; so a refusal comes in under 1 GB

TOO_DEEP = f"its markup is nested more than {DEPTH} deep"

"""Files in: found, extracted under supervision, stored and compiled. See docs/archive.md."""

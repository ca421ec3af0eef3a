"""A `Diff` set out for people: in the terminal, as HTML, and as a Word document."""

"""A researcher's questions: what changed, what it touches, and what needs a look."""

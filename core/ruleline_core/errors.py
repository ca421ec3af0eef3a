"""Errors that a user can cause and mend. Each message is one line that names the cause."""

from collections.abc import Sequence


class RulelineError(Exception):
    """The base of every error that Ruleline raises on purpose."""


class Refused(RulelineError):
    """A file cannot be read. The message gives the cause; the caller adds the file's name."""


class NotFound(RulelineError):
    """An address, file number or name is unknown or ambiguous."""

    def __init__(self, message: str, candidates: Sequence[str] = ()) -> None:
        self.candidates = tuple(candidates)
        super().__init__(f"{message}; candidates: {', '.join(candidates)}" if candidates else message)

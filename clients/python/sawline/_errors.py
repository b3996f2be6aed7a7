from __future__ import annotations


class Error(Exception):
    """The base of this package's errors."""


class Refused(Error):
    """The daemon said no. `code`, `field` and `message` are those of the protocol's refusal."""

    def __init__(self, code: str, field: str | None, message: str) -> None:
        super().__init__(code, field, message)
        self.code, self.field, self.message = code, field, message

    def __str__(self) -> str:
        return f"refused ({self.code}): {self.field + ' ' if self.field else ''}{self.message}"


class NoAnswer(Error):
    """The daemon was silent on the last try. It may have had the request all the same."""


class HandshakeRefused(Error):
    """The keys are wrong or missing."""


class JournalReplaced(Error):
    """The daemon has fewer plans than the station has seen. Going on would skip new ones."""

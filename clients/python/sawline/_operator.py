from __future__ import annotations

import uuid
from typing import Any

import zmq

from ._link import DEFAULT_CONTROL, DEFAULT_TIMEOUT_MS, Client, KeyFile
from ._messages import Lookup


class Operator(Client):
    """Looks at the line, and steers it. Takes the arguments of a Scanner.

    A change is on disk when its call returns. One call acts once, however often it has to ask, or raises Refused.
    """

    def __init__(self, control: str | None = None, *, key: KeyFile = None, server_key: KeyFile = None,
                 timeout_ms: int = DEFAULT_TIMEOUT_MS, tries: int = 0) -> None:
        super().__init__(key, server_key, timeout_ms, tries)
        self._control = self._connect(zmq.REQ, DEFAULT_CONTROL if control is None else control)

    def status(self) -> dict[str, Any]:
        return self._ask("status")

    def lookup(self, board_id: str | int) -> Lookup:
        reply = self._ask("lookup", id=board_id)
        return {"plan": reply["plan"], "pending": reply["pending"], "result": reply["result"]}

    def pause(self, station: str) -> None:
        self._ask("pause", station=station)

    def resume(self, station: str) -> None:
        self._ask("resume", station=station)

    def set_priority(self, cutlist: str, priority: int) -> None:
        """Higher goes first. Every order starts at 0."""
        self._ask("set_priority", cutlist=cutlist, priority=priority)

    def remake(self, cutlist: str, piece: str, count: int = 1) -> None:
        self._ask("remake", cutlist=cutlist, piece=piece, count=count, request_id=uuid.uuid4().hex)

    def _ask(self, op: str, **fields: object) -> dict[str, Any]:
        return self._request(self._control, {"op": op, **fields})

from __future__ import annotations

import zmq

from ._link import DEFAULT_CONTROL, DEFAULT_TIMEOUT_MS, Client, KeyFile
from ._messages import Job, Receipt


class Scanner(Client):
    """Sends each job until the daemon has it on disk. The daemon need not be up yet.

    `key` and `server_key` are files of `sawline keygen`: this client's NAME.key_secret and the daemon's NAME.key.
    A request is repeated after `timeout_ms` of silence, up to `tries` times in all; 0 never gives up.
    """

    def __init__(self, control: str | None = None, *, key: KeyFile = None, server_key: KeyFile = None,
                 timeout_ms: int = DEFAULT_TIMEOUT_MS, tries: int = 0) -> None:
        super().__init__(key, server_key, timeout_ms, tries)
        self._control = self._connect(zmq.REQ, DEFAULT_CONTROL if control is None else control)

    def submit(self, job: Job) -> Receipt:
        """Once this returns, the job gets exactly one plan, however often it was sent. Raises Refused for a bad job."""
        reply = self._request(self._control, {"op": "submit", "job": job})
        receipt: Receipt = {"id": reply["id"], "duplicate": reply["duplicate"]}
        if "warning" in reply:
            receipt["warning"] = reply["warning"]
        return receipt

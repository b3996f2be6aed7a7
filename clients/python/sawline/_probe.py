from __future__ import annotations

import zmq

_FIRST_BYTE_OF_GREETING = 0xff


class Probe:
    """A bare connection that shows whether ZeroMQ is listening at an endpoint.

    A daemon greets whatever connects; a forwarder or a socket unit with no daemon behind it accepts, and says nothing.
    """

    def __init__(self, context: zmq.Context[zmq.Socket[bytes]], endpoint: str, ipv6: bool) -> None:
        self._socket = context.socket(zmq.STREAM)
        self._socket.linger, self._socket.reconnect_ivl, self._socket.ipv6 = 0, -1, ipv6
        self._socket.connect(endpoint)

    def end(self) -> bool:
        """Closes it, and returns whether it had been greeted."""
        with self._socket:
            while self._socket.poll(0):
                if said := self._socket.recv_multipart()[-1]:  # empty for a connection or its end
                    return said[0] == _FIRST_BYTE_OF_GREETING
        return False

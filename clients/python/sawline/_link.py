"""Sockets to the daemon, and requests that are made until they are answered."""
from __future__ import annotations

import itertools
import logging
import math
import os
import time
from typing import Any, Literal, TypeVar, Union

import msgpack  # type: ignore[import]
import zmq
from zmq.auth.certs import load_certificate
from zmq.utils.monitor import recv_monitor_message

from ._errors import Error, HandshakeRefused, NoAnswer, Refused
from ._family import needs_ipv6
from ._probe import Probe

DEFAULT_PUBLISH = "tcp://127.0.0.1:7291"
DEFAULT_CONTROL = "tcp://127.0.0.1:7292"
DEFAULT_TIMEOUT_MS = 5000

_MAX_MESSAGE = 1 << 20
_KEY_LENGTH = 40
_KEEPALIVE_IDLE_S, _KEEPALIVE_INTERVAL_S = 2, 1
# TCP doubles its pause at each try, so it would sleep on long after a cable is back. These start afresh.
_DEAD_LINK_MS, _CONNECT_TIMEOUT_MS = 5000, 2000
_LOOKUP_INTERVAL_S = 1.0
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.02, 1.0
_HANDSHAKE_EVENTS = (zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_HANDSHAKE_FAILED_AUTH
                     | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL | zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
                     | zmq.EVENT_DISCONNECTED)
# A server that cannot read a client's greeting just hangs up. So does one that dies, but only once.
_HANG_UPS_THAT_MEAN_NO = 5

KeyFile = Union[str, "os.PathLike[str]", None]
Message = dict[str, Any]
_Self = TypeVar("_Self", bound="Client")

log = logging.getLogger("sawline")


def _read_key(path: str | os.PathLike[str], secret: bool) -> bytes:
    key = load_certificate(os.fspath(path))[secret]
    if key is None or len(key) != _KEY_LENGTH:
        raise ValueError(f"{path} holds no " + ("secret key; give the .key_secret file" if secret else "public key"))
    return key


def may_pass(error: Error) -> bool:
    """Whether time may cure it."""
    return isinstance(error, NoAnswer) or isinstance(error, Refused) and error.code in ("busy", "storage")


class Client:
    """What a scanner and a station share: keys, patience, and a ZeroMQ context of their own."""

    def __init__(self, key: KeyFile, server_key: KeyFile, timeout_ms: int, tries: int) -> None:
        if (key is None) != (server_key is None):
            raise ValueError("key and server_key go together")
        if timeout_ms <= 0 or tries < 0:
            raise ValueError("timeout_ms must be above 0, and tries 0 or more")
        self._keys = None
        if key is not None and server_key is not None:
            self._keys = _read_key(key, secret=True), _read_key(server_key, secret=False)
        self._timeout_s, self._tries = timeout_ms / 1000, tries
        self._context = zmq.Context()
        self._links: list[Link] = []

    def close(self) -> None:
        while self._links:
            self._links.pop().close()
        self._context.destroy(linger=0)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _connect(self, kind: int, endpoint: str) -> Link:
        try:
            self._links.append(Link(self._context.socket(kind), endpoint, self._keys))
        except zmq.ZMQError as error:
            self.close()
            is_misspelt = error.errno in (zmq.EINVAL, zmq.EPROTONOSUPPORT)
            cause = "an endpoint is tcp://HOST:PORT or ipc://PATH" if is_misspelt else zmq.strerror(error.errno or 0)
            raise ValueError(f"{endpoint}: {cause}") from error
        return self._links[-1]

    def _request(self, control: Link, request: Message, give_up_at: float = math.inf) -> Message:
        """Every request is safe to repeat."""
        packed = msgpack.packb(request)
        if len(packed) > _MAX_MESSAGE:  # the daemon answers a huge frame by hanging up
            raise Refused("too_large", None, f"a message may have at most {_MAX_MESSAGE} bytes")
        pause_s, noticed = _FIRST_PAUSE_S, None
        tries = itertools.count(1)
        while True:
            try:
                return control.ask(packed, self._timeout_s)
            except Error as error:
                if not may_pass(error) or next(tries) == self._tries or time.monotonic() >= give_up_at:
                    raise
                if type(error) is not noticed:
                    log.warning("%s; trying again", error)
                noticed = type(error)
            time.sleep(pause_s)
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)


class Link:
    """A REQ or SUB socket that can tell a refused handshake from silence. Deadlines are on time.monotonic."""

    def __init__(self, socket: zmq.Socket[bytes], endpoint: str, keys: tuple[bytes, bytes] | None) -> None:
        self.socket, self.endpoint = socket, endpoint
        self._has_keys, self._hang_ups, self._unknown_key = keys is not None, 0, False
        self._probe: Probe | None = None  # since the last hang-up
        self._connection: Literal["intact", "broken", "replaced"] = "intact"  # that the last request went out on
        self._choose_family()
        socket.linger = 0
        # A subscriber never sends, so nothing else would tell it that the daemon's machine has restarted.
        socket.tcp_keepalive = 1
        socket.tcp_keepalive_idle, socket.tcp_keepalive_intvl = _KEEPALIVE_IDLE_S, _KEEPALIVE_INTERVAL_S
        socket.tcp_maxrt, socket.connect_timeout = _DEAD_LINK_MS, _CONNECT_TIMEOUT_MS
        if socket.type == zmq.REQ:  # queues nothing for an absent daemon, may ask again, and drops late replies
            socket.immediate = socket.req_relaxed = socket.req_correlate = 1
        if keys:
            socket.curve_secretkey, socket.curve_serverkey = keys
            socket.curve_publickey = zmq.curve_public(keys[0])
        # Unread reports must never fill their queue, which would stall the socket.
        socket.monitor(address := f"inproc://handshakes-{id(self)}", _HANDSHAKE_EVENTS)
        self._monitor = socket.context.socket(zmq.PAIR)
        self._monitor.rcvhwm = 0
        self._monitor.connect(address)
        socket.connect(endpoint)

    def close(self) -> None:
        self._end_probe()
        self.socket.disable_monitor()
        self._monitor.close()
        self.socket.close()

    def receive(self, deadline: float) -> tuple[bytes, Message]:
        """The first frame of a message, and its last one decoded."""
        while True:
            self._await(zmq.POLLIN, deadline)
            try:
                frames = self.socket.recv_multipart(zmq.NOBLOCK)
            except zmq.Again:  # a REQ wakes for a late reply, and drops it
                continue
            try:
                message = msgpack.unpackb(frames[-1])
            except ValueError:
                message = None
            if not isinstance(message, dict):
                raise Error(f"{self.endpoint}: what answers is not a Sawline daemon")
            return frames[0], message

    def ask(self, request: bytes, timeout_s: float) -> Message:
        self._await(zmq.POLLOUT, time.monotonic() + timeout_s)
        self._connection = "intact"
        try:
            self.socket.send(request, zmq.NOBLOCK)
        except zmq.Again:
            raise self._silence() from None
        _, reply = self.receive(time.monotonic() + timeout_s)
        if reply.get("ok") is True:
            return reply
        error = reply.get("error")
        if not isinstance(error, dict):
            raise Error(f"{self.endpoint}: what answers is not a Sawline daemon")
        raise Refused(error["code"], error.get("field"), error["message"])

    def _silence(self) -> NoAnswer:
        return NoAnswer(f"{self.endpoint}: the daemon does not answer")

    def _await(self, event: int, deadline: float) -> None:
        poller = zmq.Poller()
        poller.register(self.socket, event)
        poller.register(self._monitor, zmq.POLLIN)
        while True:
            left_s = deadline - time.monotonic()
            wait_s = min(left_s, _LOOKUP_INTERVAL_S) if self._ipv6 is None else left_s
            ready = dict(poller.poll(math.ceil(max(wait_s, 0) * 1000)))
            self._follow_handshakes()
            if self.socket in ready:
                return
            if self._hang_ups >= _HANG_UPS_THAT_MEAN_NO:
                raise HandshakeRefused(f"{self.endpoint}: the handshake was refused: {self._why_refused()}")
            self._look_up_again()
            reply_is_lost = self.socket.type == zmq.REQ and event == zmq.POLLIN and self._connection == "replaced"
            if left_s <= 0 or reply_is_lost:
                raise self._silence()

    def _choose_family(self) -> None:
        self._ipv6 = needs_ipv6(self.endpoint)
        self._looked_up_at = time.monotonic()
        self.socket.ipv6 = bool(self._ipv6)

    def _look_up_again(self) -> None:
        """A name that did not resolve at first, as at boot, may turn out to need IPv6."""
        if self._ipv6 is None and time.monotonic() >= self._looked_up_at + _LOOKUP_INTERVAL_S:
            self._choose_family()
            if self._ipv6:
                self.socket.disconnect(self.endpoint)
                self.socket.connect(self.endpoint)

    def _follow_handshakes(self) -> None:
        hung_up = False  # several that have waited here count as one, since one probe saw them all
        while self._monitor.poll(0):
            event = recv_monitor_message(self._monitor)["event"]
            if event == zmq.EVENT_DISCONNECTED:
                self._connection = "broken"
                continue
            self._unknown_key = event == zmq.EVENT_HANDSHAKE_FAILED_AUTH
            hung_up = event == zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
            if hung_up:
                continue
            self._end_probe()
            # libzmq does not try again after a failure whose cause it knows.
            self._hang_ups = 0 if event == zmq.EVENT_HANDSHAKE_SUCCEEDED else _HANG_UPS_THAT_MEAN_NO
            if event == zmq.EVENT_HANDSHAKE_SUCCEEDED and self._connection == "broken":
                self._connection = "replaced"
        if hung_up:  # a forwarder hangs up too while its daemon is away, so this counts only if a daemon is there
            self._hang_ups = self._hang_ups + 1 if self._end_probe() else 1
            self._probe = Probe(self.socket.context, self.endpoint, bool(self._ipv6))

    def _end_probe(self) -> bool:
        probe, self._probe = self._probe, None
        return probe is not None and probe.end()

    def _why_refused(self) -> str:
        if self._unknown_key:
            return "the daemon does not admit the key"
        if self._has_keys:
            return "the server key is not the daemon's, or this socket takes no keys"
        return "the daemon needs keys, or this is another kind of socket"

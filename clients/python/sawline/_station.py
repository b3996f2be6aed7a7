"""PUB is only the fast path. Whatever it shows to be missing, by a gap or by a heartbeat, is fetched."""
from __future__ import annotations

import math
import re
import time
from collections import deque
from typing import Iterable, Iterator, Literal, cast

import zmq

from ._errors import Error, JournalReplaced, NoAnswer, Refused
from ._link import DEFAULT_CONTROL, DEFAULT_PUBLISH, DEFAULT_TIMEOUT_MS, Client, KeyFile, Link, log, may_pass
from ._messages import Plan

_HEARTBEAT = b"heartbeat."
_PLANS_PER_FETCH = 32
_POLL_S = 0.1


class Station(Client):
    """A saw's plans, in order, across gaps and restarts of either side. Iterate over it to get them.

    With neither endpoint, they are the defaults. With only `control` it polls. With only `publish` it gets just what
    is published while it listens, and cannot acknowledge. It begins after the seq `after`, or else after the highest
    that has been acknowledged. The other arguments are those of a Scanner.
    """

    def __init__(self, name: str, control: str | None = None, publish: str | None = None, *,
                 after: int | None = None, key: KeyFile = None, server_key: KeyFile = None,
                 timeout_ms: int = DEFAULT_TIMEOUT_MS, tries: int = 0) -> None:
        # A default beside a given address could be another line's daemon, with plans for other boards.
        if control is None and publish is None:
            control, publish = DEFAULT_CONTROL, DEFAULT_PUBLISH
        if not re.fullmatch("[A-Za-z0-9_-]{1,40}", name):
            raise ValueError("the station's name must be 1 to 40 letters, digits, - and _")
        if after is not None and (after < 0 or control is None):
            raise ValueError("after must be 0 or more, and needs the control endpoint")
        super().__init__(key, server_key, timeout_ms, tries)
        self._name = name
        self._control = None if control is None else self._connect(zmq.REQ, control)
        self._publish = None if publish is None else self._connect(zmq.SUB, publish)
        if self._publish:
            self._publish.socket.subscribe(f"plan.{name}.")
            self._publish.socket.subscribe(_HEARTBEAT)
        self._seq = -1 if after is None else after  # of the last plan handed out; negative until the start is known
        self._published = -1  # the last seq heard on `publish`
        self._behind = control is not None  # the journal may hold plans after _seq
        self._unread: deque[Plan] = deque()
        self._heard_at = self._fetched_at = time.monotonic()
        self._hearing: bool | None = None

    def __iter__(self) -> Iterator[Plan]:
        while plan := self.next_plan():
            yield plan

    def next_plan(self, wait_ms: float | None = None) -> Plan | None:
        """The next plan, or None if `wait_ms` pass first. A request that is under way then is given its timeout."""
        deadline = math.inf if wait_ms is None else time.monotonic() + wait_ms / 1000
        while not self._unread:
            try:
                self._step(deadline)
            except Error as error:
                if may_pass(error) and time.monotonic() >= deadline:
                    return None
                raise
            if not self._unread and not self._behind and time.monotonic() >= deadline:
                return None
        self._skip_to(self._unread[0]["seq"] - 1)
        self._seq += 1
        return self._unread.popleft()

    def ack(self, plan: Plan, result: Literal["cut", "rejected"] = "cut", *, spoilt: Iterable[int] = (),
            reason: str | None = None, board_at_fault: bool = False) -> None:
        """Reports what became of a plan, and returns once that is on disk. Acknowledge plans in order.

        Of a plan that is cut, the `spoilt` pieces alone are made again. They are given by their places in `placements`,
        and a later call may add more. A rejection's `reason` goes to the daemon's log, and one for which the board is
        at fault does not count against the saw.
        """
        if not self._control:
            raise ValueError("an ack needs the control endpoint")
        if plan.get("station") != self._name:
            raise ValueError(f"this is not a plan for {self._name}")
        self._request(self._control, {"op": "ack", "station": self._name, "seq": plan["seq"], "result": result,
                                      "spoilt": list(spoilt), "reason": reason, "board_at_fault": board_at_fault})

    def keep_contact(self) -> None:
        """Tells the daemon that the saw is there. Waiting for a plan does so by itself; call this in a long cut."""
        if not self._control:
            raise ValueError("contact needs the control endpoint")
        self._request(self._control, {"op": "fetch", "station": self._name, "limit": 0})

    def _step(self, deadline: float) -> None:
        # An idle saw asks now and then too, since the daemon prefers those that it has heard from.
        now = time.monotonic()
        fetch_at = (self._fetched_at if self._control else now) + (self._timeout_s if self._publish else _POLL_S)
        if self._control and (self._behind or now >= fetch_at):
            self._fetch(self._control, deadline)
        elif self._publish:
            self._listen(self._publish, min(fetch_at, deadline))
        else:
            time.sleep(max(min(fetch_at, deadline) - now, 0))

    def _fetch(self, control: Link, deadline: float) -> None:
        reply = self._request(control, {"op": "fetch", "station": self._name, "after": max(self._seq, 0),
                                        "limit": 0 if self._seq < 0 else _PLANS_PER_FETCH}, deadline)
        if self._seq < 0:
            self._seq = reply["last_acknowledged"]
            return
        _check_journal(control, reply["last_seq"], self._seq)
        self._fetched_at = time.monotonic()
        self._unread.extend(reply["plans"])
        self._behind = bool(self._unread)
        if not self._behind:
            self._skip_to(self._published)

    def _listen(self, publish: Link, until: float) -> None:
        try:
            topic, message = publish.receive(until)
        except NoAnswer:
            if self._hearing is not False and time.monotonic() - self._heard_at >= self._timeout_s:
                log.warning("%s: no heartbeat from %s; still waiting", self._name, publish.endpoint)
                self._hearing = False
            return
        if not self._hearing:
            log.info("%s: listening to %s", self._name, publish.endpoint)
        self._hearing, self._heard_at = True, time.monotonic()

        is_plan = topic != _HEARTBEAT
        if not is_plan and self._name not in message:
            raise Refused("unknown_station", None, f"the daemon has no station {self._name}")
        seq = message["seq" if is_plan else self._name]
        _check_journal(publish, seq, self._published)
        self._published = seq
        self._behind = self._control is not None and seq - is_plan > self._seq
        if self._behind:
            return
        if is_plan and seq > self._seq:
            self._unread.append(cast(Plan, message))
        else:
            self._skip_to(seq)

    def _skip_to(self, seq: int) -> None:
        if 0 <= self._seq < seq:
            log.warning("%s: missed plans %d to %d%s", self._name, self._seq + 1, seq,
                        ", which the journal no longer holds" if self._control else "")
        self._seq = max(self._seq, seq)


def _check_journal(link: Link, last: int, expected: int) -> None:
    if last < expected:
        raise JournalReplaced(
            f"{link.endpoint}: the daemon's last plan is {last}, before {expected}: has its journal been replaced?")

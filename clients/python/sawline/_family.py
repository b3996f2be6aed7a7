"""Which IP version an endpoint needs."""
from __future__ import annotations

import socket


def needs_ipv6(endpoint: str) -> bool | None:
    """Whether the host has only IPv6 addresses, or None for a name that does not resolve.

    With ZMQ_IPV6, libzmq tries only the IPv6 address of a name that has both, so `localhost` would miss a daemon on
    127.0.0.1.
    """
    if not endpoint.startswith("tcp://"):
        return False
    host = endpoint.removeprefix("tcp://").rpartition(";")[2].rpartition(":")[0]
    if ":" in host:
        return True
    if host == "localhost":
        return False
    try:  # both versions at once: asked for IPv4 alone, glibc turns ::1 into 127.0.0.1
        found = socket.getaddrinfo(host.encode(), None, type=socket.SOCK_STREAM)
    except OSError:
        return None
    return all(family != socket.AF_INET for family, *_ in found)

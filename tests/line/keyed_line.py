"""A line under CURVE."""
import msgpack
import zmq
import zmq.auth

from harness import heartbeat

ROLES = {"scanner": "role = scanner", "a": "role = saw\nstation = a", "b": "role = saw\nstation = b",
         "observer": "role = observer", "operator": "role = operator"}


class Line:
    """A daemon with a key for each role, and clients that hold them."""

    def __init__(self, start, socket, config, folder, *flags):
        self.socket, self.config = socket, config
        self.keys = {name: zmq.auth.load_certificate(zmq.auth.create_certificates(folder, name)[1])
                     for name in (*ROLES, "daemon", "stranger")}
        self.daemon = start(self.configure(ROLES), *flags)
        for keyless in self.daemon.jobs, self.daemon.control:
            keyless.close()

    def configure(self, roles, more=""):
        sections = "".join(f"[key {name}]\n{role}\n" + (f"file = {name}.key\n" if name == "a" else
                                                        f"public-key = {self.keys[name][0].decode()}\n")
                           for name, role in roles.items())
        return self.config(f"[daemon]\nkey = daemon.key_secret\n[station a]\n[station b]\n{sections}{more}")

    def connect(self, name, kind, port, server="daemon"):
        client = self.socket(kind)
        if name:
            client.curve_publickey, client.curve_secretkey = self.keys[name]
            client.curve_serverkey = self.keys[server][0]
        client.connect(self.daemon.endpoints[port])
        return client

    def ask(self, name, **request):
        return ask(self.connect(name, zmq.REQ, "control"), **request)

    def listen(self, name):
        listener = self.connect(name, zmq.SUB, "publish")
        listener.subscribe("")
        heartbeat(listener)
        return listener


def ask(client, **request):
    client.send(msgpack.packb(request))
    return msgpack.unpackb(client.recv())

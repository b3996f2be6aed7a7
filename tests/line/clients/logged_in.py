"""Logins, and what a browser keeps of one."""
import http.client
import json
from urllib.parse import urlencode, urlsplit

from harness import PATIENCE_S, run

PASSWORD = "two-by-four é"
USERS = {"manager": ["--role=operator"], "a": ["--role=saw"], "b": ["--role=saw"], "office": ["--role=observer"]}


def user(path, *arguments, password=PASSWORD):
    return run("sawline", "user", f"--users={path}", *arguments, stdin=password + "\n")


def make_users(path):
    for name, flags in USERS.items():
        assert user(path, name, *flags).returncode == 0
    return path


class Visitor:
    def __init__(self, monitor, name=None, **connection_options):
        self.url, self.options, self.cookie, self.token = urlsplit(monitor.url), connection_options, None, None
        if name:
            assert self.log_in(name).status == 200

    def send(self, method, path, body=None, headers={}):
        """The response, with its body as `reply` and the code of its refusal as `why`."""
        kind = http.client.HTTPSConnection if self.url.scheme == "https" else http.client.HTTPConnection
        connection = kind("127.0.0.1", self.url.port, timeout=PATIENCE_S, **self.options)
        headers = {"Cookie": self.cookie, "X-Sawline-Token": self.token, **headers}
        connection.request(method, "/api/" + path, body, {name: value for name, value in headers.items() if value})
        response = connection.getresponse()
        response.reply = json.loads(response.read())
        response.why = response.status, response.reply.get("error", {}).get("code")
        connection.close()
        return response

    def post(self, path, headers={}, **form):
        return self.send("POST", path, json.dumps(form), headers)

    def upload(self, content, path="upload", **query):
        return self.send("POST", f"{path}?{urlencode(query, doseq=True)}", content)

    def log_in(self, name, password=PASSWORD, headers={}):
        response = self.post("login", headers, name=name, password=password)
        if response.status == 200:
            self.cookie, self.token = response.getheader("Set-Cookie").split(";")[0], response.reply["token"]
        return response

    def user(self):
        return self.send("GET", "session").reply["user"]

"""What `sawline cutlist` makes of a file."""
import json

from harness import run


class Reading:
    def __init__(self, folder, content, *flags, side=None):
        path = folder / ("list.xlsx" if content[:2] == b"PK" else "list.csv")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if side is not None:
            path.with_suffix(".ini").write_bytes(side if isinstance(side, bytes) else side.encode())
        self.done = run("sawline", "cutlist", *flags, str(path))

    @property
    def report(self):
        assert self.done.returncode == 0, self.done.stderr
        return json.loads(self.done.stdout)

    @property
    def refusal(self):
        assert (self.done.returncode, self.done.stdout) == (1, "")
        return self.done.stderr

    @property
    def warnings(self):
        return "\n".join(warning["message"] for warning in self.report["warnings"])

    def pieces(self, *keys):
        keys = keys or ("id", "length", "width", "quantity")
        return [tuple(piece.get(key) for key in keys) for piece in self.report["pieces"]]

    def groups(self):
        return [(group.get("material"), group.get("thickness"), group["pieces"]) for group in self.report["groups"]]

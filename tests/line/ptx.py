"""A panel saw on paper: it follows a PTX file, and notes what it frees. x and y count from the first corner.

The rows of one level are cut from their panel in turn, after the trim of MATERIALS. If the first of them has a function
of 90 and up, it is the trim instead. Any other such row is the last of its level.
"""
import csv
from collections import Counter, defaultdict, namedtuple
from decimal import Decimal

Row = namedtuple("Row", "sequence level is_trim size repeat part inner")
Freed = namedtuple("Freed", "pattern sequence code x y length width")  # an offcut's code is None

MOST = {"CUTS": 5000, "PARTS_REQ": 9999, "OFFCUTS": 7500}
MOST_TEXT, MOST_TITLE, TRIM = 50, 25, 90


class File:
    def __init__(self, data):
        self.records = defaultdict(list)
        for kind, *fields in csv.reader(data.decode("ascii").splitlines(), skipinitialspace=True):
            assert max(map(len, fields)) <= (MOST_TITLE if kind == "HEADER" else MOST_TEXT), fields
            self.records[kind].append(fields)
        self.parts, self.boards, self.materials, self.offcuts, self.patterns = map(
            self.indexed, ("PARTS_REQ", "BOARDS", "MATERIALS", "OFFCUTS", "PATTERNS"))
        self.made, self.freed = Counter(), []
        for pattern in self.patterns:
            board = self.boards[self.patterns[pattern][2]]
            self.saw(pattern, self.rows(pattern), (0, 0), (Decimal(board[4]), Decimal(board[5])))
        assert all(self.made[index] == int(part[6]) == int(part[10]) for index, part in self.parts.items())

    def indexed(self, kind, pattern=None):
        records = [record for record in self.records[kind] if pattern in (None, record[1])]
        indices = [record[2 if pattern else 1] for record in records]
        assert indices == [str(n + 1) for n in range(len(records))] and len(records) <= MOST.get(kind, len(records))
        return dict(zip(indices, records))

    def rows(self, pattern):
        """Those of level 1, each with the rows of its strip."""
        latest = [Row(0, 0, False, 0, 0, "0", [])]
        for sequence, function, size, repeat, part in (cut[3:8] for cut in self.indexed("CUTS", pattern).values()):
            is_trim, level = divmod(int(function), TRIM)
            assert 1 <= level <= min(len(latest), 9)
            row, parent = Row(int(sequence), level, is_trim, Decimal(size), int(repeat), part, []), latest[level - 1]
            assert parent.part == "0" and row.sequence > (parent.inner[-1] if parent.inner else parent).sequence
            parent.inner.append(row)
            latest[level:] = [row]
        return latest[0].inner

    def saw(self, pattern, rows, corner, size):
        _, _, board, kind, *_ = self.patterns[pattern]
        material = self.materials[self.boards[board][3]]
        rip_kerf, cross_kerf, rip_trim, _, cross_trim, _, _, recut_trim = map(Decimal, material[6:14])
        level = rows[0].level
        axis, kerf = (level + {"0": 0, "1": 1}[kind]) % 2, rip_kerf if level % 2 else cross_kerf
        assert not any(row.is_trim for row in rows[1:-1])
        at = 0 if rows[0].is_trim else {1: rip_trim, 2: cross_trim}.get(level, recut_trim)
        for row in (row for row in rows for _ in range(row.repeat or 1)):
            assert 0 <= row.size <= size[axis] - at, row
            strip_corner, strip_size = list(corner), list(size)
            strip_corner[axis], strip_size[axis] = corner[axis] + at, row.size
            if row.inner:
                self.saw(pattern, row.inner, strip_corner, strip_size)
            elif row.part != "0":
                code = self.identify(row.part, strip_size, material)
                self.freed.append(Freed(pattern, row.sequence, code, *strip_corner, *strip_size))
            at += row.size + kerf

    def identify(self, index, size, material):
        """A strip must be just the part that it names, and lie as the grain allows."""
        if index.startswith("X"):
            assert index[1:] in self.offcuts
            return None
        _, _, code, made_of, length, width, _, _, _, grain, _ = self.parts[index]
        sides = [Decimal(length), Decimal(width)]
        assert made_of == material[1] and size in {"0": [sides, sides[::-1]], "1": [sides], "2": [sides[::-1]]}[grain]
        self.made[index] += 1
        return code

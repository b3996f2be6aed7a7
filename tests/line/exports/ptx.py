"""Reads a PTX file back into rectangles, as a saw would cut it. x and y count from the corner that is cut first."""
import csv
from collections import Counter, defaultdict, namedtuple
from decimal import Decimal

Cut = namedtuple("Cut", "index sequence level size repeat part made inner")
Freed = namedtuple("Freed", "pattern sequence code x y length width")  # an offcut's code is None


class File:
    def __init__(self, data):
        text = data.decode("ascii")
        self.records = defaultdict(list)
        for kind, *fields in csv.reader(text.splitlines(), skipinitialspace=True):
            self.records[kind].append(fields)
        self.parts, self.boards, self.materials, self.offcuts, self.patterns = (
            self.numbered(self.records[kind], 1)
            for kind in ("PARTS_REQ", "BOARDS", "MATERIALS", "OFFCUTS", "PATTERNS"))
        self.made = Counter()
        self.freed = [freed for number in self.patterns for freed in self.saw(number)]
        assert all(self.made[number] == int(part[6]) == int(part[10]) for number, part in self.parts.items())

    @staticmethod
    def numbered(records, field):
        assert [int(record[field]) for record in records] == list(range(1, len(records) + 1))
        return {record[field]: record for record in records}

    def tree(self, pattern):
        open_rows = [Cut(0, 0, 0, 0, 0, "0", 0, [])]
        for record in self.numbered([cut for cut in self.records["CUTS"] if cut[1] == pattern], 2).values():
            index, sequence, function, size, repeat, part, *made = record[2:]
            row = Cut(int(index), int(sequence), int(function) % 90, Decimal(size), int(repeat), part, made, [])
            assert 1 <= row.level <= min(len(open_rows), 9)
            del open_rows[row.level:]
            parent = open_rows[-1]
            assert parent.part == "0" and row.sequence > (parent.inner[-1] if parent.inner else parent).sequence
            parent.inner.append(row)
            open_rows.append(row)
        return open_rows[0].inner

    def saw(self, pattern):
        board = self.boards[self.patterns[pattern][2]]
        material = self.materials[board[3]]
        rip_kerf, cross_kerf, rip_trim, _, cross_trim, _, _, recut_trim = map(Decimal, material[6:14])
        first_axis = {"0": 1, "1": 0}[self.patterns[pattern][3]]

        def part(rows, corner, size):
            is_rip = rows[0].level % 2
            axis = first_axis if is_rip else 1 - first_axis
            at = corner[axis] + {1: rip_trim, 2: cross_trim}.get(rows[0].level, recut_trim)
            for row in rows:
                for _ in range(max(row.repeat, 1)):
                    assert row.size >= 0 and at + row.size <= corner[axis] + size[axis], row
                    strip = [[new if i == axis else old for i, old in enumerate(pair)]
                             for new, pair in ((at, corner), (row.size, size))]
                    if row.inner:
                        yield from part(row.inner, *strip)
                    elif row.part != "0":
                        code = self.identify(row.part, strip[1], board)
                        yield Freed(pattern, row.sequence, code, *strip[0], *strip[1])
                    at += row.size + (rip_kerf if is_rip else cross_kerf)

        return part(self.tree(pattern), [0, 0], [Decimal(board[4]), Decimal(board[5])])

    def identify(self, number, size, board):
        """A strip must be just the part that it names, and lie as the grain allows."""
        if number.startswith("X"):
            assert number[1:] in self.offcuts
            return None
        _, _, code, material, length, width, _, _, _, grain, _ = self.parts[number]
        sides = [Decimal(length), Decimal(width)]
        assert material == board[3] and size in {"0": [sides, sides[::-1]], "1": [sides], "2": [sides[::-1]]}[grain]
        self.made[number] += 1
        return code

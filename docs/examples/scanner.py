"""Submits one board. usage: scanner.py ID LENGTH CONTROL [KEY SERVER_KEY]"""
import sys

import sawline

board_id, length, control, *keys = sys.argv[1:]
key, server_key = keys or (None, None)

job: sawline.Job = {
    "id": board_id,
    "board": {"length": float(length), "width": 100},
    "defects": [{"x1": 100, "y1": 50, "x2": 105, "y2": 54}],
    "pieces": [{"id": "door", "length": 90, "width": 45}],
    "saw": {"kerf": 3},
}

try:
    with sawline.Scanner(control, key=key, server_key=server_key) as scanner:
        receipt = scanner.submit(job)
except sawline.Error as error:
    sys.exit(str(error))
print(board_id, "was already accepted" if receipt["duplicate"] else "accepted")

"""A scanner's, a saw's and an operator's side of a Sawline daemon.

Each object is for one thread at a time. What it outlasts by itself, such as a daemon that is away, goes to the
logger "sawline".
"""
from ._errors import Error, HandshakeRefused, JournalReplaced, NoAnswer, Refused
from ._messages import (Board, Cut, Defect, Face, Job, Lookup, Piece, Placement, Plan, Receipt, Rect, Saw, Size, Stage,
                        Trim)
from ._operator import Operator
from ._scanner import Scanner
from ._station import Station

__all__ = ["Board", "Cut", "Defect", "Error", "Face", "HandshakeRefused", "Job", "JournalReplaced", "Lookup",
           "NoAnswer", "Operator", "Piece", "Placement", "Plan", "Receipt", "Rect", "Refused", "Saw", "Scanner",
           "Size", "Stage", "Station", "Trim"]

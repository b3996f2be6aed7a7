"""A scanner's and a saw's side of a Sawline daemon.

Each object is for one thread at a time. What it outlasts by itself, such as a daemon that is away, goes to the
logger "sawline".
"""
from ._errors import Error, HandshakeRefused, JournalReplaced, NoAnswer, Refused
from ._messages import Cut, Defect, Face, Job, Piece, Placement, Plan, Receipt, Rect, Saw, Size, Stage, Trim
from ._scanner import Scanner
from ._station import Station

__all__ = ["Cut", "Defect", "Error", "Face", "HandshakeRefused", "Job", "JournalReplaced", "NoAnswer", "Piece",
           "Placement", "Plan", "Receipt", "Rect", "Refused", "Saw", "Scanner", "Size", "Stage", "Station", "Trim"]

"""The maps of the protocol. A newer daemon may add keys."""
from typing import Any, Literal, TypedDict, Union


class Size(TypedDict):
    length: float
    width: float


class Rect(TypedDict):
    x1: float
    y1: float
    x2: float
    y2: float


_DefectClass = TypedDict("_DefectClass", {"class": str}, total=False)


class Defect(Rect, _DefectClass):
    pass


class Piece(Size, total=False):
    id: str
    value: float
    quantity: int
    rotate: bool
    allow: list[str]


class Trim(TypedDict, total=False):
    left: float
    right: float
    bottom: float
    top: float


class Saw(TypedDict, total=False):
    kerf: float
    trim: Union[float, Trim]
    max_stages: int
    first_cut: Literal["rip", "cross", "any"]
    cut_through_defects: bool
    min_offcut: Size


class _JobRequired(TypedDict):
    id: Union[str, int]
    board: Size
    defects: list[Defect]


class Job(_JobRequired, total=False):
    pieces: list[Piece]
    cutlist: str
    saw: Saw
    station: str
    time_limit_ms: float
    engine: Literal["auto", "bthc", "lid"]
    meta: dict[str, Any]


class _ReceiptRequired(TypedDict):
    id: str
    duplicate: bool


class Receipt(_ReceiptRequired, total=False):
    warning: str


class Placement(Size):
    piece: str
    x: float
    y: float
    rotated: bool


class Cut(TypedDict):
    kind: Literal["cross", "rip"]
    at: float
    stage: int
    panel: Rect


_Yield = TypedDict("_Yield", {"yield": float})


class _PlanRequired(_Yield):
    id: str
    station: str
    seq: int
    status: Literal["optimal", "feasible", "fallback"]
    value: float
    bound: float
    elapsed_ms: float
    time_limit_ms: float
    placements: list[Placement]
    cuts: list[Cut]
    board: Size
    defects: list[Defect]
    saw: Saw


class Plan(_PlanRequired, total=False):
    offcuts: list[Rect]
    note: str
    warnings: list[str]
    pieces: list[Piece]
    meta: dict[str, Any]

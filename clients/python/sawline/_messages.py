"""The maps of the protocol. A newer daemon may add keys."""
from typing import Any, Literal, Optional, TypedDict, Union


class Size(TypedDict):
    length: float
    width: float


class Board(Size, total=False):
    material: str
    thickness: float


class Rect(TypedDict):
    x1: float
    y1: float
    x2: float
    y2: float


_DefectClass = TypedDict("_DefectClass", {"class": str}, total=False)
Face = Literal["front", "back"]


class Defect(Rect, _DefectClass, total=False):
    face: Face


class Piece(Size, total=False):
    id: str
    value: float
    quantity: int
    rotate: bool
    allow: list[str]
    allow_one_face: list[str]
    max_length: float
    max_width: float
    stack: str
    cutlist: str
    material: str
    thickness: float
    columns: dict[str, str]


class Trim(TypedDict, total=False):
    left: float
    right: float
    bottom: float
    top: float


class Stage(TypedDict, total=False):
    min_strip: float
    max_strip: float
    max_cuts: int


class Saw(TypedDict, total=False):
    kerf: float
    trim: Union[float, Trim]
    max_stages: int
    first_cut: Literal["rip", "cross", "any"]
    cut_through_defects: bool
    min_offcut: Size
    rip_kerf: float
    cross_kerf: float
    defect_margin: float
    min_waste: float
    shave_before_piece: bool
    stages: list[Stage]
    arbor: list[float]


class _JobRequired(TypedDict):
    id: Union[str, int]
    board: Union[Board, Size]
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


class _PlacementRequired(Size):
    piece: str
    x: float
    y: float
    rotated: bool


class Placement(_PlacementRequired, total=False):
    cutlist: str
    good_face: Face
    stack: str
    variable: bool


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
    board: Board
    defects: list[Defect]
    saw: Saw


class Plan(_PlanRequired, total=False):
    planned_unix_ms: int
    unit: Literal["mm", "cm", "m", "in", "ft"]
    attempt: int
    spare: bool
    arbor_at: float
    offcuts: list[Rect]
    note: str
    warnings: list[str]
    pieces: list[Piece]
    meta: dict[str, Any]


class Lookup(TypedDict):
    plan: Optional[Plan]
    pending: bool
    result: Optional[Literal["cut", "rejected"]]

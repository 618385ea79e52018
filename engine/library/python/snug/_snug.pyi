from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, Literal, Protocol, TypeAlias

__version__: str

_Hearer: TypeAlias = Callable[[str], object]
_Kind: TypeAlias = Literal["json", "csv", "svg", "pdf", "dxf", "report", "offcuts"]
_Value: TypeAlias = str | float | bool | PathLike[str]


class Error(ValueError):
    ...


class Result:
    @staticmethod
    def from_json(text: str) -> "Result": ...
    @staticmethod
    def read(path: str | PathLike[str]) -> "Result": ...
    @property
    def job(self) -> dict[str, Any]: ...
    @property
    def command(self) -> Literal["pack", "fit", "fill", "strips"]: ...
    @property
    def unit(self) -> str: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def status(self) -> Literal["optimal", "feasible", "infeasible", "unknown"]: ...
    @property
    def stopped(self) -> Literal["proved", "done", "effort", "time", "interrupt"]: ...
    @property
    def out_of_memory(self) -> bool: ...
    @property
    def method(self) -> str: ...
    @property
    def found_by(self) -> str: ...
    @property
    def bound_by(self) -> str: ...
    @property
    def has_layout(self) -> bool: ...
    @property
    def objective(self) -> Literal["sheets", "length", "cost", "value", ""]: ...
    @property
    def value(self) -> float | None: ...
    @property
    def bound(self) -> float | None: ...
    @property
    def coverage(self) -> float: ...
    @property
    def nests(self) -> list[dict[str, Any]]: ...
    @property
    def strips(self) -> list[dict[str, Any]]: ...
    @property
    def setups(self) -> int: ...
    @property
    def production(self) -> list[dict[str, Any]]: ...
    @property
    def unplaced(self) -> list[dict[str, Any]]: ...
    @property
    def reason(self) -> str: ...
    @property
    def conflict(self) -> list[dict[str, Any]]: ...
    @property
    def remedies(self) -> list[str]: ...
    @property
    def remedy_edits(self) -> list[list[dict[str, Any]]]: ...
    @property
    def conflict_rules(self) -> list[int]: ...
    @property
    def cost_of_rules(self) -> list[dict[str, Any]]: ...
    @property
    def total(self) -> float | None: ...
    @property
    def total_bound(self) -> float | None: ...
    @property
    def total_bound_by(self) -> str: ...
    @property
    def extra(self) -> list[dict[str, Any]]: ...
    @property
    def trade(self) -> list[dict[str, Any]]: ...
    @property
    def searches(self) -> list[dict[str, Any]]: ...
    @property
    def solver_calls(self) -> list[dict[str, Any]]: ...
    def saw_steps(self, nest: int) -> list[dict[str, Any]]: ...
    def json(self) -> str: ...
    def summary(self) -> str: ...

    def render(
        self,
        kind: _Kind,
        *,
        cut_lines: bool = False,
        crop_marks: bool = False,
        registration_marks: bool = False,
        labels: bool = False,
        line_ink: str | None = None,
        mark_distance: float | None = None,
        long_pages: Literal["user-unit", "plain", "split"] | None = None,
        dxf: Literal[2000, "2000", "r12"] | None = None,
        nest: int | None = None,
        on_warning: _Hearer | None = None,
    ) -> bytes: ...

    def save(
        self,
        path: str | PathLike[str],
        *,
        kind: _Kind | None = None,
        cut_lines: bool = False,
        crop_marks: bool = False,
        registration_marks: bool = False,
        labels: bool = False,
        line_ink: str | None = None,
        mark_distance: float | None = None,
        long_pages: Literal["user-unit", "plain", "split"] | None = None,
        dxf: Literal[2000, "2000", "r12"] | None = None,
        nest: int | None = None,
        on_warning: _Hearer | None = None,
    ) -> None: ...


class _Solver(Protocol):
    def __call__(
        self,
        job: dict[str, Any],
        *,
        seconds: float | None = None,
        effort: float | None = None,
        threads: int = 0,
        seed: int = 1,
        method: str = "auto",
        encoding: str = "auto",
        settings: dict[str, Any] | None = None,
        progress: Callable[[float | None, float | None], bool | None] | None = None,
        cost_of_rules: bool = False,
        compare_setups: bool = False,
        stats: bool = False,
    ) -> Result: ...


pack: _Solver
fit: _Solver
fill: _Solver
strips: _Solver


def verify(result: Result, job: dict[str, Any] | None = None, *, certificate: str | None = None) -> str | None: ...
def certify(result: Result, *, seconds: float | None = None, effort: float | None = None, threads: int = 0) -> str: ...
def methods() -> dict[str, Any]: ...


def read(
    *paths: str | PathLike[str],
    unit: str | None = None,
    columns: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    pick: str | int | None = None,
    format: str | None = None,
    dpi: float | None = None,
    svg_dpi: float | None = None,
    cut: str | Sequence[str] = (),
    mark: str | Sequence[str] = (),
    omit: str | Sequence[str] = (),
    cut_ink: str | Sequence[str] = (),
    frame: Literal["stock", "part"] | None = None,
    duplex: Literal["long-edge", "short-edge"] | None = None,
    tolerance: float | None = None,
    contour: float | None = None,
    read_as: Literal["0.1"] | float | None = None,
    rotate: bool = False,
    skip_unreadable: bool = False,
    sheet_from_frame: bool = False,
    on_note: _Hearer | None = None,
) -> dict[str, Any]: ...


def with_flags(
    job: dict[str, Any], *, on_note: _Hearer | None = None, **flags: _Value | Sequence[_Value] | None
) -> dict[str, Any]: ...


def with_order_rules(
    job: dict[str, Any],
    *,
    together: bool = False,
    apart: bool = False,
    in_turn: bool = False,
    by_due: bool = False,
    dates: Literal["dmy", "mdy"] | None = None,
    on_note: _Hearer | None = None,
) -> dict[str, Any]: ...

"""The CP-SAT model of the boxes. All nests lie one above the other, so that one NoOverlap2D covers them."""
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from .problem import Copy, Layout, Place, Problem, common_factor, tops_of


@dataclass
class Piece:
    """The variables of a copy."""
    copy: Copy
    x: Any
    y: Any  # from the bottom of the first nest
    nest: Any
    present: Any
    lies_as: list[Any]  # a literal for each of its boxes
    lies_in: list[Any]  # a literal for each nest that it may be in
    width: Any
    height: Any


class Model:
    def __init__(self, cp_model: Any, problem: Problem, nests: int, height: int) -> None:
        self.sat = cp_model.CpModel()
        self.problem, self.nests, self.height = problem, nests, height
        self.nests_alike = all(rule["kind"] != "before" for rule in problem.rules)
        self.pieces = [self.new_piece(index, copy) for index, copy in enumerate(problem.copies)]
        self.used = [self.sat.NewBoolVar("") for _ in range(nests)]
        self.lengths = [self.sat.NewIntVar(0, height, "") for _ in range(nests)]
        self.total_length = self.sat.NewIntVar(0, nests * height, "")
        self.sat.Add(self.total_length == sum(self.lengths))
        self.keep_in_nests()
        self.keep_apart()
        self.twins = [list(run) for _, run in groupby(range(len(self.pieces)), lambda at: problem.copies[at].twins)]
        self.pivot = self.find_pivot()
        self.break_symmetry()
        self.objective, self.objective_step, self.objective_offset = self.scaled_cost()

    def one_of(self, count: int, present: Any) -> list[Any]:
        if count == 1:
            return [present]
        literals = [self.sat.NewBoolVar("") for _ in range(count)]
        self.sat.AddExactlyOne([*literals, present.Not()])
        return literals

    def new_piece(self, index: int, copy: Copy) -> Piece:
        sat, boxes = self.sat, copy.boxes
        present = sat.NewBoolVar("")
        if copy.required:
            sat.Add(present == 1)
        # Nests that are alike are numbered by their first copy.
        nests = min(self.nests, index + 1) if self.nests_alike else self.nests
        x = sat.NewIntVar(0, self.problem.width - min(box.width for box in boxes), "")
        y = sat.NewIntVar(0, nests * self.height - min(box.height for box in boxes), "")
        lies_as, lies_in = self.one_of(len(boxes), present), self.one_of(nests, present)
        nest = sat.NewIntVar(0, nests - 1, "")
        sat.Add(nest == sum(number * literal for number, literal in enumerate(lies_in)))
        for position in (x, y):
            sat.Add(position == 0).OnlyEnforceIf(present.Not())

        def chosen(sizes: list[int]) -> Any:
            return sizes[0] if len(sizes) == 1 else sizes[0] + (sizes[1] - sizes[0]) * lies_as[1]

        return Piece(copy, x, y, nest, present, lies_as, lies_in, chosen([box.width for box in boxes]),
                     chosen([box.height for box in boxes]))

    def keep_in_nests(self) -> None:
        sat, problem = self.sat, self.problem
        for piece in self.pieces:
            sat.Add(piece.x + piece.width <= problem.width)
        for nest, (used, length) in enumerate(zip(self.used, self.lengths)):
            inside = [piece for piece in self.pieces if nest < len(piece.lies_in)]
            for piece in inside:
                literal = piece.lies_in[nest]
                sat.AddImplication(literal, used)
                sat.Add(piece.y >= nest * self.height).OnlyEnforceIf(literal)
                sat.Add(piece.y + piece.height <= nest * self.height + length).OnlyEnforceIf(literal)
            sat.Add(sum(piece.copy.area * piece.lies_in[nest] for piece in inside) <= problem.width * length)
            if problem.command != "pack":
                sat.Add(used == 1)
            if problem.command != "pack" or not problem.roll:
                sat.Add(length == self.height * used)
            else:
                sat.Add(length <= self.height * used)
            if nest > 0:
                sat.AddImplication(used, self.used[nest - 1])
        sat.Add(sum(piece.copy.area * piece.present for piece in self.pieces) <= problem.width * self.total_length)

    def keep_apart(self) -> None:
        def interval(piece: Piece, start: Any, size: Any, limit: int) -> Any:
            if len(piece.copy.boxes) == 1:
                return self.sat.NewOptionalFixedSizeIntervalVar(start, size, piece.present, "")
            return self.sat.NewOptionalIntervalVar(start, size, self.sat.NewIntVar(0, limit, ""), piece.present, "")

        across = [interval(piece, piece.x, piece.width, self.problem.width) for piece in self.pieces]
        along = [interval(piece, piece.y, piece.height, self.nests * self.height) for piece in self.pieces]
        self.sat.AddNoOverlap2D(across, along)
        self.sat.AddCumulative(along, [piece.width for piece in self.pieces], self.problem.width)
        self.sat.AddCumulative(across, [piece.height for piece in self.pieces], self.total_length)

    def find_pivot(self) -> int | None:
        """The largest copy without a twin, if the layout may be mirrored to bring it to the lower left."""
        if self.problem.rules or self.nests > 1:
            return None
        return next((run[0] for run in self.twins if len(run) == 1), None)

    def break_symmetry(self) -> None:
        for run in self.twins:
            for index in run[1:]:
                before, after = self.pieces[index - 1], self.pieces[index]
                self.sat.AddImplication(after.present, before.present)
                self.sat.Add(before.y <= after.y).OnlyEnforceIf(after.present)
        if self.pivot is not None:
            piece = self.pieces[self.pivot]
            self.sat.Add(2 * piece.x + piece.width <= self.problem.width).OnlyEnforceIf(piece.present)
            self.sat.Add(2 * piece.y + piece.height <= self.total_length).OnlyEnforceIf(piece.present)

    def scaled_cost(self) -> tuple[Any, Fraction, Fraction]:
        """A whole expression, with the step and the offset that make it `Problem.cost`."""
        problem = self.problem
        if problem.command != "pack":
            return -sum(piece.copy.worth * piece.present for piece in self.pieces), problem.value_step, Fraction(0)
        if not problem.roll:
            return sum(self.used), Fraction(1), Fraction(0)
        if self.nests == 1:
            return self.total_length, problem.y.step, problem.nest_overhead - problem.y.gap
        step = common_factor([problem.y.step, problem.nest_overhead])
        length = int(problem.y.step / step) * self.total_length + int(problem.nest_overhead / step) * sum(self.used)
        return length, step, -problem.y.gap

    def canonical(self, layout: Layout) -> Layout:
        """The same layout, mirrored and renumbered so that it passes `break_symmetry`."""
        if self.pivot is not None and self.pivot in layout:
            pivot, width = layout[self.pivot], self.problem.width
            length = tops_of(layout)[0] if self.problem.roll and self.problem.command == "pack" else self.height
            if 2 * pivot.x + pivot.box.width > width:
                layout = {index: at._replace(x=width - at.x - at.box.width) for index, at in layout.items()}
            if 2 * pivot.y + pivot.box.height > length:
                layout = {index: at._replace(y=length - at.y - at.box.height) for index, at in layout.items()}
        numbers: dict[int, int] = {}
        ordered: Layout = {}
        for run in self.twins:
            places = [layout[at]._replace(nest=numbers.setdefault(layout[at].nest, len(numbers)))
                      for at in run if at in layout]
            for index, place in zip(run, sorted(places, key=lambda at: (at.nest, at.y))):
                box = next(box for box in self.pieces[index].copy.boxes if box[:2] == place.box[:2])
                ordered[index] = place._replace(box=box)
        return ordered

    def hint(self, layout: Layout) -> None:
        layout = self.canonical(layout)
        tops = tops_of(layout)
        packing = self.problem.command == "pack"
        used = [nest in tops or not packing for nest in range(self.nests)]
        lengths = [tops.get(nest, 0) if packing and self.problem.roll else self.height * on
                   for nest, on in enumerate(used)]
        hints = [*zip(self.used, used), *zip(self.lengths, lengths), (self.total_length, sum(lengths))]
        for index, piece in enumerate(self.pieces):
            present = index in layout
            place = layout.get(index, Place(0, 0, 0, piece.copy.boxes[0]))
            hints += [(piece.present, present), (piece.nest, place.nest), (piece.x, place.x),
                      (piece.y, place.nest * self.height + place.y)]
            hints += [(literal, present and box == place.box) for box, literal in zip(piece.copy.boxes, piece.lies_as)]
            hints += [(literal, present and nest == place.nest) for nest, literal in enumerate(piece.lies_in)]
        # A literal may serve in several roles, and CP-SAT takes only one hint for it.
        for variable, value in {variable.Index(): (variable, value) for variable, value in hints}.values():
            self.sat.AddHint(variable, int(value))

    def layout(self, solver: Any) -> Layout:
        layout: Layout = {}
        for index, piece in enumerate(self.pieces):
            for box, literal in zip(piece.copy.boxes, piece.lies_as):
                if solver.BooleanValue(literal):
                    nest, y = divmod(solver.Value(piece.y), self.height)
                    layout[index] = Place(nest, solver.Value(piece.x), y, box)
        return layout

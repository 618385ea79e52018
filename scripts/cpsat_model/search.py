"""Finds a first layout, sizes the model by it, and runs CP-SAT."""
import math
import time
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .model import Model
from .problem import Layout, Problem, Refusal, tops_of
from .rules import add_rules
from .warm_start import first_layouts, stacked_height

MOST_CHOICES_OF_NEST = 100_000


@dataclass
class Answer:
    layout: Layout | None
    bound: Fraction | None  # on `Problem.cost`; nothing if the job is impossible


def area_bound(problem: Problem) -> Fraction:
    if problem.command != "pack":
        return -problem.value_step * sum(copy.worth for copy in problem.copies)
    length = math.ceil(Fraction(sum(copy.area for copy in problem.copies), problem.width))
    nests = math.ceil(Fraction(length, problem.height or length))
    return length * problem.y.step + nests * problem.nest_overhead - problem.y.gap if problem.roll else Fraction(nests)


def room_needed(problem: Problem, known: Layout | None) -> tuple[int, int]:
    """So many nests of such a height hold an optimal layout, if there is any."""
    height = problem.height or stacked_height(problem)
    if problem.nests_given:
        return min(problem.nests_given, len(problem.copies)), height
    if not problem.roll:
        return len(tops_of(known)) if known else len(problem.copies), height
    parts_nests = any(rule["kind"] in ("apart", "most_designs") or "top" in rule for rule in problem.rules)
    if problem.height is None and not parts_nests:
        return 1, tops_of(known)[0] if known else height
    if not known:
        return len(problem.copies), height
    # Two nests that would fit in one can be joined at no cost, so all nests but one are more than half full.
    longest_total = (problem.cost(known) + problem.y.gap) // problem.y.step
    return min(len(problem.copies), max(len(tops_of(known)), math.ceil(Fraction(2 * longest_total, height)))), height


def new_solver(cp_model: Any, problem: Problem, deadline: float, threads: int, seed: int) -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed
    # With so few threads there is only one complete search. The default one spends its time on a linear relaxation
    # that helps only `fill`; without it, rolls are proved several times as fast.
    if threads <= 2 and problem.command != "fill":
        solver.parameters.linearization_level = 0
        solver.parameters.subsolvers.append("no_lp")
    return solver


def solve(cp_model: Any, problem: Problem, deadline: float, threads: int, seed: int) -> Answer:
    if any(not copy.boxes for copy in problem.copies):
        return Answer(None, None)
    bound = area_bound(problem)
    first: Layout | None = None
    for layout in first_layouts(problem, deadline - 0.9 * (deadline - time.monotonic())):
        if first is None or problem.cost(layout) < problem.cost(first):
            first = layout
        if not problem.copies or (not problem.rules and problem.cost(first) == bound):
            return Answer(first, bound)
    # A layout that ignores the rules is only a place for the search to start from.
    known = None if problem.rules else first
    nests, height = room_needed(problem, known)
    if nests * len(problem.copies) > MOST_CHOICES_OF_NEST:
        raise Refusal(f"{len(problem.copies)} copies in up to {nests} nests are too many for the model")
    if known and problem.height is None:
        for copy in problem.copies:
            copy.boxes = [box for box in copy.boxes if box.height <= height]
    model = Model(cp_model, problem, nests, height)
    add_rules(model)
    if problem.command != "fit":
        model.sat.Minimize(model.objective)
    if known:
        model.sat.Add(model.objective <= int((problem.cost(known) - model.objective_offset) / model.objective_step))
    if first:
        model.hint(first)
    if fault := model.sat.Validate():
        raise Refusal(f"CP-SAT does not take the model: {fault[:200]}")

    solver = new_solver(cp_model, problem, deadline, threads, seed)
    status = solver.Solve(model.sat)
    if status == cp_model.INFEASIBLE and known is None:
        return Answer(None, None)
    if status == cp_model.UNKNOWN:
        return Answer(known, bound)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT's answer is {solver.StatusName(status)}")
    found = model.layout(solver)
    if status == cp_model.OPTIMAL:
        return Answer(found, problem.cost(found))
    proved = math.ceil(solver.BestObjectiveBound() - 1e-6) * model.objective_step + model.objective_offset
    return Answer(found, max(bound, proved))

"""Turns an answer on the grid into a snug-result/1."""
from collections import Counter
from fractions import Fraction

from .problem import Json, Layout, Problem, tops_of
from .search import Answer


def plain(number: Fraction) -> float:
    return int(number) if number.denominator == 1 else float(number)


def nests_of(problem: Problem, layout: Layout) -> list[Json]:
    nests: dict[int, Json] = {}
    for number, top in sorted(tops_of(layout).items()):
        nests[number] = {"media": problem.medium.get("id", problem.medium["kind"]), "repeat": 1, "placements": []}
        if problem.roll:
            nests[number]["length"] = plain(top * problem.y.step - problem.y.gap + problem.nest_overhead)
    for index, place in layout.items():
        item = problem.copies[index].item
        x, y = (plain(steps * axis.step + axis.low_margin + problem.bleed(item))
                for steps, axis in ((place.x, problem.x), (place.y, problem.y)))
        nests[place.nest]["placements"].append({"item": item["id"], "x": x, "y": y, "rotation": 90 * place.box.turned})
    return list(nests.values())


def coverage_of(problem: Problem, placed: list[Json], nests: list[Json]) -> float:
    if not nests:
        return 0
    length = sum(nest["length"] if problem.roll else problem.medium["height"] for nest in nests)
    between = (len(nests) - 1) * problem.y.gap if problem.roll else 0
    area = sum(item["width"] * item["height"] for item in placed)
    return float(area / (problem.medium["width"] * (length + between)))


def result_of(problem: Problem, answer: Answer) -> Json:
    result = {"format": "snug-result/1", "command": problem.command, "unit": problem.job.get("unit", "mm"),
              "status": "unknown", "method": "cp-sat", "stopped": "time", "nests": []}
    if answer.bound is None:
        return {**result, "status": "infeasible", "stopped": "proved", "reason": "The model has no solution."}
    if answer.layout is None:
        return result
    placed = [problem.copies[index].item for index in answer.layout]
    counts = Counter(item["id"] for item in placed)
    missing = {item["id"]: item.get("quantity", 1) - counts[item["id"]]
               for item in problem.job["items"] if item.get("quantity") != "any"}
    nests = nests_of(problem, answer.layout)
    result.update(status="feasible", nests=nests, coverage=coverage_of(problem, placed, nests),
                  unplaced=[{"item": name, "quantity": count} for name, count in missing.items() if count])
    cost = problem.cost(answer.layout)
    if cost == answer.bound:
        result.update(status="feasible" if problem.command == "fit" else "optimal", stopped="proved")
    if problem.command != "fit":
        name, sign = ("value", -1) if problem.command == "fill" else ("length" if problem.roll else "sheets", 1)
        result["objective"] = {"name": name, "value": plain(sign * cost), "bound": plain(sign * answer.bound)}
    return result

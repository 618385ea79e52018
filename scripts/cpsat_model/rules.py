"""Adds a job's rules to the model. Each binds only the copies that are placed."""
import math
from itertools import combinations, product
from typing import Any, Iterable

from .model import Model, Piece
from .problem import Json


def pieces_of(model: Model, names: Iterable[object]) -> list[Piece]:
    return [piece for name in names for piece in model.pieces if piece.copy.item["id"] == str(name)]


def holds_any(model: Model, pieces: list[Piece]) -> list[Any]:
    """For each nest, a literal that is true if one of the pieces lies there."""
    literals = [model.sat.NewBoolVar("") for _ in range(model.nests)]
    for piece in pieces:
        for inside, literal in zip(piece.lies_in, literals):
            model.sat.AddImplication(inside, literal)
    return literals


def together(model: Model, rule: Json) -> None:
    pieces = pieces_of(model, rule["items"])
    model.sat.AddAtMostOne(holds_any(model, pieces))
    for one, other in combinations(pieces, 2):
        model.sat.Add(one.nest == other.nest).OnlyEnforceIf([one.present, other.present])
    if "within" in rule:
        span = math.floor((rule["within"] + model.problem.y.gap) / model.problem.y.step)
        for low, high in product(pieces, repeat=2):
            model.sat.Add(high.y + high.height - low.y <= span).OnlyEnforceIf([low.present, high.present])


def apart(model: Model, rule: Json) -> None:
    for of_nest in zip(*(holds_any(model, pieces_of(model, group)) for group in rule["groups"])):
        model.sat.AddAtMostOne(of_nest)


def before(model: Model, rule: Json) -> None:
    for first, then in product(pieces_of(model, rule["first"]), pieces_of(model, rule["then"])):
        model.sat.Add(first.nest <= then.nest).OnlyEnforceIf([first.present, then.present])
        if model.problem.roll:
            model.sat.Add(first.y + first.height <= then.y).OnlyEnforceIf([first.present, then.present])


def zone(model: Model, rule: Json) -> None:
    for piece in pieces_of(model, rule["items"]):
        y = piece.y - model.height * piece.nest
        for axis, start, size, low, high in ((model.problem.x, piece.x, piece.width, "left", "right"),
                                             (model.problem.y, y, piece.height, "bottom", "top")):
            if low in rule:
                model.sat.Add(start >= axis.lower_limit(rule[low])).OnlyEnforceIf(piece.present)
            if high in rule:
                model.sat.Add(start + size <= axis.upper_limit(rule[high])).OnlyEnforceIf(piece.present)


def same_turn(model: Model, rule: Json) -> None:
    turned = model.sat.NewBoolVar("")
    for piece in pieces_of(model, rule["items"]):
        for box, literal in zip(piece.copy.boxes, piece.lies_as):
            model.sat.AddImplication(literal, turned if box.turned else turned.Not())


def row(model: Model, rule: Json) -> None:
    pieces = pieces_of(model, rule["items"])
    if len(pieces) < len(rule["items"]):
        # One fits nowhere, so `fill` can take none.
        model.sat.AddBoolAnd([piece.present.Not() for piece in pieces])
    along_x = rule.get("axis", "x") == "x"
    for one, other in zip(pieces, pieces[1:]):
        model.sat.Add(one.present == other.present)
        model.sat.Add(one.nest == other.nest)
        model.sat.Add(other.x == one.x + (one.width if along_x else 0)).OnlyEnforceIf(one.present)
        model.sat.Add(other.y == one.y + (0 if along_x else one.height)).OnlyEnforceIf(one.present)


def most_designs(model: Model, rule: Json) -> None:
    designs = [pieces_of(model, [item["id"]]) for item in model.problem.job["items"]]
    for of_nest in zip(*(holds_any(model, pieces) for pieces in designs)):
        model.sat.Add(sum(of_nest) <= rule["count"])
    # This follows from the above, but a search would have to try every way of dealing the designs to see it.
    model.sat.Add(sum(pieces[0].present for pieces in designs if pieces) <= rule["count"] * sum(model.used))


# The reader lets one_setup through only where it means the same as together.
KINDS = {"together": together, "one_setup": together, "apart": apart, "before": before, "zone": zone,
         "same_turn": same_turn, "row": row, "most_designs": most_designs}


def add_rules(model: Model) -> None:
    for rule in model.problem.rules:
        KINDS[rule["kind"]](model, rule)

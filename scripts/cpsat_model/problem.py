"""Reads a job, and restates it as boxes on a grid of whole numbers.

A box is an item with its bleed and with the gap to its right and above it. The frame is the medium without its margins
and with one gap more, so boxes may touch. Each axis is divided by the common factor of its lengths.
"""
import json
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Iterable, NamedTuple

MOST_COPIES = 2000
JOB_FIELDS = {"format", "name", "unit", "media", "items", "gap", "margin", "bleed", "sheets", "rules"}
MEDIUM_FIELDS = {"id", "kind", "width", "height", "max_length", "cost"}
ITEM_FIELDS = {"id", "width", "height", "quantity", "min_quantity", "rotate", "value", "bleed", "order", "due"}
RULE_KINDS = {"together", "one_setup", "apart", "before", "zone", "same_turn", "row", "most_designs"}

Json = dict[str, Any]


class Refusal(Exception):
    """The job is malformed, or has something that the model lacks."""


class Box(NamedTuple):
    width: int
    height: int
    turned: bool


class Place(NamedTuple):
    nest: int
    x: int
    y: int
    box: Box


@dataclass
class Copy:
    item: Json
    boxes: list[Box]  # one for each way in which it may lie
    worth: int
    required: bool
    twins: object  # equal for copies that can change places in any layout

    @property
    def area(self) -> int:
        return self.boxes[0].width * self.boxes[0].height if self.boxes else 0


Layout = dict[int, Place]  # by the index of the copy


@dataclass
class Axis:
    gap: Fraction
    low_margin: Fraction
    high_margin: Fraction
    step: Fraction = Fraction(1)

    def frame(self, side: Fraction) -> int:
        return self.upper_limit(side - self.high_margin)

    def lower_limit(self, position: Fraction) -> int:
        return max(0, math.ceil((position - self.low_margin) / self.step))

    def upper_limit(self, position: Fraction) -> int:
        return math.floor((position - self.low_margin + self.gap) / self.step)


@dataclass
class Problem:
    command: str
    job: Json
    medium: Json
    rules: list[Json]
    x: Axis
    y: Axis
    width: int = 0
    height: int | None = None  # of a sheet or the longest nest
    copies: list[Copy] = field(default_factory=list)  # the largest first, and twins next to each other
    value_step: Fraction = Fraction(1)

    @property
    def roll(self) -> bool:
        return bool(self.medium["kind"] == "roll")

    @property
    def nests_given(self) -> int | None:
        return None if self.command == "pack" else int(self.job.get("sheets", 1))

    @property
    def nest_overhead(self) -> Fraction:
        """What one more nest adds to the length of a roll."""
        return self.y.low_margin + self.y.high_margin

    def bleed(self, item: Json) -> Fraction:
        return Fraction(item.get("bleed", self.job.get("bleed", 0)))

    def cost(self, layout: Layout) -> Fraction:
        """The objective in the job's terms. It is negated for `fill` and `fit`, so that less is always better."""
        if self.command != "pack":
            return -self.value_step * sum(self.copies[index].worth for index in layout)
        tops = tops_of(layout)
        if not self.roll:
            return Fraction(len(tops))
        return sum(tops.values()) * self.y.step + len(tops) * self.nest_overhead - self.y.gap


def tops_of(layout: Layout) -> dict[int, int]:
    tops: dict[int, int] = {}
    for place in layout.values():
        tops[place.nest] = max(tops.get(place.nest, 0), place.y + place.box.height)
    return tops


def common_factor(numbers: Iterable[Fraction]) -> Fraction:
    listed = [number for number in numbers if number] or [Fraction(1)]
    return Fraction(math.gcd(*(n.numerator for n in listed)), math.lcm(*(n.denominator for n in listed)))


def check_fields(entry: Json, known: set[str]) -> None:
    for key, value in entry.items():
        if key not in known and value:
            raise Refusal(f'"{key}" is not modelled')


def sides(job: Json, key: str, names: tuple[str, ...]) -> list[Fraction]:
    given = job.get(key, 0)
    return [Fraction(given.get(name, 0) if isinstance(given, dict) else given) for name in names]


def named_by(rules: list[Json], kind: str) -> set[str]:
    return {str(name) for rule in rules if rule["kind"] == kind for name in rule["items"]}


def ways_to_lie(problem: Problem, item: Json) -> list[tuple[Fraction, Fraction, bool]]:
    width, height = (item[side] + 2 * problem.bleed(item) for side in ("width", "height"))
    if min(item["width"], item["height"]) <= 0:
        raise Refusal(f'"{item["id"]}" has no size')
    ways = [(width + problem.x.gap, height + problem.y.gap, False)]
    turn_matters = width != height or item["id"] in named_by(problem.rules, "same_turn")
    if item.get("rotate", True) and turn_matters and item["id"] not in named_by(problem.rules, "row"):
        ways.append((height + problem.x.gap, width + problem.y.gap, True))
    return ways


def lay_grid(problem: Problem, ways: list[tuple[Fraction, Fraction, bool]]) -> None:
    """Any layout can be pushed left and down until every position is a sum of these lengths, so none is lost."""
    def zone_starts(key: str, axis: Axis) -> list[Fraction]:
        return [max(Fraction(0), rule[key] - axis.low_margin) for rule in problem.rules if key in rule]

    spans = [rule["within"] + problem.y.gap for rule in problem.rules if "within" in rule]
    problem.x.step = common_factor([way[0] for way in ways] + zone_starts("left", problem.x))
    problem.y.step = common_factor([way[1] for way in ways] + zone_starts("bottom", problem.y) + spans)
    problem.width = problem.x.frame(problem.medium["width"])
    length = problem.medium.get("max_length") if problem.roll else problem.medium["height"]
    if length is not None:
        problem.height = problem.y.frame(length)
    elif problem.command != "pack":
        raise Refusal(f"{problem.command} needs the roll's max_length")


def add_copies(problem: Problem, item: Json, ways: list[tuple[Fraction, Fraction, bool]], worth: int) -> None:
    boxes = [Box(int(width / problem.x.step), int(height / problem.y.step), turned) for width, height, turned in ways]
    boxes = [box for box in boxes
             if box.width <= problem.width and (problem.height is None or box.height <= problem.height)]
    boxes.sort(key=lambda box: box.width * box.height)
    quantity = item.get("quantity", 1)
    required = item.get("min_quantity", 0) if problem.command == "fill" else quantity
    if problem.command == "fill":
        room = problem.width * (problem.height or 0) // (boxes[0].width * boxes[0].height) if boxes else 0
        most = max(required, room * (problem.nests_given or 1))
        quantity = most if quantity == "any" else min(quantity, most)
    if len(problem.copies) + quantity > MOST_COPIES:
        raise Refusal(f"more than {MOST_COPIES} copies are not modelled")
    alone = problem.rules or item.get("min_quantity")
    twins = item["id"] if alone else (sorted(box[:2] for box in boxes), worth)
    problem.copies += [Copy(item, boxes, worth, number < required, twins) for number in range(quantity)]


def check_rules(problem: Problem) -> None:
    quantities = {item["id"]: item.get("quantity", 1) for item in problem.job["items"]}
    for rule in problem.rules:
        if rule["kind"] not in RULE_KINDS:
            raise Refusal(f'rules of the kind "{rule["kind"]}" are not modelled')
        for group in rule.get("groups", []) + [rule.get(key, []) for key in ("items", "first", "then")]:
            if unknown := set(map(str, group)) - quantities.keys():
                raise Refusal(f'a rule names "{min(unknown)}", which is no item')
        if rule["kind"] == "one_setup" and problem.nests_given != 1:
            # Every nest of the model is made once, which loses nothing if the copies cannot be split evenly.
            if problem.command == "fill" or math.gcd(*(quantities[str(name)] for name in rule["items"])) > 1:
                raise Refusal("one_setup is not modelled where its nest could be made more than once")


def problem_of(job: Json, command: str) -> Problem:
    check_fields(job, JOB_FIELDS)
    if len(job["media"]) != 1 or not job["items"]:
        raise Refusal("the model needs exactly one medium, and an item")
    check_fields(job["media"][0], MEDIUM_FIELDS)
    for number, item in enumerate(job["items"], 1):
        check_fields(item, ITEM_FIELDS)
        item["id"] = str(item.get("id", number))
    gap_x, gap_y = sides(job, "gap", ("x", "y"))
    left, right, bottom, top = sides(job, "margin", ("left", "right", "bottom", "top"))
    problem = Problem(command, job, job["media"][0], job.get("rules", []),
                      Axis(gap_x, left, right), Axis(gap_y, bottom, top))
    check_rules(problem)
    ways = [ways_to_lie(problem, item) for item in job["items"]]
    lay_grid(problem, [way for of_item in ways for way in of_item])
    values = [Fraction(item.get("value", item["width"] * item["height"]) if command == "fill" else 0)
              for item in job["items"]]
    problem.value_step = common_factor(values)
    for item, of_item, value in zip(job["items"], ways, values):
        add_copies(problem, item, of_item, int(value / problem.value_step))
    problem.copies.sort(key=lambda copy: (-copy.area, repr(copy.twins)))
    return problem


def exact_number(text: str) -> Fraction:
    number = Fraction(text)
    if 10**6 % number.denominator:
        raise Refusal(f"{text} has more than six decimal places")
    return number


def read_problem(text: str, command: str) -> Problem:
    try:
        job = json.loads(text, parse_float=exact_number,
                         object_pairs_hook=lambda pairs: {key: value for key, value in pairs if value is not None})
        return problem_of(job, command)
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise Refusal(f"this is no job file with plain numbers; snug convert makes one ({error!r})") from error

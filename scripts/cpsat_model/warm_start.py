"""A first layout by maximal rectangles, in a few orders of the copies. It knows nothing of rules."""
import time
from typing import Callable, Iterator

from .problem import Box, Copy, Layout, Place, Problem

Space = tuple[int, int, int, int]  # left, bottom, right, top
Score = Callable[[Space, Box], tuple[int, int]]

ORDERS: list[Callable[[Copy], float]] = [
    lambda copy: -copy.area,
    lambda copy: -max(box.height for box in copy.boxes),
    lambda copy: -min(box.width for box in copy.boxes),
    lambda copy: -copy.worth / copy.area or -copy.boxes[0].width - copy.boxes[0].height,
]
SCORES: list[Score] = [
    lambda space, box: (space[1] + box.height, space[0]),
    lambda space, box: (space[1], space[2] - space[0] - box.width),
    lambda space, box: (min(space[2] - space[0] - box.width, space[3] - space[1] - box.height), space[1]),
]


def without(spaces: list[Space], place: Place) -> list[Space]:
    """The maximal free rectangles that are left beside a new box."""
    x, y, end_x, end_y = place.x, place.y, place.x + place.box.width, place.y + place.box.height
    kept, parts = [], set()
    for left, bottom, right, top in spaces:
        if x >= right or end_x <= left or y >= top or end_y <= bottom:
            kept.append((left, bottom, right, top))
        else:
            parts |= {(left, bottom, x, top), (end_x, bottom, right, top),
                      (left, bottom, right, y), (left, end_y, right, top)}
    fresh = sorted(part for part in parts if part[0] < part[2] and part[1] < part[3])
    both = kept + fresh
    return kept + [a for a in fresh
                   if not any(a != b and b[0] <= a[0] and b[1] <= a[1] and a[2] <= b[2] and a[3] <= b[3] for b in both)]


def first_fit(problem: Problem, order: list[int], score: Score, height: int) -> Layout:
    nests: list[list[Space]] = []
    layout: Layout = {}
    for index in order:
        for nest in range(problem.nests_given or len(order)):
            if nest == len(nests):
                nests.append([(0, 0, problem.width, height)])
            choices = [(score(space, box), space, box) for space in nests[nest] for box in problem.copies[index].boxes
                       if box.width <= space[2] - space[0] and box.height <= space[3] - space[1]]
            if choices:
                _, space, box = min(choices)
                layout[index] = Place(nest, space[0], space[1], box)
                nests[nest] = without(nests[nest], layout[index])
                break
    return layout


def stacked_height(problem: Problem) -> int:
    """No nest of an endless roll need be longer than this."""
    starts = [problem.y.lower_limit(rule["bottom"]) for rule in problem.rules if "bottom" in rule]
    return max(starts, default=0) + sum(max(box.height for box in copy.boxes) for copy in problem.copies)


def first_layouts(problem: Problem, deadline: float) -> Iterator[Layout]:
    """Those that place all that is required."""
    copies = problem.copies
    for score in SCORES:
        for key in ORDERS:
            order = sorted(range(len(copies)), key=lambda index: (not copies[index].required, key(copies[index])))
            layout = first_fit(problem, order, score, problem.height or stacked_height(problem))
            if all(index in layout for index, copy in enumerate(copies) if copy.required):
                yield layout
            if time.monotonic() > deadline:
                return

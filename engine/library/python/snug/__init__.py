"""Snug places rectangles and shapes on sheets and rolls. A job is a dict with the fields of a job file."""

from ._snug import (
    Error, Result, __version__, certify, fill, fit, methods, pack, read, strips, verify, with_flags, with_order_rules
)

__all__ = [
    "Error", "Result", "__version__", "certify", "fill", "fit", "methods", "pack", "read", "strips", "verify",
    "with_flags", "with_order_rules"
]

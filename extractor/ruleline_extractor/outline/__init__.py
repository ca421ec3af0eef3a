"""The outline of a rule, solved from the sequence of its labels."""

from ruleline_extractor.outline.labels import LABEL, follows, is_first, is_label, share_series, step
from ruleline_extractor.outline.solver import Marker, Outline, Path, solve

__all__ = [
    "LABEL",
    "Marker",
    "Outline",
    "Path",
    "follows",
    "is_first",
    "is_label",
    "share_series",
    "solve",
    "step",
]

"""Paragraphs that change places, so that their old labels are printed out of order."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from ruleline_extractor.outline import Path, step
from ruleline_extractor.redline.items import opening_labels
from ruleline_extractor.redline.nodes import Tree
from ruleline_extractor.redline.sides import Line


def in_old_order(old: Sequence[Line], new: Sequence[Tree]) -> list[Line]:
    """The old lines, with "([b]a) ..." and "([a]b) ..." put back where they stood, each with its children."""
    ends = [line.end for line in old]
    order = list(range(len(old)))
    for tree in new:
        families: defaultdict[Path, dict[str, range]] = defaultdict(dict)
        for path, lines in _extents(tree, ends).items():
            families[path[:-1]][path[-1]] = lines
        # The deepest first, since moving a parent moves the lines of its children.
        for _, family in sorted(families.items(), key=lambda pair: -len(pair[0])):
            former = {_step(old[lines.start]): lines for lines in family.values()}
            places = [index for lines in family.values() for index in lines]
            if former.keys() == family.keys() and len(places) == len(set(places)):
                moved = [order[index] for label in family for index in former[label]]
                for place, index in zip(places, moved, strict=True):
                    order[place] = index
    return [old[index] for index in order]


def _extents(tree: Tree, ends: list[int]) -> dict[Path, range]:
    """The old lines that each new provision and its children are printed on."""
    extents: dict[Path, range] = {}
    for path, node in tree.nodes.items():
        first = bisect_left(ends, node.position)
        last = bisect_left(ends, node.parts[-1].at[-1]) if node.parts else first
        if path and last < len(ends):
            extents[path] = range(first, last + 1)
            for above in (path[:depth] for depth in range(1, len(path)) if path[:depth] in extents):
                extents[above] = range(extents[above].start, max(extents[above].stop, last + 1))
    return extents


def _step(line: Line) -> str:
    labels = opening_labels(line.text)
    return step(labels[0]["label"]) if labels else ""

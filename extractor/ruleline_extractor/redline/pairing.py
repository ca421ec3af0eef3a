"""Which old provision each new one continues."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from ruleline_extractor.redline.marks import DELETED, Marks
from ruleline_extractor.redline.nodes import Node, Tree

Pair = tuple[Node | None, Node | None]


def pair_nodes(old_trees: Sequence[Tree], new_trees: Sequence[Tree], marks: Marks) -> list[Pair]:
    """Old and new nodes side by side, rule by rule, in printed order."""
    heirs: dict[Node, Node] = {}
    old_roots, new_roots = ({tree.root: tree for tree in trees} for trees in (old_trees, new_trees))
    whole = old_roots | new_roots
    for clue in (_label, _address, lambda root: (o for n in whole[root].nodes.values() for o in _words(n))):
        _match(list(old_roots), list(new_roots), clue, heirs)
    old, new = ([n for t in trees for p, n in t.nodes.items() if p] for trees in (old_trees, new_trees))
    for clue in (_anchor, _label, _words, _unprinted):
        _match(old, new, clue, heirs)

    taken = set(heirs.values())
    pairs: list[Pair] = [(node, heirs.get(node)) for tree in old_trees for node in tree.nodes.values()]
    pairs += [(None, node) for tree in new_trees for node in tree.nodes.values() if node not in taken]
    rule_starts = {node: tree.root.position for tree in whole.values() for node in tree.nodes.values()}
    for root in old_roots.keys() & heirs.keys():
        rule_starts |= dict.fromkeys(whole[root].nodes.values(), heirs[root].position)

    def place(pair: Pair) -> tuple[int, int, int]:
        node = pair[1] or pair[0]
        assert node is not None
        if node in whole:
            return rule_starts[node], -1, 0
        return rule_starts[node], max(side.position for side in pair if side), len(node.address.path)

    return _parents_first(_with_unshown_on_both_sides(sorted(pairs, key=place), marks))


def _with_unshown_on_both_sides(pairs: list[Pair], marks: Marks) -> list[Pair]:
    """A paragraph that is only implied, or listed as "No change", neither comes nor goes."""
    known = [{side.address for pair in pairs if (side := pair[index])} for index in (0, 1)]
    parents = {address.parent for address in known[0]}
    settled: list[Pair] = []
    for old, new in pairs:
        node, lacking = (new, known[0]) if old is None else (old, known[1])
        if (old and new) or node is None or node.is_shown or _is_deleted(node, marks):
            settled.append((old, new))
        elif old and old.address not in parents:
            continue  # it only drops out of a range
        elif node.address not in lacking and node.address.parent in lacking:
            lacking.add(node.address)
            settled.append((node, node))
        else:
            settled.append((old, new))
    return settled


def _is_deleted(node: Node, marks: Marks) -> bool:
    offsets = node.anchor or node.label.at
    return bool(offsets) and marks.codes[offsets[0]] == DELETED


def _parents_first(pairs: list[Pair]) -> list[Pair]:
    """Printed order can put an old parent after its child, where the child has moved."""
    owners = {(index, side.address): pair for pair in pairs for index, side in enumerate(pair) if side}
    entered: set[Pair] = set()
    ordered: list[Pair] = []

    def enter(pair: Pair) -> None:
        if pair not in entered:
            entered.add(pair)
            for index, side in enumerate(pair):
                if side and (parent := side.address.parent) and (index, parent) in owners:
                    enter(owners[index, parent])
            ordered.append(pair)

    for pair in pairs:
        enter(pair)
    return ordered


def _match(
    old: list[Node], new: list[Node], clue: Callable[[Node], Iterable[Hashable]], heirs: dict[Node, Node]
) -> None:
    """Pair the nodes that are still single and have a clue in common."""
    taken = set(heirs.values())
    owners = {key: node for node in old if node not in heirs for key in clue(node)}
    for node in new if owners else ():
        if node not in taken:
            shared = (owners[key] for key in clue(node) if key in owners and owners[key] not in heirs)
            if elder := next(shared, None):
                heirs[elder] = node


def _anchor(node: Node) -> Iterable[Hashable]:
    return [node.anchor] if node.anchor else []


def _label(node: Node) -> Iterable[Hashable]:
    return (offset for offset, char in zip(node.label.at, node.label.text, strict=True) if char != " ")


def _words(node: Node) -> Iterable[Hashable]:
    return (o for part in node.parts for o, char in zip(part.at, part.text, strict=True) if char.isalnum())


def _address(node: Node) -> Iterable[Hashable]:
    return [node.address]


def _unprinted(node: Node) -> Iterable[Hashable]:
    return [] if node.is_shown else [node.address]

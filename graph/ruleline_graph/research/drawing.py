"""The graph of one day, for other programs to draw: GraphML and Graphviz's DOT."""

import re
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING

from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Edge

if TYPE_CHECKING:
    from networkx import MultiDiGraph

_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """XML 1.0 has no way to write most control characters."""
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def network(kb: KnowledgeBase, day: date, book: str | None) -> "MultiDiGraph[str]":
    """With plain attributes. For one rulebook: its provisions, and whatever is tied to them."""
    whole = kb.network(day, proposals=True)
    graph = type(whole)(as_of=day.isoformat())
    for node, facts in whole.nodes(data=True):
        if book is None or node.startswith(f"{book} "):
            graph.add_node(xml_safe(node), **facts)
    # GraphML takes an edge's key for its id, which must be unique.
    for number, (source, target, facts) in enumerate(whole.edges(data=True)):
        if book is None or any(end.startswith(f"{book} ") for end in (source, target)):
            graph.add_nodes_from((xml_safe(end), whole.nodes[end]) for end in (source, target))
            graph.add_edge(xml_safe(source), xml_safe(target), number, **_facts(facts["edge"]))
    return graph


def _facts(edge: Edge) -> dict[str, str]:
    source = edge.passage.source
    facts = {
        "kind": edge.kind,
        "sentence": edge.passage.text,
        "document": source.document,
        "page": source.span and source.span.page,
        "proposal": edge.proposal,
        "term": edge.term,
        "correction": edge.correction,
    }
    return {name: xml_safe(f"{fact}") for name, fact in facts.items() if fact}


def graphml_lines(graph: "MultiDiGraph[str]") -> Iterator[str]:
    from networkx import generate_graphml

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield "\n".join(generate_graphml(graph)) + "\n"


def dot_lines(graph: "MultiDiGraph[str]") -> Iterator[str]:
    """Only provisions that have a tie. A dashed line is one that a proposal would make."""
    yield f"digraph rules {{\n  label={_quoted(graph.graph['as_of'])};\n  rankdir=LR;\n  node [shape=box];\n"
    for node, facts in graph.nodes(data=True):
        if facts["kind"] == "document":
            yield f"  {_quoted(node)} [shape=note];\n"
    for source, target, facts in graph.edges(data=True):
        style = ", style=dashed" if "proposal" in facts else ""
        yield f"  {_quoted(source)} -> {_quoted(target)} [label={_quoted(facts['kind'])}{style}];\n"
    yield "}\n"


def _quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'

"""A decision's tables as DMN 1.3: one decision table, first hit, with the day as its first input."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ruleline_model.runtime.decision import YES, Condition, Decision, Field, Period, Type

NAMESPACE = "https://www.omg.org/spec/DMN/20191111/MODEL/"
MARK = 'exporter="Ruleline"'

_DAY = "as_of"
_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def dmn_source(decision: Decision, periods: Sequence[Period]) -> str:
    tables = [table for period in periods for table in period.tables]
    tested = {field.name for table in tables for field in table.inputs}
    inputs = [field for field in decision.inputs if field.name in tested]
    name = f"{decision.sro} {decision.name}"
    root = Element(
        "definitions",
        xmlns=NAMESPACE,
        id="definitions",
        name=name,
        namespace=f"urn:ruleline:{decision.sro}:{decision.name}",
        exporter="Ruleline",
    )
    types = {_DAY: "date"} | {field.name: _type(field) for field in inputs}
    meanings = {_DAY: "the day to answer for"} | {field.name: _meaning(field) for field in inputs}
    for each, kind in types.items():
        data = SubElement(root, "inputData", id=f"input_{each}", name=each)
        _text(data, "description", meanings[each])
        SubElement(data, "variable", name=each, typeRef=kind)
    node = SubElement(root, "decision", id="decision", name="answer")
    _text(node, "description", decision.title)
    for each in types:
        SubElement(SubElement(node, "informationRequirement"), "requiredInput", href=f"#input_{each}")
    grid = SubElement(node, "decisionTable", id="table", hitPolicy="FIRST")
    for each, kind in types.items():
        _text(
            SubElement(SubElement(grid, "input", label=each), "inputExpression", typeRef=kind), "text", each
        )
    for output in decision.outputs:
        SubElement(grid, "output", name=output.name, label=output.name, typeRef=_type(output))
    for period in periods:
        _rules(grid, period, inputs, decision.outputs)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


def _rules(grid: Element, period: Period, inputs: Sequence[Field], outputs: Sequence[Field]) -> None:
    days = _interval(
        ("[", f'date("{period.start}")') if period.start else None,
        (")", f'date("{period.end}")') if period.end else None,
    )
    for row in (row for table in period.tables for row in table.rows):
        rule, tests = SubElement(grid, "rule"), {each.input: each for each in row.conditions}
        _text(rule, "description", f"{row.trace[0].address}: {row.undetermined or row.trace[0].reason}")
        for entry in (days, *(_unary_test(field, tests.get(field.name)) for field in inputs)):
            _text(SubElement(rule, "inputEntry"), "text", entry)
        for field in outputs:
            value = (row.outputs or {}).get(field.name)
            _text(SubElement(rule, "outputEntry"), "text", "null" if value is None else _feel(field, value))


def _unary_test(field: Field, condition: Condition | None) -> str:
    if condition is None:
        return "-"
    if not field.is_numeric:
        values = condition.one_of or condition.none_of
        if field.type is Type.SYMBOL:
            values += tuple(alias for alias, symbol in field.aliases.items() if symbol in values)
        listed = ",".join(_feel(field, value) for value in values)
        return listed if condition.one_of else f"not({listed})"
    low = [
        (mark, f"{b:f}") for mark, b in (("[", condition.at_least), ("(", condition.above)) if b is not None
    ]
    high = [
        (mark, f"{b:f}") for mark, b in (("]", condition.at_most), (")", condition.below)) if b is not None
    ]
    return _interval(low[0] if low else None, high[0] if high else None)


def _interval(low: tuple[str, str] | None, high: tuple[str, str] | None) -> str:
    """Each end is its bracket and its value."""
    if low and high:
        return f"{low[0]}{low[1]}..{high[1]}{high[0]}"
    end = low or high
    return {"[": ">= ", "(": "> ", "]": "<= ", ")": "< "}[end[0]] + end[1] if end else "-"


def _feel(field: Field, value: str) -> str:
    if field.is_numeric:
        return value
    if field.type is Type.YES_NO:
        return "true" if value == YES else "false"
    escaped = value.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", escaped) + '"'


def _type(field: Field) -> str:
    return "number" if field.is_numeric else "boolean" if field.type is Type.YES_NO else "string"


def _meaning(field: Field) -> str:
    return f"{field.meaning} (usually {field.default})" if field.default else field.meaning


def _text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)

import random

import pytest

from ruleline_extractor.outline import Marker, solve


def markers(sequence):
    """`*` is a gap, `-` opens a range, and a colon after a label introduces a list."""
    found, before = [], ""
    for word in sequence.split():
        if word not in "*-":
            label = word.removesuffix(":")
            found.append(
                Marker(label, before == "*", ends_range=before == "-", introduced=before.endswith(":"))
            )
        before = word
    return found


def paths(sequence):
    outline = solve(markers(sequence), sequence.endswith("*"))
    return " ".join("".join(path) if path else "?" for path in outline.paths)


@pytest.mark.parametrize(
    ("sequence", "expected"),
    [
        ("(a) (i) (A) (B) (ii) (b)", "(a) (a)(i) (a)(i)(A) (a)(i)(B) (a)(ii) (b)"),
        ("* (h) (i) (j)", "(h) (i) (j)"),
        ("* (h) (i) (ii) (i)", "(h) (h)(i) (h)(ii) (i)"),
        ("* (h) (1) (2) (i) (1) (2)", "(h) (h)(1) (h)(2) (i) (i)(1) (i)(2)"),
        ("* (h) (1) (i) (ii) (2) (i)", "(h) (h)(1) (h)(1)(i) (h)(1)(ii) (h)(2) (i)"),
        ("* (hh) (ii) (jj)", "(hh) (ii) (jj)"),
        ("* (z) (aa) (bb) * (zz) (aaa)", "(z) (aa) (bb) (zz) (aaa)"),
        ("* (u) (i) (ii) (iii) (iv) (v) (v) (w)", "(u) (u)(i) (u)(ii) (u)(iii) (u)(iv) (u)(v) (v) (w)"),
        ("(a) (i) a. 1. 2. b. (ii)", "(a) (a)(i) (a)(i)(a) (a)(i)(a)(1) (a)(i)(a)(2) (a)(i)(b) (a)(ii)"),
        ("(1) (2) (a) (b) .01 (a) (b) .02", "(1) (2) (2)(a) (2)(b) .01 .01(a) .01(b) .02"),
        ("(a) (1) (a) (b) (2) (b)", "(a) (a)(1) (a)(1)(a) (a)(1)(b) (a)(2) (b)"),
        ("(a) (b) (b-1) (c)", "(a) (b) (b-1) (c)"),
        ("(1) (1A) (2)", "(1) (1A) (2)"),
        ("(a) (c) (d)", "(a) (c) (d)"),
        (".10 .20 .30", ".10 .20 .30"),
        ("* (b) * (5) * (C) * (e)", "(b) (b)(5) (b)(5)(C) (e)"),
        ("(a) * (3) (4) (d)", "(a) (c)(3) (c)(4) (d)"),
        ("* (3) (A) (B) (c)", "(b)(3) (b)(3)(A) (b)(3)(B) (c)"),
        ("(a) (b) (b) (c)", "(a) (b) ? (c)"),
    ],
)
def test_the_sequence_settles_each_label(sequence, expected):
    found = paths(sequence)
    assert found == expected or ("?" in expected and sorted(found.split()) == sorted(expected.split()))


def test_a_range_holds_the_labels_between_its_ends():
    outline = solve(markers("(a) (i) - (v) (b) - (d) .01 - .03"))
    assert outline.ranges == {
        2: [("(a)", "(ii)"), ("(a)", "(iii)"), ("(a)", "(iv)")],
        4: [("(c)",)],
        6: [(".02",)],
    }


def test_real_ambiguity_is_reported_with_the_other_reading():
    outline = solve(markers("* (h): (i)"))
    assert {outline.paths[1], outline.rivals[1]} == {("(i)",), ("(h)", "(i)")}


def test_a_settled_outline_reports_nothing():
    outline = solve(markers("* (g) (h): (i) (ii) (i) (j)"))
    assert (outline.rivals, outline.orphans) == ({}, [])


def test_an_excerpt_that_opens_deep_in_a_rule_is_reported():
    assert solve(markers("* (3) (4) *"), True).orphans == [0]


def test_indentation_breaks_a_tie_but_does_not_beat_the_sequence():
    def last(*labelled):
        return solve(
            [Marker(label, label == "(h)", indent=indent) for label, indent in labelled], True
        ).paths[1]

    assert last(("(h)", 0), ("(i)", 1)) == ("(h)", "(i)")
    assert last(("(h)", 0), ("(i)", 1), ("(j)", 0)) == ("(i)",)


def test_no_sequence_gives_a_path_twice():
    chance = random.Random(1)
    words = [
        "(a)",
        "(b)",
        "(c)",
        "(i)",
        "(ii)",
        "(v)",
        "(1)",
        "(2)",
        "(3)",
        "(A)",
        "a.",
        "b.",
        ".01",
        "*",
        "-",
    ]
    for _ in range(300):
        outline = solve(markers(" ".join(chance.choices(words, k=14))))
        found = [path for path in outline.paths if path] + [p for ps in outline.ranges.values() for p in ps]
        assert len(found) == len(set(found))

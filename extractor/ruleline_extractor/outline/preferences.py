"""What makes one legal reading of an outline worse than another. The lowest total wins."""

# Labels that are missing
SKIPPED_LABEL = 3.0  # (a) (c)
LATE_START = 4.5  # a list that opens with (3)
SKIP_AFTER_GAP = 0.2  # (a) * * * (c)
LATE_START_AFTER_GAP = 0.6  # (a) * * * (3)
NUMERAL_AS_FAR_LETTER = 2.0  # (i) * * * (ii), with all of (j) to (hh) between
EACH_MISSING_LABEL = 0.04
MOST_MISSING_LABELS = 25

# The shape of the tree
ONLY_CHILD = 1.5  # (h) (i), with no (ii)
REPEATED_SERIES = 2.0  # (a)(1)(a)
UNUSUAL_ORDER = 0.7  # a series that USUAL_CHILDREN does not have under its parent's
EACH_LIST_CLOSED = 0.02
EACH_LEVEL_ABOVE_SUB_RULE = 0.7  # (e)(4).01: commentary on one paragraph, not on the rule
SUB_RULE_NESTED_FOR_NOTHING = 10.0  # no later label carries on the outline above it
RESTATED_LABEL = 0.9  # the second (a) of "(a)(1) Text" and "(a)(2) Text"

# Hints from the page
UNMET_INTRODUCTION = 1.0  # a colon that no child follows
UNFINISHED_LIST = 1.0  # a list that ends on "and" or "or"
UNDER_UNCHANGED_RANGE = 0.6  # "(a) - (h) No change" covers the children of (h) too
AGAINST_INDENT = 0.6

# Reading a label as no label
LABEL_AS_TEXT = 8.0
OPTIONAL_LABEL_LEFT_OUT = 2.5
RUN_IN_LABEL_AS_TEXT = 1.2

# A label inside a paragraph is text, unless the outline would miss it.
BURIED_LABEL = 1.3

# Two readings as close as this are both reported.
AMBIGUITY = 0.55

USUAL_CHILDREN = {
    "": ("(a)",),
    "(a)": ("(1)", "(i)"),
    "(1)": ("(A)", "(a)", "(i)"),
    "(A)": ("(i)", "(1)", "(I)"),
    "(i)": ("(A)", "(a)", "(1)", "a."),
    "a.": ("1.", "i."),
    "1.": ("A.", "a."),
    "A.": ("i.", "1."),
    ".01": ("(a)",),
    "term": ("(a)", "(1)", "(i)"),
}

from ruleline_core.sentences import sentence_at, sentences

TEXT = (
    'Acme, Inc. ("Acme") filed Amendment No. 1. See 15 U.S.C. 78s and Rule 1.1.'
    " It opens at 9 a.m. Eastern.\nDone"
)


def test_abbreviations_end_no_sentence():
    assert [TEXT[start:end] for start, end in sentences(TEXT)] == [
        'Acme, Inc. ("Acme") filed Amendment No. 1.',
        "See 15 U.S.C. 78s and Rule 1.1.",
        "It opens at 9 a.m. Eastern.",
        "Done",
    ]


def test_the_sentence_around_an_offset():
    start, end = sentence_at(TEXT, TEXT.index("Rule"))
    assert TEXT[start:end] == "See 15 U.S.C. 78s and Rule 1.1."

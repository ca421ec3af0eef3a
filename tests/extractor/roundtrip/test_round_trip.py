"""Typeset a redline, parse it, and get both texts and the outline back exactly."""

import subprocess
from itertools import pairwise

import pytest

from ruleline_core.document import Hints
from ruleline_core.provision import Evidence, Mark
from ruleline_extractor.readers import read
from ruleline_extractor.redline import with_rule_text
from ruleline_extractor.structure import split

from ..redline.bodies import short, texts, warnings
from . import typesetting
from .drafts import draft

SEEDS = range(5)
EXPORTED_SEEDS = range(12)  # enough for lines that break beside a bracket
SETTERS = [
    typesetting.text,
    typesetting.wrapped_text,
    typesetting.html,
    typesetting.tracked_html,
    typesetting.xml,
    typesetting.word,
    typesetting.struck_word,
    typesetting.tracked_word,
    typesetting.pdf,
    typesetting.struck_pdf,
]
EXPORTED = [typesetting.word, typesetting.struck_word]


def assert_comes_back(made, data):
    hints = Hints("exhibit")
    (document,) = (with_rule_text(document, hints) for document in split(read(data), hints))
    assert list(texts(document, "new").items()) == list(made.new.items())
    assert list(texts(document, "old").items()) == list(made.old.items())
    assert {short(a.target): short(a.moved_to) for a in document.amendments if a.moved_to} == made.moves
    assert warnings(document) == ""
    for provision in document.provisions:
        for wording, hidden in ((provision.old, Mark.ADDED), (provision.new, Mark.DELETED)):
            woven = "".join(segment.text for segment in provision.segments if segment.mark is not hidden)
            assert wording is None or (wording.text or "", wording.evidence) == (woven, Evidence.EXACT)
    return document


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("setter", SETTERS)
def test_a_typeset_redline_comes_back(setter, seed):
    assert_comes_back(draft(seed), setter(draft(seed)))


@pytest.fixture(scope="module")
def exported(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    for setter in EXPORTED:
        for seed in EXPORTED_SEEDS:
            (folder / f"{setter.__name__}-{seed}.docx").write_bytes(setter(draft(seed)))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [libreoffice, profile, "--headless", "--convert-to", "pdf", *folder.glob("*.docx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder


@pytest.mark.parametrize("seed", EXPORTED_SEEDS)
@pytest.mark.parametrize("setter", EXPORTED)
def test_a_pdf_from_libreoffice_comes_back(exported, setter, seed):
    assert_comes_back(draft(seed), (exported / f"{setter.__name__}-{seed}.pdf").read_bytes())


def test_the_drafts_have_marks_that_cross_a_page():
    documents = [assert_comes_back(draft(seed), typesetting.pdf(draft(seed))) for seed in SEEDS]
    segments = [segment for document in documents for p in document.provisions for segment in p.segments]
    crossing = {
        first.mark
        for first, second in pairwise(segments)
        if first.mark is second.mark and first.span.end == second.span.start
    }
    assert crossing >= {Mark.ADDED, Mark.DELETED}

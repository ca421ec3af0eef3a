import os
from datetime import date
from pathlib import Path
from threading import Thread

import pytest

from ruleline._ingest.files import find_files, hints_for, read_file, stated_hints
from ruleline.results import Refusal
from ruleline_core.code_version import version_of
from ruleline_core.document import Hints
from ruleline_core.errors import Refused, RulelineError
from ruleline_extractor import limits


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("text")
    return [folder / name for name in names]


def test_a_folder_gives_its_files_in_order_and_once(folder, db):
    files = touch(folder, "a.txt", "b/a.txt", "b/c/d.txt", "c.txt")
    assert list(find_files([folder, files[1], folder / "b"], db)) == files


def test_what_is_not_a_filing_is_passed_over(folder):
    touch(folder, ".git/config", ".hidden", "~$draft.docx", "Thumbs.db", "catalog.toml", "a.xml.hints.json")
    touch(folder, "kb", "kb-wal", "kb-shm", "kb.format-1.backup", "site/.ruleline-site", "site/index.html")
    kept = touch(folder, "a.xml", "kb-notes.txt", "other/kb")
    assert list(find_files([folder], folder / "kb")) == kept


def test_a_shell_pattern_gives_the_same_as_its_folder(folder, db):
    given = touch(folder, "a.xml", "a.xml.hints.json", "catalog.toml")
    assert list(find_files(given, db)) == given[:1]


def test_links_are_followed_but_not_round_in_circles(folder, db, tmp_path):
    touch(tmp_path, "elsewhere/a.txt")
    (folder / "linked").symlink_to(tmp_path / "elsewhere")
    (folder / "loop").symlink_to(folder)
    (folder / "nowhere").symlink_to("gone")
    (folder / "self").symlink_to("self")
    assert list(find_files([folder], db)) == [
        folder / "linked/a.txt",
        Refusal(folder / "nowhere", "no such file or folder"),
        Refusal(folder / "self", "it cannot be read: too many levels of symbolic links"),
    ]


def test_a_pipe_is_refused_without_waiting_on_it(folder, db):
    os.mkfifo(folder / "pipe")
    assert list(find_files([folder], db)) == [Refusal(folder / "pipe", "not an ordinary file")]


def test_a_named_pipe_is_read_if_something_writes_to_it(folder):
    os.mkfifo(pipe := folder / "pipe")
    with pytest.raises(Refused, match="nothing was written"):
        read_file(pipe)
    Thread(target=pipe.write_bytes, args=(b"text",), daemon=True).start()
    assert read_file(pipe) == b"text"


def test_an_unreadable_file_gives_the_cause(folder, monkeypatch):
    def denied(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "open", denied)  # permissions do not hold for root
    with pytest.raises(Refused, match="it cannot be read: permission denied"):
        read_file(folder / "a.txt")


def test_a_file_over_the_limit_is_refused(folder):
    with (folder / "huge").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(Refused, match="larger than the limit of 256 MB"):
        read_file(folder / "huge")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_hints_file_speaks_for_its_document_unless_the_user_does(folder, encoding):
    said = '{"filing": "sr-cboe-2018-066", "published": "2018-10-29", "register": "83 FR 1"}'
    (folder / "a.pdf.hints.json").write_text(said, encoding=encoding)
    assert hints_for(folder / "a.pdf", stated_hints()) == Hints(
        "a.pdf", filing="SR-CBOE-2018-066", published=date(2018, 10, 29), register="83 FR 1"
    )
    assert hints_for(folder / "a.pdf", stated_hints(filing="SR-BOX-2017-36")).filing == "SR-BOX-2017-36"


@pytest.mark.parametrize(
    ("said", "cause"),
    [("{", "truncated"), ('{"filling": "x"}', "filling"), ('{"as_of": "May"}', "as_of"), ("[]", "object")],
)
def test_a_mistake_in_a_hints_file_is_named(folder, said, cause):
    (folder / "a.pdf.hints.json").write_text(said)
    with pytest.raises(Refused, match=f"its hints file has a mistake: .*{cause}"):
        hints_for(folder / "a.pdf", stated_hints())


@pytest.mark.parametrize(
    ("said", "message"),
    [
        ({"as_of": date(2020, 1, 1)}, "needs --rulebook"),
        ({"rulebook": "CBOE", "filing": "SR-CBOE-2018-066"}, "not both"),
        ({"filing": "66"}, "not a file number"),
        ({"rulebook": "no such place"}, "not an SRO"),
    ],
)
def test_options_that_make_no_sense_are_refused_once_and_not_for_each_file(said, message):
    with pytest.raises(RulelineError, match=message):
        stated_hints(**said)


def test_the_version_follows_code_and_data_but_not_line_ends_or_caches(folder):
    code, data = touch(folder, "a.py", "b/words.toml")
    code.write_bytes(b"one\n")
    first = version_of(folder)
    code.write_bytes(b"one\r\n")
    touch(folder, "__pycache__/a.pyc")
    assert version_of(folder) == first
    data.write_text("other")
    second = version_of(folder)
    code.write_text("two")
    assert len({first, second, version_of(folder)}) == 3

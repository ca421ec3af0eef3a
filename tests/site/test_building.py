import os
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from ruleline_core.errors import RulelineError
from ruleline_graph.store import Store
from ruleline_site import folder
from ruleline_site.urls import MANIFEST, is_ours
from tests.graph.papers import add, amend, compiled, delete, filing, proposal, put
from tests.site.sites import build, contents, differing, faults, load

BUILD = """
import os, sys
from pathlib import Path
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_site import folder
from ruleline_site.publish import publish

db, out, fatal = sys.argv[1:]
if fatal == "between renames":
    folder._swap = lambda *_: False
    Path.rename = lambda old, new: os._exit(9) if old.name == "new" else os.rename(old, new)
if fatal == "clearing up":
    folder.shutil.rmtree = lambda *_, **__: os._exit(9)
die = lambda stage, *_: stage == fatal and os._exit(9)
publish(KnowledgeBase.open(db), Path(out), search_index=not fatal, progress=die)
"""


def build_apart(db, out, fatal="", **environment):
    return subprocess.run(
        [sys.executable, "-c", BUILD, db, out, fatal], env=os.environ | environment
    ).returncode


@pytest.fixture
def db(tmp_path):
    compiled(
        tmp_path / "kb.db", [filing(1, "2020-01-06", add("5.1", None), add("5.1(a)", "Bids bind."))]
    ).close()
    return tmp_path / "kb.db"


def ingest(db, *documents):
    with Store.open(db) as store:
        put(store, *documents)
        store.compile()


def test_another_order_process_and_time_zone_give_the_same_bytes(specimen_site, specimen_files, tmp_path):
    db = load(tmp_path / "other.db", reversed(specimen_files))
    assert build_apart(db, tmp_path / "out", PYTHONHASHSEED="7", TZ="Asia/Tokyo", LC_ALL="C") == 0
    assert any(name.startswith("pagefind/") for name in contents(specimen_site))
    assert differing(specimen_site, tmp_path / "out") == []


def test_adding_and_removing_specimens_equals_a_clean_build(specimen_files, tmp_path):
    files, db, out = (
        Random(1).sample(specimen_files, len(specimen_files)),
        tmp_path / "kb.db",
        tmp_path / "out",
    )
    for start in range(0, len(files), 4):
        build(load(db, files[start : start + 4]), out)
        build(db, tmp_path / str(start))
        assert differing(out, tmp_path / str(start)) == []
        assert faults(out) == []
    with Store.open(db) as store:
        store.remove("SR-EXAMPLE-2018-001")
        store.compile()
    assert build(db, out).kept
    build(db, tmp_path / "less")
    assert differing(out, tmp_path / "less") == []
    assert not (out / "filings/sr-example-2018-001.html").exists()


def test_moves_between_rules_and_late_arrivals_equal_a_clean_build(db, tmp_path):
    for number, document in enumerate(
        [
            filing(2, "2020-02-03", add("6.1", "See Rule 5.1(a)."), prose="Under Rule 5.1(a) and Rule 9.9."),
            filing(5, "2020-05-04", amend("7.1(b)", "Bids bind.", "Bids bind.", to="8.1(c)")),
            filing(3, "2020-03-02", amend("5.1(a)", "Bids bind.", "Bids bind.", to="7.1(b)")),
            proposal(6, "2020-06-01", amend("6.1", "See Rule 5.1(a).", "See Rule 8.1(c).")),
            filing(7, "2020-07-06", delete("8.1(c)", "Bids bind.")),
        ]
    ):
        ingest(db, document)
        build(db, tmp_path / "out")
        build(db, tmp_path / str(number))
        assert differing(tmp_path / "out", tmp_path / str(number)) == []


def test_a_change_to_a_cited_rule_leaves_its_old_versions_and_other_filings_alone(db, tmp_path):
    ingest(db, filing(2, "2020-02-03", amend("5.1(a)", "Bids bind.", "Bids 2."), prose="Of Rule 5.1(a)."))
    for n in range(3, 9):
        ingest(
            db, filing(n, f"2020-0{n}-03", amend("5.1(a)", f"Bids {n - 1}.", f"Bids {n}."), prose="Rule 5.1.")
        )
    out = tmp_path / "out"
    build(db, out)
    before = {name: (out / name).stat().st_ino for name in contents(out)}
    ingest(db, filing(9, "2020-09-03", amend("5.1(a)", "Bids 8.", "Bids 9.")))
    build(db, out)
    rewritten = {name for name, inode in before.items() if (out / name).stat().st_ino != inode}
    assert "rules/example/5.1.html" in rewritten
    assert not [
        name for name in rewritten if name.startswith(("filings/", "documents/")) or "2020-02" in name
    ]
    assert build(db, out).written == 0


@pytest.mark.parametrize("damaged", ["index.html", "rules/example/5.1.html", MANIFEST])
def test_a_lost_or_damaged_file_is_made_again(db, tmp_path, damaged):
    for name in ("out", "clean"):
        build(db, tmp_path / name)
    (tmp_path / "out" / damaged).write_text("spoilt")
    (tmp_path / "out/search.html").unlink()
    build(db, tmp_path / "out")
    assert differing(tmp_path / "out", tmp_path / "clean") == []


@pytest.mark.parametrize("fatal", ["filing pages", "between renames", "clearing up"])
def test_a_kill_leaves_a_whole_site_and_a_rerun_finishes(db, tmp_path, fatal):
    out = tmp_path / "www" / "out"
    build(db, out)
    old = contents(out)
    ingest(db, filing(2, "2020-02-03", amend("5.1(a)", "Bids bind.", "Offers bind.")))
    build(db, tmp_path / "clean")
    assert build_apart(db, out, fatal) == 9
    left = contents(out if out.exists() else out.with_name(".out.ruleline-work") / "old")
    assert left == (contents(tmp_path / "clean") if fatal == "clearing up" else old)
    build(db, out)
    assert differing(out, tmp_path / "clean") == []
    assert list(out.parent.iterdir()) == [out]


def test_a_full_disk_is_one_line_and_the_old_site_stays(db, tmp_path, monkeypatch):
    build(db, tmp_path / "out")
    old = contents(tmp_path / "out")

    ingest(db, filing(2, "2020-02-03", amend("5.1(a)", "Bids bind.", "Offers bind.")))

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(folder.Draft, "write", full)
    with pytest.raises(RulelineError, match=r"cannot write the site to .*: No space left"):
        build(db, tmp_path / "out")
    assert contents(tmp_path / "out") == old


def test_a_folder_that_is_not_ours_is_refused_untouched(db, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/index.html").write_text("My page")
    with pytest.raises(RulelineError, match="not a Ruleline site"):
        build(db, tmp_path / "mine")
    with pytest.raises(RulelineError, match="is a file"):
        build(db, tmp_path / "mine/index.html")
    assert contents(tmp_path / "mine") == {"index.html": b"My page"}


def test_what_the_user_puts_beside_the_site_stays(db, tmp_path):
    out = tmp_path / "out"
    build(db, out)
    assert all(is_ours(entry.name) for entry in out.iterdir())
    (out / ".git").mkdir()
    for name in ("CNAME", ".git/HEAD", "rules/stale.html"):
        (out / name).write_text(name)
    build(db, out)
    assert {"CNAME", ".git/HEAD", "rules/stale.html"} & contents(out).keys() == {"CNAME", ".git/HEAD"}


def test_the_working_folder_and_a_link_to_a_folder_stay_what_they_are(db, tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    (tmp_path / "link").symlink_to(tmp_path / "there", target_is_directory=True)
    monkeypatch.chdir(tmp_path / "here")
    for name in ("here", "here", "link", "link"):
        build(db, tmp_path / name)
    assert Path("index.html").is_file()
    assert (tmp_path / "link").is_symlink()
    assert differing(tmp_path / "here", tmp_path / "there") == []


def test_a_second_build_into_the_same_folder_is_told_so(db, tmp_path):
    with folder.replacing(tmp_path / "out") as draft:
        draft.write("index.html", b"first")
        with pytest.raises(RulelineError, match="another build is writing"):
            build(db, tmp_path / "out")
    assert contents(tmp_path / "out") == {"index.html": b"first"}


def test_an_empty_knowledge_base_gives_a_site_that_says_so(tmp_path):
    report = build(load(tmp_path / "kb.db", []), tmp_path / "out", search_index=True)
    assert "No document is loaded" in report.home.read_text(encoding="utf-8")
    assert faults(tmp_path / "out") == []

import subprocess
from html import escape

import docx
import pytest
from lxml import html

import ruleline
from ruleline_core.address import Address
from tests.graph.papers import amend, compiled, filing, keep, rulebook
from tests.graph.random_history import History

MACRO = """
Sub Main
  For Each name In Split(Environ("REDLINES"), " ")
    For Each verb In Array("Accept", "Reject")
      file = StarDesktop.loadComponentFromURL(name & ".docx", "_blank", 0, Array(Setting("Hidden", True)))
      createUnoService("com.sun.star.frame.DispatchHelper").executeDispatch( _
        file.CurrentController.Frame, ".uno:" & verb & "AllTrackedChanges", "", 0, Array())
      file.storeToURL(name & "." & verb, _
        Array(Setting("FilterName", "Text (encoded)"), Setting("FilterOptions", "UTF8")))
      file.close(True)
    Next
  Next
End Sub

Function Setting(name, value)
  Dim made As New com.sun.star.beans.PropertyValue
  made.Name = name
  made.Value = value
  Setting = made
End Function
"""
AWKWARD = 'Fees <b>& "dues"</b>:\nTier\tFee\nOne\t$1'


def settle_in_libreoffice(libreoffice, folder, names, monkeypatch):
    """Write each DOCX as text twice: with all changes accepted, and with all rejected."""
    office = [libreoffice, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    subprocess.run([*office, "--terminate_after_init"], check=True, capture_output=True, timeout=120)
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"'
        f' script:language="StarBasic">{escape(MACRO)}</script:module>'
    )
    monkeypatch.setenv("REDLINES", " ".join((folder / name).as_uri() for name in names))
    subprocess.run([*office, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=120)


def printed(provision, root=True):
    label = provision.address if root else Address(provision.address).label
    lines = [f"{label} {provision.title}", provision.text] if provision.title else [label, provision.text]
    yield ("\n" if provision.title else " ").join(filter(None, lines))
    for child in provision.children:
        yield from printed(child, root=False)


@pytest.fixture
def awkward_db(tmp_path):
    book = {"5.1(a)": AWKWARD, "5.1(b)": "Second.", "5.1(c)": "Third."}
    edits = (
        amend("5.1(a)", AWKWARD, f"{AWKWARD}.50\nTwo\t$2", "5.1(c)"),
        keep("5.1(b)", to="5.1(a)"),
        keep("5.1(c)", to="5.1(b)"),
    )
    compiled(tmp_path / "awkward.db", [rulebook("2020-01-01", book), filing(1, "2020-02-01", *edits)]).close()
    return tmp_path / "awkward.db"


def test_the_docx_accepted_or_rejected_in_libreoffice_gives_the_new_or_the_old_text(
    libreoffice, run, tmp_path, specimen_db, awkward_db, monkeypatch
):
    cases = {
        "specimen": (specimen_db, "EXAMPLE 6.42", "2018-10-01", "2019-01-01"),
        "awkward": (awkward_db, "EXAMPLE 5.1", "2020-01-01", "2020-02-01"),
    }
    expected = {}
    for name, (db, rule, first, last) in cases.items():
        run("diff", rule, "--from", first, "--to", last, "--out", tmp_path / f"{name}.docx", "--db", db)
        with ruleline.open(db) as rules:
            for verb, day in (("Reject", first), ("Accept", last)):
                expected[f"{name}.{verb}"] = "\n".join(printed(rules.show(rule, as_of=day))).split("\n")
    settle_in_libreoffice(libreoffice, tmp_path, cases, monkeypatch)
    for name, lines in expected.items():
        assert (tmp_path / name).read_text(encoding="utf-8-sig").splitlines()[1:-1] == lines


def test_the_docx_keeps_its_remarks_in_comments_and_is_the_same_each_time(ask, specimen_db, tmp_path):
    ask("diff", "SR-EXAMPLE-2018-002", "--out", tmp_path / "redline.docx")
    document = docx.Document(tmp_path / "redline.docx")
    assert "2018-12-31 to 2019-06-30" in next(iter(document.comments)).text
    with ruleline.open(specimen_db) as rules:
        assert rules.diff("SR-EXAMPLE-2018-002").to_docx() == (tmp_path / "redline.docx").read_bytes()


def test_html_marks_with_ins_and_del_and_keeps_text_as_text(run, awkward_db):
    page = html.fromstring(run("diff", "SR-EXAMPLE-2020-001", "--format", "html", "--db", awkward_db).out)
    assert not page.xpath("//b") and 'Fees <b>& "dues"</b>:' in page.text_content()
    assert page.xpath("//td/del/text()") == ["$1"]
    assert page.xpath("//td/ins/text()") == ["$1.50", "Two", "$2"]


@pytest.mark.parametrize("seed", range(3))
def test_the_html_of_a_random_history_holds_each_side_in_its_own_order(tmp_path, seed):
    history = History(seed, filings=20)
    compiled(tmp_path / "kb.db", [rulebook(*history.truth[0]), *history.documents]).close()
    first, last = history.truth[0][0], history.last_day
    with ruleline.open(tmp_path / "kb.db") as rules:
        for rule in ("5.1", "5.2", "5.3", "5.4"):
            markup = rules.diff(rule, start=first, end=last).to_html()
            for dropped, texts in (("ins", history.truth[0][1]), ("del", history.texts())):
                page = html.fromstring(markup)
                for element in page.xpath(f"//{dropped} | //aside"):
                    element.drop_tree()
                text = page.text_content()
                places = [text.index(words) for address, words in texts.items() if address.startswith(rule)]
                assert places == sorted(places)


def test_the_terminal_lists_changed_figures_first_and_hides_what_is_the_same(ask):
    arguments = ("diff", "EXAMPLE 6.42", "--from", "2018-12-01", "--to", "2019-01-01")
    out = ask(*arguments).out
    assert out.index("2018-12-31 to 2019-06-30") < out.index("[-December 31, 2018-]{+June 30, 2019+}")
    assert "box spread" not in out and "box spread" in ask(*arguments, "--full").out


def test_provisions_of_two_exchanges_are_compared(ask):
    diff = ask("compare", "EXAMPLE 6.42.03", "SAMPLE 21.5.01", "--as-of", "2018-10-01", "--json").json
    [pair] = diff["provisions"]
    for side, other in (("before", "added"), ("after", "deleted")):
        assert (
            "".join(piece["text"] for piece in pair["words"] if piece["mark"] != other) == pair[side]["text"]
        )
    assert (pair["before"]["address"], pair["after"]["address"]) == ("EXAMPLE 6.42.03", "SAMPLE 21.5.01")

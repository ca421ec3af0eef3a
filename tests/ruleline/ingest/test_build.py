import json
import shlex
import shutil
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from benchmarks.kills import Trial, contents, pages
from ruleline._build import build
from ruleline._ingest.run import remove
from ruleline_core.errors import RulelineError


def test_every_command_that_a_build_suggests_has_something_to_show(command, started, specimens, tmp_path):
    done = command("build", specimens, "--out", "my site", "--no-search-index")
    assert done.returncode == 0, done.stderr
    assert "Open my site/index.html" in done.stdout
    assert (tmp_path / "my site" / "index.html").is_file()
    suggested = [shlex.split(line) for line in done.stdout.partition("Try next:\n")[2].splitlines()]
    assert [line[3] for line in suggested] == ["show", "diff", "impact"]
    for line in suggested:
        process = started(*line[1:])
        out, err = process.communicate()
        assert process.returncode == 0, err
        assert "EXAMPLE 6.42" in out


def test_adding_and_removing_end_in_what_a_clean_build_gives(specimens, folder, db, tmp_path):
    shutil.copytree(specimens, folder, dirs_exist_ok=True)
    late = shutil.move(folder / "SR-EXAMPLE-2018-001.md", tmp_path)
    site, clean_site, clean_db = tmp_path / "site", tmp_path / "clean", tmp_path / "clean.db"
    build(folder, site, db, jobs=1, search_index=False)
    without = contents(db), pages(site)
    report = build([folder, late], site, db, jobs=1, search_index=False)
    build([folder, late], clean_site, clean_db, jobs=1, search_index=False)
    assert (len(report.ingest.added), report.kept > 0) == (1, True)
    assert (contents(db), pages(site)) == (contents(clean_db), pages(clean_site)) != without
    remove("SR-EXAMPLE-2018-001", db)
    build((), site, db, search_index=False)
    assert (contents(db), pages(site)) == without


def test_the_site_and_knowledge_base_may_lie_among_the_filings(exhibit, folder):
    path = exhibit("a.md")
    for _ in range(2):
        report = build(folder, folder / "out", folder / "ruleline.db", search_index=False).ingest
    assert (report.added, report.unchanged, report.refused) == ((), (path,), ())


def test_a_folder_that_is_not_ours_is_refused_before_any_work(exhibit, folder, db):
    exhibit("a.md")
    with pytest.raises(RulelineError, match="not a Ruleline site"):
        build(folder, folder, db)
    assert not db.exists()


def test_the_knowledge_base_is_never_published(exhibit, tmp_path):
    with pytest.raises(RulelineError, match="keep it outside"):
        build(exhibit("a.md"), tmp_path / "out", tmp_path / "out" / "ruleline.db")


def test_a_build_of_nothing_but_bad_files_writes_no_site(command, exhibit, folder, tmp_path):
    (folder / "empty.txt").touch()
    assert command("build", "in").returncode == 2
    assert not (tmp_path / "out").exists()
    exhibit("a.md")
    done = command("build", "in", "--no-search-index", "--json")
    assert (done.returncode, json.loads(done.stdout)["home"]) == (1, "out/index.html")


def test_a_build_with_no_paths_needs_a_knowledge_base(db, tmp_path):
    with pytest.raises(RulelineError, match="no knowledge base here"):
        build((), tmp_path / "out", db)


def test_kills_at_random_moments_lose_nothing(tmp_path):
    trial = Trial(tmp_path, documents=4, seed=1)
    assert [trial.kill("build").losses for _ in range(3)] == [()] * 3


def test_serve_gives_the_site_and_nothing_else_to_this_machine(exhibit, db, started, tmp_path):
    site = tmp_path / "out"
    build(exhibit("a.md"), site, db, search_index=False)
    (site / "linked").symlink_to(db)
    server = started("-m", "ruleline", "serve", "--port", 0)
    address = urlsplit(server.stdout.readline().split()[3])

    def get(path, **headers):
        connection = HTTPConnection(address.hostname, address.port)
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as reply:
            return reply.status, reply.read()

    assert address.hostname == "127.0.0.1"
    first = get("/")
    assert first == (200, (site / "index.html").read_bytes())
    assert {get(path)[0] for path in ("/../rules.db", "/linked", "/.ruleline-site", "/%00", "/none")} == {404}
    assert get("/", Host="elsewhere.test")[0] == 403
    build(exhibit("b.md"), site, db, search_index=False)
    assert get("/") == (200, (site / "index.html").read_bytes()) != first
    second = started("-m", "ruleline", "serve", "--port", address.port)
    assert second.communicate()[1].startswith(f"error: port {address.port} cannot be used")


def test_serve_needs_a_site(started):
    assert "no site here" in started("-m", "ruleline", "serve").communicate()[1]

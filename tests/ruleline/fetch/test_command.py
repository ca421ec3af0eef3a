import json
import subprocess
import sys

import pytest

from ruleline._cli import main

NUMBER = "SR-CBOE-2024-001"


@pytest.fixture
def command(server, tmp_path, monkeypatch, capsys):
    def command(*arguments):
        mirrors = ["--register-url", server.url, "--sec-url", server.url]
        monkeypatch.setattr(sys, "argv", ["ruleline", "fetch", *arguments, *mirrors])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    server.publish(NUMBER, "2024-01-02")
    return command


def test_json_stands_alone_on_standard_output(command):
    status, output, _ = command("--sro", "CBOE", "--from", "2024-01-01", "--out", "in", "--json")
    expected = {"downloaded": [f"in/{NUMBER}_2024-00000.xml"], "unchanged": [], "failed": [], "warnings": []}
    assert (status, json.loads(output)) == (0, expected)


def test_the_exit_status_says_how_much_was_done(command):
    assert command(NUMBER, "SR-CBOE-2024-002")[:2] == (1, "1 downloaded, 0 unchanged, 1 failed\n")
    assert command("SR-CBOE-2024-002")[0] == 2
    assert command(NUMBER)[0] == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_catalog_is_found_in_its_usual_place_or_named(command, tmp_path, encoding):
    (tmp_path / "filings").mkdir()
    (tmp_path / "filings/catalog.toml").write_text('[[filing]]\r\nnumber = "SR–CBOE–2024–001"', encoding)
    assert command("--catalog")[:2] == (0, "1 downloaded, 0 unchanged, 0 failed\n")
    (tmp_path / "filings/catalog.toml").rename("ours.toml")
    assert command("--catalog", "ours.toml")[:2] == (0, "0 downloaded, 1 unchanged, 0 failed\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "say what to fetch"),
        ("6.42", "'6.42' is not a file number"),
        ("--sro FINRAA", "candidates: FINRA"),
        ("--from 2024-02-01 --to 2024-01-01", "is after 2024-01-01"),
        (f"{NUMBER} --exhibits", "--contact"),
        (f"{NUMBER} --contact me", "email address"),
        (f"--filing {NUMBER}", "--url"),
        ("--url rule.pdf", "not an http or https address"),
        ("--catalog", "filings/catalog.toml: the catalog cannot be read"),
        ("--catalog bad.toml", "bad.toml, filing 1: '' is not a file number"),
        (f"{NUMBER} --out bad.toml", "not a folder"),
    ],
)
def test_a_bad_request_gets_one_line_and_asks_nothing(command, server, tmp_path, arguments, cause):
    (tmp_path / "bad.toml").write_text("[[filing]]\ntitle = 'x'")
    status, output, errors = command(*arguments.split())
    assert (status, output, errors.count("\n"), server.asked) == (2, "", 1, [])
    assert cause in errors


def test_loading_the_command_does_not_import_httpx():
    code = "import sys, ruleline._cli.fetch; sys.exit('httpx' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

"""Ruleline installed away from its checkout. The dependencies are borrowed, so no index is needed."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = [Path(folder) for folder in PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]]
OFFLINE = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check")
WHERE = "import sys, importlib\nfor name in sys.argv[1:]: print(importlib.import_module(name).__path__[0])"


def run(*command, cwd):
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GIT_"))
    }
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files(folder):
    found = (path for path in folder.rglob("[!.]*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in found}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the work tree as it is now, so that `.gitignore` has its say."""
    copy = tmp_path_factory.mktemp("repository")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, copy / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    settings = ("-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), ("commit", "--message", "All")):
        run("git", *settings, *step, cwd=copy)
    return copy


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_builds_a_site(way, repository, specimens, tmp_path):
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    python, library = home / "bin" / "python", next(home.glob("lib/*/site-packages"))
    # A folder named in a .pth file has its own .pth files ignored, and with them the editable install.
    (library / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    source = f"git+{repository.as_uri()}"
    if way == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, repository, cwd=tmp_path)
        [source] = tmp_path.glob("*.whl")
    run(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", "--no-compile", source, cwd=tmp_path)

    places = run(python, "-c", WHERE, *(package.name for package in PACKAGES), cwd=tmp_path).splitlines()
    assert places == [str(library / package.name) for package in PACKAGES]
    for package in PACKAGES:
        assert files(library / package.name) == files(repository / package)

    shutil.copytree(specimens, tmp_path / "filings")
    ruleline = home / "bin" / "ruleline"
    report = json.loads(
        run(ruleline, "build", "filings", "--out", "out", "--jobs", 1, "--json", cwd=tmp_path)
    )
    assert report["decisions"] > 0
    assert "EXAMPLE" in (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    shown = json.loads(
        run(ruleline, "show", "EXAMPLE 6.42(b)", "--as-of", "2018-12-03", "--json", cwd=tmp_path)
    )
    assert shown["text"].startswith("Complex Orders.")

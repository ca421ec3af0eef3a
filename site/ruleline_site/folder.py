"""The output folder. A new site is put together beside the old one, and takes its place only when whole.

out/                    the site
.out.ruleline-work/     only while a build runs, or after one was killed
    lock
    new/                the next site; unchanged files are hard links into the old one
    old/                the last site, for a moment, where the system cannot swap two folders
"""

import ctypes
import os
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ruleline_core.errors import RulelineError
from ruleline_site.urls import MANIFEST, is_ours

_WORK = ".ruleline-work"
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", "lost+found", _WORK}
_AT_FDCWD, _RENAME_EXCHANGE, _RENAME_SWAP = -100, 2, 2


class Draft:
    """The next site. Paths are relative, with forward slashes."""

    def __init__(self, site: Path, work: Path) -> None:
        self.site, self.work, self.path = site, work, work / "new"
        self.written = self.kept = 0
        self._made: set[str] = set()

    def write(self, name: str, data: bytes) -> None:
        try:
            # Never over an existing file: that could be a link into the site that is being read.
            with Path(self._place(name)).open("xb") as file:
                file.write(data)
        except FileExistsError:
            raise RulelineError(f"two names differ only in case, and would share the page {name}") from None
        self.written += 1

    def keep(self, files: list[tuple[str, int]]) -> bool:
        """Take files over from the old site, unless one is missing or no longer has its size."""
        try:
            if any(os.lstat(f"{self.site}/{name}").st_size != size for name, size in files):
                return False
        except OSError:
            return False
        for name, _ in files:
            link_or_copy(f"{self.site}/{name}", self._place(name))
        self.kept += len(files)
        return True

    def _place(self, name: str) -> str:
        """As a string: making a `Path` takes longer than linking a file."""
        folder = name.rpartition("/")[0]
        if folder not in self._made:
            (self.path / folder).mkdir(parents=True, exist_ok=True)
            self._made.add(folder)
        return f"{self.path}/{name}"


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # not every file system has hard links
        shutil.copy2(source, target)


def require_ours(out: Path) -> None:
    """Refuse anything but a site of ours, an empty folder, or a name that is free."""
    try:
        if out.exists() and not out.is_dir():
            raise RulelineError(f"{out} is a file, not a folder")
        if out.is_dir() and not (out / MANIFEST).is_file() and {p.name for p in out.iterdir()} - _LITTER:
            raise RulelineError(f"{out} is not empty and is not a Ruleline site; name a new or empty folder")
    except OSError as error:
        raise RulelineError(f"cannot read {out}: {error.strerror or error}") from error


@contextmanager
def replacing(out: Path) -> Iterator[Draft]:
    """Yield an empty draft, and make it the site if the block ends well."""
    require_ours(out)
    site = out.resolve()
    try:
        site.parent.mkdir(parents=True, exist_ok=True)
        fixed = _is_fixed(site)
        work = site / _WORK if fixed else site.with_name(f".{site.name}{_WORK}")
        with _locked(work, out):
            draft = Draft(site, work)
            _tidy(site, work)
            draft.path.mkdir()
            try:
                yield draft
                (_replace_entries if fixed else _replace_folder)(draft)
            finally:
                _tidy(site, work)
    except OSError as error:
        raise RulelineError(f"cannot write the site to {out}: {error.strerror or error}") from error


def _is_fixed(site: Path) -> bool:
    """Whether the folder itself cannot be replaced, but only what it holds."""
    return site.is_dir() and (
        os.path.ismount(site) or site == Path.cwd() or not os.access(site.parent, os.W_OK)
    )


@contextmanager
def _locked(work: Path, out: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and ends with the process that holds it."""
    work.mkdir(exist_ok=True)
    with closing(sqlite3.connect(work / "lock", timeout=0, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise RulelineError(f"another build is writing to {out} ({error})") from error
        try:
            yield
        finally:
            lock.close()
            shutil.rmtree(work, ignore_errors=True)


def _tidy(site: Path, work: Path) -> None:
    if (work / "old").is_dir() and not site.exists():
        (work / "old").rename(site)
    for leftover in work.iterdir():
        if leftover.is_dir():
            shutil.rmtree(leftover)


def _replace_folder(draft: Draft) -> None:
    site = draft.site
    if site.exists():
        shutil.copymode(site, draft.path)
        for entry in site.iterdir():  # such as .git or CNAME
            if is_ours(entry.name) or entry.name == _WORK:
                continue
            if entry.is_symlink():
                (draft.path / entry.name).symlink_to(entry.readlink())
            elif entry.is_dir():
                shutil.copytree(entry, draft.path / entry.name, symlinks=True, copy_function=link_or_copy)
            else:
                link_or_copy(entry, draft.path / entry.name)
        if _swap(draft.path, site):
            return
        site.rename(draft.work / "old")
    draft.path.rename(site)


def _replace_entries(draft: Draft) -> None:
    """Until the last step the manifest is empty, so that a rerun trusts none of the files."""
    site, old = draft.site, draft.work / "old"
    old.mkdir()
    (site / MANIFEST).write_bytes(b"")
    names = {entry.name for folder in (site, draft.path) for entry in folder.iterdir()}
    for name in sorted(filter(is_ours, names - {MANIFEST})):
        if (site / name).exists():
            (site / name).rename(old / name)
        if (draft.path / name).exists():
            (draft.path / name).rename(site / name)
    (draft.path / MANIFEST).replace(site / MANIFEST)


def _swap(first: Path, second: Path) -> bool:
    """Exchange two folders in one step, where the system can."""
    if sys.platform == "win32":
        return False
    libc, a, b = ctypes.CDLL(None), os.fsencode(first), os.fsencode(second)
    if hasattr(libc, "renameat2"):
        return bool(libc.renameat2(_AT_FDCWD, a, _AT_FDCWD, b, _RENAME_EXCHANGE) == 0)
    return hasattr(libc, "renamex_np") and bool(libc.renamex_np(a, b, _RENAME_SWAP) == 0)

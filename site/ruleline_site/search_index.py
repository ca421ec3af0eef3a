"""Full-text search, by Pagefind.

Pagefind holds all that it indexes in memory, so a large site is indexed in parts, which the search page
merges. Pages come oldest first, so that a day's filings change only the last parts.
"""

import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from pagefind_bin import get_executable

from ruleline_core.errors import RulelineError
from ruleline_graph.store import Progress
from ruleline_site.folder import Draft, link_or_copy
from ruleline_site.ledger import Job, Ledger
from ruleline_site.watched import digest

PART_BYTES = 24_000_000  # of HTML
_OWN_INTERFACE = ("pagefind-ui.", "pagefind-modular-ui.", "pagefind-component-ui.", "pagefind-highlight.")


def write_search_index(ledger: Ledger, pages: Sequence[str], progress: Progress | None) -> int:
    """Index these pages of the draft, and return the number of parts."""
    draft = ledger.draft

    def index_part(job: Job, number: int, part: list[str], _contents: list[bytes], _pagefind: str) -> None:
        _index(job, draft, number, part)

    parts = list(_parts(draft.path, pages))
    for number, part in enumerate(parts, 1):
        contents = [digest((draft.path / name).read_bytes()) for name in part]
        ledger.unit(str(number), index_part, number, part, contents, version("pagefind_bin"))
        if progress:
            progress("search index", number, len(parts))
    return len(parts)


def _parts(site: Path, pages: Sequence[str]) -> Iterator[list[str]]:
    part: list[str] = []
    size = 0
    for name in pages:
        part.append(name)
        size += (site / name).stat().st_size
        if size > PART_BYTES:
            yield part
            part, size = [], 0
    if part:
        yield part


def _index(job: Job, draft: Draft, number: int, pages: list[str]) -> None:
    scratch = draft.work / "search"
    source, made = scratch / "pages", scratch / "index"
    for name in pages:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        link_or_copy(draft.path / name, source / name)
    options = ["--site", "pages", "--output-path", "index", "--force-language", "en", "--keep-index-url"]
    options += [
        "--exclude-selectors",
        ".what, .redline del, .highlights, .remark, .source, .mark, thead, summary",
    ]
    # It reads settings from the working folder and the environment; none of the user's may reach it.
    env = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
    done = subprocess.run(
        [get_executable(), *options, "--silent"], cwd=scratch, env=env, capture_output=True, text=True
    )
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).split())[:200]
        raise RulelineError(f"Pagefind could not index the site (status {done.returncode}): {said}")
    for name in sorted(path.relative_to(made).as_posix() for path in made.rglob("*") if path.is_file()):
        if not name.startswith(_OWN_INTERFACE):
            job.write(f"pagefind/{number}/{name}", (made / name).read_bytes())
    shutil.rmtree(scratch)

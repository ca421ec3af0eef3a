"""The main job: ingest, then write the site and the model."""

from collections.abc import Iterable
from pathlib import Path

from ruleline._arguments import File
from ruleline._ingest.run import ingest, listed
from ruleline.results import BuildReport
from ruleline_core.errors import RulelineError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Progress
from ruleline_site.folder import require_ours


def build(
    paths: File | Iterable[File] = (),
    out: File = "out",
    db: File = "ruleline.db",
    *,
    search_index: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> BuildReport:
    """Ingest `paths`, if there are any, and write all that the knowledge base holds to the folder `out`.

    A folder that holds anything but an earlier site is refused. Without `search_index` the site has no
    full-text search. The other arguments are those of `ingest`.
    """
    from ruleline_site.publish import publish  # slow to import, and `--help` loads every command

    require_ours(Path(out))
    if Path(db).resolve().is_relative_to(Path(out).resolve()):
        raise RulelineError(f"{db} would be published with the site; keep it outside {out}")
    given = listed(paths)
    ingested = ingest(given, db, jobs=jobs, scheduler=scheduler, progress=progress)
    if given and not (ingested.added or ingested.unchanged):
        return BuildReport(ingested)
    with KnowledgeBase.open(Path(db)) as kb:
        site = publish(kb, Path(out), search_index=search_index, progress=progress)
    sizes = (site.rules, site.filings, site.documents, site.decisions)
    return BuildReport(ingested, site.home, *sizes, site.written, site.kept, site.warnings)

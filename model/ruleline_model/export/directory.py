"""Writing the exports. Only what changed is rendered or written again."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ruleline_core.codec import decode, encode
from ruleline_core.errors import RulelineError
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_model.definitions import Definitions
from ruleline_model.export.dmn import MARK, dmn_source
from ruleline_model.export.python import HEADER, decision_source, module_source
from ruleline_model.runtime.decision import Decision, DecisionKind

_Rendered = tuple[str, dict[str, str]]  # a decision's Python, and its DMN by path


def write_model(
    directory: Path, books: Mapping[str, Sequence[Decision]], definitions: Definitions, kb: KnowledgeBase
) -> list[Path]:
    module = directory / "rules.py"
    if module.exists() and not module.read_bytes().startswith(HEADER.partition(".")[0].encode()):
        raise RulelineError(f"{module} was not written by Ruleline, and is left alone; choose another folder")
    sources, files = [], {module: None}
    for sro, decisions in books.items():
        for source, tables in _book(sro, decisions, definitions.fingerprint, kb):
            sources.append(source)
            for name, text in tables.items():
                _put(directory / name, text.encode())
                files[directory / name] = None
    _put(module, module_source(sources, definitions).encode())
    for path in (directory / "dmn").glob("*/*.dmn"):
        if path not in files and MARK.encode() in path.read_bytes():
            path.unlink()
            if not any(path.parent.iterdir()):
                path.parent.rmdir()
    return list(files)


def _book(sro: str, decisions: Sequence[Decision], version: str, kb: KnowledgeBase) -> list[_Rendered]:
    data = kb.derived(f"export/{sro}", version)
    kept = decode(data, dict[str, _Rendered]) if data else {}
    keyed = ((hashlib.sha256(encode(each)).hexdigest(), each) for each in decisions)
    fresh = {key: kept.get(key) or _rendered(each) for key, each in keyed}
    if fresh.keys() != kept.keys():
        kb.keep_derived(f"export/{sro}", version, encode(fresh))
    return list(fresh.values())


def _rendered(decision: Decision) -> _Rendered:
    states = {"": decision.periods} | {f".with-{each.proposal}": (each,) for each in decision.proposed}
    files = {
        f"dmn/{_safe(decision.sro)}/{_safe(decision.name + suffix)}.dmn": dmn_source(decision, periods)
        for suffix, periods in states.items()
        if decision.kind is DecisionKind.EXTRACTED and any(period.table for period in periods)
    }
    return decision_source(decision), files


def _safe(name: str) -> str:
    return re.sub(r"[^\w.-]|^\.", "_", name, flags=re.ASCII)


def _put(path: Path, data: bytes) -> None:
    """By way of a new file, so that nobody reads half of one, and no hard link is written through."""
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    draft.write_bytes(data)
    draft.replace(path)

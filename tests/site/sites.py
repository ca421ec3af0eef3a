"""Building sites, and reading them back."""

import posixpath
from urllib.parse import unquote, urlsplit

from lxml import html

from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Store
from ruleline_site.publish import publish


def extracted(folder):
    """Each filing in the folder, as the arguments of `Store.put`."""
    files = sorted(path for path in folder.iterdir() if path.suffix != ".toml")
    return [read(path.name, path.read_bytes()) for path in files]


def read(name, data):
    return data, Hints(name), "test", extract(data, Hints(name))


def load(db, files):
    with Store.open(db) as store:
        for file in files:
            store.put(*file)
        store.compile()
    return db


def build(db, out, search_index=False, progress=None):
    with KnowledgeBase.open(db) as kb:
        return publish(kb, out, search_index=search_index, progress=progress)


def contents(site):
    return {p.relative_to(site).as_posix(): p.read_bytes() for p in site.rglob("*") if p.is_file()}


def differing(first, second):
    one, other = contents(first), contents(second)
    return sorted(name for name in one.keys() | other.keys() if one.get(name) != other.get(name))


def parsed(path):
    return html.fromstring(path.read_text(encoding="utf-8"))


def words(element):
    return " ".join(element.text_content().split())


def faults(site):
    """Dead links and anchors, repeated ids, and anything that a page would load from another host."""
    files = contents(site)
    pages = {name: html.fromstring(data.decode()) for name, data in files.items() if name.endswith(".html")}
    ids = {name: page.xpath("//@id") for name, page in pages.items()}
    anchors = {name: set(found) for name, found in ids.items()}
    found = [f"{name} repeats an id" for name in pages if len(ids[name]) != len(anchors[name])]
    for name, page in pages.items():
        for reference in page.xpath("//@href | //@src | //@action"):
            url = urlsplit(reference)
            if url.scheme in ("http", "https") and reference.getparent().tag == "a":
                continue
            target = (
                posixpath.normpath(posixpath.join(posixpath.dirname(name), url.path)) if url.path else name
            )
            if (
                url.scheme
                or target not in files
                or (url.fragment and unquote(url.fragment) not in anchors[target])
            ):
                found.append(f"{name} -> {reference}")
    return found

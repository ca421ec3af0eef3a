"""`ruleline parse` and `ruleline text`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import ruleline
from ruleline import results
from ruleline._cli.console import Json, print_json, say, warn
from ruleline._cli.filings import amendments
from ruleline._cli.page import Page, count

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="A PDF, DOCX, HTML, XML or text file.", readable=False)
]


def parse(
    file: File,
    rulebook: Annotated[
        str | None, typer.Option("--rulebook", metavar="SRO", help="The file is this SRO's rulebook text.")
    ] = None,
    filing: Annotated[
        str | None, typer.Option("--filing", metavar="FILE_NO", help="The file is an exhibit of this filing.")
    ] = None,
    body: Annotated[
        bool, typer.Option("--body", help="Add to the JSON the text that spans point into.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Read one file, and print its documents, amendments and citations."""
    parsed = ruleline.parse(file, rulebook=rulebook, filing=filing, body=body)
    if as_json:
        print_json(parsed)
    page = Page()
    for position, document in enumerate(() if as_json else parsed.documents):
        if position:
            page.line()
        _summary(page, document)
    for warning in (warning for document in parsed.documents for warning in document.warnings):
        warn(f"{file}: {warning}")


def text(
    file: File,
    view: Annotated[
        str, typer.Option("--view", metavar="marked|before|after", help="Mark, reject or accept the changes.")
    ] = "marked",
    as_json: Json = False,
) -> None:
    """Print any readable file as plain text."""
    from ruleline._files import plain_text  # `--help` loads every command

    read = plain_text(file, view)
    for warning in read.warnings:
        warn(f"{file}: {warning}")
    if as_json:
        print_json(read)
    else:
        say(read.text)


def _summary(page: Page, document: results.Document) -> None:
    name = ", ".join(document.file_numbers) or document.reference or document.sro or "Unnamed document"
    page.line(("strong", name), f"  {document.kind}", ", truncated" * document.truncated)
    if document.title:
        page.line(document.title)
    sizes = (
        count(len(document.provisions), "provision"),
        count(len(document.citations), "citation"),
        count(len(document.footnotes), "footnote"),
    )
    page.facts(
        [
            ("SRO", document.sro),
            ("release", document.release),
            ("dated", document.dated),
            ("filed", document.filed),
            ("published", document.published),
            ("register", document.register),
            ("holds", ", ".join(sizes)),
        ]
    )
    amendments(page, document.amendments)
    if document.provisions and not document.amendments:
        page.heading("Outline")
        for provision in document.provisions:
            words = " ".join((provision.title or provision.text or "").split())
            page.line(f"{provision.address}  ", ("faint", words[:60] + "..." * (len(words) > 60)), indent=2)
    if document.relations:
        page.heading("Ties to other rulebooks")
        for relation in document.relations:
            page.line(f"{relation.source} {relation.kind.replace('-', ' ')} {relation.target}", indent=2)
    cited = Counter(c.target for c in document.citations if c.target and c.authority == "rule")
    if cited:
        page.heading("Most cited rules")
        page.line(", ".join(f"{target} ({times})" for target, times in cited.most_common(12)), indent=2)

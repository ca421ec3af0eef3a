"""The parts of a Word file, unpacked within limits, and the little that all of their XML shares."""

import posixpath
import zlib
from io import BytesIO
from typing import TypeAlias
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from lxml import etree

from ruleline_core.errors import Refused
from ruleline_extractor import limits

Element: TypeAlias = etree._Element

_ENCRYPTED = 0x1
_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


class Package:
    def __init__(self, data: bytes) -> None:
        try:
            self._zip = ZipFile(BytesIO(data))
        except _DAMAGE as error:
            raise Refused("the ZIP or Word file is truncated or damaged") from error
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in self._zip.infolist()}
        if sum(entry.file_size for entry in self._zip.infolist()) > limits.UNPACKED_BYTES:
            raise Refused(f"it unpacks to more than the limit of {limits.UNPACKED_BYTES // 2**20} MB")
        main = next(iter(self._targets("", "officeDocument")), "word/document.xml")
        body = child(self._part(main), "body")
        if body is None:
            raise Refused("it is a ZIP archive but not a Word document; unpack it, or save it as DOCX or PDF")
        self._main = main
        self.body = body

    def related(self, kind: str) -> list[Element]:
        """The main document's parts of one kind: `styles`, `footnotes`, `header`."""
        parts = map(self._part, self._targets(self._main, kind))
        return [part for part in parts if part is not None]

    def _targets(self, source: str, kind: str) -> list[str]:
        folder, file = posixpath.split(source)
        relationships = self._part(posixpath.join(folder, "_rels", f"{file}.rels"))
        paths = (
            posixpath.normpath(posixpath.join(folder, unquote(each.get("Target", "")))).lstrip("/")
            for each in children(relationships, "Relationship")
            if each.get("Type", "").endswith(f"/{kind}") and each.get("TargetMode") != "External"
        )
        return list(dict.fromkeys(paths))

    def _part(self, path: str) -> Element | None:
        entry = self._entries.get(path.lower())
        if entry is None or not path.lower().endswith((".xml", ".rels")):
            return None
        if entry.flag_bits & _ENCRYPTED:
            raise Refused("the ZIP or Word file is encrypted")
        # Only these two are inflated a piece at a time, which holds a part to its declared size.
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise Refused("the ZIP archive is packed in a way that Word does not use")
        parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        try:
            with self._zip.open(entry) as stream:
                tree = etree.parse(stream, parser)
        except etree.XMLSyntaxError as error:
            if "depth" in str(error):
                raise Refused(limits.TOO_DEEP) from error
            raise Refused(f"the Word file is damaged: {path!r} is not well-formed XML") from error
        except _DAMAGE as error:
            raise Refused(f"the Word file is damaged: {path!r} cannot be unpacked") from error
        if tree.docinfo.internalDTD is not None:
            raise Refused(f"{path!r} declares a DTD or entities, which no Word file does")
        return tree.getroot()


# Names are matched without their namespace, since Strict and Transitional files differ only in that.


def name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def child(element: Element | None, *path: str) -> Element | None:
    for step in path:
        if element is None:
            break
        element = next(element.iterchildren(f"{{*}}{step}"), None)
    return element


def children(element: Element | None, tag: str) -> list[Element]:
    return [] if element is None else list(element.iterchildren(f"{{*}}{tag}"))


def value(element: Element | None, attribute: str = "val") -> str | None:
    return None if element is None else element.get(element.tag[: element.tag.find("}") + 1] + attribute)


def number(element: Element | None, attribute: str = "val") -> int | None:
    try:
        return int(value(element, attribute) or "")
    except ValueError:
        return None


def is_on(element: Element | None) -> bool:
    return element is not None and value(element) not in ("0", "false", "off", "none")

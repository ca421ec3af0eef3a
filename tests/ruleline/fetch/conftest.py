"""A loopback server that answers as the Register's API and the SEC's pages are known to."""

import json
import math
import socket
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlsplit

import pytest

from ruleline._fetch import Patience, Request, fetch

API = "/api/v1/documents.json"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        self.server.asked.append((address.path, dict(parse_qsl(address.query)), self.headers["User-Agent"]))
        reply = self.server.answer(address.path, dict(parse_qsl(address.query)))
        if callable(reply):
            reply = reply()
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    """`files` are served by path; `faults` are replies to give first, once each."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.records, self.files, self.faults, self.asked = [], {}, {}, []
        self.largest_page, self.last_page, self.window = 1000, 50, 10_000
        Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def handle_error(self, *_):
        """A client that has hung up is part of several tests."""

    def publish(self, number, day, **fields):
        key = f"2024-{len(self.records):05}"
        self.files |= {
            f"/{key}.xml": f"<NOTICE><P>{key}</P></NOTICE>".encode(),
            f"/{key}.txt": b"<html><body><pre>[Federal Register Volume 89]\nText</pre></body></html>",
            f"/{key}.pdf": b"%PDF-1.4\n%%EOF\n",
        }
        record = {
            "document_number": key,
            "publication_date": day,
            "title": "Self-Regulatory Organizations; Notice of Filing",
            "citation": "89 FR 100",
            "docket_ids": ["Release No. 34-00001", f"File No. {number}"],
            "full_text_xml_url": f"{self.url}/{key}.xml",
            "raw_text_url": f"{self.url}/{key}.txt",
            "pdf_url": f"{self.url}/{key}.pdf",
        }
        self.records.append(record | fields)
        return f"/{key}"

    def times_asked(self, path):
        return sum(asked == path for asked, _, _ in self.asked)

    def answer(self, path, query):
        if self.faults.get(path):
            return self.faults[path].pop(0)
        return self.search(query) if path == API else self.files.get(path, (404, {}, b""))

    def search(self, query):
        first, last = (query[f"conditions[publication_date][{end}]"] for end in ("gte", "lte"))
        docket, term = query.get("conditions[docket_id]", ""), query.get("conditions[term]", "").strip('"')
        hits = [
            record
            for record in self.records
            if first <= record["publication_date"] <= last
            and docket.lower() in str(record["docket_ids"]).lower()
            and term in str(record).replace("–", "-")
        ]
        if not hits:
            return b'{"count": 0, "description": "Documents"}'
        size = int(query["per_page"]) if 2 <= int(query["per_page"]) <= self.largest_page else 20
        page = int(query["page"])
        page = page if page <= self.last_page and page * size <= self.window else 1
        results = sorted(hits, key=lambda record: record["publication_date"])[(page - 1) * size : page * size]
        pages = min(math.ceil(len(hits) / size), self.last_page)
        return json.dumps({"count": len(hits), "total_pages": pages, "results": results}).encode()


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    resolve = socket.getaddrinfo

    def guarded(host, *rest, **options):
        if host != "127.0.0.1":
            pytest.fail(f"a test asked for {host}")
        return resolve(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("RULELINE_CONTACT", raising=False)


def _serving():
    with Server() as running:
        yield running
        running.shutdown()


server = pytest.fixture(_serving, name="server")
elsewhere = pytest.fixture(_serving, name="elsewhere")


@pytest.fixture
def waits():
    return []


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(server, out, waits):
    def run(*numbers, patience=None, saved=lambda path: None, **options):
        request = Request(file_numbers=numbers, register_url=server.url, sec_url=server.url, **options)
        patience = Patience(**{"interval": 0, "sleep": waits.append, **(patience or {})})
        return fetch(request, out, saved=saved, patience=patience)

    return run

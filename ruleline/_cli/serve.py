"""`ruleline serve`."""

import sys
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Annotated, Any

import typer

from ruleline._cli.console import Json, print_json, say
from ruleline_core.errors import RulelineError
from ruleline_site.urls import MANIFEST

_LOOPBACK = "127.0.0.1"
# Windows takes these from its registry, where they are often wrong.
_TYPES = {".atom": "application/atom+xml", ".js": "text/javascript", ".css": "text/css"}


def serve(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The site's folder.")] = Path("out"),
    port: Annotated[
        int, typer.Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")
    ] = 8000,
    as_json: Json = False,
) -> None:
    """Serve a built site to this machine alone, until Ctrl-C."""
    if not (folder / MANIFEST).is_file():
        raise RulelineError(f"{folder}: no site here; write one with `ruleline build --out {folder}`")
    try:
        server = _Server((_LOOPBACK, port), partial(_Pages, directory=str(folder.resolve())))
    except OSError as error:
        raise RulelineError(f"port {port} cannot be used ({error.strerror}); give another --port") from error
    with server, suppress(KeyboardInterrupt):
        url = f"http://{_LOOPBACK}:{server.server_port}/"
        if as_json:
            print_json({"url": url})
        else:
            say(f"Serving {folder} at {url} until Ctrl-C")
        sys.stdout.flush()
        server.serve_forever()


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # a search asks for many small files at once

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a reader who has moved on is no error
            super().handle_error(request, client_address)


class _Pages(SimpleHTTPRequestHandler):
    def send_head(self) -> Any:
        # A web page could otherwise read the site, by pointing its own host name at this machine.
        if self.headers.get("Host", _LOOPBACK).partition(":")[0].lower() not in (_LOOPBACK, "localhost"):
            return self.send_error(HTTPStatus.FORBIDDEN)
        return super().send_head() if self._is_page() else self.send_error(HTTPStatus.NOT_FOUND)

    def list_directory(self, path: Any) -> None:
        self.send_error(HTTPStatus.NOT_FOUND)

    def guess_type(self, path: Any) -> str:
        return _TYPES.get(Path(path).suffix) or super().guess_type(path)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # the next build may come at any moment
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged."""

    def _is_page(self) -> bool:
        """Not a hidden file such as .git, nor one that a link brings in from elsewhere."""
        try:
            inside = Path(self.translate_path(self.path)).resolve().relative_to(self.directory)
        except (ValueError, OSError, RuntimeError):
            return False
        return not any(part.startswith(".") for part in inside.parts)

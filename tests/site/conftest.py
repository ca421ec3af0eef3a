import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from tests.site.sites import build, extracted, load

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def www(tmp_path_factory):
    """The server's root. Each site is a folder in it, and so under a sub-path."""
    return tmp_path_factory.mktemp("www")


@pytest.fixture(scope="session")
def specimen_files(specimens):
    return extracted(specimens)


@pytest.fixture(scope="session")
def specimen_site(www, specimen_files):
    return build(load(www / "specimens.db", specimen_files), www / "specimens", search_index=True).home.parent


@pytest.fixture(scope="session")
def real_site(www, corpus):
    db = load(www / "real.db", extracted(corpus / "filings"))
    return build(db, www / "real", search_index=True).home.parent


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def served(www):
    """Gives the URL of a site."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=www)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield lambda site: f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def page(browser):
    """It fails the test on a console error, or on a request to anywhere but loopback and the disk."""
    problems = []
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        local = ("http://127.0.0.1:", "file:", "data:")
        page.on("request", lambda request: request.url.startswith(local) or problems.append(request.url))
        yield page
    assert problems == []

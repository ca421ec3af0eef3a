"""Make the README's screenshots of the specimen site: `python docs/screenshots.py`."""

import shutil
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

DOCS = Path(__file__).resolve().parent
PAGES = {
    "rule.png": "rules/example/6.42.html",
    "redline.png": "rules/example/6.42--2018-11-11-changes.html",
}
DAY = "2019-01-15T12:00:00"  # pages tell the age of a text, so the reader's day is fixed
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


def main() -> None:
    browser = next(filter(None, map(shutil.which, BROWSERS)), None) or sys.exit("Chromium is not installed")
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site, db = Path(scratch, "site"), Path(scratch, "kb.db")
        build = ["build", DOCS.parent / "filings", "--out", site, "--db", db, "--no-search-index"]
        subprocess.run(
            [sys.executable, "-m", "ruleline", *map(str, build)], check=True, stdout=subprocess.DEVNULL
        )
        chromium = playwright.chromium.launch(executable_path=browser, args=[*OFFLINE, "--disable-lcd-text"])
        page = chromium.new_page(viewport={"width": 1120, "height": 880})
        page.clock.set_fixed_time(DAY)
        for name, path in PAGES.items():
            page.goto((site / path).as_uri())
            picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
            picture.quantize(method=Image.Quantize.FASTOCTREE).save(DOCS / "images" / name, optimize=True)
            print(DOCS / "images" / name)


if __name__ == "__main__":
    main()

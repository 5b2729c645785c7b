"""Use an installed torsionlab as a new user would: the demo, an export, a workbook, the page.

python .ci/smoke.py PATH_OF_THE_PROGRAM, from an environment that has playwright.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def visit(url: str) -> None:
    """Open the list of tests, each page of the menu, and one test's pages."""
    troubles: list[object] = []
    with sync_playwright() as playwright:
        chromium = os.environ.get("BROWSER_PATH") or shutil.which("chromium")
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("response", lambda r: r.status >= 500 and troubles.append(r.url))
        page.goto(url)
        page.locator("a[href*='R1']").first.wait_for()
        links = page.locator("header a[href^='/'], a[href*='R1']")
        for link in dict.fromkeys(links.evaluate_all("all => all.map(a => a.href)")):
            page.goto(link, wait_until="networkidle")
            page.locator("main h1, main h2").first.wait_for()
            print("opened", link.removeprefix(url[:-1]))
    if troubles:
        sys.exit(f"The page failed: {troubles}")


def main(program: Path, scratch: Path) -> None:
    def run(*arguments: str) -> None:
        print("torsionlab", *arguments, flush=True)
        subprocess.run([program, *arguments], cwd=scratch, check=True, stdout=subprocess.DEVNULL)

    run("demo", "beams", "--language", "uk")
    run("new", "draft", "--from", str(EXAMPLES / "workbook/journal.xlsx"))
    (one := scratch / "one").mkdir()  # each figure takes a second or so, and one beam has few
    for name in ("C1.toml", "C1.csv"):
        shutil.copy(EXAMPLES / "beams" / name, one)
    run("pack", "one")
    run("export", "one", "--format", "pdf", "--format", "xlsx")
    for kind in ("pdf", "xlsx"):
        if not any((one / "results/export").glob(f"*.{kind}")):
            sys.exit(f"The export wrote no {kind} file.")
    serve = [program, "serve", "beams", "--port", "0", "--json"]
    with subprocess.Popen(serve, cwd=scratch, stdout=subprocess.PIPE) as server:
        try:
            visit(json.loads(server.stdout.readline())["url"])
        finally:
            server.terminate()


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).absolute(), Path(folder))

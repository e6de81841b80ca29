"""The README and the tutorials, run as they are written. The site checks the links in docs/."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/tutorial-*.md"))]


def run_page(page, folder):
    command = [sys.executable, "-W", "error::UserWarning", ROOT / "docs/run_page.py", page, folder]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_code_block_runs_and_prints_what_the_page_shows(page, tmp_path):
    outcome = run_page(page, tmp_path)
    assert outcome.returncode == 0, outcome.stderr
    for picture in re.findall(r"\]\(figures/(.*?)\)", page.read_text("utf-8")):
        assert (tmp_path / picture).stat().st_size > 10_000


@pytest.mark.parametrize(("value", "passes"), [("1.234", True), ("1.26", False), ("nan", False)])
def test_a_page_that_shows_another_number_fails(value, passes, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```python\nprint('x = {value}')\n```\n```text\nx = 1.23\n```\n")
    assert (run_page(page, tmp_path).returncode == 0) == passes


def test_the_links_of_the_readme_lead_somewhere():
    links = re.findall(r"\]\((?!http)(.*?)\)", (ROOT / "README.md").read_text("utf-8"))
    assert links
    for link in links:
        path, _, anchor = link.partition("#")
        assert (ROOT / path).exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", (ROOT / path).read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], link

"""Makes the site's sidebar from the links of index.md, which thus stays plain Markdown."""

import re

from sphinx.application import Sphinx


def contents(index: str) -> str:
    """A hidden table of contents for each section, with the pages that its lists link to."""
    trees = ""
    for section in index.split("\n## ")[1:]:
        title, _, body = section.partition("\n")
        pages = "".join(f"{page}\n" for page in re.findall(r"^- \[.*?\]\((.*?)\.md\)", body, re.M))
        if pages:
            trees += f"\n```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}```\n"
    return trees


def complete_page(app: Sphinx, name: str, source: list[str]) -> None:
    if name == "index":
        source[0] += contents(source[0])
    elif name == "contributing":
        source[0] = (
            (app.srcdir.parent / "CONTRIBUTING.md").read_text("utf-8").replace("](docs/", "](")
        )
    source[0] = source[0].replace("](../CONTRIBUTING.md", "](contributing.md")


def setup(app: Sphinx) -> None:
    app.connect("source-read", complete_page)

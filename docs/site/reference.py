"""Fills the reference pages from the command's help, the docstrings and the public headers."""

import inspect
import os
import re
import subprocess
from itertools import takewhile
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config

import gsfdb

ROOT = Path(__file__).resolve().parents[2]
C_HEADER = ROOT / "bindings/c/include/gsfdb/gsfdb.h"
C_PARTS = re.findall(r"#include .gsfdb/(c/\w+\.h)", C_HEADER.read_text("utf-8"))
HEADERS = {
    "cpp": sorted(ROOT.glob("*/include/gsfdb/*.hpp"), key=lambda header: header.name),
    "c": [C_HEADER, *(C_HEADER.parent / name for name in C_PARTS)],
}

DOXYFILE = """
GENERATE_XML = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
XML_PROGRAMLISTING = NO
EXTRACT_ALL = YES
EXCLUDE_SYMBOLS = gsfdb::detail
DISTRIBUTE_GROUP_DOC = YES
SORT_MEMBER_DOCS = NO
AUTOLINK_SUPPORT = NO
QUIET = YES
WARN_AS_ERROR = YES
"""


def rst(text: str) -> str:
    return f"\n```{{eval-rst}}\n{text}\n```\n"


def command_page() -> str:
    def help_of(*words: str) -> str:
        program = os.environ.get("GSFDB_COMMAND", ROOT / "build/gsfdb")
        return subprocess.check_output([program, *words, "--help"], text=True)

    overview = help_of()
    page = f"\n```text\n{overview}```\n"
    for name in re.findall(r"^  (\w+)  ", overview, re.M):
        page += f"\n## gsfdb {name}\n\n```text\n{help_of(name)}```\n"
    return page


def python_page() -> str:
    sections: dict[str, str] = {"Functions": "", "Classes": "", "Results": "", "Warnings": ""}
    for name in gsfdb.__all__:
        member = getattr(gsfdb, name)
        if not inspect.isclass(member):
            sections["Functions"] += rst(f".. autofunction:: gsfdb.{name}")
            continue
        is_result = hasattr(member, "__dataclass_fields__") or issubclass(member, tuple)
        title = "Warnings" if issubclass(member, Warning) else "Results" if is_result else "Classes"
        options = "   :members:\n   :undoc-members:\n   :special-members: __call__, __getitem__"
        sections[title] += rst(f".. autoclass:: gsfdb.{name}\n{options}")
    for module in ("gsfdb.plots", "gsfdb.few"):
        sections[module] = rst(f".. automodule:: {module}\n   :members:")
    return "".join(f"\n## {title}\n{text}" for title, text in sections.items())


def opening_comment(header: Path) -> str:
    lines = header.read_text("utf-8").splitlines()
    comment = takewhile(lambda line: line.startswith(("/", " *")), lines)
    return "\n".join(line.strip("/* ") for line in comment)


def header_page(language: str) -> str:
    page = ""
    for header in HEADERS[language]:
        name = header.as_posix().split("/include/")[-1]
        page += f"\n## {name}\n\n{opening_comment(header)}\n"
        options = "   :content-only:\n   :members:\n   :undoc-members:"
        page += rst(f".. doxygengroup:: {header.stem}\n   :project: {language}\n{options}")
        for inner in re.findall(
            r"^namespace (?!gsfdb|detail)(\w+)", header.read_text("utf-8"), re.M
        ):
            page += rst(f".. doxygennamespace:: gsfdb::{inner}\n   :project: {language}")
    return page


def for_doxygen(header: Path) -> str:
    """The header with its declarations in a group of its name, and its formulas kept as typed."""
    text = header.read_text("utf-8")
    text = re.sub(r"(?:^ *///   .*\n)+", r"///\n\g<0>///\n", text, flags=re.M)
    text = re.sub(r"^ *///   ", "///       ", text, flags=re.M)
    text = re.sub(r"= \{\.\w+ = ", "= {", text)  # Sphinx cannot parse a designated initializer.
    begin, end = f"\n/// @defgroup {header.stem} {header.stem}\n/// @{{\n\n", "\n/// @}\n"
    if header.suffix == ".h":
        return begin + text[text.index("#ifndef") :] + end
    before, _, rest = text.partition("namespace gsfdb {")
    return f"{before}namespace gsfdb {{{begin}{rest.rpartition('}')[0]}{end}}}\n"


def run_doxygen(app: Sphinx, config: Config) -> None:
    config.breathe_domain_by_extension = {"h": "c"}
    config.breathe_show_include = False
    for language, headers in HEADERS.items():
        folder = Path(app.doctreedir) / language
        folder.mkdir(parents=True, exist_ok=True)
        for header in headers:
            (folder / header.name).write_text(for_doxygen(header), "utf-8")
        subprocess.run(["doxygen", "-"], input=DOXYFILE, text=True, check=True, cwd=folder)
        config.breathe_projects[language] = str(folder / "xml")


def complete_page(_app: Sphinx, name: str, source: list[str]) -> None:
    if name == "reference-command":
        source[0] += command_page()
    elif name == "reference-python":
        source[0] += python_page()
    elif name.startswith("reference-"):
        source[0] += header_page(name.removeprefix("reference-"))


def as_rst(*arguments: list[str]) -> None:
    """Our docstrings are plain text: "name: meaning" is an argument, and code is indented."""
    lines = arguments[-1]
    argument = re.compile(r"^(\w+(?:, \w+)*): ", re.M)
    paragraphs = []
    for paragraph in "\n".join(lines).split("\n\n"):
        if paragraph.startswith(" "):
            paragraphs += ["::", paragraph]
            continue
        text = re.sub(r"([*|])", r"\\\1", paragraph)
        text = re.sub(r"`(.*?)`", r"``\1``\\ ", text, flags=re.S)
        if argument.match(text):
            text = argument.sub(lambda names: f"\n- **{names[1]}**: ", text).replace(
                "\n    ", "\n  "
            )
        paragraphs.append(text)
    lines[:] = "\n\n".join(paragraphs).split("\n")


def setup(app: Sphinx) -> None:
    app.connect("config-inited", run_doxygen)
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", as_rst)

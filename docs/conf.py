"""Sphinx's settings for the manual. docs/make_site builds it."""

import os
import sys
from pathlib import Path

import gsfdb

sys.path.insert(0, str(Path(__file__).parent / "site"))

project = "gsfdb"
release = gsfdb.__version__
html_title = f"gsfdb {release}"
html_theme = "furo"
html_show_copyright = False
html_copy_source = False

extensions = [
    "breathe",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinxcontrib.katex",
    "navigation",
    "reference",
]
include_patterns = ["*.md"]
highlight_language = "none"
smartquotes = False  # They would turn the two hyphens of an option into a dash.
toc_object_entries_show_parents = "hide"

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4

autodoc_member_order = "bysource"
autodoc_mock_imports = ["few"]
autodoc_preserve_defaults = True
autodoc_typehints = "none"
autoclass_content = "both"

# KaTeX's style and fonts are copied into the site, so that it needs no network.
html_static_path = [os.environ.get("KATEX_FOLDER", "/usr/share/javascript/katex")]
katex_css_path = "katex.min.css"

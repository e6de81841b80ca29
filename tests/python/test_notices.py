"""NOTICE against the nanobind that is installed. .ci/wheel checks that the wheel carries it."""

import re
from importlib.metadata import files
from pathlib import Path

import pytest

nanobind = pytest.importorskip("nanobind")


def words(text):
    return " ".join(text.replace("*", " ").split())


NOTICE = words((Path(__file__).parents[2] / "NOTICE").read_text("utf-8"))


def test_it_has_the_licence_of_nanobind():
    (licence,) = (file for file in files("nanobind") if file.name == "LICENSE")
    assert words(licence.read_text()) in NOTICE


def test_it_has_the_licences_of_the_code_that_nanobind_holds():
    headers = list((Path(nanobind.__file__).parent / "ext").rglob("*.h"))
    assert headers
    for header in headers:
        licence = re.match(r"/\*(.*?)\*/", header.read_text("utf-8"), re.S)[1]
        assert words(licence) in NOTICE

"""These tests run against the installed package: pip install '.[plots]' astropy scipy pytest."""

import pytest

import gsfdb


@pytest.fixture(scope="session")
def model():
    return gsfdb.Model()

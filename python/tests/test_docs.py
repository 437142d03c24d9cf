"""The examples in the manual and the docstrings are true."""

import doctest
import sys
from pathlib import Path

import pytest

import earshot_graph as eg


def test_manual():
    text = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert result.attempted and not result.failed


def test_docstrings():
    modules = [module for name, module in sys.modules.items() if name.startswith("earshot_graph")]
    results = [doctest.testmod(module, extraglobs={"Graph": eg.Graph}) for module in modules]
    assert sum(result.attempted for result in results) > 15 and not any(result.failed for result in results)


@pytest.mark.parametrize("owner", [eg, eg.Graph])
def test_every_public_name_is_documented(owner):
    names = [name for name in dir(owner) if not name.startswith("_")]
    assert [name for name in names if not getattr(owner, name).__doc__] == []

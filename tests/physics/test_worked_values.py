"""The worked values in the correlations' docstrings."""

import doctest
import pkgutil
from importlib import import_module

import pytest

from tubecfd.physics import correlations

MODULES = [
    import_module(f"{correlations.__name__}.{found.name}")
    for found in pkgutil.iter_modules(correlations.__path__)
]


@pytest.mark.parametrize(
    "module", [m for m in MODULES if any(t.examples for t in doctest.DocTestFinder().find(m))]
)
def test_worked_values(module):
    assert doctest.testmod(module).failed == 0

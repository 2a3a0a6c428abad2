"""What pytest loads at start-up: hybrid/pytest_plugin.py, by its path.

To import it by name would take the name `hybrid` from a project that has a module of that name.
"""

import importlib.util
from pathlib import Path

import pytest

_NAME = "hybrid.pytest_plugin"


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    if pluginmanager.has_plugin(_NAME):
        return
    path = Path(__file__).parent / "hybrid" / "pytest_plugin.py"
    spec = importlib.util.spec_from_file_location(_NAME, path)
    assert spec and spec.loader
    plugin = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(plugin)
    pluginmanager.register(plugin, _NAME)

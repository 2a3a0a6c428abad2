"""The rest of `hybrid setup` is tested on a real install, in tests/release/test_wheel.py."""

import pytest

import hybrid
from hybrid.engines import debian, install, swipl


def program(folder, name, output=""):
    (folder / name).write_text(f"#!/bin/sh\necho '{output}'\n")
    (folder / name).chmod(0o755)
    return folder / name


@pytest.mark.parametrize(
    ("version", "good"), [("9.0.4", False), ("9.1.12", True), ("10.0.0", True)]
)
def test_a_system_prolog_is_used_only_if_new_enough(tmp_path, monkeypatch, version, good):
    system = program(tmp_path, "swipl", f"SWI-Prolog version {version} for x86_64-linux")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(swipl, "PRIVATE_LAUNCHER", tmp_path / "absent")
    assert swipl.find_swipl() == (system if good else None)


def test_on_another_platform_it_says_what_to_run(tmp_path, monkeypatch):
    program(tmp_path, "pacman")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(debian, "is_debian_12", lambda: False)
    with pytest.raises(hybrid.EngineError, match=r"pacman -S swi-prolog|brew install"):
        install._install_swipl(print)

"""What goes into a wheel. scripts/try-python-install installs one."""

import struct
import zipfile

import pytest
from packaging import tags, utils

import earshot_build

# The head of a Mach-O file: a segment, and then the command that asks for macOS 12.
MACH_O = bytes(32) + struct.pack("<2I", 0x19, 72) + bytes(64) + struct.pack("<6I", 0x32, 24, 1, 12 << 16, 12 << 16, 0)


@pytest.mark.parametrize("target, platform", [
    ("linux/amd64", "manylinux_2_17_x86_64"), ("linux/arm64", "musllinux_1_1_aarch64"),
    ("darwin/amd64", "macosx_12_0_x86_64"), ("darwin/arm64", "macosx_12_0_arm64"),
    ("windows/amd64", "win_amd64"), ("windows/arm64", "win_arm64")])
def test_wheel(tmp_path, target, platform):
    path = earshot_build.write_wheel(tmp_path, target, MACH_O)
    name, version, _, named_tags = utils.parse_wheel_filename(path.name)
    assert name == "earshot-graph" and tags.Tag("py3", "none", platform) in named_tags
    info = f"earshot_graph-{version}.dist-info/"
    with zipfile.ZipFile(path) as wheel:
        lines = wheel.read(info + "WHEEL").decode().splitlines()
        assert {line[5:] for line in lines if line.startswith("Tag: ")} == set(map(str, named_tags))
        program = wheel.getinfo("earshot_graph/bin/earshot" + (".exe" if "win_" in platform else ""))
        assert wheel.read(program) == MACH_O and program.external_attr >> 16 & 0o111 == 0o111
        assert [line.split(",")[0] for line in wheel.read(info + "RECORD").decode().split()] == wheel.namelist()
        assert "earshot_graph/py.typed" in wheel.namelist()


@pytest.mark.parametrize("described, version", [
    ("v1.2.0-0-gabc", "1.2.0"), ("v1.2.0-3-gabc", "1.2.0.post3+gabc"), ("", "0.0.dev9+gabc")])
def test_version(monkeypatch, tmp_path, described, version):
    answers = {"describe": described, "rev-parse": "abc", "rev-list": "9", "tag": ""}
    monkeypatch.setattr(earshot_build, "git", lambda command, *_: answers[command])
    monkeypatch.setattr(earshot_build, "ROOT", tmp_path)
    assert earshot_build.version() == version

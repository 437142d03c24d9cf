"""Versions, source archives, editable installs and licence notices."""

import email
import os
import subprocess
import tarfile
import zipfile

import pytest
from packaging.version import Version

import earshot_build
import earshot_notices


@pytest.fixture
def git(monkeypatch, tmp_path):
    """Make a checkout of one commit, and return a way to run git in it."""
    def run(*args):
        settings = ["user.name=test", "user.email=test@example.com", "commit.gpgSign=false", "tag.gpgSign=false"]
        subprocess.run(["git", *(word for each in settings for word in ["-c", each]), *args], check=True)

    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "python.md").write_text("# Python\n")
    monkeypatch.setattr(earshot_build, "ROOT", tmp_path)
    run("init", "-q")
    run("add", ".")
    run("commit", "-qm", "First")
    return run


@pytest.mark.parametrize("tag", ["v1.2.0-rc.1", "v1.2.0-rc1", "v1.2.0rc12", "v1.2.0-beta.2", "v1.2.0-alpha"])
def test_a_candidate_has_its_tags_version(git, tag):
    git("tag", tag)
    assert earshot_build.version() == str(Version(tag))
    git("commit", "-qm", "Second", "--allow-empty")
    assert Version(tag) < Version(earshot_build.version()) < Version("1.2.0")


def test_a_release_wins_over_its_candidate(git):
    git("tag", "-am", "Candidate", "v1.2.0-rc.1")
    git("tag", "v1.2.0")
    assert earshot_build.version() == "1.2.0"


def test_a_tag_without_a_version_is_refused(git):
    git("tag", "v1.2.0-nightly")
    with pytest.raises(SystemExit, match="v1.2.0-nightly gives no version"):
        earshot_build.version()


def test_source_archive(git, tmp_path):
    git("tag", "v1.2.0")
    with tarfile.open(earshot_build.build_sdist(str(tmp_path))) as archive:
        fields = email.message_from_binary_file(archive.extractfile("earshot_graph-1.2.0/PKG-INFO"))
    assert Version(fields["Metadata-Version"]) >= Version("2.2") and fields["Version"] == "1.2.0"


def test_editable_wheel_points_to_the_checkout(monkeypatch, tmp_path):
    (tmp_path / "earshot_graph").mkdir()
    monkeypatch.setattr(earshot_build, "SOURCE", tmp_path)
    monkeypatch.setattr(earshot_build, "own_target", lambda: "linux/amd64")
    monkeypatch.setattr(earshot_build, "compile_for", lambda target: b"program")
    with zipfile.ZipFile(earshot_build.build_editable(str(tmp_path))) as wheel:
        assert [name for name in wheel.namelist() if ".dist-info/" not in name] == ["earshot_graph.pth"]
        assert wheel.read("earshot_graph.pth").decode() == f"{tmp_path}\n"
    program = tmp_path / "earshot_graph" / "bin" / "earshot"
    assert program.read_bytes() == b"program" and os.access(program, os.X_OK)


def test_notices_are_those_of_the_linked_modules(tmp_path):
    with zipfile.ZipFile(earshot_build.write_wheel(tmp_path, "windows/amd64", b"")) as wheel:
        [text] = [wheel.read(name).decode() for name in wheel.namelist() if name.endswith("/THIRD-PARTY-NOTICES")]
    assert f"==== {earshot_notices.go('env', 'GOVERSION').strip()}: " in text and "The Go Authors" in text
    assert "==== github.com/spf13/cobra " in text and "Apache License" in text
    assert ": zstd/internal/xxhash/LICENSE.txt ====" in text  # of a package within a module
    assert "==== github.com/inconshreveable/mousetrap " in text  # linked only on Windows
    assert "chromedp" not in text and "gzhttp/LICENSE" not in text  # not linked

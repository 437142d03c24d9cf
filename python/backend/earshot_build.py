"""Builds wheels with the earshot program inside: pip's backend, and the body of scripts/wheel.

It needs Go, and of Python only the standard library.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import struct
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

from earshot_notices import ROOT, gather, go, settings_for

SOURCE = ROOT / "python"
NAME = "earshot_graph"

METADATA = """\
Metadata-Version: 2.2
Name: earshot-graph
Version: {version}
Summary: Spanners, searches and planning for networks of sites with a position and a range
Home-page: https://github.com/earshot-graph/earshot
License: MIT
Classifier: License :: OSI Approved :: MIT License
Classifier: Topic :: Scientific/Engineering
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Requires-Dist: scipy>=1.7
Provides-Extra: pandas
Requires-Dist: pandas; extra == "pandas"
Provides-Extra: geopandas
Requires-Dist: geopandas; extra == "geopandas"
Provides-Extra: networkx
Requires-Dist: networkx; extra == "networkx"
Description-Content-Type: text/markdown

"""

# The program is static, so on Linux any C library will do.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_{macos}_0_x86_64",
    "darwin/arm64": "macosx_{macos}_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def git(*args: str) -> str:
    """Return what git says of this checkout, or nothing if it is not one."""
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return ""
    return subprocess.run(["git", *args], cwd=ROOT, capture_output=True, encoding="utf-8").stdout.strip()


def release_of(tag: str) -> str:
    """Return a tag's version as Python writes it."""
    parts = re.fullmatch(r"v(\d+(?:\.\d+)*)(?:[-.]?(alpha|a|beta|b|rc)[-.]?(\d*))?", tag.lower())
    if not parts:
        sys.exit(f"the tag {tag} gives no version; name it like v1.2.0 or v1.2.0-rc.1")
    numbers, stage, count = parts.groups()
    if not stage:
        return numbers
    return f"{numbers}{'rc' if stage == 'rc' else stage[0]}{int(count or 0)}"


def version() -> str:
    """Return 1.2.0 at the tag v1.2.0, 1.2.0.post3+gabcdef0 after it, and 0.0.dev3+gabcdef0 before any.

    The tag v1.2.0-rc.1 gives 1.2.0rc1, and likewise for alpha and beta.
    """
    if (ROOT / "PKG-INFO").exists():
        return re.findall(r"^Version: (.*)", (ROOT / "PKG-INFO").read_text("utf-8"), re.MULTILINE)[0]
    described = git("describe", "--tags", "--long", "--match", "v[0-9]*")
    if described:
        tag, distance, commit = described.rsplit("-", 2)
        if distance == "0":  # a release often shares its commit with its last candidate
            tags = git("tag", "--points-at", "HEAD").split()
            return release_of(next((each for each in tags if re.fullmatch(r"v[\d.]+", each)), tag))
        return f"{release_of(tag)}.post{distance}+{commit}"
    commit = git("rev-parse", "--short", "HEAD")
    return f"0.0.dev{git('rev-list', '--count', 'HEAD')}+g{commit}" if commit else "0.0"


def metadata(release: str) -> bytes:
    return METADATA.format(version=release).encode() + (ROOT / "docs" / "python.md").read_bytes()


def own_target() -> str:
    """Return the OS/ARCH of this Python, which under emulation is not Go's."""
    system, processor = go("env", "GOHOSTOS", "GOHOSTARCH").split()
    machine = sysconfig.get_platform().rsplit("-", 1)[-1] if sys.platform == "win32" else os.uname().machine
    return system + "/" + {"x86_64": "amd64", "amd64": "amd64", "aarch64": "arm64", "arm64": "arm64"}.get(
        machine, processor)


def compile_for(target: str) -> bytes:
    """Return the program, built as scripts/release builds it."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "earshot")
        go("build", "-ldflags=-s", "-trimpath", "-o", str(program), "./cmd/earshot", **settings_for(target))
        return program.read_bytes()


def least_macos(program: bytes) -> int:
    """Return the oldest macOS that a Mach-O file says it runs on, which rises with Go's version."""
    build_version, offset = 0x32, 32
    while True:
        command, size, _, least = struct.unpack_from("<4I", program, offset)
        if command == build_version:
            return int(least >> 16)
        offset += size


def platform_tag(target: str, program: bytes) -> str:
    if target not in PLATFORMS:  # pip builds for a system that has no release
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    return PLATFORMS[target].format(macos=least_macos(program) if target.startswith("darwin/") else None)


def program_name(target: str) -> str:
    """Return where the program lies, from the folder that holds the package."""
    return f"{NAME}/bin/earshot" + (".exe" if target.startswith("windows/") else "")


def write_wheel(folder: Path, target: str, program: bytes) -> Path:
    """Pack a program for a target with the package."""
    paths = [SOURCE / "_earshot_command.py", SOURCE / NAME / "py.typed", *sorted((SOURCE / NAME).glob("*.py"))]
    return pack(folder, target, platform_tag(target, program), {
        **{path.relative_to(SOURCE).as_posix(): path.read_bytes() for path in paths},
        f"{NAME}/_version.py": f'__version__ = "{version()}"\n'.encode(),
        program_name(target): program,
    })


def pack(folder: Path, target: str, platform: str, contents: dict[str, bytes]) -> Path:
    """Write a wheel of some files and their metadata. The same files always give the same bytes."""
    release = version()
    info = f"{NAME}-{release}.dist-info"
    tags = "".join(f"Tag: py3-none-{each}\n" for each in platform.split("."))
    files = {
        **contents,
        f"{info}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/THIRD-PARTY-NOTICES": gather(target),
        f"{info}/METADATA": metadata(release),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: earshot_build\nRoot-Is-Purelib: false\n{tags}".encode(),
        f"{info}/entry_points.txt": b"[console_scripts]\nearshot = _earshot_command:main\n",
    }
    record = [f"{name},sha256={digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, whose modes these are
            entry.external_attr = (0o100755 if name == program_name(target) else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    wheel = folder / f"{NAME}-{release}-py3-none-{platform}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    wheel.write_bytes(packed.getvalue())
    return wheel


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    target = own_target()
    return write_wheel(Path(wheel_directory), target, compile_for(target)).name


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Build the program into the checkout, and a wheel that only points there."""
    target = own_target()
    program, path = compile_for(target), SOURCE / program_name(target)
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)  # one that is running cannot be written
    path.write_bytes(program)
    path.chmod(0o755)
    pointer = {f"{NAME}.pth": os.fsencode(SOURCE) + b"\n"}
    return pack(Path(wheel_directory), target, platform_tag(target, program), pointer).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    names = git("ls-files", "-z").split("\0")[:-1]
    if not names:
        sys.exit("a source archive can only be made from a git checkout")
    release = version()
    top = f"{NAME}-{release}"
    with tarfile.open(Path(sdist_directory, top + ".tar.gz"), "w:gz") as archive:
        for name in names:
            archive.add(ROOT / name, f"{top}/{name}")
        entry, data = tarfile.TarInfo(f"{top}/PKG-INFO"), metadata(release)
        entry.size = len(data)
        archive.addfile(entry, io.BytesIO(data))
    return top + ".tar.gz"


def main(args: list[str]) -> None:
    if not args or args[0].startswith("-") or args[0] in PLATFORMS or not set(args[1:]) <= {"all", *PLATFORMS}:
        sys.exit(f"usage: scripts/wheel FOLDER [OS/ARCH...]\nThe targets are {', '.join(PLATFORMS)}, or all.")
    for target in PLATFORMS if "all" in args[1:] else args[1:] or [own_target()]:
        print(write_wheel(Path(args[0]), target, compile_for(target)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

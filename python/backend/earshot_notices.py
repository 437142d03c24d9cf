"""Gathers the licence notices of all that is linked into the program, for wheels and release archives.

    python3 python/backend/earshot_notices.py OS/ARCH

prints them. It needs Go, and of Python only the standard library.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTICE = re.compile(r"(licen[cs]e|copying|notice|patents)([-_]\w+)?(\.txt|\.md)?", re.IGNORECASE)


def go(*args: str, **settings: str) -> str:
    if not shutil.which("go"):
        sys.exit("building earshot-graph needs Go on the PATH; install it from https://go.dev/dl, or install a wheel")
    done = subprocess.run(["go", *args], cwd=ROOT, env={**os.environ, **settings}, stdout=subprocess.PIPE,
                          encoding="utf-8")
    if done.returncode:
        sys.exit(f"go {args[0]} failed")
    return done.stdout


def settings_for(target: str) -> dict[str, str]:
    """Return the environment in which Go builds for an OS/ARCH."""
    system, processor = target.split("/")
    return {"CGO_ENABLED": "0", "GOOS": system, "GOARCH": processor}


def notices_in(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if NOTICE.fullmatch(path.name) and path.is_file()]


def go_notices() -> dict[str, Path]:
    """Return the notices of Go's runtime and standard library, by title."""
    version, root = go("env", "GOVERSION", "GOROOT").splitlines()
    # Homebrew keeps them one folder up, and Linux distributions with their other licences.
    places = [Path(root), Path(root).parent, Path("/usr/share/licenses/golang"), Path("/usr/share/licenses/go")]
    debian = Path(f"/usr/share/doc/golang-{'.'.join(version[2:].split('.')[:2])}-go/copyright")
    for path in [*(place / "LICENSE" for place in places), debian]:
        if path.is_file():
            return {f"{version}: {each.name}": each for each in [path, *notices_in(path.parent)]}
    sys.exit(f"{root} lacks Go's LICENSE; install Go from https://go.dev/dl")


def module_notices(target: str) -> dict[str, Path]:
    """Return, by title, the notices in the folder of each linked package, and in those above it in its module."""
    line = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
    found = {}
    for package in go("list", "-deps", "-f", line, "./cmd/earshot", **settings_for(target)).splitlines():
        module, top, folder = package.split("\t")
        inside = Path(folder).relative_to(top)
        paths = [path for each in [inside, *inside.parents] for path in notices_in(top / each)]
        if not paths:
            sys.exit(f"{module} has no licence file, so it cannot be distributed")
        found.update({f"{module}: {path.relative_to(top).as_posix()}": path for path in paths})
    return found


def gather(target: str) -> bytes:
    """Return the text of THIRD-PARTY-NOTICES for an OS/ARCH."""
    parts = [b"The earshot program contains Go's runtime and these modules, under their own licences.\n"]
    for title, path in sorted({**go_notices(), **module_notices(target)}.items()):
        parts.append(f"\n==== {title} ====\n\n".encode() + path.read_bytes())
    return b"".join(parts)


if __name__ == "__main__":
    sys.stdout.buffer.write(gather(sys.argv[1]))

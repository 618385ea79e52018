"""Builds the Python module with CMake and packs it as a wheel, for pip (PEP 517)."""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[3]
ADVICE = (
    "Snug could not be built. It needs CMake, a C++20 compiler, Python's headers, pybind11 and the libraries that "
    "docs/installing.md lists. On Debian, `scripts/packages` in a checkout installs them all."
)


class UnsupportedOperation(Exception):
    """PEP 517's way to say that there is no source distribution."""


def cmake(*words: object) -> None:
    if shutil.which("cmake") is None or subprocess.run(["cmake", *map(str, words)]).returncode != 0:
        sys.exit(ADVICE)


def built_files(build: Path, staging: Path) -> dict[str, bytes]:
    cmake("-S", ROOT, "-B", build, f"-DPython3_EXECUTABLE={sys.executable}")
    cmake("--build", build, "--target", "snug_python", "--parallel", len(os.sched_getaffinity(0)))
    cmake("--install", build, "--component", "wheel", "--prefix", staging, "--strip")
    # A wheel holds no links, so the library goes in once, under the name by which it is loaded.
    files = (path for path in sorted(staging.glob("snug/*")) if not re.search(r"libsnug\.so$|\.\d+\.\d+$", path.name))
    return {f"snug/{path.name}": path.read_bytes() for path in files}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """The setting `build-dir` names a build folder to use, which saves compiling all of Snug again."""
    version = re.findall(r"project\(snug VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as scratch:
        build = (config_settings or {}).get("build-dir")
        files = built_files(ROOT / build if build else Path(scratch, "build"), Path(scratch, "staging"))
    info = f"snug-{version}.dist-info"
    files[f"{info}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: snug\nVersion: {version}\nRequires-Python: >=3.10\n"
        "Summary: Exact packing of rectangles and shapes on sheets and rolls\n"
    ).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: snug\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"snug-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> NoReturn:
    raise UnsupportedOperation("the module is built from the whole checkout")

"""The programs that Adjugate is measured against, made or fetched when first wanted."""
import functools
import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build-rivals"
RELEASE = "f84e8c4"  # version 1.0.0


@functools.cache
def released() -> Path:
    tree = WORK / RELEASE
    if not tree.exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", f"--prefix={RELEASE}/", RELEASE], stdout=subprocess.PIPE, check=True).stdout
        WORK.mkdir(exist_ok=True)
        subprocess.run(["tar", "-xC", WORK], input=archive, check=True)
    subprocess.run([tree / "scripts/build"], check=True)
    return tree / "build/app/adjugate"


def conda(name: str, *packages: str) -> Path | None:
    """A folder with those packages from conda-forge, if they can be had."""
    prefix = WORK / name
    if not prefix.exists() and shutil.which("micromamba"):
        subprocess.run(["micromamba", "create", "-qy", "-p", prefix, "--override-channels", "-c", "conda-forge", *packages], stdout=sys.stderr, check=False)
    return prefix if (prefix / "lib").exists() else None


@functools.cache
def newest_llvmpipe() -> dict[str, str]:
    """Environment variables that choose conda-forge's Mesa, or none for the system's."""
    prefix = conda("mesa", "mesalib", "mesa-llvmpipe", "libegl")
    if not prefix:
        return {}
    (prefix / "vendor.json").write_text(json.dumps({"file_format_version": "1.0.0", "ICD": {"library_path": str(prefix / "lib/libEGL_mesa.so.0")}}))
    return {"__EGL_VENDOR_LIBRARY_FILENAMES": str(prefix / "vendor.json"), "LD_PRELOAD": str(prefix / "lib/libstdc++.so.6")}

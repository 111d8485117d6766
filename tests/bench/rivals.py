"""The programs that Adjugate is measured against, made or fetched when first wanted."""
import functools
import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build-rivals"
F3D_TREE = ROOT / "build-distros/f3d"


@functools.cache
def built_commit(revision: str) -> Path:
    """The program as it was then."""
    named = subprocess.run(["git", "-C", ROOT, "rev-parse", "--verify", "--quiet", revision + "^{commit}"], stdout=subprocess.PIPE, text=True, check=False)
    if named.returncode:
        sys.exit(f"scripts/bench: no commit is named '{revision}'")
    tree = WORK / named.stdout[:12]
    if not tree.exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", f"--prefix={tree.name}/", tree.name], stdout=subprocess.PIPE, check=True).stdout
        WORK.mkdir(exist_ok=True)
        subprocess.run(["tar", "-xC", WORK], input=archive, check=True)
    subprocess.run([tree / "scripts/build"], check=True)
    return tree / "build/app/adjugate"


def f3d_command(model: Path) -> list[object]:
    """Makes a thumbnail with Debian 13's F3D, in a tree that gets its own copy of the model. It needs a DISPLAY."""
    if not (F3D_TREE / "usr/bin/f3d").exists():
        subprocess.run([ROOT / "scripts/distros", "f3d"], check=True)
    inside = Path("tmp/model").with_suffix(model.suffix)
    shutil.copyfile(model, F3D_TREE / inside)
    enter = ["unshare", "--mount", f"--root={F3D_TREE}", "--mount-proc"]
    return [*enter, "f3d", "/" / inside, "--output=/tmp/out.png", "--resolution=512,512"]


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

#!/usr/bin/env python3
"""Renders views of every model in a folder, on a Dask cluster. Run it again to finish what is missing.

    data_set.py MODELS OUT [--views 8] [--scheduler ADDRESS]

Every worker must see both folders at the same paths.
"""
import argparse
import sys
from pathlib import Path

import adjugate
from distributed import Client, as_completed
from tqdm import tqdm  # type: ignore

def missing_views(folder: Path, views: int) -> list[int]:
    # A file appears whole or not at all, and the colour is written last.
    return [view for view in range(views) if not (folder / f"{view:03}.png").exists()]


def render_views(path: Path, folder: Path, views: int, side: int) -> str:
    """One task a model, so that each is loaded once. Returns what went wrong, if anything."""
    try:
        model = adjugate.load(path, threads=1)
        folder.mkdir(parents=True, exist_ok=True)
        for view in missing_views(folder, views):
            picture = adjugate.render(model, size=(side, side), first_frame=view, orbit=360 / views, animation="none", threads=1)
            picture.save(folder / f"{view:03}.depth.pfm", "depth")
            picture.save(folder / f"{view:03}.png")
    except (adjugate.Error, MemoryError, OSError) as error:
        return str(error)
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--views", type=int, default=8)
    parser.add_argument("--side", type=int, default=256, help="in pixels")
    parser.add_argument("--scheduler", help="default: a cluster on this machine")
    arguments = parser.parse_args()
    models, out = arguments.models.resolve(), arguments.out.resolve()
    if not models.is_dir():
        parser.error(f"{arguments.models} is not a folder")
    folders = {path: out / path.relative_to(models) for path in sorted(models.rglob("*")) if path.suffix.lower() in adjugate.EXTENSIONS}
    wanted = [path for path, folder in folders.items() if missing_views(folder, arguments.views)]
    failures = 0
    with Client(arguments.scheduler) if arguments.scheduler else Client(dashboard_address=None) as client:  # type: ignore[no-untyped-call]
        tasks = {client.submit(render_views, path, folders[path], arguments.views, arguments.side, pure=False): path for path in wanted}
        for task in tqdm(as_completed(tasks), total=len(tasks), unit="model"):  # type: ignore[no-untyped-call]
            problem = task.result() if task.status == "finished" else f"{tasks[task]}: {task.exception()!r}"
            if problem:
                failures += 1
                tqdm.write(problem, sys.stderr)
    print(f"{len(wanted) - failures} rendered, {len(folders) - len(wanted)} already there, {failures} failed")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())

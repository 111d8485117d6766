#!/usr/bin/env python3
"""Renders views of every model in a folder on a Dask cluster, as a data set in the layout of BOP, the benchmark for 6D object poses.

Each model is one object and one scene. Run it again to finish what is missing. Every worker must see both folders at the same paths.
"""
import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

import adjugate
import numpy as np
import numpy.typing as npt
from distributed import Client, as_completed
from PIL import Image  # type: ignore
from tqdm import tqdm  # type: ignore

Array = npt.NDArray[Any]
FOV_DEG = 35


def write_json(path: Path, value: object) -> None:
    """It appears whole or not at all."""
    path.with_suffix(".part").write_text(json.dumps(value, indent=1))
    path.with_suffix(".part").replace(path)


def write_image(path: Path, values: Array) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(values).save(path)


def write_model(path: Path, vertices: Array, faces: Array) -> dict[str, float]:
    """Returns its entry in models_info.json."""
    header = (f"ply\nformat binary_little_endian 1.0\nelement vertex {len(vertices)}\nproperty float x\nproperty float y\nproperty float z\n"
              f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n")
    path.write_bytes(header.encode() + vertices.astype("<f4").tobytes() + np.insert(faces.astype("<i4", order="C").view(np.uint8), 0, 3, axis=1).tobytes())
    outermost = vertices[[(vertices @ way).argmax() for way in np.random.default_rng(0).normal(size=(500, 3))]]
    low, size = vertices.min(axis=0), np.ptp(vertices, axis=0)
    return {"diameter": np.linalg.norm(outermost[:, None] - outermost, axis=2).max(),
            **{f"min_{axis}": low[k] for k, axis in enumerate("xyz")}, **{f"size_{axis}": size[k] for k, axis in enumerate("xyz")}}


def scene_folder(out: Path, number: int) -> Path:
    return out / "train" / f"{number:06}"


def render_scene(path: Path, out: Path, number: int, views: int, side: int, millimetres: float) -> str:
    """One task a model, so that each is loaded once. Returns what went wrong, if anything."""
    try:
        model = adjugate.load(path, threads=1)
        vertices, faces = model.mesh()
        if not len(faces):
            return f"{path}: it has no triangles"
        centre, folder = model.bounds.mean(axis=0), scene_folder(out, number)  # BOP's models are centred
        write_json(out / f"models/obj_{number:06}.json", write_model(out / f"models/obj_{number:06}.ply", (vertices - centre) * millimetres, faces))
        cameras, poses, facts = {}, {}, {}
        for view in range(views):
            picture = adjugate.render(model, size=(side, side), fov=FOV_DEG, orbit=360 * view / views, animation="none", threads=1,
                                      outputs=("colour", "depth", "instances", "amodal_masks"))
            seen, whole, depth = picture.instances == 0, picture.amodal_masks[0], np.where(np.isfinite(picture.depth), picture.depth, 0) * millimetres
            step = float(depth.max()) / 65000 or 1
            write_image(folder / f"rgb/{view:06}.png", picture.colour[..., :3])
            write_image(folder / f"depth/{view:06}.png", np.round(depth / step).astype(np.uint16))
            write_image(folder / f"mask/{view:06}_000000.png", whole * np.uint8(255))
            write_image(folder / f"mask_visib/{view:06}_000000.png", seen * np.uint8(255))
            rotation, eye = picture.pose[:3, :3].T, picture.pose[:3, 3]
            cameras[view] = {"cam_K": picture.intrinsics.ravel().tolist(), "depth_scale": step}
            poses[view] = [{"cam_R_m2c": rotation.ravel().tolist(), "cam_t_m2c": (rotation @ (centre - eye) * millimetres).tolist(), "obj_id": number}]
            facts[view] = [{"bbox_obj": picture.amodal_boxes[0].tolist(), "bbox_visib": picture.boxes[0].tolist(), "px_count_all": int(whole.sum()),
                            "px_count_valid": int(whole.sum()), "px_count_visib": int(seen.sum()), "visib_fract": seen.sum() / max(whole.sum(), 1)}]
        for name, value in (("scene_camera", cameras), ("scene_gt", poses), ("scene_gt_info", facts)):  # the last marks the scene as done
            write_json(folder / f"{name}.json", value)
    except (adjugate.Error, MemoryError, OSError) as error:
        return str(error)
    return ""


def number_models(models: Path, out: Path) -> dict[Path, int]:
    """A model keeps its number when others are added."""
    record = out / "obj_ids.json"
    names = [path.relative_to(models).as_posix() for path in sorted(models.rglob("*")) if path.suffix.lower() in adjugate.EXTENSIONS]
    numbers: dict[str, int] = json.loads(record.read_text()) if record.exists() else {}
    for name in names:
        numbers.setdefault(name, len(numbers) + 1)
    write_json(record, numbers)
    return {models / name: numbers[name] for name in names}


def describe_data_set(out: Path, side: int) -> None:
    focal, middle = side / 2 / math.tan(math.radians(FOV_DEG / 2)), (side - 1) / 2
    write_json(out / "camera.json", {"cx": middle, "cy": middle, "fx": focal, "fy": focal, "width": side, "height": side, "depth_scale": 1.0})
    write_json(out / "models/models_info.json", {int(path.stem[4:]): json.loads(path.read_text()) for path in sorted(out.glob("models/obj_*.json"))})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--views", type=int, default=8)
    parser.add_argument("--side", type=int, default=256, help="in pixels")
    parser.add_argument("--millimetres", type=float, default=1000, help="in one of the models' units (default: 1000)")
    parser.add_argument("--scheduler", help="default: a cluster on this machine")
    arguments = parser.parse_args()
    models, out = arguments.models.resolve(), arguments.out.resolve()
    if not models.is_dir():
        parser.error(f"{arguments.models} is not a folder")
    (out / "models").mkdir(parents=True, exist_ok=True)
    numbers = number_models(models, out)
    wanted = [path for path, number in numbers.items() if not (scene_folder(out, number) / "scene_gt_info.json").exists()]
    failures = 0
    with Client(arguments.scheduler) if arguments.scheduler else Client(dashboard_address=None) as client:  # type: ignore[no-untyped-call]
        tasks = {client.submit(render_scene, path, out, numbers[path], arguments.views, arguments.side, arguments.millimetres, pure=False): path for path in wanted}
        for task in tqdm(as_completed(tasks), total=len(tasks), unit="model"):  # type: ignore[no-untyped-call]
            problem = task.result() if task.status == "finished" else f"{tasks[task]}: {task.exception()!r}"
            if problem:
                failures += 1
                tqdm.write(problem, sys.stderr)
    describe_data_set(out, arguments.side)
    print(f"{len(wanted) - failures} rendered, {len(numbers) - len(wanted)} already there, {failures} failed")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())

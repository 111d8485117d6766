"""One process of the Python benchmark: LIBRARY MODEL FRAMES OUT.npz. It prints when its first picture was ready, and the median frame."""
import json
import os
import sys
import time
from typing import Any, Callable

import numpy as np

WIDTH, HEIGHT, FOV_DEG = 640, 480, 35
Draw = Callable[[Any], Any]


def with_adjugate(path: str) -> tuple[Any, Draw]:
    import adjugate

    model = adjugate.load(path)

    def draw(pose: Any) -> Any:
        picture = adjugate.render(model, size=(WIDTH, HEIGHT), pose=pose, convention="opengl", fov=FOV_DEG, plain=True, msaa=4, outputs=("colour", "depth"))
        return picture.colour, picture.depth

    return model.bounds, draw


def with_pyrender(path: str) -> tuple[Any, Draw]:
    """Its offscreen target always has four samples a pixel."""
    os.environ.update(PYOPENGL_PLATFORM="egl", EGL_PLATFORM="surfaceless")
    import pyrender  # type: ignore
    import trimesh  # type: ignore

    source = trimesh.load(path, force="scene")
    scene = pyrender.Scene.from_trimesh_scene(source, bg_color=(0, 0, 0, 1), ambient_light=(0.3, 0.3, 0.3))
    camera = scene.add(pyrender.PerspectiveCamera(np.radians(FOV_DEG), znear=0.1))
    scene.add(pyrender.DirectionalLight(intensity=3), parent_node=camera)
    renderer = pyrender.OffscreenRenderer(WIDTH, HEIGHT)

    def draw(pose: Any) -> Any:
        scene.set_pose(camera, pose)
        return renderer.render(scene)

    return source.bounds, draw


def pose_at(bounds: Any, turns: float) -> Any:
    cosine, sine = np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)
    pose = np.array([[cosine, 0, sine, 0], [0, 1, 0, 0], [-sine, 0, cosine, 0], [0, 0, 0, 1]])
    pose[:3, 3] = bounds.mean(axis=0) + pose[:3, 2] * 1.3 * np.linalg.norm(bounds[1] - bounds[0])
    return pose


def main() -> None:
    library, path, frames, out = sys.argv[1:]
    bounds, draw = {"adjugate": with_adjugate, "pyrender": with_pyrender}[library](path)
    colour, depth = draw(pose_at(bounds, 0))
    first_s, times_ms = time.time(), []
    for frame in range(int(frames)):
        start = time.perf_counter()
        draw(pose_at(bounds, frame / int(frames)))
        times_ms.append(1000 * (time.perf_counter() - start))
    np.savez(out, colour=colour, depth=depth)
    print(json.dumps({"first_s": first_s, "frame_ms": float(np.median(times_ms))}))


if __name__ == "__main__":
    main()

"""A script written for version 1.1.0, which uses all of the Python package.

`python_client.py OUT.npz` saves its results. With a second argument it also pickles its objects there.
"""
import pickle
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import adjugate
import numpy as np

MODEL = Path(__file__).resolve().parent / "1.0.0/model.glb"
PLAIN = {"size": (64, 48), "plain": True, "shading": "lambert"}
CORNERS = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], float)
FACES = [(0, 1, 2), (2, 3, 0)]
OBJ = b"mtllib a.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"


def models():
    checks = np.array([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (255, 255, 255)]], np.uint8)
    moved = adjugate.Model(CORNERS, FACES, normals=[(0, 0, 1)] * 4, colours=np.eye(4)[:, :3])
    moved.update(CORNERS * (1, 0.5, 1), normals=[(0, 0.6, 0.8)] * 4)
    like_trimesh = SimpleNamespace(vertices=CORNERS, faces=FACES, visual=SimpleNamespace(kind="vertex", vertex_colors=np.full((4, 4), 255, np.uint8)))
    return {
        "bytes": adjugate.load(OBJ, name="a.obj", companions={"a.mtl": b"newmtl red\nKd 1 0 0\n"}),
        "textured": adjugate.Model(CORNERS + 1e6, FACES, uvs=(CORNERS[:, :2] + 1) / 2, texture=checks),
        "moved": moved,
        "lines": adjugate.Model(CORNERS, [(0, 2), (1, 3)], z_up=True),
        "points": adjugate.Model(CORNERS),
        "trimesh": adjugate.Model(like_trimesh),
    }


def results():
    found = {name: adjugate.render(model, point_size=3, **PLAIN).colour for name, model in models().items()}
    model = adjugate.load(MODEL, gltf_scene=0, import_timeout=9, threads=1)
    found["facts"] = repr((model.name, model.triangles, model.lines, model.points, model.draws, model.animations, model.cameras,
                           model.variants, model.warnings, model.bounds.round(3).tolist(), model, adjugate.__version__[:2]))
    found["keywords"] = adjugate.render(
        model, eye=(2, 1, 4), target=(0, -0.5, 0), up=(0.2, 1, 0), fov=50, near=1, far=9, clip_plane=[(1, 0, 0, 0.3), (0, 1, 0, 2)],
        animation="swim", time=0.2, first_frame=2, fps=10, orbit=5, background="336699", msaa=4, dither=False, threads=2, isa="portable", **PLAIN).colour
    lit = adjugate.render(model, size=(64, 48), environment="sky", shadows=True, occlusion=True, refraction=True, mirror=True, anisotropy=2,
                          keep_coverage=True, refine=2, floor=False, tone_map="agx", exposure=1, variant="none", outputs=("colour", "light"))
    found["shapes"] = repr((lit, lit.size, lit.colour.shape, lit.light.shape, lit.light.dtype, lit._repr_png_()[:4]))

    scene = adjugate.Scene([model, (models()["moved"], np.diag([0.5, 0.5, 0.5, 1]))])
    place = scene.add(model)
    scene.transforms[place][:3, 3] = (1.5, 0, -1)
    pose = np.diag([1.0, -1, -1, 1])
    pose[:3, 3] = (0.5, -0.5, 6)
    camera = {"intrinsics": [[60, 0, 31.5], [0, 60, 23.5], [0, 0, 1]], **PLAIN}
    picture = adjugate.render(scene, pose=pose, outputs=("colour", "depth"), **camera)
    found.update(scene=picture.colour, depth=picture.depth, normals=picture.normals, ids=picture.ids, bounds=scene.bounds, count=len(scene.models))
    found["opengl"] = adjugate.render(scene, pose=pose @ np.diag([1, -1, -1, 1]), convention="opengl", **camera).colour
    with tempfile.TemporaryDirectory() as folder:
        picture.save(f"{folder}/a.png")
        picture.save(f"{folder}/a.pfm", "depth")
        found["files"] = repr([Path(folder, name).read_bytes()[:2] for name in ("a.png", "a.pfm")])
    try:
        adjugate.load("none.glb")
    except adjugate.Error as error:
        found["error"] = "none.glb" in str(error)
    return found, picture


if __name__ == "__main__":
    found, picture = results()
    np.savez_compressed(sys.argv[1], **found)
    if sys.argv[2:]:
        made = models()
        scene = adjugate.Scene([made["bytes"], (made["moved"], np.diag([2.0, 2, 2, 1]))])
        stored = {"models": made, "scene": scene, "scene_colour": adjugate.render(scene, **PLAIN).colour, "picture": picture}
        Path(sys.argv[2]).write_bytes(pickle.dumps(stored, protocol=4))

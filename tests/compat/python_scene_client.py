"""A script written for version 1.2.0, which uses all that it added to the Python package.

`python_scene_client.py OUT.npz` saves its results. With a second argument it also pickles its objects there.
"""
import pickle
import sys
from pathlib import Path

import adjugate
import numpy as np
from adjugate import shapes

MODEL = Path(__file__).resolve().parent / "1.0.0/model.glb"
PLAIN = {"size": (64, 48), "plain": True, "shading": "lambert"}
LIT = {"size": (64, 48), "eye": (2, 3, 6), "target": (0, 0, 0)}
CHECKS = np.array([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (255, 255, 255)]], np.uint8)


def at(x, y, z):
    transform = np.eye(4)
    transform[:3, 3] = x, y, z
    return transform


def models():
    checked = adjugate.Material(base_colour_map=CHECKS, roughness=0.3, emissive=(0.1, 0, 0), double_sided=False)
    made = {name: getattr(shapes, name)(material=checked) for name in ("box", "plane", "sphere", "cylinder", "cone", "capsule")}
    corners = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    return {**made, "faces": adjugate.Model(corners, [(0, 1, 2), (2, 3, 0)], face_colours=[(255, 0, 0), (0, 0, 255)])}


def lighting():
    lights = [adjugate.DirectionalLight((1, -2, -1), (1, 0.9, 0.8), 2), adjugate.PointLight((0, 2, 2), intensity=5, shadows=True, range=20),
              adjugate.SpotLight((-2, 3, 0), intensity=20, direction=(0.3, -1, 0), inner_cone=10, outer_cone=30)]
    return {"lights": lights, "environment": adjugate.Environment(np.full((4, 8, 3), 0.2, np.float32))}


def make_scene():
    scene, model = adjugate.Scene(), adjugate.load(MODEL.read_bytes(), name=MODEL.name)
    scene.add(shapes.plane(8), at(0, -2, 0))
    scene.add(shapes.cone(), at(9, 9, 9))
    scene.add(shapes.box((1, 2, 1)), at(-1.5, -1, 0), material=adjugate.Material(base_colour=(0, 0.5, 1, 0.6), clearcoat=1))
    scene.add(model, animation="swim", time=0.6, nodes={0: {"transform": at(0.5, 0, 0), "visible": True}})
    scene.remove(1)
    scene.set(0, tint=(0.5, 1, 0.5))
    return scene


def results():
    found = {name: adjugate.render(model, view="iso", **PLAIN).colour for name, model in models().items()}
    scene = make_scene()
    picture = adjugate.render(scene, outputs=("colour", "depth", "instances", "amodal_masks"), **LIT, **lighting())
    found.update(scene=picture.colour, depth=picture.depth, instances=picture.instances, amodal_masks=picture.amodal_masks, boxes=picture.boxes,
                 amodal_boxes=picture.amodal_boxes, pose=picture.pose, intrinsics=picture.intrinsics, orthographic=picture.orthographic)
    scene.transforms[1] = at(-1.3, -1, 0)
    found["flow"] = np.nan_to_num(picture.flow_to(adjugate.render(scene, **LIT))).round(1)
    found["keywords"] = adjugate.render(scene.models[2], view="left", projection="orthographic", up_axis="z", edges=40, grid=True, caps=True,
                                        clip_plane=[(0, 1, 0, 0.5)], shortcuts=False, depth_darkening=False, environment_rotation=30, **PLAIN).colour
    views = adjugate.render_views(scene, [at(0, 0, -6), at(1, 0, -6)], intrinsics=[[50, 0, 32], [0, 50, 24], [0, 0, 1]], distortion=(0.1, 0, 0, 0),
                                  background=np.full((48, 64, 3), 90, np.uint8), plain=True, shading="lambert")
    found["views"] = np.vstack([view.colour for view in views])
    vertices, faces = shapes.box().mesh()
    found["facts"] = repr((scene.models[2].nodes, vertices.shape[1:], faces.shape, "glb" in str(adjugate.EXTENSIONS)))
    return found, picture


if __name__ == "__main__":
    found, picture = results()
    np.savez_compressed(sys.argv[1], **found)
    if sys.argv[2:]:
        Path(sys.argv[2]).write_bytes(pickle.dumps({"models": models(), "scene": make_scene(), "lighting": lighting(), "picture": picture}, protocol=4))

"""Rooms of matt boxes, as glTF for Adjugate and as numbers for path_tracer.c, and the score of a picture of one."""
import base64
import json
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float, float]
WHITE, WOOD, RED, GREEN = (0.75, 0.75, 0.72), (0.55, 0.45, 0.35), (0.7, 0.15, 0.1), (0.3, 0.6, 0.35)
REFERENCES = Path(__file__).parent / "rooms"


@dataclass(frozen=True)
class Box:
    low: Point
    high: Point
    colour: Point = WHITE
    glow: float = 0
    turn_deg: float = 0


@dataclass(frozen=True)
class Room:
    summary: str
    boxes: Sequence[Box]
    eye: Point
    target: Point
    lamp: tuple[float, float, float, float] = (0, 0, 0, 0)  # a place and an intensity
    double_sided: bool = False


def with_hole(wall: Box, across: tuple[float, float], up: tuple[float, float]) -> list[Box]:
    """A wall with a door or a window in it."""
    axis = 0 if wall.high[0] - wall.low[0] > wall.high[2] - wall.low[2] else 2

    def corner(point: Point, along: float, height: float) -> Point:
        return (along, height, point[2]) if axis == 0 else (point[0], height, along)

    first, last, bottom, top = wall.low[axis], wall.high[axis], wall.low[1], wall.high[1]
    pieces = [(first, across[0], bottom, top), (across[1], last, bottom, top), (*across, bottom, up[0]), (*across, up[1], top)]
    return [replace(wall, low=corner(wall.low, a, c), high=corner(wall.high, b, d)) for a, b, c, d in pieces if d > c]


def shell(x: float, y: float, z: float, wall: float) -> list[Box]:
    """The floor, the ceiling, and the walls at +z, -z, -x and +x."""
    w, d = x + wall, z + wall
    return [Box((-w - 0.9, -0.1, -d - 0.9), (w + 0.9, 0, d + 0.9), WOOD), Box((-w, y, -d), (w, y + wall, d)), Box((-w, 0, z), (w, y, d)),
            Box((-w, 0, -d), (w, y, -z), RED), Box((-w, 0, -z), (-x, y, z)), Box((x, 0, -z), (w, y, z))]


def two_rooms(wall: float) -> list[Box]:
    floor, ceiling, front, *walls = shell(3, 2.7, 2, wall)
    return [floor, ceiling, *walls, *with_hole(front, (-2.2, 0.6), (0.8, 2.3)), *with_hole(Box((1.2, 0, -2), (1.2 + min(wall, 0.04), 2.7, 2), GREEN), (0, 1), (0, 2.1)), *FURNITURE]


def turned(room: Room, deg: float) -> Room:
    cosine, sine = math.cos(math.radians(deg)), math.sin(math.radians(deg))
    eye, target = ((cosine * x + sine * z, y, cosine * z - sine * x) for x, y, z in (room.eye, room.target))
    return replace(room, boxes=[replace(box, turn_deg=deg) for box in room.boxes], eye=eye, target=target)


def hall() -> list[Box]:
    floor, ceiling, front, back, left, right = shell(11, 6, 6, 0.15)
    columns = [Box((x - 0.3, 0, z - 0.3), (x + 0.3, 6, z + 0.3)) for x in (-6, 0, 6) for z in (-3, 3)]
    return [floor, ceiling, back, left, *with_hole(front, (-8, 2), (2, 5)), *with_hole(right, (-1.5, 1.5), (0, 4)), *columns, Box((-2, 0, -1), (2, 0.8, 1), GREEN)]


def with_only_a_door() -> list[Box]:
    floor, ceiling, front, *walls = shell(3, 2.7, 2, 0.1)
    return [floor, ceiling, *walls, *with_hole(front, (0.5, 1.5), (0, 2.1)), *FURNITURE]


FURNITURE = [Box((-1.6, 0.7, -1.7), (-0.2, 0.76, -0.9), (0.5, 0.35, 0.2)), Box((-0.9, 0, 0.1), (-0.3, 0.6, 0.7))]
SEALED = [*shell(3, 2.7, 2, 0.1), *FURNITURE]
CORNER, MIDDLE = (-2.7, 1.5, 1.5), (0.5, 1, -1.2)
ROOMS = {
    "back-room": Room("the room that is lit only from the other", two_rooms(0.1), (2.8, 1.5, 1.8), (1.2, 1, -1)),
    "thin": Room("two rooms with walls of 1 cm", two_rooms(0.01), CORNER, MIDDLE),
    "turned": turned(Room("the same, turned by 30 degrees", two_rooms(0.01), CORNER, MIDDLE), 30),
    "door": Room("lit only through a door", with_only_a_door(), (-2.7, 1.5, -1.5), (1, 1, 0.6)),
    "hall": Room("a hall of 22 m", hall(), (-10, 1.7, 4.5), (0, 2, -1)),
    "site": Room("two rooms on 400 m of ground", [Box((-200, -0.1, -200), (200, 0, 200), WOOD), *two_rooms(0.1)[1:]], CORNER, MIDDLE),
    "panel": Room("sealed, with a glowing panel", [*SEALED, Box((-0.6, 2.65, -0.6), (0.6, 2.7, 0.6), glow=8)], CORNER, MIDDLE),
    "lamp": Room("sealed, with a lamp", SEALED, CORNER, MIDDLE, (1, 2.2, 0.5, 3), double_sided=True),
}
FOV_DEG = 70


def numbers(room: Room) -> str:
    rows = [(*room.eye, *room.target, FOV_DEG, *room.lamp), *((*b.low, *b.high, b.turn_deg, *b.colour, b.glow) for b in room.boxes)]
    return "\n".join(" ".join(map(str, row)) for row in rows)


def gltf(room: Room) -> dict[str, Any]:
    """Each box is a node that shows a unit cube."""
    corners = np.array([(i & 1, i >> 1 & 1, i >> 2) for i in range(8)], "f4")
    faces = [(0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6)]
    data = corners[[face[i] for face in faces for i in (0, 1, 2, 0, 2, 3)]].tobytes()
    nodes: list[dict[str, Any]] = []
    for index, b in enumerate(room.boxes):
        cosine, sine = math.cos(math.radians(b.turn_deg)), math.sin(math.radians(b.turn_deg))
        nodes.append({"mesh": index, "scale": [high - low for low, high in zip(b.low, b.high)],
                      "translation": [cosine * b.low[0] + sine * b.low[2], b.low[1], cosine * b.low[2] - sine * b.low[0]],
                      "rotation": [0, math.sin(math.radians(b.turn_deg / 2)), 0, math.cos(math.radians(b.turn_deg / 2))]})
    if room.lamp[3]:
        nodes.append({"translation": room.lamp[:3], "extensions": {"KHR_lights_punctual": {"light": 0}}})
    return {"asset": {"version": "2.0"}, "scenes": [{"nodes": list(range(len(nodes)))}], "nodes": nodes,
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": i}]} for i in range(len(room.boxes))],
            "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [*b.colour, 1], "metallicFactor": 0}, "doubleSided": room.double_sided, "emissiveFactor": [min(b.glow, 1)] * 3,
                           "extensions": {"KHR_materials_specular": {"specularFactor": 0}, "KHR_materials_emissive_strength": {"emissiveStrength": max(b.glow, 1)}}}
                          for b in room.boxes],
            "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point", "intensity": room.lamp[3]}]}},
            "accessors": [{"bufferView": 0, "componentType": 5126, "count": 36, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 1]}],
            "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
            "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}]}


def save_room(room: Room, path: Path) -> list[str]:
    """Returns the model and its camera, as arguments."""
    path.write_text(json.dumps(gltf(room)))
    return [str(path), "--eye", ",".join(map(str, room.eye)), "--target", ",".join(map(str, room.target)), "--fov", str(FOV_DEG)]


def room_arguments(name: str, folder: Path) -> list[str]:
    """The study is a stored model. It is much like two_rooms(), and has the same camera."""
    if name != "study":
        return save_room(ROOMS[name], folder / f"{name}.gltf")
    return [str(REFERENCES / "study.glb"), *save_room(ROOMS["thin"], folder / "thin.gltf")[1:]]


TRUE_LIGHT = "--environment white --background ffffff --floor off --tone-map off --exposure 0 --size 320x180".split()


def read_light(path: Path) -> NDArray[np.float32]:
    _, size, _, data = path.read_bytes().split(b"\n", 3)
    return np.frombuffer(data, "<f4").reshape(*map(int, size.split()[::-1]), 3)[::-1]


def differences(light: NDArray[np.float32], reference: NDArray[np.float32]) -> NDArray[np.float32]:
    """In levels of 255, at the reference's size, with both exposed so that its median is middle grey."""
    rows, columns, _ = reference.shape
    small = light.reshape(rows, len(light) // rows, columns, -1, 3).mean((1, 3))
    gain = 0.18 / np.median(reference.mean(2))
    shown = [255 * np.clip(gain * picture, 0, 1) ** (1 / 2.2) for picture in (small, reference)]
    return np.asarray(shown[0] - shown[1], np.float32)

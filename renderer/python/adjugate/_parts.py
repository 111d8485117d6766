"""A model's parts, from arrays or from trimesh's objects. trimesh itself is never imported."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Mesh, corners, make_mesh, numbers, origin_of, texels
from ._material import Material

# trimesh's names for the maps of its PBR material.
MAPS = {"base_colour_map": "baseColorTexture", "metallic_roughness_map": "metallicRoughnessTexture", "normal_map": "normalTexture",
        "occlusion_map": "occlusionTexture", "emissive_map": "emissiveTexture"}


class Part(NamedTuple):
    mesh: Mesh
    transform: Array
    material: Material | None
    name: str = ""
    sources: Array | None = None
    """For a mesh whose faces were given vertices of their own: the given vertex that each is."""
    has_trimesh_normals: bool = False
    """The caller did not give them, so they go when the vertices move."""


def moved_to(origin: Array | tuple[float, ...]) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = origin
    return matrix


def plain_material(texture: object, blends: bool) -> Material | None:
    """None is the library's own."""
    if texture is None and not blends:
        return None
    return Material(base_colour_map=texture, alpha_mode="blend" if blends else "opaque")


def make_part(found: dict[str, Any], name: str = "") -> Part:
    """From Model's arguments, by their names."""
    positions, faces, material = numbers("vertices", found["vertices"], (None, 3)), found.get("faces"), found.get("material")
    normals, colours, uvs, sources = found.get("normals"), found.get("colours"), found.get("uvs"), None
    has_trimesh_normals = normals is None and "trimesh_normals" in found
    if has_trimesh_normals:
        normals = found["trimesh_normals"]
    if found.get("face_colours") is not None:
        indices = corners(faces, len(positions))
        sources, faces = indices.ravel(), np.arange(indices.size).reshape(indices.shape)
        colours = np.repeat(numbers("face_colours", found["face_colours"], (len(indices), 3), (len(indices), 4)), indices.shape[1], axis=0)
        normals, uvs = (values if values is None or len(values) != len(positions) else np.asarray(values)[sources] for values in (normals, uvs))
        positions = positions[sources]
    origin = origin_of(positions)
    mesh = make_mesh(positions - origin, faces, normals, colours, uvs)
    if found.get("texture") is not None and mesh.uvs is None:
        raise ValueError("texture: it needs uvs")
    if material is None:
        image = found.get("texture")
        material = plain_material(image, any(array is not None and array[..., 3].min() < 255 for array in (image, mesh.colours)))
    return Part(mesh, moved_to(origin), material, name, sources, has_trimesh_normals)


def convert_material(source: Any, has_uvs: bool) -> Material:
    """As trimesh writes it to glTF. It keeps glTF's linear factor in bytes."""
    pbr = source.to_pbr() if hasattr(source, "to_pbr") else source

    def given(name: str, default: Any) -> Any:
        value = getattr(pbr, name, None)
        return default if value is None else value

    colour = np.asarray(given("baseColorFactor", (1.0, 1.0, 1.0)))
    maps = {ours: given(theirs, None) for ours, theirs in MAPS.items() if has_uvs}
    return Material(colour if colour.dtype.kind == "f" else colour / 255, given("metallicFactor", 1), given("roughnessFactor", 1),
                    given("emissiveFactor", (0, 0, 0)), given("alphaMode", "opaque"), given("alphaCutoff", 0.5), given("doubleSided", False), **maps)


def unpack_texture(mesh: Any, materials: dict[tuple[int, bool], Material]) -> dict[str, object]:
    source, uvs = mesh.visual.material, mesh.visual.uv
    found: dict[str, object] = {"uvs": None if uvs is None or len(uvs) != len(mesh.vertices) else np.asarray(uvs) * (1, -1) + (0, 1)}
    has_uvs = found["uvs"] is not None
    if hasattr(source, "to_pbr") or hasattr(source, "baseColorFactor"):
        if (id(source), has_uvs) not in materials:
            materials[id(source), has_uvs] = convert_material(source, has_uvs)
        return {**found, "material": materials[id(source), has_uvs]}
    image = getattr(source, "baseColorTexture", getattr(source, "image", None))
    if image is not None and has_uvs:
        return {**found, "texture": texels("texture", image)}
    return {"colours": np.tile(source.main_color, (len(mesh.vertices), 1))}


def unpack_path(path: Any) -> dict[str, object]:
    """Its arcs and curves are cut into lines. A flat one lies at a Z of 0."""
    runs = [np.asarray(entity.discrete(path.vertices)) for entity in path.entities]
    lengths = [len(run) for run in runs]
    if sum(length > 1 for length in lengths) == 0:
        raise ValueError("the trimesh path has no lines")
    vertices = np.vstack([np.pad(run, ((0, 0), (0, 3 - run.shape[1]))) for run in runs if len(run)])
    starts = np.setdiff1d(np.arange(len(vertices)), np.cumsum(lengths) - 1)
    colours = getattr(path, "colors", None)
    has_colours = colours is not None and len(colours) == len(runs) and np.ndim(colours) == 2
    return {"vertices": vertices, "faces": np.c_[starts, starts + 1], "colours": np.repeat(np.asarray(colours), lengths, axis=0) if has_colours else None}


def unpack(mesh: Any, materials: dict[tuple[int, bool], Material]) -> dict[str, object]:
    """Model's arguments, from a trimesh object or one like it. `materials` has those that are converted already."""
    if hasattr(mesh, "entities"):
        return unpack_path(mesh)
    faces, kind = getattr(mesh, "faces", None), getattr(getattr(mesh, "visual", None), "kind", None)
    found = {"vertices": mesh.vertices, "faces": faces}
    if faces is None:
        colours = getattr(mesh, "colors", None)
        return {**found, "colours": colours if colours is not None and len(colours) == len(mesh.vertices) else None}
    # trimesh makes smooth normals whenever it is asked, and exports only those that it already has.
    if "vertex_normals" in getattr(getattr(mesh, "_cache", None), "cache", ()):
        found["trimesh_normals"] = mesh.vertex_normals
    if kind == "vertex":
        found["colours"] = mesh.visual.vertex_colors
    elif kind == "face":
        found["face_colours"] = mesh.visual.face_colors
    return {**found, **unpack_texture(mesh, materials)} if kind == "texture" else found

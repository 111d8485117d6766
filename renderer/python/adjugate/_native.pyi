from typing import Optional, TypedDict

from ._arrays import Array, Mesh

Buffers = tuple[int, int, Optional[Array], Optional[Array], Optional[Array], Optional[Array], Optional[Array]]
Words = tuple[tuple[str, str], ...]

class Error(Exception): ...

class Facts(TypedDict):
    name: str
    triangles: int
    lines: int
    points: int
    splats: int
    draws: int
    bounds: tuple[tuple[float, ...], ...]
    animations: tuple[str, ...]
    cameras: tuple[str, ...]
    variants: tuple[str, ...]
    warnings: tuple[str, ...]

version: str

def list_formats() -> list[str]: ...
def load_model(path: bytes, data: bytes | None, companions: dict[str, bytes], threads: int, scene: int, limit_s: float,
               limit_scale: float, /) -> object: ...
def make_model(mesh: Mesh, origin: tuple[float, ...], texture: tuple[Array | None, int, int], alpha_mode: int, z_up: bool, /) -> object: ...
def update_model(model: object, mesh: Mesh, /) -> None: ...
def describe_model(model: object, /) -> Facts: ...
def load_environment(path: bytes, /) -> object: ...
def make_stage(words: Words, /) -> object: ...
def render_picture(
    stage: object, models: tuple[object, ...], transforms: Array | None, words: Words, intrinsics: tuple[float, ...], environment: object, buffers: Buffers, /
) -> bool: ...
def write_picture(path: bytes, layer: int, alpha: bool, buffers: Buffers, /) -> None: ...

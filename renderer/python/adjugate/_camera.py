"""A camera as computer vision has it, in the library's terms."""
from __future__ import annotations

import numpy as np

from ._arrays import Array, affine, finite

# The signs that turn a pose's y and z axes into up and ahead.
CONVENTIONS = {"opencv": (-1, 1), "opengl": (1, -1)}


def lens_of(intrinsics: object) -> tuple[float, ...]:
    if intrinsics is None:
        return (0,) * 5
    k = finite("intrinsics", intrinsics, (3, 3))
    if k[1, 0] or k[2].tolist() != [0, 0, 1] or min(k[0, 0], k[1, 1]) <= 0:
        raise ValueError(f"intrinsics: expected [[fx, skew, cx], [0, fy, cy], [0, 0, 1]] with fx and fy above zero, not {k.tolist()}")
    # OpenCV counts from the first pixel's centre, and the library from its corner.
    return k[0, 0], k[1, 1], k[0, 2] + 0.5, k[1, 2] + 0.5, k[0, 1]


def shot_of(pose: object, convention: str, bounds: Array) -> dict[str, object]:
    if convention not in CONVENTIONS:
        raise ValueError(f"convention: expected 'opencv' or 'opengl', not {convention!r}")
    if pose is None:
        return {}
    matrix = affine("pose", pose)
    axes, eye = matrix[:3, :3], matrix[:3, 3]
    if not np.allclose(axes.T @ axes, np.eye(3), atol=1e-3) or np.linalg.det(axes) < 0:
        raise ValueError("pose: expected a rotation and a translation, with no scale or mirror")
    up, ahead = CONVENTIONS[convention]
    # A target about as far away as the model keeps the direction's digits.
    distance = float(np.abs(bounds - eye).max()) or 1
    return {"eye": eye, "target": eye + axes[:, 2] * (ahead * distance), "up": axes[:, 1] * up}

"""From the draws that the library reads back to one array of vertices and one of faces."""
from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ._arrays import Array

# Of each: its positions, its indices, how many corners a primitive has, and whether those are to be reversed.
Draws = tuple[tuple[bytes, bytes, int, bool], ...]


def fullest_kind(counts: Sequence[tuple[int, int]]) -> int:
    """Of each draw's primitives and their corners. Triangles come before lines, and lines before points."""
    return max((corners for primitives, corners in counts if primitives), default=3)


def first_faces(counts: Sequence[tuple[int, int]]) -> Array:
    kind = fullest_kind(counts)
    return np.cumsum([0] + [primitives if corners == kind else 0 for primitives, corners in counts])


def gather(draws: Draws, joins: bool) -> tuple[Array, Array]:
    kind = fullest_kind([(len(indices) // (4 * corners), corners) for _, indices, corners, _ in draws])
    all_vertices, all_faces, count = [np.zeros((0, 3))], [np.zeros((0, kind), np.int64)], 0
    for positions, indices, corners, is_reversed in draws:
        if corners == kind:
            all_vertices.append(np.frombuffer(positions).reshape(-1, 3))
            all_faces.append(np.frombuffer(indices, np.uint32).reshape(-1, kind)[:, ::-1 if is_reversed else 1].astype(np.int64) + count)
            count += len(all_vertices[-1])
    vertices, faces = np.vstack(all_vertices), np.vstack(all_faces)
    if kind == 1:
        return vertices[faces[:, 0]], np.zeros((0, 3), np.int64)
    used, faces = np.unique(faces, return_inverse=True)
    vertices = vertices[used]
    if joins:  # each keeps the place of the first of its kind
        _, firsts, groups = np.unique(vertices, axis=0, return_index=True, return_inverse=True)
        kept = np.sort(firsts)
        vertices, faces = vertices[kept], np.searchsorted(kept, firsts)[groups.ravel()][faces]
    return vertices, faces.reshape(-1, kind)

"""Materials, as glTF has them."""
from __future__ import annotations

import dataclasses
import functools
from collections.abc import Sequence

import numpy as np

from . import _native
from ._arrays import Array, finite, floats, texels

ALPHA_MODES = ("opaque", "mask", "blend")

# The library takes a zero in some fields for their default.
NEARLY_ZERO = 1e-20


def colour_with_alpha(name: str, values: object) -> Array:
    colour = np.append(finite(name, values, (3,), (4,)), 1)[:4]
    colour[3] = max(colour[3], NEARLY_ZERO)
    return colour


@dataclasses.dataclass(frozen=True, eq=False)
class Material:
    """glTF's metallic-roughness material. It cannot be changed; `dataclasses.replace` makes another.

    Factors are linear, and each map multiplies its factor. A map is an array or a Pillow image, with the channels that
    glTF gives it. Those of colours are sRGB.
    """

    base_colour: Sequence[float] | Array = (1, 1, 1, 1)
    metallic: float | None = None
    """Default: 0, or 1 with a `metallic_roughness_map`."""
    roughness: float | None = None
    """Default: 0.5, or 1 with that map."""
    emissive: Sequence[float] | Array | None = None
    """Default: black, or white with an `emissive_map`."""
    alpha_mode: str | None = None
    """"opaque", "mask" or "blend". Default: the last if `base_colour` has an alpha under 1, and else the first."""
    alpha_cutoff: float = 0.5
    double_sided: bool = True
    unlit: bool = False
    base_colour_map: object = None
    metallic_roughness_map: object = None
    normal_map: object = None
    normal_scale: float = 1
    occlusion_map: object = None
    occlusion_strength: float = 1
    emissive_map: object = None
    ior: float = 1.5
    specular: float = 1
    specular_colour: Sequence[float] | Array = (1, 1, 1)
    specular_map: object = None
    specular_colour_map: object = None
    clearcoat: float = 0
    clearcoat_roughness: float = 0
    clearcoat_map: object = None
    clearcoat_roughness_map: object = None
    clearcoat_normal_map: object = None
    sheen_colour: Sequence[float] | Array = (0, 0, 0)
    sheen_roughness: float = 0
    sheen_colour_map: object = None
    sheen_roughness_map: object = None
    transmission: float = 0
    transmission_map: object = None

    def __post_init__(self) -> None:
        for name, image in self._maps().items():
            object.__setattr__(self, name, texels(name, image))
        if self.alpha_mode is not None and self.alpha_mode.lower() not in ALPHA_MODES:
            raise ValueError(f"alpha_mode: expected 'opaque', 'mask' or 'blend', not {self.alpha_mode!r}")
        self._factors()

    def _maps(self) -> dict[str, Array]:
        return {name: image for name, image in vars(self).items() if name.endswith("_map") and image is not None}

    def _factors(self) -> dict[str, Array]:
        mapped = self.metallic_roughness_map is not None
        found = {"metallic": finite("metallic", float(mapped) if self.metallic is None else self.metallic, ()),
                 "roughness": finite("roughness", (1 if mapped else 0.5) if self.roughness is None else self.roughness, ()),
                 "emissive": finite("emissive", [float(self.emissive_map is not None)] * 3 if self.emissive is None else self.emissive, (3,)),
                 "base_colour": colour_with_alpha("base_colour", self.base_colour)}
        found.update({name: finite(name, getattr(self, name), ()) for name in ("ior", "specular", "clearcoat", "clearcoat_roughness", "sheen_roughness", "transmission")})
        found.update({name: finite(name, getattr(self, name), (3,)) for name in ("specular_colour", "sheen_colour")})
        for field, name in (("alpha_cutoff", "alpha_cutoff"), ("normal_map.strength", "normal_scale"), ("occlusion_map.strength", "occlusion_strength")):
            found[field] = np.array(finite(name, getattr(self, name), ()) or NEARLY_ZERO)
        for name in ("base_colour", "metallic", "roughness"):
            if not 0 <= found[name].min() <= found[name].max() <= 1:
                raise ValueError(f"{name}: expected values from 0 to 1, not {getattr(self, name)}")
        if self.specular == 1 and (found["specular_colour"] == 1).all() and self.specular_map is None and self.specular_colour_map is None:
            del found["specular"]
        return found

    @functools.cached_property
    def _handle(self) -> object:
        factors = self._factors()
        fields: dict[str, object] = {name: floats(values).reshape(-1) for name, values in factors.items()}
        fields.update({name: (image, image.shape[1], image.shape[0]) for name, image in self._maps().items()})
        mode = self.alpha_mode or ("blend" if factors["base_colour"][3] < 1 else "opaque")
        return _native.make_material(fields, ALPHA_MODES.index(mode.lower()), self.double_sided, self.unlit)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_handle"}


def handle_of(material: Material | None) -> object:
    if material is not None and not isinstance(material, Material):
        raise TypeError(f"material: expected a Material, not {type(material).__name__}")
    return None if material is None else material._handle

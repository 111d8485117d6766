#!/usr/bin/env python3
"""Gives a Gymnasium environment pictures for its observations, with no OpenGL, and saves the last of a short run."""
import sys
from typing import Any

import gymnasium
import numpy as np
from adjugate.mujoco import Renderer
from PIL import Image  # type: ignore


def with_pixels(env: Any, camera: str, side: int = 84) -> Any:
    renderer = Renderer(env.unwrapped.model, side, side)

    def observe(_state: object) -> Any:
        renderer.update_scene(env.unwrapped.data, camera)
        return renderer.render()

    return gymnasium.wrappers.TransformObservation(env, observe, gymnasium.spaces.Box(0, 255, (side, side, 3), np.uint8))


if __name__ == "__main__":
    cheetah = with_pixels(gymnasium.make("HalfCheetah-v5"), "track")
    observation = cheetah.reset(seed=0)[0]
    for _ in range(100):
        observation = cheetah.step(cheetah.action_space.sample())[0]
    Image.fromarray(observation).save(sys.argv[1] if sys.argv[1:] else "cheetah.png")

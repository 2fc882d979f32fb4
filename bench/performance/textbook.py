"""The baseline for coverage: decentralised spectral multiscale coverage, as textbooks give it.

Each agent flies at full speed down the slope of the ergodic metric. For the team's coefficients it
takes the mean of its own and of the last that it heard from each teammate. It shares no code with
the product. It knows only single integrators in a box, and round Gaussians or a uniform target.
"""

from collections import deque
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

STEP_S = 0.1
WAVE_NUMBERS = np.pi * np.arange(10)
AMPLITUDES = np.sqrt(np.minimum(np.arange(10) + 1, 2))
WEIGHTS = (1 + np.add.outer(np.arange(10) ** 2, np.arange(10) ** 2)) ** -1.5
# No cosine has a slope at a wall, so an agent that touched one would never leave it.
WALL_MARGIN = 1e-3


@dataclass(frozen=True)
class Link:
    period: float = 1
    loss: float = 0
    latency: float = 0
    range: float = inf


def target_coefficients(mission: Any) -> Array:
    """Both kinds of layer are a product of one density along x and one along y."""
    size = np.array(mission["area"]["size"])
    nodes = np.linspace(0, 1, 2001)[1::2]
    cosines = AMPLITUDES * np.cos(np.outer(nodes, WAVE_NUMBERS))
    total = np.zeros_like(WEIGHTS)
    for layer in mission.get("target", [{"uniform": {}}]):
        shares = np.full((2, len(nodes)), 1 / len(nodes))
        if "uniform" not in layer:
            mean, sigma = np.array(layer["gaussian"]["mean"]), layer["gaussian"]["sigma"]
            deviations = (np.outer(size, nodes) - mean[:, None]) / sigma
            shares *= size[:, None] * np.exp(-deviations ** 2 / 2) / (sigma * np.sqrt(2 * np.pi))
        total += layer.get("weight", 1) * np.outer(*(shares @ cosines))
    return np.asarray(total / total[0, 0])


def fly(mission: Any, starts: Array, link: Link, seed: int) -> Array:
    """Positions by step, agent and axis."""
    size = np.array(mission["area"]["size"])
    stride = mission["agents"][0]["max_speed"] * STEP_S
    target = target_coefficients(mission)
    luck = np.random.default_rng(seed)
    team = len(starts)
    strangers = ~np.eye(team, dtype=bool)

    visits = np.zeros((team, *target.shape))
    last_heard = np.zeros((team, team, *target.shape))  # By listener, then by speaker.
    has_heard = np.zeros((team, team), dtype=bool)
    hearsay, voices = np.zeros_like(visits), np.ones((team, 1, 1))
    on_the_way: deque[tuple[int, NDArray[np.bool_], Array]] = deque()
    path = [starts]
    for step in range(1, round(mission["duration"] / STEP_S) + 1):
        here = path[-1]
        phases = (here / size)[..., None] * WAVE_NUMBERS
        cos_x, cos_y = (AMPLITUDES * np.cos(phases)).swapaxes(0, 1)
        visits += cos_x[:, :, None] * cos_y[:, None, :]
        own = visits / step

        if step % round(link.period / STEP_S) == 0:
            apart = np.linalg.norm(here[:, None] - here, axis=-1)
            arrives = strangers & (apart <= link.range) & (luck.random(apart.shape) >= link.loss)
            on_the_way.append((step + round(link.latency / STEP_S), arrives, own))
        if on_the_way and on_the_way[0][0] == step:
            _, arrives, said = on_the_way.popleft()
            np.copyto(last_heard, said, where=arrives[..., None, None])
            has_heard |= arrives
            hearsay, voices = last_heard.sum(axis=1), 1 + has_heard.sum(axis=1)[:, None, None]

        excess = WEIGHTS * ((own + hearsay) / voices - target)
        fall_x, fall_y = (AMPLITUDES * WAVE_NUMBERS * np.sin(phases)).swapaxes(0, 1)
        downhill = np.hstack([(fall_x[:, None] @ excess @ cos_y[..., None])[:, 0],
                              (cos_x[:, None] @ excess @ fall_y[..., None])[:, 0]]) / size
        heading = np.arctan2(downhill[:, 1], downhill[:, 0])
        there = here + stride * np.column_stack([np.cos(heading), np.sin(heading)])
        path.append(np.clip(there, WALL_MARGIN * size, (1 - WALL_MARGIN) * size))
    return np.array(path)

from collections.abc import Iterator

from ..lab import PEAKS, Lab
from ..markdown import scientific, table

TITLE = "Vehicles, obstacles and separation"

MODELS = ["single_integrator", "double_integrator", "unicycle", "dubins"]
LIMITS = ["agents.0.max_accel=5", "agents.0.max_turn_rate=1"]
OBSTACLES = ("area.keep_out=[{circle: {center: [100, 100], radius: 20}}, "
             "{polygon: [[30, 100], [90, 40], [91, 41], [31, 101]]}]")


def measure(lab: Lab) -> Iterator[str]:
    def cell(model: str, *settings: str) -> str:
        return scientific(lab.median(PEAKS, f"agents.0.dynamics={model}", *LIMITS, *settings))

    yield table(["`dynamics`", "As it is", "With `safety.separation: 5`", "With the obstacles"],
                ([f"`{model}`", "As above" if model == MODELS[0] else cell(model),
                  cell(model, "safety.separation=5"), cell(model, OBSTACLES)] for model in MODELS))

"""Cases with an exact solution: two balls and a lump of dense gas drift with a uniform wind."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GAMMA = 1.4
GAS_CONSTANT = 2.0
PRESSURE = 1.5
WIND = (0.6, 0.2, 0.1)
LUMP_CENTER = (1.7, 1.15, 0.7)
LUMP_HEIGHT = 0.5
LUMP_WIDTH = 0.25
# The centre and the radius of each.
BALLS = (((0.8, 0.5, 0.65), 0.3), ((0.55, 1.45, 0.75), 0.22))
SPACING = 0.05


@dataclass(frozen=True)
class Axis:
    """An axis of the grid, which is stretched if it has a `fine` part."""

    low: float
    high: float
    fine: tuple[float, float] | None = None

    def text(self) -> str:
        """The axis as a case file has it."""
        ends = f"from: {self.low}, to: {self.high}"
        if self.fine is None:
            return f"Uniform({ends}, cells: {round((self.high - self.low) / SPACING)})"
        return f"Stretched({ends}, fine: {self.fine}, spacing: {SPACING}, growth: 1.1)"


@dataclass(frozen=True)
class Case:
    """The drift on one grid."""

    name: str
    axes: tuple[Axis, ...]
    end_time: float = 0.5
    frames: int = 4

    def vector(self, components: tuple[float, ...]) -> Array:
        """Three components, with those that the grid lacks at 0."""
        return np.where(np.arange(3) < len(self.axes), components, 0.0)

    def carried(self, start: tuple[float, ...], time: float) -> Array:
        """Where the wind has taken a point by `time`."""
        return self.vector(start) + time * self.vector(WIND)

    def lump(self, points: Array, time: float) -> tuple[Array, Array]:
        """The density at `points`, and the size of its gradient."""
        radii = np.linalg.norm(points - self.carried(LUMP_CENTER, time), axis=1)
        excess = LUMP_HEIGHT * np.exp(-((radii / LUMP_WIDTH) ** 2))
        return 1 + excess, 2 * radii / LUMP_WIDTH**2 * excess

    def text(self) -> str:
        """The case file."""
        count = len(self.axes)
        grid = ", ".join(f"{name}: {axis.text()}" for name, axis in zip("xyz", self.axes))
        square = " + ".join(f"({x} - {at})^2" for x, at in zip("xyz"[:count], LUMP_CENTER))
        bodies = ", ".join(
            f'(name: "ball{index}", shape: {"Sphere" if count == 3 else "Circle"}(radius: {radius}),'
            f" position: {center[:count]}, motion: Prescribed(velocity: {WIND[:count]}))"
            for index, (center, radius) in enumerate(BALLS)
        )
        return f"""Case(
            format: 1,
            grid: ({grid}),
            gas: (gamma: {GAMMA}, gas_constant: {GAS_CONSTANT}),
            initial: (
                density: "1 + {LUMP_HEIGHT}*exp(-({square})/{LUMP_WIDTH}^2)",
                velocity: {WIND[:count]},
                pressure: {PRESSURE},
            ),
            bodies: [{bodies}],
            end_time: {self.end_time},
            output: (frames: {self.frames}),
        )"""


FLAT = (Axis(0, 3), Axis(0, 2))
CASES = (
    Case("2d", FLAT),
    Case("3d", (*FLAT, Axis(0, 1.5))),
    Case("stretched", (Axis(-1.5, 6, fine=(0.2, 2.6)), Axis(-1, 3.5, fine=(0.1, 1.9)))),
)
ENDLESS = Case("live", FLAT, end_time=1e5, frames=2000)

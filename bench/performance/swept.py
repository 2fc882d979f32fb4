"""The share of a square map's probability that sensors pass over, scored apart from the product."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

Array = NDArray[np.float64]

SAMPLES_ACROSS_A_CELL = 3


class ProbabilityMap:
    def __init__(self, cells: Array, side_m: float) -> None:
        """The first row of the cells is the southernmost."""
        fine = cells.repeat(SAMPLES_ACROSS_A_CELL, axis=0).repeat(SAMPLES_ACROSS_A_CELL, axis=1)
        rows, columns = np.indices(fine.shape).reshape(2, -1)
        self._spacing_m = side_m / len(fine)
        self._places = (np.column_stack([columns, rows]) + 0.5) * self._spacing_m
        self._shares = fine.ravel() / fine.sum()

    def swept(self, points: Array, radius_m: float) -> float:
        """The points of a path must be much closer together than the radius."""
        distances, _ = KDTree(points).query(self._places, distance_upper_bound=radius_m)
        return float(self._shares[np.isfinite(distances)].sum())

    def ceiling(self, length_m: float, radius_m: float) -> float:
        """The share in the likeliest ground, of the area that a path so long can sweep."""
        samples = int(2 * radius_m * length_m / self._spacing_m ** 2)
        return float(-np.sort(-self._shares)[:samples].sum())


def spiral(centre: Array, length_m: float, radius_m: float) -> Array:
    """A point for each metre of an Archimedean spiral whose turns are a sensor's width apart."""
    # The disc that it has swept so far has the area of its swath.
    reach = np.sqrt(2 * radius_m * np.arange(length_m) / np.pi)
    turned = np.pi * reach / radius_m
    return np.asarray(centre + (reach * np.array([np.cos(turned), np.sin(turned)])).T)

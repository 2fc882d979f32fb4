"""A module for each section of docs/performance.md. To add one, write it and list it here."""

from collections.abc import Iterator
from typing import Protocol

from ..lab import Lab
from . import (
    bands,
    companion,
    crashes,
    depot,
    drift,
    energy,
    everything,
    gateway,
    half_team,
    hard_links,
    hedac,
    hidden_targets,
    invariants,
    learned_bands,
    least_time,
    links,
    live,
    live_agents,
    lost_person,
    offline,
    other_missions,
    random_energy,
    real_links,
    reports,
    soak,
    speed,
    strip,
    time_to_find,
    vehicles,
)


class Section(Protocol):
    TITLE: str
    """Its heading in the docs."""

    def measure(self, lab: Lab) -> Iterator[str]:
        """Its tables, in Markdown."""


SECTIONS: dict[str, Section] = {
    "links": links,
    "other-missions": other_missions,
    "hard-links": hard_links,
    "half-team": half_team,
    "vehicles": vehicles,
    "depot": depot,
    "strip": strip,
    "live": live,
    "energy": energy,
    "random-energy": random_energy,
    "bands": bands,
    "learned-bands": learned_bands,
    "lost-person": lost_person,
    "time-to-find": time_to_find,
    "hidden-targets": hidden_targets,
    "drift": drift,
    "hedac": hedac,
    "everything": everything,
    "invariants": invariants,
    "soak": soak,
    "offline": offline,
    "least-time": least_time,
    "speed": speed,
    "reports": reports,
    "live-agents": live_agents,
    "companion": companion,
    "gateway": gateway,
    "real-links": real_links,
    "crashes": crashes,
}

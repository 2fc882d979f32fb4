// What the gateway sends, as documents.cpp writes it. Places are in the mission's metres.

import type { Area, Discoveries, History, Picture, Station } from "../../report/page/data.d.ts";

export type Spot = [x: number, y: number];

export interface Documents {
  access: { may_command: boolean };
  scene: Scene;
  painting: Painting;
  team: Team;
  /** For each agent, from the oldest place on. */
  trails: { trails: [time_s: number, x: number, y: number][][] };
  /** For each agent, those whom it hears, as places in the list of agents. */
  links: { hears: number[][] };
  progress: Progress;
  finds: Discoveries;
}

export interface Scene {
  name: string;
  duration_s: number;
  trail_s: number;
  agents: { name: string; group: string; real: boolean; reserve: number | null }[];
  /** With the keep-outs and the target that are in force, whoever sent them. */
  area: Area;
  target: Picture;
  stations: Station[];
  search: "finds" | "localisation" | null;
  tiles: Tiles | null;
}

export interface Tiles {
  address: string;
  credit: string;
  /** In Web Mercator, from 0 to 1 across the world: the area's middle, and one metre along y. */
  middle: Spot;
  metre_north: Spot;
}

export interface Stroke {
  brush: "attract" | "repel" | "erase" | "demonstrate";
  radius_m: number;
  points: Spot[];
  /** Only of a demonstration. */
  weight?: number;
}

export interface Painting {
  strokes: Stroke[];
  keep_outs: { id: number; points: Spot[] }[];
  painting_share: number;
  /** False if another sender has replaced the target since. */
  in_force: boolean;
  /** What an undo would take back. */
  undo: { id: number; kind: "stroke" | "clear" | "keep-out" | "lift" } | null;
}

export interface Team {
  time_s: number;
  /** The gateway's own, for saying how long a command holds. */
  clock_s: number;
  over: boolean;
  fault: string | null;
  agents: Agent[];
  /** Those in force, from the oldest on. */
  orders: { version: number; time_s: number; text: string; held_by: number }[];
}

/** Of one that has never been heard, all that can be null is. */
export interface Agent {
  name: string;
  time_s: number;
  position: number[] | null;
  /** Clockwise from north. Null while it holds still and has no front. */
  heading_deg: number | null;
  mode: string | null;
  battery: number | null;
  /** Null if it is simulated. */
  vehicle: Vehicle | null;
  /** Since it was heard, in seconds on the clock. */
  age_s: number | null;
  stale: boolean;
}

export interface Vehicle {
  stage: string;
  reason: string;
  alarm: boolean;
  /** Above home. */
  height_m: number | null;
  /** Empty unless it is on the ground. */
  preflight: { name: string; passed: boolean; finding: string }[];
}

export interface Progress {
  /** Over the target's cells, a byte for each in base64: 255 times the root of its share of `most_s`. */
  coverage: { most_s: number; levels: string };
  metric: History;
}

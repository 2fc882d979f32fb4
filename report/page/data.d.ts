// The JSON that the C++ side embeds in each page.

export interface Run {
  summary: RunSummary;
  /** What the mission said, already worded. */
  settings: [label: string, text: string][];
  area: Area;
  target: Picture;
  /** What commands put in their place, in order of time. Of a great many, only some. */
  replaced: { from_s: number; area: Area; target: Picture }[];
  stations: Station[];
  bands: Bands | null;
  /** Null with neither batteries nor a coordinator. */
  timeline: Timeline | null;
  /** For each of `summary.agents`; 0 if it has no sensor. */
  sensors_m: number[];
  paths: {
    step_s: number;
    /** One for each of `summary.agents`; tracks.js describes the encoding. */
    tracks: string[];
    mode_names: string[];
    /** For each, its modes as places in `mode_names`; tracks.js describes this encoding too. */
    modes: string[];
    /** For each, whether its path ends because it was stopped on purpose. */
    stopped: boolean[];
  };
  metric: History;
  disagreement: History;
  /** The least in each part of the run, in metres. */
  separation: History;
  clearance: History;
  /** From 0 to 1. Empty if no agent has a sensor. */
  sensed: History;
  search: SearchReplay | null;
  events: { time_s: number; text: string }[];
}

export interface SearchReplay {
  /** From 0 to 1. Empty in a localisation. */
  probability_seen: History;
  /** In metres. Empty unless a localisation has a hidden target. */
  localisation_error: History;
  /** For each hidden target, its places at these steps of time. One that keeps still has one. */
  hidden_step_s: number;
  hidden_paths: [x: number, y: number][][];
}

export interface Whereabouts {
  agent: string;
  time_s: number;
  position: [x: number, y: number];
  /** Null unless the mission is on the Earth. */
  lat: number | null;
  lon: number | null;
}

export interface Find extends Whereabouts {
  confidence: number;
  simulated: boolean;
}

export interface Estimate extends Whereabouts {
  error_m: number;
  simulated: boolean;
}

export interface Discoveries {
  /** One for each thing, the earliest first. */
  finds: Find[];
  /** Only in a localisation. */
  estimate: Estimate | null;
}

export interface Search extends Discoveries {
  /** Null in a localisation, and only there. */
  probability_seen: number | null;
  half_seen_s: number | null;
  localisation_error_m: number | null;
  hidden: { start: [x: number, y: number]; time_to_find_s: number | null }[];
}

export interface Preview {
  name: string;
  settings: [label: string, text: string][];
  area: Area;
  target: Picture;
  starts: Start[];
  /** The corners of the box that the planner's modes span. Empty if that is the area's own. */
  frame: [x: number, y: number][];
  stations: Station[];
  bands: Bands | null;
}

export interface Station {
  /** It goes round and round these from the first. */
  route: [x: number, y: number, z: number][];
  speed_mps: number;
  slots: number;
}

export interface Bands {
  source: string;
  /** The planner's, for each axis. */
  modes: number[];
  /** Whether its axes are not the area's. */
  turned: boolean;
  /** Of a great many, only the first are drawn. */
  count: number;
  drawn: Band[];
}

export interface Band {
  groups: string[];
  agents: number;
  /** In base64, a byte for each mode, x fastest. 255 is a weight of 1. */
  weights: string;
  /** Over cells as a Picture's, a byte for each: 0 is -peak, and 254 is peak. */
  part: { columns: number; rows: number; peak: number; values: string };
}

/** The run in columns of equal time. Each holds its worst step. */
export interface Timeline {
  column_s: number;
  /**
   * For each agent, a byte a column in base64: its charge in percent, plus 128 if that was under
   * the reserve. 127, or no byte, means that there was none.
   */
  charges: string[];
  covering: number[];
  /** With those that a command keeps from it. */
  covering_or_exempt: number[];
  /** For each station. */
  charging: number[][];
  advised_percent: number[];
}

export interface Start {
  name: string;
  group: string;
  position: number[];
  lat?: number;
  lon?: number;
  altitude_m?: number;
  /** Anticlockwise from east. Only for vehicles that have to turn. */
  heading_deg?: number;
  sensor_m?: number;
}

export interface Area {
  /** The box in metres, with one entry for each of 1 to 3 axes: east, north, up. */
  lower: number[];
  upper: number[];
  /** Rings, each encoded as a track is. For the first two, none means all of the box. */
  outline: string[];
  free: string[];
  unreachable: string[];
  /** These add up to the ground under the box. */
  outside_m2: number;
  keep_out_m2: number;
  unreachable_m2: number;
  free_m2: number;
}

/** Cells over the area's box, row-major from the south, in base64. */
export interface Picture {
  columns: number;
  rows: number;
  /** A byte for each: the share of it that is free, from 0 to 255. */
  free: string;
  /** A little-endian float32 for each: its share of the target. */
  mass: string;
}

export interface History {
  time_s: number[];
  value: number[];
}

export interface Plan {
  metric: string;
  optimizer: string;
  minimize: "metric" | "time" | "energy";
  bound: number | null;
  iterations: number;
  energy: number;
  history: { iterations: number; value: number; final_time: number }[];
  candidates: {
    value: number;
    disturbed_value: number;
    breach_share: number;
    distance_m: number;
  }[];
}

export interface RunSummary {
  name: string;
  kind: "sim" | "run" | "plan";
  /** These only of an offline plan. */
  plan?: Plan;
  solve_seconds?: number;
  bound_metric?: number;
  /** False if the run was interrupted or crashed. */
  complete: boolean;
  seed: number | string;
  /** The time planned, and the time reached. */
  duration_s: number;
  end_s: number;
  method: string;
  scheme: string;
  /** Null if the run ended before it was measured. */
  ergodic_metric: number | null;
  settled_metric: number | null;
  replaced_tasks: { from_s: number; to_s: number; ergodic_metric: number | null }[];
  sensed_share: number | null;
  search: Search | null;
  least_separation_m: number | null;
  least_clearance_m: number | null;
  separation: Margin;
  clearance: Margin;
  exempt: { agent: string; recovering_s: number }[];
  energy: Energy | null;
  advised_share: number | null;
  filter_acted_steps: number;
  filter_acted_share: number | null;
  bytes_sent: number;
  age_of_information_s: number | null;
  disagreement: number | null;
  agents: AgentSummary[];
}

export interface EnergyUse {
  least: { charge: number; time_s: number; agent: string; reserve: number } | null;
  under_reserve_s: number;
  charges: number;
  longest_wait_s: number;
  mode_s: Record<string, number>;
  unheard_s: number;
}

export interface Energy extends EnergyUse {
  stations: { slots: number; most_charging: number; overbooked_s: number }[];
  covering: {
    min_active: number;
    fewest: number;
    fewest_at_s: number;
    mean: number;
    under_min_active_s: number;
    exempt_s: number;
  };
  landed: { agent: string; time_s: number }[];
  /** Already worded. */
  breaches: string[];
}

export interface Margin {
  limit_m: number;
  least: Closest | null;
  least_not_exempt: Closest | null;
  violations: number;
}

export interface Closest {
  distance_m: number;
  time_s: number;
  agents: string[];
}

export interface AgentSummary {
  name: string;
  group: string;
  covered_s: number;
  recovering_s: number;
  resting_s: number;
  trespass_s: number;
  last_mode: string | null;
  filter_acted_share: number | null;
  distance_m: number;
  top_speed_mps: number;
  /** How many times it was started; 0 if never. */
  starts: number;
  bytes_sent: number;
  messages_heard: number;
  messages_lost: number;
  messages_rejected: number;
  missed_ticks: number;
  energy: EnergyUse | null;
  age_of_information_s: number | null;
}

export interface Sweep {
  name: string;
  /** How many seeds each cell is run with. */
  seeds: number;
  runs_done: number;
  runs_planned: number;
  keys: { key: string; values: string[] }[];
  figures: Figure[];
  cells: Cell[];
}

export interface Figure {
  id: string;
  label: string;
  log: boolean;
}

/** One combination of settings: `values` has an entry for each of the sweep's `keys`. */
export interface Cell {
  values: string[];
  runs: number;
  figures: Record<string, Spread | null>;
}

export interface Spread {
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
}

// The JSON that the C++ side embeds in each page.

export interface Run {
  summary: RunSummary;
  /** What the mission said, already worded. */
  settings: [label: string, text: string][];
  /** Metres, with one entry for each of 1 to 3 axes: east, north, up. */
  area: { lower: number[]; upper: number[] };
  /** Row-major from the south, 0 to 255, already blurred by a Gaussian of sigma `blur_cells`. */
  target: { columns: number; rows: number; blur_cells: number; values: number[] };
  /** One track for each of `summary.agents`; tracks.js describes the encoding. */
  paths: { step_s: number; tracks: string[] };
  metric: History;
  disagreement: History;
  events: { time_s: number; text: string }[];
}

export interface History {
  time_s: number[];
  value: number[];
}

export interface RunSummary {
  name: string;
  kind: "sim" | "run";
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
  bytes_sent: number;
  age_of_information_s: number | null;
  disagreement: number | null;
  agents: AgentSummary[];
}

export interface AgentSummary {
  name: string;
  group: string;
  covered_s: number;
  distance_m: number;
  top_speed_mps: number;
  /** How many times it was started; 0 if never. */
  starts: number;
  bytes_sent: number;
  messages_heard: number;
  messages_lost: number;
  messages_rejected: number;
  missed_ticks: number;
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

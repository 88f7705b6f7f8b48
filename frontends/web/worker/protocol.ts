// What the page asks of the engine, and what it gets. engine/requests.h is the other side.
// Times are in seconds, colours from 0 to 1, and lengths in the panel's units.

export type Box = [x: number, y: number, width: number, height: number];
export type Color = [red: number, green: number, blue: number];

export interface Field {
  label: string;
  text: string;
}

export interface Sorted {
  captures: string[];
  panels: string[];
  layouts: string[];
  capture?: string;
  refusal?: string;
}

export interface Finding {
  severity: "warning" | "note";
  code: string;
  time: number;
  count: number;
  message: string;
}

export interface Results {
  part: string;
  panel?: string;
  start: number;
  end: number;
  isFirmware: boolean;
  isRunning: boolean;
  outcome: string;
  isClean: boolean;
  darkness: string;
  failure: string;
  state: Field[];
  changes: { time: number; text: string }[];
  changeCount: number;
  pins: string[];
}

/** It has one of an error, a doubt about the part, and results. */
export interface Summary {
  choices: Field[];
  channels: string[];
  wires: { name: string; isOptional: boolean; channel?: string }[];
  findings: Finding[];
  error?: string;
  doubt?: string;
  remedy?: string;
  results?: Results;
}

export interface Wash {
  layer: number;
  path: string;
  isRadial: boolean;
  points: Box;
  stops: { place: number; color: Color; alpha: number }[];
}

export interface Shape {
  box: Box;
  path: string;
  isSegment: boolean;
  key: number;
  lettering?: { text: string; box: Box; isBold: boolean };
}

export interface Glass {
  edition: number;
  bounds: Box;
  glass: Box;
  blur: number;
  hasArtwork: boolean;
  font: string;
  capitalHeight: number;
  hatch: { color: Color; tint: number; lineAlpha: number; lineWidth: number; pitch: number };
  washes: Wash[];
  shapes: Shape[];
}

export interface Probe {
  text: string;
  segment?: string;
  common?: string;
}

export interface Frame {
  edition: number;
  paper: Color;
  /** Seven numbers each: the shape, the finish, the shift, the colour and the alpha. */
  coats: Float32Array;
  rows: Field[];
  settings: string;
  probe?: Probe;
}

export interface Input {
  isAnalog: boolean;
  index: number;
  level: number;
  label: string;
}

export interface Controls {
  inputs: Input[];
  keyCount: number;
  serial?: string;
}

export interface Transfer {
  start: number;
  end: number;
  address: string;
  bits: number;
  isNews: boolean;
  text: string;
}

export type Trace = { wire: number } | { pin: string; less?: string };

export interface Scope {
  reached: number;
  isTooDense: boolean;
  mostVolts: number;
  fields: { from: number; to: number; kind: number; name: string }[];
  /** For each trace and column: the lowest, the highest and the last level. */
  columns: Float32Array;
}

export interface Design {
  part: string;
  message: string;
  canUndo: boolean;
  canRedo: boolean;
  row: number;
  pieces: { piece: number; name: string; id: string; x: number; y: number }[];
  selection: { piece: number; box: Box; path: string }[];
  remarks: string[];
}

export type Edit =
  | { action: "look" | "all" | "none" | "unbind" | "find" | "undo" | "redo" }
  | { action: "bind" | "legend" | "table"; text: string }
  | { action: "rename" | "type"; row: number; text: string }
  | { action: "choose"; piece: number; adds: boolean }
  | { action: "pick"; x: number; y: number; adds: boolean }
  | { action: "box"; x: number; y: number; width: number; height: number; adds: boolean };

export type FileSet = Map<string, Blob>;

export interface Outcome {
  status: number;
  output: string;
  messages: string;
  /** Those that the command wrote. */
  files: FileSet;
}

type Nothing = Record<string, never>;

/** For each verb, its request and its answer. The worker answers the last three itself. */
export interface Verbs {
  sort: [{ paths: string[]; folder: string }, Sorted];
  parts: [Nothing, { names: string[] }];
  open: [{ words: string[] }, Summary & { from: number }];
  summary: [Nothing, Summary];
  show: [{ time: number; settled: boolean; probe: number }, Frame];
  marks: [{ to: number; columns: number }, { marks: Uint8Array }];
  advance: [
    { by: number; stop: boolean; probe: number },
    Frame & { time: number; isRunning: boolean; controls: Controls },
  ];
  control: [{ key: number; isDown: boolean } | { input: Input } | { serial: string }, Nothing];
  transfers: [
    { first: number; count: number; changesOnly: boolean; time: number },
    { total: number; ended: number; rows: Transfer[] },
  ];
  scope: [{ from: number; to: number; columns: number; traces: Trace[] }, Scope];
  glass: [Nothing, Glass];
  drawing: [{ width: number }, { svg: string }];
  artwork: [
    { width: number; height: number } | { pixels: Uint8ClampedArray },
    { svg: string } | { masks: { shape: number; box: Box; alpha: Uint8Array }[] },
  ];
  design: [{ panel: string; part: string; layout: string }, Design | { error: string }];
  edit: [Edit & { probe: number }, Design & { isAmiss: boolean; frame: Frame }];
  save: [Nothing, { paths: string[]; error?: string }];
  command: [{ words: string[] }, Outcome];
  put: [{ files: FileSet }, Nothing];
  take: [Nothing, { files: FileSet }];
}

export type Verb = keyof Verbs;
export type Message = { [V in Verb]: { id: number; verb: V; request: Verbs[V][0] } }[Verb];

/** The first message to a worker. */
export interface Start {
  engine: WebAssembly.Module;
  core: Uint8Array<ArrayBuffer> | undefined;
  files: FileSet;
}

export type Reply =
  { id: number; answer: unknown } | { id: number; failure: string } | { progress: number };

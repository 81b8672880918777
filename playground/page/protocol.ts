// What passes between the page and its workers. The Rust in ../src/ writes most of these shapes.

/** Offsets in UTF-16 code units. */
export type Range = [from: number, to: number];
export type EditablePane = "source" | "rules";
export type Pane = EditablePane | "intermediate" | "compiled";

export interface Language {
  name: string;
  hasLifetimes: boolean;
  takesArguments: boolean;
}

/** What the user has written. Links and drafts store it. */
export interface Work {
  /** A file extension. */
  language: string;
  source: string;
  rules: string;
  input: string;
  /** Words, as on the command line, for 4MAT. It is left out if it is empty. */
  arguments?: string;
}

/** The command's options of the same names. */
export interface Settings {
  maxMemory?: number;
  maxLifetimes?: number;
  maxSteps?: number;
  firstTape?: string;
  wholeTape?: boolean;
  stripNewline?: boolean;
  printResult?: boolean;
  exitWithResult?: boolean;
  denyWarnings?: boolean;
}

export interface Project extends Work {
  settings?: Settings;
  /** Further files to include, by path. */
  files?: Record<string, string>;
}

export interface Place {
  pane: EditablePane;
  range: Range;
  line: number;
}

export interface Problem {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  label: string;
  hint: string | null;
  /** The place at fault, and then the others that bear on it. */
  places: Place[];
  fix: { place: Place; text: string } | null;
  /** As the command prints it. */
  rendered: string;
}

export type Highlight = [from: number, to: number, tokenClass: string];

export interface Hover {
  range: Range;
  markdown: string;
}

export interface Completions {
  range: Range;
  items: { word: string; kind: string; detail: string | null; markdown: string; addition: Addition | null }[];
}

/** The `import` that a completion needs. */
export interface Addition {
  range: Range;
  text: string;
}

export interface Formatted {
  text: string | null;
  hasErrors: boolean;
}

export interface Listing {
  text: string;
  /** In characters. */
  length: number;
  highlights: Highlight[];
}

export interface Listings {
  compiled: Listing | null;
  intermediate: Listing | null;
}

/** What belongs with a piece of source or of compiled text. */
export type Links = { places: [Pane, Range][] } & (Chain | Absence);

export interface Chain {
  chain: { call: string; file: string; pane: Pane | null; line: number }[];
  /** The 5MAT at the end of the chain. */
  piece: string;
}

/** Source that has no 5MAT. It is `removed` if it has some until the program is optimised. */
export interface Absence {
  absence: "removed" | "unknown";
}

/** A directive or some plain text, inside `depth` brackets. */
export interface Piece {
  depth: number;
  text: string;
  meaning: string;
}

export interface Topic {
  /** `null` for a diagnostic's code. */
  language: string | null;
  names: string[];
  /** As `sixmat explain` prints it. */
  text: string;
}

/** The program in a language other than 5MAT, unless that was refused. */
export interface Emitted {
  text: string | null;
  problems: Problem[];
}

/** What a function or a line costs: its characters or lifetimes, and its share of all characters or time. */
export interface Cost {
  name: string;
  place: Place | null;
  count: number;
  share: number;
}

/** Each list has the dearest first. */
export interface Costs {
  total: number;
  isEstimate: boolean;
  functions: Cost[];
  lines: Cost[];
}

export interface TestResult {
  name: string;
  place: Place | null;
  output: string;
  failure: Problem | null;
}

export interface Standing {
  status: "paused" | "waiting" | "finished" | "crashed" | "failed" | "limited" | "refused";
  state: [name: string, text: string][];
  place?: Place | null;
  problem?: Problem;
  exitStatus?: number;
}

/** What one slice of a run did. */
export interface Progress extends Standing {
  steps: number;
  output: string;
  /** Whether output before `output` was dropped. */
  isOutputCut: boolean;
  /** The start of the tape that a lifetime printed, and the length of the whole. */
  snapshots: { lifetime: number; tape: string; length: number }[];
}

/** What a worker can be asked. */
export interface Services {
  languages(): Language[];
  highlight(project: Project, pane: EditablePane): Highlight[];
  hover(project: Project, pane: EditablePane, offset: number): Hover | null;
  complete(project: Project, pane: EditablePane, offset: number): Completions | null;
  check(project: Project): Problem[];
  format(project: Project): Formatted;
  pieces(project: Project): Piece[];
  reference(project: Project): Topic[];
  compile(project: Project, isGolf: boolean): Listings;
  /** Asks about the latest `compile`. */
  point(pane: Pane, offset: number): Links | null;
  emit(project: Project, isGolf: boolean, extension: "lisp" | "c"): Emitted;
  sizes(project: Project, isGolf: boolean): Costs | null;
  test(project: Project): { problems: Problem[]; results: TestResult[] };
  start(project: Project, isProfiled: boolean): Problem[];
  /** What the latest `start` has cost so far. */
  profile(): Costs | null;
  /** Continues the latest `start`, for some milliseconds at most. */
  advance(mostSteps: number): Progress;
  giveInput(text: string, isLast: boolean): void;
  /** The value of the Matrexp program that has finished, unless it is too large. */
  result(): string | null;
}

/** A worker is first sent the compiled module, and then these. */
export interface Question {
  service: keyof Services;
  parameters: unknown[];
}

/** Answers come in the order of their questions. After a `fault`, the worker is of no more use. */
export type Answer = { value: unknown } | { fault: "stack" | "other"; detail: string };

/** How many characters of output the page keeps. */
export const KEPT_OUTPUT = 60_000;
/** How many lifetimes from the start all get a row in the picture. */
export const FIRST_LIFETIMES = 200;
/** How many characters of a tape the picture shows. */
export const SHOWN_TAPE = 4096;

// What Endpoints.cs takes and gives, as JSON.

interface Draft {
  name: string;
  text: string;
}

interface SavedSpec {
  text: string;
  version: string;
}

interface SpecEdit {
  kind: "set" | "add" | "retype" | "remove" | "swap" | "uncomment";
  table?: string;
  key?: string;
  value?: string;
  item?: number;
}

/** For each path, what changes when its file does. */
type Stamps = Record<string, string>;

interface Refusal {
  message: string;
  line: number | null;
  isOutOfReach: boolean;
  table: string | null;
  missed: { key: string; text: string }[];
}

interface FormField {
  key: string;
  help: string;
  unit: string;
  choices: string[];
  value: string;
  line: number | null;
  isLong: boolean;
  isUsual: boolean;
}

interface FormTable {
  table: string;
  line: number | null;
  fields: FormField[];
}

interface FormOffer {
  reason: string;
  toml: string;
}

interface SpecForm {
  head: FormTable;
  stages: FormTable[];
  requirement: FormTable;
  offers: FormOffer[];
}

interface SpecHandle {
  stage: number;
  key: string;
  values: number[];
  item: number;
  motion: "across" | "gain" | "loss" | "fine" | "level";
  at: Point;
  between: Span;
}

interface GlanceFigure {
  label: string;
  text: string;
  detail: string;
  passed: boolean | null;
}

interface Glance {
  verdict: string;
  passed: boolean | null;
  figures: GlanceFigure[];
  margins: GlanceFigure[];
  stages: string[];
}

interface Design {
  magnitude: Chart | null;
  passband: Chart | null;
  shown: number[];
  runs: number[][];
  charted: number[];
  glance: Glance | null;
}

interface ReportTable {
  headings: string[];
  rows: { cells: string[]; passed: boolean | null }[];
}

interface ReportPage {
  verdict: string;
  passed: boolean | null;
  sections: { heading: string; tables: ReportTable[]; warnings: string[]; notes: string[]; charts: Chart[] }[];
}

interface RecordingChoice {
  name: string;
  drop?: string;
  channel?: string;
  rate?: string;
  resample?: string;
  range?: string;
  timeColumn?: string;
  timeUnit?: string;
  sensor?: string;
  decimal?: string;
  format?: string;
  skipLines?: string;
  skipsBadRows?: boolean;
  /** Given if a board recorded it: the spec's scale that it is written in, and what a new spec needs. */
  fromBoard?: { id: string; scale: string; headEdits: SpecEdit[] };
}

interface Study {
  page: ReportPage;
  underlay: Frame;
  channels: string[];
  isAudio: boolean;
}

interface BoardRequest {
  port: string;
  draft: Draft;
  recording: RecordingChoice | null;
  force: boolean;
  isRealistic: boolean;
  connection: string;
}

/** For each channel, its new values. Null stands for one that went missing. */
interface ScopeTrace {
  label: string;
  leastSpan: number;
  values: (number | null)[][];
}

interface RunningFilter {
  name: string | null;
  fingerprint: string | null;
  rateHz: number;
  isTrial: boolean;
  hasStored: boolean;
  revision: number;
}

interface BoardUpdate {
  filter: RunningFilter;
  rateHz: number;
  channels: string[];
  input: ScopeTrace | null;
  output: ScopeTrace | null;
  spectrum: Chart | null;
  counters: ReportTable | null;
  caption: string | null;
}

/** Its bytes are in Base64. */
interface Download {
  name: string;
  bytes: string;
  notes?: string[];
}

interface Start {
  folder: string;
  spec: string | null;
  specs: string[];
  recordings: string[];
  examples: Record<string, string>;
  types: { name: string; summary: string }[];
  downloads: { kind: string; summary: string }[];
  maxUploadBytes: number;
}

/** Each job's request and result. */
interface Jobs {
  start: [null, Start];
  read: [{ name: string }, SavedSpec];
  save: [Draft & { version: string }, SavedSpec | null];
  aside: [Draft, string];
  stamps: [string[], Stamps];
  edit: [{ draft: Draft; edits: SpecEdit[] }, { text: string; form: SpecForm; handles: SpecHandle[] | null }];
  design: [{ draft: Draft; stage: number; isAlone: boolean; isIdeal: boolean }, Design];
  analyze: [Draft, ReportPage];
  compare: [Draft, { page: ReportPage; choices: SpecEdit[][][] }];
  download: [{ draft: Draft; kind: string; recording: RecordingChoice | null }, Download];
  study: [RecordingChoice, Study];
  suggest: [{ recording: RecordingChoice; keep: string; edits?: SpecEdit[] }, string];
  run: [
    { draft: Draft; recording: RecordingChoice; stage?: number },
    { summary: string; events: string[]; charts: Chart[] },
  ];
  listen: [{ draft: Draft; recording: RecordingChoice }, { before: string; after: string | null }];
  ports: [null, string[]];
  flash: [BoardRequest, string];
  hil: [BoardRequest, { page: ReportPage; file: Download }];
  watch: [BoardRequest, null];
  tune: [
    { connection: string; draft: Draft | null; follows: boolean; force: boolean },
    { running: RunningFilter; wanted: string | null },
  ];
  record: [{ connection: string; seconds: string; rate: string }, string];
  recorded: [{ id: string; draft: Draft }, { bytes: string; range: string; headEdits: SpecEdit[] }];
}

// The shapes that the field app passes around. Names are those of the JSON API.

type Units = "us" | "si";
type Fields = Record<string, string | number | boolean>;
type Faults = Record<string, string>;
type Notice = { code: string; message: string };
type Step = { clause: string; title: string; text: string };

interface Section {
  name: string;
  groove: string;
  metric: boolean;
  classical: boolean;
  aramid: boolean;
  k_m: number;
  k_y: number;
  kg_per_m: number;
  over_datum: number;
  minimum_sheave: number;
  usual_force: number;
  length(number: number): number;
}

interface Marking {
  typed: string;
  aramid: boolean;
  section?: Section;
  family?: string;
  line?: string;
  number?: number;
  length?: number;
  banded?: boolean;
  count?: number;
}

/** `us` holds the drive's quantities in US units; one that is not given is undefined. */
interface Drive {
  fields: Fields;
  us: Record<string, number>;
  units: Units;
  marking: Marking;
  belts: number;
  ribs: number;
}

interface Layout {
  pitch: number;
  center: number;
  span: number;
  belt_length: number;
  arc: number;
  ratio: number;
  warnings: Notice[];
}

type Figure =
  | "deflection"
  | "center"
  | "slack_length"
  | `${"gauge" | "hz" | "length"}_${"min" | "max" | "new"}`;

/** In the drive's own units. */
interface Targets extends Partial<Record<Figure, number | null>> {
  units: Units;
  method: string;
  source: string;
  belts_in_words: string;
  aramid: boolean;
  ribs: number;
  warnings: Notice[];
  advice: Notice[];
  working?: Step[];
}

type Limits = { measure: string; units: Units; low: number; high: number; new: number };
type Judgement = { mean: number; verdict: string; action: string; warnings: Notice[] };

interface Reminder {
  kind: string;
  due_at: string;
  urgency: number;
  detail?: string;
  item?: string;
  hour_meter?: number;
}

/** A record as the timeline shows it. */
interface Shown {
  id: string;
  kind: string;
  at: string;
  by: string;
  found?: number[];
  left?: number[];
  verdict_found?: string;
  verdict_left?: string;
  range?: string;
  warnings?: string[];
  hour_meter?: number;
  note?: string;
  make?: string;
  matched?: boolean;
  reason?: string;
  failed?: string[];
  passed?: string[];
  flags?: string[];
  voided?: string;
  photos?: string[];
  unsent?: string;
}

/** What lists need of a drive. */
interface Card {
  id: string;
  name: string;
  site?: string;
  tag?: string;
  belt?: string;
  status: string;
  reminders?: Reminder[];
}

/** The phone's copy of a drive. */
interface Copy extends Card {
  old_tags?: string[];
  revision: number;
  interval_days: number;
  fields: Fields;
  targets?: Targets;
  history?: Shown[];
  more?: boolean;
  revisions?: { number: number; at: string; by: string; changes?: string[] }[];
  photos?: string[];
  clash?: string;
  label_out_of_date?: boolean;
  unsent?: boolean;
}

interface Me {
  id: string;
  name: string;
  role: string;
  session: number;
  fleet: string;
  demo: boolean;
  units: Units;
  interval_days: number;
}

/** Format 1 of the outbox. A later release must be able to send every entry of this shape. */
interface Entry {
  key?: number;
  id: string;
  type: "drive" | "event" | "photo";
  drive_id: string;
  drive_name: string;
  /** The id of an entry that must arrive first. */
  after?: string;
  owner: { id: string; name: string; demo?: boolean };
  body: Record<string, unknown>;
  jpeg?: ArrayBuffer;
  copy?: Copy;
  shown?: Shown;
  refused?: { error: string; fields: Faults };
  sent?: boolean;
}

/** What the phone knows of itself. */
interface State {
  me?: Me;
  cursor?: string;
  sites?: string[];
  synced_at?: string;
  /** A session that was ended without signal: the server has yet to be told. */
  signed_out?: number;
}

/** Why a sync failed. */
type Trouble = "signal" | "sign_in" | "storage" | "server" | undefined;

/** What a screen gives back: how to redraw after a sync, and how to let go of the camera. */
type Showing = { refresh?(): unknown; leave?(): void } | undefined;

declare class BarcodeDetector {
  static getSupportedFormats(): Promise<string[]>;
  constructor(options: { formats: string[] });
  detect(image: ImageData): Promise<{ rawValue: string }[]>;
}

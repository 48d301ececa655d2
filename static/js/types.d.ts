// The shapes that the field app passes around. Names are those of the JSON API.

type Units = "us" | "si";
type Fields = Record<string, string | number | boolean>;
type Faults = Record<string, string>;
type Typed = Record<string, string>;
type Child = Node | string | false | 0 | null | undefined;
/** A table: the first column is in order, and the others may have blanks. */
type Rows = [number, ...(number | null)[]][];
type Working = import("./belts/wording.js").Working;
type Notice = { code: string; message: string };
type Step = { clause: string; title: string; text: string };

interface Section {
  name: string;
  twin: string;
  groove: string;
  metric: boolean;
  classical: boolean;
  aramid: boolean;
  k_m: number;
  k_y: number;
  over_datum: number;
  minimum_sheave: number;
  usual_force: number;
  length_add?: number[];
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
  /** Belts or bands, where the marking says so in words: (3) B75. */
  quantity?: number;
  text?: string;
}

interface SheaveMarking {
  text: string;
  /** With its unit. There is none where the number is not the diameter. */
  size?: string;
  diameter?: "marked" | "outside";
  section?: string;
  grooves?: number;
}

/** `us` holds the drive's quantities in US units; one that is not given is undefined. */
interface Drive {
  fields: Fields;
  us: Record<string, number>;
  units: Units;
  method: string;
  marking: Marking;
  belts: number;
  ribs: number;
  strands: number;
}

/** `marked` is the datum diameter for A to D, and the outside diameter for the rest. */
type Sheave = { marked: number; pitch: number };

interface Layout {
  driver: Sheave;
  driven: Sheave;
  small: Sheave;
  large: Sheave;
  center: number;
  span: number;
  beltLength: number;
  arc: number;
  wrapRatio: number;
  warnings: Notice[];
}

/** What a method gives, in US units and by the names of Targets. */
type Figures = Record<string, number>;
type FromTable = (drive: Drive, layout: Layout, working: Working) => Figures;
type FromPower = (
  drive: Drive,
  layout: Layout,
  speed: number,
  power: number,
  working: Working,
) => Figures;

type Figure =
  | "deflection"
  | "center"
  | "span"
  | "slack_length"
  | `${"gauge" | "hz" | "length"}_${"min" | "max" | "new" | "cap" | "cap_new"}`;

/** In the drive's own units. */
interface Targets extends Partial<Record<Figure, number | null>> {
  units: Units;
  method: string;
  source: string;
  marking?: string;
  belts_in_words: string;
  aims_high?: boolean;
  no_aim?: boolean;
  /** The fields that the drive lacks. With any, there are no figures. */
  needs?: string[];
  aramid: boolean;
  ribs: number;
  warnings: Notice[];
  advice: Notice[];
  working?: Step[];
}

interface Limits {
  measure: string;
  units: Units;
  low: number;
  high: number;
  new: number;
  aims_high?: boolean;
  too_light?: boolean;
  estimated?: boolean;
  gauge_unit?: string;
  /** The most that the belts are rated for, used and new. */
  cap?: number;
  cap_new?: number;
  no_aim?: boolean;
}

interface Judgement {
  mean: number;
  verdict: string;
  shown_verdict: string;
  action: string;
  aim?: number;
  warnings: Notice[];
}

/** One record that has not been voided, as upkeep sees it. `at` is in ms. */
interface RecordSummary {
  kind: string;
  at: number;
  hour_meter?: number;
  outcome?: string;
  danger?: boolean;
  failed?: string[];
  passed?: string[];
  readings?: number[];
  limits?: Limits;
  slack_length?: number;
  plucked?: Plucked;
}

/** A span's frequency as the phone read it. maintenance/upkeep/plucked.py describes the rest. */
interface PhoneReading {
  hz: number;
  sensor: string;
  use?: "trial" | "paired" | "disagrees" | "judged" | "too_close";
  ratio?: number;
  basis?: string;
}
type Plucked = Partial<Record<"found" | "left", PhoneReading>>;
type SentLimits = [
  measure: string,
  units: Units,
  low: number,
  high: number,
  top: number,
  cap_new?: number,
];
type Sent<T> = Omit<T, "limits"> & { limits?: SentLimits };

interface Schedule {
  /** When work that was never done falls due. */
  registered: number;
  firstStatus: string;
  hoursPerDay: number;
  intervalDays: number;
}

interface Reminder {
  kind: string;
  due_at: string;
  urgency: number;
  detail?: string;
  item?: string;
  hour_meter?: number;
}

/** A record as the server is sent it. */
interface Content {
  kind: string;
  at: string;
  found?: number[];
  left?: number[];
  measure?: string;
  slack_length?: number;
  hour_meter?: number;
  note?: string;
  make?: string;
  matched?: boolean;
  reason?: string;
  failed?: string[];
  passed?: string[];
  voids?: string;
  plucked?: Plucked;
}

/** A record as the history shows it. */
interface Shown extends Content {
  id: string;
  by: string;
  verdict_found?: string;
  verdict_left?: string;
  range?: string;
  /** That of readings which were taken before the drive had targets. */
  unit?: string;
  limits?: Limits;
  danger?: boolean;
  warnings?: string[];
  /** The sides that were over the maximum, but within the limit for belts running in. */
  may_be_left?: string[];
  flags?: string[];
  voided?: string;
  photos?: string[];
  unsent?: string;
  refused?: boolean;
}

type ShownRevision = { number: number; at: string; by: string; changes?: string[] };

type Place = [latitude: number, longitude: number];

/** What lists need of a drive. */
interface Card {
  id: string;
  name: string;
  site?: string;
  tag?: string;
  belt?: string;
  asset?: string;
  /** What to ask for at the counter, and how many; 0 if they are not counted. */
  marking?: string;
  belts?: number;
  /** That of its targets, and the most that a gauge must read; empty with no targets. */
  measure?: string;
  most_lbf?: number;
  place?: Place;
  checked_at?: string;
  status: string;
  reminders?: Reminder[];
}

/** The phone's copy of a drive, with its unsent work laid over it. */
interface Copy extends Card {
  old_tags?: string[];
  revision: number;
  interval_days: number;
  fields: Fields;
  /** A drive has targets, or needs these fields for them. */
  targets?: Targets;
  needs?: string[];
  /** The id of the latest change to its fields that was made on this phone and is not yet cleared. */
  edit?: string;
  edit_unsent?: boolean;
  disputes?: { id: string; by: string; lines: string[] }[];
  first_due?: string;
  history?: Shown[];
  more?: boolean;
  revisions?: ShownRevision[];
  /** The server's signature on the time and author of the last revision. */
  proof?: string;
  registered_at?: string;
  first_status?: string;
  work?: RecordSummary[];
  photos?: string[];
  clash?: string;
  label_out_of_date?: boolean;
  seen?: Seen;
  unsent?: boolean;
}

/** As the server sent it. */
type StoredCopy = Omit<Copy, "work" | "history"> & {
  history?: Sent<Shown>[];
  /** What reminders need of the records before those. */
  earlier?: Sent<RecordSummary>[];
};

interface Me {
  id: string;
  name: string;
  role: string;
  session: number;
  fleet: string;
  /** It changes when the server is restored from a backup. */
  epoch: string;
  demo: boolean;
  units: Units;
  interval_days: number;
}

/** What a form makes of a drive. */
type Details = Pick<Copy, "name" | "site" | "fields" | "targets" | "needs">;

/**
 * Format 2 of the outbox; format 1 had no edits. A later release must be able to send every entry
 * of this shape.
 */
interface Entry {
  key?: number;
  id: string;
  type: "drive" | "edit" | "event" | "photo";
  drive_id: string;
  drive_name: string;
  /** The id of an entry that must arrive first. */
  after?: string;
  owner: { id: string; name: string; demo?: boolean; fleet?: string };
  seen?: Seen;
  body: Record<string, unknown>;
  jpeg?: ArrayBuffer;
  copy?: StoredCopy;
  /** What an edit lays over the phone's copy. */
  change?: Partial<Details & Pick<Copy, "tag" | "interval_days">>;
  shown?: Shown;
  /** The server's verdict on its content. It is not sent again until it is corrected. */
  refused?: { error: string; fields: Faults; status?: number };
  /** Why it did not go at the last sync. It is tried again at each. */
  waiting?: string;
  sent?: boolean;
  /** When a photo that is being put back was first sent. */
  sent_at?: number;
}

/** Photos by their ids. */
type Pictures = Map<string, ArrayBuffer>;

type Belonging = Pick<Entry, "drive_id" | "drive_name" | "owner" | "seen">;

/** The drive as the server last gave it: enough to put it back if a restore has lost it. */
interface Seen {
  at: string;
  by?: string;
  proof?: string;
  values: Record<string, unknown>;
  tag?: string;
  status?: string;
  registered_at?: string;
}

/** What a phone keeps for a drive that it has worked on. Times are in ms. */
interface Snapshot {
  id: string;
  fleet: string;
  worked_at: number;
  /** The photos that it sent, whose pictures stay under their ids. */
  photos: (Entry & { sent_at: number })[];
  /** The drive's recent work, as the server signed it. */
  signed?: string;
  /** When the server last had all of it, and that server's epoch. */
  checked_at?: number;
  epoch?: string;
}

/** How many drives, changes, records and photos went back after a restore. */
type RecoveredCounts = Record<string, number>;

/** What the phone knows of itself. */
interface State {
  me?: Me;
  cursor?: string;
  sites?: string[];
  /** Those of `sites` that have no drives. */
  empty_sites?: string[];
  synced_at?: string;
  /** That of the last drive registered here, with the time in ms. */
  last_site?: { name: string; at: number };
  /** A session that was ended without signal: the server has yet to be told. */
  signed_out?: number;
  /** Until someone has read of it. */
  put_back?: RecoveredCounts;
  /** The epoch that `put_back` counts in. */
  put_back_since?: string;
  /** Whether the stored drives have been searched for work that has no snapshot. */
  earlier_work_noted?: boolean;
}

/** Why a sync failed. */
type Trouble = "signal" | "sign_in" | "intercepted" | "storage" | "server" | undefined;

/** What a screen gives back: how to redraw after a sync, and how to let go of the camera. */
type Showing = { refresh?(): unknown; leave?(): void } | undefined;

/** Who is looking, and at which drive if the address names one. `tag` is the one scanned. */
type Visit = { me: Me; drive: Copy; tag?: string };
type OpenScreen = (visit: Visit) => Showing | Promise<Showing>;

/** A picture, as red, green, blue and alpha. */
type Frame = { data: Uint8ClampedArray; width: number; height: number };
/** Where the belt was in each band of a frame, less where its background was. In pixels. */
type Sighting = { at: number; places: number[]; shake: number };
/** `clear` is in dB over the noise. `early` and `late` are its power at each end of the ring. */
type Tone = { hz: number; clear: number; level: number; early: number; late: number };
type Why =
  | ("shaken" | "faint" | "unclear" | "damped" | "few_frames" | "too_fast")
  | ("knock" | "noisy" | "too_slow" | "octave" | "scattered");
/** One pluck's frequency, or why it has none. */
type Pluck = { hz?: number; why?: Why };

declare class AudioWorkletProcessor {
  port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

declare class BarcodeDetector {
  static getSupportedFormats(): Promise<string[]>;
  constructor(options: { formats: string[] });
  detect(image: ImageData): Promise<{ rawValue: string }[]>;
}

interface Navigator {
  /** Only an app on an iPhone's or iPad's home screen has it true. */
  standalone?: boolean;
}

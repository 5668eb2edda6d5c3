/** What the extension and a panel's script say to each other. Both are compiled with this file. */

/** Lines and columns count characters, from 1. */
export interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** What a click leads to. */
export type Target =
  | { kind: "source"; uri: string; span: Span }
  | { kind: "moment"; moment: number }
  /** The source of the present step. */
  | { kind: "step" }
  /** The nodes below this one, which were left out. */
  | { kind: "open"; node: number }
  | { kind: "action"; action: Action };

export type Action = "refine" | "chooseFunction" | "post" | "debugGoal" | "debugFile";

export interface Button {
  label: string;
  target: Target;
  isOn?: boolean;
}

export type Tone = "plain" | "choice" | "good" | "bad" | "missing" | "faint" | "active";

export interface Card {
  id: number;
  parent: number | null;
  /** The first is a term, and the others are remarks. */
  lines: string[];
  tone: Tone;
  target?: Target | undefined;
  /** Where the cursor or the debugger is. */
  isCurrent?: boolean;
  /** On the way to the current card. */
  isOnPath?: boolean;
  /** Not reached, or not yet. */
  isDimmed?: boolean;
  /** How many cards below it were left out. */
  closed?: number;
  refersTo?: number | null;
}

/** The response to `haldi/timeline`. Thread 0 is the main one. */
export interface Timeline {
  threads: { id: number; name: string; state?: string; text?: string }[];
  events: TimelineEvent[];
  verdicts: LtlVerdict[];
  notes: string[];
}

export interface TimelineEvent {
  thread: number;
  kind: string;
  text: string;
  moment: number;
  peer?: number | null;
  file?: string | null;
  line?: number | null;
}

export interface LtlVerdict {
  name?: string | null;
  formula: string;
  verdict: "violated" | "satisfied" | "undecided" | "inconclusive";
  moment?: number | null;
  since?: number | null;
  text?: string | null;
}

/** The body of the event `haldi/robot`. */
export interface RobotState {
  time: number;
  motors: { port: string; direction: "Fwd" | "Rev" | "Off" | "Brake"; speed: number }[];
  sensors: { port: string; kind: "touch" | "light" | "rotation" | "temperature"; value: number }[];
  state?: string | null;
  mailbox?: string[] | null;
}

export type Picture =
  /** Parents come before their children. */
  | { kind: "diagram"; cards: Card[] }
  | { kind: "timeline"; timeline: Timeline; now: number }
  | { kind: "robot"; robot: RobotState }
  | { kind: "notice"; text: string; button?: Button };

export interface Page {
  /** Pan, zoom and folding are kept for as long as this stays the same. */
  subject: string;
  title: string;
  picture: Picture;
  notes?: string[];
  buttons?: Button[];
}

export type FromPanel = { kind: "ready" } | Target;

export function notice(text: string, button?: Button): Page {
  return { subject: "", title: "", picture: { kind: "notice", text, ...(button && { button }) } };
}

/** What the panels of a debug session show. */

import * as vscode from "vscode";

import type { Run } from "../debugging/run";
import {
  type Action,
  type Button,
  type Page,
  type Target,
  type Timeline,
  notice,
} from "../pictures/page";
import { type View, graft, historyCards, snapshotCards } from "../pictures/views";
import type { Source } from "./panel";

const OVER = "This run is over.";
const button = (label: string, action: Action): Button => ({
  label,
  target: { kind: "action", action },
});
const DEBUG_GOAL = button("Debug a Goal…", "debugGoal");
const DEBUG_FILE = button("Start Debugging", "debugFile");
const POST = button("Post a Message…", "post");

/** With no session, the last picture stays. */
function withoutSession(shown: Page | undefined, invitation: Page): Page {
  if (!shown || shown.picture.kind === "notice") return invitation;
  return { ...shown, notes: [...new Set([...(shown.notes ?? []), OVER])], buttons: [] };
}

/** A source that can be asked only while the program stands still. */
abstract class StoppedSource implements Source {
  constructor(protected readonly run: Run) {}

  protected abstract readonly invitation: Page;
  protected abstract load(subject: string): Promise<Page>;

  async page(shown: Page | undefined): Promise<Page | undefined> {
    const { session, isStopped } = this.run;
    if (!session) return withoutSession(shown, this.invitation);
    if (!isStopped) {
      const isOfThisRun = shown?.subject.startsWith(session.id);
      return isOfThisRun ? undefined : notice("The program is running. Pause it to see this.");
    }
    return this.load(session.id).catch((error: unknown) => {
      if (this.run.isStopped) throw error;
      return undefined;
    });
  }
}

const VIEWS = {
  search: "Debug a goal to see its choices, answers and failures.",
  recursion: "Debug a goal to see the calls of a function.",
  graph: "Debug a goal to see its term, and what is shared in it.",
};

/** How deep a view is opened at a time. */
const LEVELS = 60;

export class ViewSource extends StoppedSource {
  protected readonly invitation: Page;
  /** Ids hold only for one view at one moment, which `of` names. */
  private opened = { of: "", nodes: [] as number[] };
  private chosen: { session: string; function: string } | undefined;

  constructor(
    run: Run,
    private readonly view: keyof typeof VIEWS,
  ) {
    super(run);
    this.invitation = notice(VIEWS[view], DEBUG_GOAL);
  }

  protected async load(session: string): Promise<Page> {
    const { view } = this;
    const now = await this.run.moment();
    const moment = view === "graph" ? now : (this.run.horizon ?? now);
    const name = this.chosen?.session === session ? this.chosen.function : undefined;
    const options = { view, moment, function: name, depth: LEVELS };
    const identity = JSON.stringify([session, options]);
    if (this.opened.of !== identity) this.opened = { of: identity, nodes: [] };

    const whole = await this.run.ask<View>("haldi/view", options).catch((error: unknown) => {
      if (name === undefined) throw error;
      return { title: "", notes: [`${name} has not been called so far.`], nodes: [] };
    });
    let { nodes } = whole;
    for (const node of this.opened.nodes) {
      nodes = graft(nodes, (await this.run.ask<View>("haldi/view", { ...options, node })).nodes);
    }
    const cards = view === "graph" ? snapshotCards(nodes) : historyCards(nodes, now);
    return {
      subject: `${session} ${name ?? ""}`,
      title: whole.title.replace(/ at moment \d+$/, ""),
      notes: whole.notes,
      picture: { kind: "diagram", cards },
      buttons: view === "recursion" ? [button("Function…", "chooseFunction")] : [],
    };
  }

  async follow(target: Target): Promise<boolean> {
    if (target.kind === "open") {
      this.opened.nodes.push(target.node);
      return true;
    }
    if (target.kind !== "action" || target.action !== "chooseFunction") return false;
    await this.chooseFunction();
    return true;
  }

  private async chooseFunction(): Promise<void> {
    const { rules } = await this.run.ask<{ rules: { function: string }[] }>("haldi/profile", {
      moment: this.run.horizon,
    });
    const names = [...new Set(rules.map((rule) => rule.function))];
    const name = await vscode.window.showQuickPick(names, { title: "Show the Calls of" });
    const session = this.run.session?.id;
    if (name !== undefined && session !== undefined) this.chosen = { session, function: name };
  }
}

export class TimelineSource extends StoppedSource {
  protected readonly invitation = notice(
    "Debug a concurrent program to see what its threads do.",
    DEBUG_FILE,
  );

  protected async load(subject: string): Promise<Page> {
    const now = await this.run.moment();
    const timeline = await this.run.ask<Timeline>("haldi/timeline", { moment: this.run.horizon });
    if (timeline.events.length + timeline.verdicts.length === 0) {
      return notice("So far, the program has started no thread and checked no formula.");
    }
    const picture = { kind: "timeline", timeline, now } as const;
    return { subject, title: "Threads and formulas", notes: timeline.notes, picture };
  }
}

export class RobotSource implements Source {
  constructor(private readonly run: Run) {}

  page(shown: Page | undefined): Promise<Page> {
    const { session, robot } = this.run;
    const invitation = "Debug a program that uses Control.Embedded to see its motors and sensors.";
    if (!session) return Promise.resolve(withoutSession(shown, notice(invitation, DEBUG_FILE)));
    if (!robot) return Promise.resolve(notice("So far, the program has not driven a robot."));
    return Promise.resolve({
      subject: session.id,
      title: session.name,
      picture: { kind: "robot", robot },
      buttons: session.configuration.request === "attach" ? [POST] : [],
    });
  }

  async follow(target: Target): Promise<boolean> {
    if (target.kind !== "action" || target.action !== "post") return false;
    const title = "A message for the robot's mailbox, such as: Light 55";
    const message = await vscode.window.showInputBox({ title, ignoreFocusOut: true });
    if (message) await this.run.ask("haldi/post", { message });
    return true;
  }
}

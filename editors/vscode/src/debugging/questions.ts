/** Finds a wrong rule by asking whether the results of calls are right. */

import * as vscode from "vscode";

import { reveal } from "../editors";
import { command, withoutLinks } from "../errors";
import type { Span } from "../pictures/page";
import type { Run } from "./run";

type Answer = "right" | "wrong" | "trust" | "skip";

interface Question {
  call: string;
  result: string;
  suspects: number;
}

interface Verdict {
  text: string;
  rules: (Span & { path?: string | null; moment: number })[];
}

type Response = { question: Question } | { verdict: Verdict };

const ANSWERS: (vscode.QuickPickItem & { answer: Answer | "undo" })[] = [
  { answer: "right", label: "$(check) Right" },
  { answer: "wrong", label: "$(close) Wrong" },
  { answer: "trust", label: "$(check-all) Trust", description: "every call of this function" },
  { answer: "skip", label: "$(question) Skip", description: "I do not know" },
  { answer: "undo", label: "$(discard) Back", description: "to the previous question" },
];

export function registerQuestions(run: Run): vscode.Disposable[] {
  return [command("haldi.findWrongRule", () => interview(run))];
}

async function interview(run: Run): Promise<void> {
  const answers: Answer[] = [];
  for (;;) {
    const response = await run.ask<Response>("haldi/questions", { answers });
    if ("verdict" in response) return announce(run, response.verdict);
    const { call, result, suspects } = response.question;
    const choice = await vscode.window.showQuickPick(
      ANSWERS.filter(({ answer }) => answer !== "undo" || answers.length > 0),
      {
        title: `${call} = ${result}`,
        placeHolder: `Is this result right? Calls under suspicion: ${suspects}`,
        ignoreFocusOut: true,
      },
    );
    if (!choice) return;
    if (choice.answer === "undo") answers.pop();
    else answers.push(choice.answer);
  }
}

async function announce(run: Run, { text, rules: [rule] }: Verdict): Promise<void> {
  if (rule?.path) await reveal(vscode.Uri.file(rule.path), rule);
  const buttons = rule ? ["Go to That Call"] : [];
  const choice = await vscode.window.showInformationMessage(withoutLinks(text), ...buttons);
  if (rule && choice !== undefined) await run.jumpTo(rule.moment);
}

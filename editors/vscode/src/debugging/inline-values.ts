/** Values beside the rule at which the debugger has stopped, and under the mouse. */

import type { DebugProtocol } from "@vscode/debugprotocol";
import * as vscode from "vscode";

import { LANGUAGES } from "../editors";
import { NAME, firstOccurrences } from "./rule-text";
import { ask } from "./run";
import { DEBUG_TYPE } from "./start";

const LONGEST_VALUE = 60;

export function registerInlineValues(): vscode.Disposable[] {
  return [
    vscode.languages.registerInlineValuesProvider(LANGUAGES, { provideInlineValues }),
    // By default a name would end before a prime.
    vscode.languages.registerEvaluatableExpressionProvider(LANGUAGES, {
      provideEvaluatableExpression(document, position) {
        const range = document.getWordRangeAtPosition(position, NAME);
        return range && new vscode.EvaluatableExpression(range);
      },
    }),
  ];
}

/** They are read from the scope, since evaluating a name would hide that it is unevaluated. */
async function provideInlineValues(
  document: vscode.TextDocument,
  _visible: vscode.Range,
  { frameId, stoppedLocation }: vscode.InlineValueContext,
): Promise<vscode.InlineValue[]> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) return [];
  // The run may have moved on.
  const values = await locals(session, frameId).catch(() => new Map<string, string>());
  const lines = document.getText().split(/\r?\n/);
  return firstOccurrences(lines, stoppedLocation.start.line, new Set(values.keys())).map(
    ({ name, line, column }) => {
      const value = values.get(name) ?? "";
      const shown = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
      const range = new vscode.Range(line, column, line, column + name.length);
      return new vscode.InlineValueText(range, `${name} = ${shown}`);
    },
  );
}

async function locals(session: vscode.DebugSession, frameId: number) {
  const { scopes } = await ask<DebugProtocol.ScopesResponse["body"]>(session, "scopes", {
    frameId,
  });
  const scope = scopes.find((it) => it.presentationHint === "locals");
  const { variables } = scope
    ? await ask<DebugProtocol.VariablesResponse["body"]>(session, "variables", {
        variablesReference: scope.variablesReference,
      })
    : { variables: [] };
  return new Map(variables.map(({ name, value }) => [name, value]));
}

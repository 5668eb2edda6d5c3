import * as vscode from "vscode";

export interface Suggestion {
  value: string;
  description: string;
}

type Item = Suggestion & vscode.QuickPickItem;

/** A label reads `$(name)` as an icon. */
function item(suggestion: Suggestion): Item {
  return { ...suggestion, label: suggestion.value.replaceAll("$(", "$ (") };
}

/** Offers suggestions, and takes any other text too. */
export function pickOrType(
  title: string,
  placeholder: string,
  suggestions: Suggestion[],
): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  const offered = suggestions.map(item);
  Object.assign(picker, { title, placeholder, ignoreFocusOut: true, items: offered });
  picker.onDidChangeValue((text) => {
    const value = text.trim();
    const typed = { ...item({ value, description: "" }), alwaysShow: true };
    picker.items = value ? [typed, ...offered.filter((it) => it.value !== value)] : offered;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      // The list lags behind fast typing, so its first entry may be an earlier part of the text.
      const [active] = picker.activeItems;
      const value = active && !active.alwaysShow ? active.value : picker.value.trim();
      if (value === "") return;
      resolve(value);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

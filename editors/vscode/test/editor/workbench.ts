/** VS Code in Chromium, used as a person uses it: by keys and clicks. */

import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import {
  type Browser,
  type FrameLocator,
  type Locator,
  type Page,
  chromium,
} from "playwright-core";

import { type Host, startHost } from "./host";

const WORKSPACES = join(__dirname, "..", "..", "..", "..", "test-workspaces");
const PATIENCE_MILLISECONDS = Number(process.env.PATIENCE_SECONDS ?? 90) * 1000;

const SETTINGS = {
  "window.autoDetectColorScheme": true,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "chat.disableAIFeatures": true,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  "breadcrumbs.enabled": false,
  "debug.toolBarLocation": "commandCenter",
  "debug.openDebug": "openOnSessionStart",
  "terminal.integrated.commandsToSkipShell": ["runCommands"],
  "git.enabled": false,
  // So that no outcome depends on the speed of the machine.
  "haldi.diagnosis.seconds": 120,
  // So that its text can be read.
  "terminal.integrated.gpuAcceleration": "off",
};

const TIDY = {
  key: "F6",
  command: "runCommands",
  args: {
    commands: [
      "workbench.action.debug.stop",
      "workbench.action.files.saveFiles",
      "workbench.action.closeAllGroups",
      "workbench.action.closePanel",
      "workbench.action.closeSidebar",
      "workbench.debug.viewlet.action.removeAllBreakpoints",
      "notifications.clearAll",
    ],
  },
};

/** By what each shows. */
export type Scenes = Record<string, (workbench: Workbench) => Promise<void>>;

export interface Setup {
  vsix: string;
  chromium: string;
  screenshots: string;
}

export class Workbench {
  private isTrusted = false;

  private constructor(
    readonly page: Page,
    readonly home: string,
    private readonly browser: Browser,
    private readonly host: Host,
    private readonly screenshots: string,
  ) {}

  /** Opens a copy of the tour, which is not yet trusted. */
  static async start(setup: Setup): Promise<Workbench> {
    const home = await mkdtemp(join(tmpdir(), "haldi-"));
    await cp(join(WORKSPACES, "tour"), join(home, "tour"), { recursive: true });
    await writeSettings(home);
    const host = await startHost(home, setup.vsix);
    const browser = await chromium.launch({
      executablePath: setup.chromium,
      // Nothing but the host can be reached.
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
    });
    const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await page.goto(`${host.url}/?folder=${encodeURIComponent(join(home, "tour"))}`);
    await page.getByRole("treeitem", { name: "README.md" }).waitFor();
    return new Workbench(page, home, browser, host, setup.screenshots);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.host.stop();
    await rm(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  path(file: string): string {
    return join(this.home, "tour", "src", file);
  }

  /** Replaces the settings of the workspace. */
  async configure(settings: object): Promise<void> {
    await writeFile(join(this.home, "tour", ".vscode", "settings.json"), JSON.stringify(settings));
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** There while a session is. The status bar does not tell, with the toolbar in the title. */
  private get stepBack(): Locator {
    return this.page.getByRole("button", { name: "Step Back" });
  }

  /** VS Code takes F5 for Continue until the last session is quite over. */
  async startDebugging(): Promise<void> {
    const sign = this.stepBack.or(this.page.locator(".quick-input-title"));
    await this.repeatUntil(sign.filter({ visible: true }).first(), () => this.press("F5"), 15_000);
  }

  async command(title: string): Promise<void> {
    await this.choose(`>${title}`, title);
  }

  /** The palette lists only what there is when it opens. */
  private async choose(text: string, label: string): Promise<void> {
    const entry = this.entry(label);
    await this.repeatUntil(entry, async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(text);
    });
    await entry.click();
  }

  /** Of the open quick pick. */
  entry(label: string): Locator {
    return this.page.locator(`.quick-input-list [aria-label*=${JSON.stringify(label)}]`).first();
  }

  private async repeatUntil(
    wanted: Locator,
    attempt: () => Promise<void>,
    timeout = 3000,
  ): Promise<void> {
    const end = Date.now() + PATIENCE_MILLISECONDS;
    for (;;) {
      await attempt();
      try {
        await wanted.waitFor({ timeout });
        return;
      } catch (error) {
        if (Date.now() > end) throw error;
        await this.press("Escape");
      }
    }
  }

  /** Types into the open quick pick, and presses Enter. */
  async answer(text: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(text);
    await this.see(".quick-input-list .monaco-list-row.focused", text);
    await this.press("Enter");
  }

  async open(name: string, line = 1, column = 1): Promise<void> {
    // By its path, since the search by name does not know of new files.
    await this.choose(`${this.path(name)}:${line}:${column}`, name);
    await this.page
      .locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  async create(name: string, text: string, line?: number, column?: number): Promise<void> {
    await writeFile(this.path(name), text);
    await this.open(name, line, column);
  }

  /** Copies files of the other test workspaces to the tour's sources. */
  async borrow(...files: string[]): Promise<void> {
    for (const file of files) await cp(join(WORKSPACES, file), this.path(basename(file)));
  }

  /** Takes a fix at the cursor, asking again until the server has found it. */
  async quickFix(title: string): Promise<void> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await this.repeatUntil(row, () => this.press("Control+."));
    // The menu ignores a mouse that has not moved.
    await row.hover({ force: true });
    await row.click({ force: true });
  }

  async trust(): Promise<void> {
    if (this.isTrusted) return;
    await this.click(".statusbar-item", "Restricted Mode");
    await this.click(".workspace-trust-buttons .monaco-button", /^Trust$/);
    await this.see(".workspace-trust-header.workspace-trust-trusted");
    await this.press("Escape");
    this.isTrusted = true;
  }

  /** No session, no editor, no message, and all the room for what comes next. */
  async tidy(): Promise<void> {
    await this.press("Escape");
    const empty = this.page
      .locator(".monaco-workbench:not(:has(.tabs-container .tab))")
      .filter({ hasNot: this.stepBack });
    await this.repeatUntil(empty, () => this.press(TIDY.key));
  }

  /** Waits for an element that has some text. */
  async see(selector: string, text?: string | RegExp): Promise<Locator> {
    const element = this.page
      .locator(selector, { hasText: text })
      .filter({ visible: true })
      .first();
    await element.waitFor();
    return element;
  }

  async click(selector: string, text?: string | RegExp): Promise<void> {
    await (await this.see(selector, text)).click();
  }

  /** The content of the panel in sight. */
  get panel(): FrameLocator {
    const outer = this.page.locator("iframe.webview.ready").filter({ visible: true });
    return outer.contentFrame().frameLocator("#active-frame");
  }

  async card(text: string | RegExp, selector = ".card"): Promise<Locator> {
    const card = this.panel.locator(selector, { hasText: text }).first();
    await card.waitFor();
    return card;
  }

  /** One in a dark theme, and one in a light theme. */
  async screenshot(name: string): Promise<void> {
    // Where it raises no tooltip.
    await this.page.mouse.move(1, 1);
    for (const [colorScheme, theme] of [
      ["dark", "vs-dark"],
      ["light", "vs"],
    ] as const) {
      await this.page.emulateMedia({ colorScheme });
      await this.see(`.monaco-workbench.${theme}`);
      // Colouring the text and the panels takes a moment more.
      await this.page.waitForTimeout(700);
      await this.page.screenshot({ path: join(this.screenshots, `${name}-${colorScheme}.png`) });
    }
  }
}

async function writeSettings(home: string): Promise<void> {
  const folder = join(home, "code-server", "User");
  await mkdir(folder, { recursive: true });
  await mkdir(join(home, "tour", ".vscode"));
  await writeFile(join(home, "tour", ".vscode", "settings.json"), "{}");
  await writeFile(join(folder, "keybindings.json"), JSON.stringify([TIDY]));
  await writeFile(join(folder, "settings.json"), JSON.stringify(SETTINGS));
}

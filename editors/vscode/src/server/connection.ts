/** One process of the language server, with the client that talks to it. */

import { spawn } from "node:child_process";
import * as vscode from "vscode";
import { CloseAction, ErrorAction, LanguageClient } from "vscode-languageclient/node";
import type { Middleware } from "vscode-languageclient/node";

import { LANGUAGES, SCHEMES } from "../editors";
import { messageOf } from "../errors";

/** The library shows several notifications for one crash. These go to the log instead. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Connection {
  readonly client: LanguageClient;
  /** Says how the process ended, once it has. */
  readonly ended: Promise<string>;
  private readonly process;

  constructor(path: string, log: vscode.OutputChannel, middleware: Middleware) {
    const settings = vscode.workspace.getConfiguration("haldi");
    const args = ["lsp", `--max-message-size=${settings.get("maxMessageSize", "64M")}`];
    const child = spawn(path, args, { windowsHide: true });
    this.process = child;
    child.stderr.setEncoding("utf8").on("data", (text: string) => log.append(text));
    this.ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(messageOf(error)));
      child.on("close", (code, signal) =>
        resolve(signal ? `signal ${signal}` : `exit code ${String(code)}`),
      );
    });
    const streams = () => Promise.resolve({ reader: child.stdout, writer: child.stdin });
    this.client = new QuietClient("haldi", "Haldi", streams, {
      documentSelector: LANGUAGES.flatMap((language) =>
        SCHEMES.map((scheme) => ({ language, scheme })),
      ),
      initializationOptions: JSON.parse(JSON.stringify(settings)) as unknown,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, message: "The server has stopped." }),
      },
      middleware,
      outputChannel: log,
    });
  }

  /** Whether the server is ready. If not, its process ends. */
  async start(): Promise<boolean> {
    const started = this.client.start().catch(() => undefined);
    await Promise.race([started, this.ended]);
    if (!this.client.isRunning()) this.process.kill();
    return this.client.isRunning();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
    this.process.kill("SIGKILL");
    await this.ended;
  }
}

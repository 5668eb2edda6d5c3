"""A small editor on top of pytest-lsp's client: it keeps buffers, and applies edits to them."""

import asyncio
import os
from pathlib import Path

from lsprotocol import types
from lsprotocol.converters import get_converter
from pytest_lsp import ClientServerConfig, client_capabilities, make_test_lsp_client

HALDI = os.environ.get("HALDI") or str(Path(__file__).parents[4] / "target/debug/haldi")
# Only a hang takes this long.
TIMEOUT = int(os.environ.get("HALDI_TEST_TIMEOUT", 300))
CONVERTER = get_converter()
WHOLE = {"start": {"line": 0, "character": 0}, "end": {"line": 10**6, "character": 0}}


def capabilities(client="neovim@v0.11.0", **changes):
    """Those of a real editor, with `changes` such as `general__positionEncodings=["utf-8"]`."""
    tree = CONVERTER.unstructure(client_capabilities(client)) if client else {}
    for path, value in changes.items():
        *parents, name = path.split("__")
        node = tree
        for parent in parents:
            node = node.setdefault(parent, {})
        node[name] = value
    return tree


async def until(condition):
    async def poll():
        while not (result := condition()):
            await asyncio.sleep(0.01)
        return result

    return await asyncio.wait_for(poll(), TIMEOUT)


class Editor:
    def __init__(self, root):
        self.root = root
        self.texts = {}
        self.versions = {}
        self.published = {}
        self.registered = []

    async def start(self, abilities=None, roots=None, options=None):
        config = ClientServerConfig(
            server_command=[HALDI, "lsp"],
            server_env={**os.environ, "XDG_CACHE_HOME": str(self.root.parent / "cache")},
            client_factory=self._client,
        )
        self.client = await config.start()
        folders = [{"uri": it.as_uri(), "name": it.name} for it in roots or [self.root]]
        params = {
            "capabilities": capabilities() if abilities is None else abilities,
            "workspaceFolders": folders,
            "initializationOptions": options,
        }
        params = CONVERTER.structure(params, types.InitializeParams)
        self.server = (await self.client.initialize_session(params)).capabilities
        return self

    def _client(self):
        client = make_test_lsp_client()
        features = client.protocol.fm.features

        def publish(params):
            self.published[params.uri] = params

        def apply_edit(params):
            self.apply(params.edit)
            return types.ApplyWorkspaceEditResult(applied=True)

        features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = publish
        features[types.WORKSPACE_APPLY_EDIT] = apply_edit
        features[types.CLIENT_REGISTER_CAPABILITY] = lambda params: self.registered.extend(
            it.method for it in params.registrations
        )
        for view in ["semanticTokens", "inlayHint", "codeLens"]:
            features[f"workspace/{view}/refresh"] = lambda _: None
        return client

    def uri(self, name):
        return name if ":" in name else (self.root / name).as_uri()

    def save(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def notify(self, method, **params):
        self.client.protocol.notify(method, self._typed(method, params))

    async def request(self, method, **params):
        reply = self.client.protocol.send_request_async(method, self._typed(method, params))
        return await asyncio.wait_for(reply, TIMEOUT)

    @staticmethod
    def _typed(method, params):
        known = types.METHOD_TO_TYPES.get(method)
        return CONVERTER.structure(params, known[2]) if known else params

    def open(self, name, text):
        uri = self.uri(name)
        self.texts[uri], self.versions[uri] = text, 1
        item = {"uri": uri, "languageId": "curry", "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=item)

    def close(self, name):
        self.notify("textDocument/didClose", **self.document(name))

    def document(self, name):
        return {"textDocument": {"uri": self.uri(name)}}

    def position(self, name, offset):
        """In the encoding that was agreed on."""
        before = self.texts[self.uri(name)][:offset]
        line = before.rpartition("\n")[2]
        encoding = self.server.position_encoding
        units = len(line.encode(f"{encoding}-le" if encoding != "utf-8" else encoding))
        return {"line": before.count("\n"), "character": units * 8 // int(encoding[4:])}

    def at(self, name, marked):
        """The place of the `‸` in `marked`, which is a piece of the buffer."""
        start = self.texts[self.uri(name)].index(marked.replace("‸", ""))
        return {**self.document(name), "position": self.position(name, start + marked.index("‸"))}

    def span(self, name, marked):
        position = self.at(name, marked)["position"]
        return {**self.document(name), "range": {"start": position, "end": position}}

    def splice(self, name, start, end, new):
        uri = self.uri(name)
        span = {"start": self.position(name, start), "end": self.position(name, end)}
        self.texts[uri] = self.texts[uri][:start] + new + self.texts[uri][end:]
        self.versions[uri] += 1
        self.notify(
            "textDocument/didChange",
            textDocument={"uri": uri, "version": self.versions[uri]},
            contentChanges=[{"range": span, "text": new}],
        )

    def replace(self, name, old, new):
        start = self.texts[self.uri(name)].index(old)
        self.splice(name, start, start + len(old), new)

    def text(self, name):
        return self.texts[self.uri(name)]

    def edit(self, name, edits):
        """Applies text edits to a buffer that is all ASCII."""
        lines = self.text(name).splitlines(keepends=True)

        def offset(position):
            return sum(map(len, lines[: position.line])) + position.character

        spans = [(offset(it.range.start), offset(it.range.end), it.new_text) for it in edits]
        for start, end, new in reversed(sorted(spans, key=lambda it: it[0])):
            self.splice(name, start, end, new)

    def apply(self, edit):
        for uri, edits in (edit.changes or {}).items():
            self.edit(uri, edits)
        for change in edit.document_changes or []:
            self.edit(change.text_document.uri, change.edits)

    async def diagnostics(self, name, when=lambda _: True):
        """Those that are pushed for the buffer as it is now, once they pass the test."""
        uri = self.uri(name)

        def arrived():
            last = self.published.get(uri)
            return last and last.version == self.versions.get(uri) and when(last.diagnostics)

        await until(arrived)
        return list(self.published[uri].diagnostics)

    async def errors(self, name, count):
        """Waits until there are this many, and returns them."""

        def only_errors(diagnostics):
            return [it for it in diagnostics if it.severity == types.DiagnosticSeverity.Error]

        return only_errors(await self.diagnostics(name, lambda it: len(only_errors(it)) == count))

    async def execute(self, command):
        return await self.request(
            "workspace/executeCommand", command=command.command, arguments=command.arguments
        )

"""Every request, once through the protocol. The fixture tests of haldi-ide go into detail."""

from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import WHOLE, capabilities

NAT = """\
module Nat where

data Nat = Z | S Nat
  deriving Eq

--- Is the first <b>at most</b> the second?
leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n
"""

MAIN = """\
import Nat

small | leq x (S Z) = x ? Z
  where x free

sizes :: [Int]
sizes = map length ["a"]

broken = (1 +
"""


@pytest.fixture
async def editor(idle):
    """Both files are saved. Only the one with a syntax error is open."""
    idle.save("Nat.curry", NAT)
    idle.save("Main.curry", MAIN)
    await idle.start()
    idle.open("Main.curry", MAIN)
    return idle


def places(locations):
    return [(it.uri.rpartition("/")[2], it.range.start.line) for it in locations]


async def ask(editor, method, marked, **more):
    return await editor.request(f"textDocument/{method}", **editor.at("Main.curry", marked), **more)


async def test_hover(editor):
    hover = await ask(editor, "hover", "l‸eq x")
    assert hover.contents.value.startswith("```curry\nleq :: Nat -> Nat -> Bool\n```")
    assert r"Is the first \<b\>at most\</b\> the second?" in hover.contents.value
    assert hover.range == types.Range(types.Position(2, 8), types.Position(2, 11))


async def test_completion_adds_the_import(editor):
    editor.replace("Main.curry", "map length", "nu $ map length")
    completions = await ask(editor, "completion", "nu‸ $")
    [item] = [it for it in completions.items if it.label == "nub"]
    editor.edit("Main.curry", [item.text_edit, *item.additional_text_edits])
    assert editor.text("Main.curry").startswith("import Nat\nimport Data.List (nub)\n")
    assert "sizes = nub $ map" in editor.text("Main.curry")
    await editor.errors("Main.curry", 1)


async def test_signature_help(editor):
    answer = await ask(editor, "signatureHelp", "leq x ‸(S Z)")
    [signature] = answer.signatures
    assert (signature.label, answer.active_parameter) == ("leq :: Nat -> Nat -> Bool", 1)
    assert [tuple(it.label) for it in signature.parameters] == [(7, 10), (14, 17)]


async def test_navigation(editor):
    assert places(await ask(editor, "definition", "l‸eq x")) == [("Nat.curry", 7)]
    assert places(await ask(editor, "typeDefinition", "‸x free")) == [("Nat.curry", 2)]
    uses = await ask(editor, "references", "l‸eq x", context={"includeDeclaration": False})
    assert places(uses) == [("Nat.curry", 9), ("Main.curry", 2)]
    highlights = await ask(editor, "documentHighlight", "‸x free")
    assert [it.kind.name for it in highlights] == ["Read", "Read", "Write"]

    editor.open("Nat.curry", NAT)
    where = editor.at("Nat.curry", "data ‸Nat")
    instances = await editor.request("textDocument/implementation", **where)
    assert places(instances) == [("Nat.curry", 3)]


async def test_the_library_opens_as_a_file_and_can_be_explored(editor):
    [location] = await ask(editor, "definition", "m‸ap")
    text = Path(unquote(urlparse(location.uri).path)).read_text(encoding="utf-8")
    assert text.splitlines()[location.range.start.line].startswith("map ")

    editor.open(location.uri, text)
    where = editor.at(location.uri, "\n‸map ::")
    uses = await editor.request(
        "textDocument/references", **where, context={"includeDeclaration": False}
    )
    assert ("Main.curry", 6) in places(uses)


async def test_symbols(editor):
    symbols = await editor.request("textDocument/documentSymbol", **editor.document("Nat.curry"))
    assert [(it.name, [c.name for c in it.children or []]) for it in symbols] == [
        ("Nat", ["Z", "S"]),
        ("leq", []),
    ]
    found = await editor.request("workspace/symbol", query="lq")
    assert [(it.name, it.container_name) for it in found] == [("leq", "Nat")]


async def test_call_hierarchy(editor):
    [item] = await ask(editor, "prepareCallHierarchy", "l‸eq x")
    client = editor.client
    callers = await client.call_hierarchy_incoming_calls_async(
        types.CallHierarchyIncomingCallsParams(item)
    )
    assert [it.from_.name for it in callers] == ["leq", "small"]
    callees = await client.call_hierarchy_outgoing_calls_async(
        types.CallHierarchyOutgoingCallsParams(callers[1].from_)
    )
    assert [it.to.name for it in callees] == ["leq", "?"]


async def test_folding_and_selection(editor):
    document = editor.document("Main.curry")
    folds = await editor.request("textDocument/foldingRange", **document)
    assert [(it.start_line, it.end_line) for it in folds] == [(2, 3), (5, 6)]
    positions = [editor.at("Main.curry", "(‸S Z)")["position"]]
    [it] = await editor.request("textDocument/selectionRange", **document, positions=positions)
    assert [node.range.end.character for node in [it, it.parent, it.parent.parent]] == [16, 18, 19]


async def test_semantic_tokens(editor):
    legend = editor.server.semantic_tokens_provider.legend

    def decode(data):
        line = column = 0
        for down, right, length, kind, bits in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            marks = [it for bit, it in enumerate(legend.token_modifiers) if bits >> bit & 1]
            text = MAIN.splitlines()[line][column : column + length]
            yield " ".join([text, legend.token_types[kind], *marks])

    document = editor.document("Main.curry")
    full = await editor.request("textDocument/semanticTokens/full", **document)
    expected = {"S enumMember", "x variable free", "map function defaultLibrary", '"a" string'}
    assert expected <= set(decode(full.data))
    line = {"start": {"line": 3, "character": 0}, "end": {"line": 4, "character": 0}}
    part = await editor.request("textDocument/semanticTokens/range", **document, range=line)
    assert list(decode(part.data)) == [
        "where keyword",
        "x variable declaration free",
        "free keyword",
    ]


async def test_inlay_hints_follow_the_settings(editor):
    async def labels():
        document = editor.document("Main.curry")
        hints = await editor.request("textDocument/inlayHint", **document, range=WHOLE)
        return [it.label for it in hints]

    assert await labels() == ["small :: Nat", ":: Nat"]
    settings = {"haldi": {"inlayHints": {"bindings": False}}}
    editor.notify("workspace/didChangeConfiguration", settings=settings)
    assert await labels() == ["small :: Nat"]


async def test_rename(editor):
    editor.open("Nat.curry", NAT)
    assert (await ask(editor, "prepareRename", "l‸eq x")).start == types.Position(2, 8)
    editor.apply(await ask(editor, "rename", "l‸eq x", newName="atMost"))
    assert editor.text("Nat.curry") == NAT.replace("leq", "atMost")
    assert editor.text("Main.curry") == MAIN.replace("leq", "atMost")

    with pytest.raises(JsonRpcException, match="captured"):
        await ask(editor, "rename", "‸x free", newName="atMost")
    with pytest.raises(JsonRpcException, match="bundled library"):
        await ask(editor, "prepareRename", "m‸ap")


async def test_renaming_a_module_moves_its_file(editor):
    *edits, move = (await ask(editor, "rename", "import ‸Nat", newName="Data.Nat")).document_changes
    assert [it.edits[0].new_text for it in edits] == ["Data.Nat", "Data.Nat"]
    assert (move.old_uri, move.new_uri) == (editor.uri("Nat.curry"), editor.uri("Data/Nat.curry"))


async def test_a_quick_fix_keeps_the_line_ends(editor):
    editor.open("Other.curry", "f :: String\r\nf = map toUpper []\r\n")
    [error] = await editor.errors("Other.curry", 1)
    where = editor.span("Other.curry", "to‸Upper")
    context = {"diagnostics": [], "only": ["quickfix"]}
    action, *_ = await editor.request("textDocument/codeAction", **where, context=context)
    assert (action.title, list(action.diagnostics)) == (
        "Import `toUpper` from `Data.Char`",
        [error],
    )
    editor.apply(action.edit)
    assert editor.text("Other.curry").startswith("import Data.Char (toUpper)\r\n\r\nf ::")
    await editor.errors("Other.curry", 0)


async def test_a_client_with_no_capabilities_gets_plain_answers(idle):
    editor = await idle.start(capabilities(None))
    editor.open("Main.curry", NAT)
    symbols = await editor.request("textDocument/documentSymbol", **editor.document("Main.curry"))
    assert [it.container_name for it in symbols] == [None, "Nat", "Nat", None]
    edit = await ask(editor, "rename", "‸leq ::", newName="atMost")
    assert len(edit.changes[editor.uri("Main.curry")]) == 5
    completions = await ask(editor, "completion", "= le‸q m")
    assert "leq" in [it.label for it in completions.items]


async def test_formatting_leaves_a_broken_file_alone(editor):
    async def edits():
        options = {"tabSize": 4, "insertSpaces": True}
        document = editor.document("Main.curry")
        return await editor.request("textDocument/formatting", **document, options=options)

    editor.replace("Main.curry", "sizes = map", "sizes=map")
    assert await edits() is None
    editor.replace("Main.curry", "\nbroken = (1 +\n", "")
    editor.edit("Main.curry", await edits())
    assert "sizes = map" in editor.text("Main.curry")
    assert not await edits()

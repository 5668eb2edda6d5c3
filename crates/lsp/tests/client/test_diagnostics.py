"""Diagnostics follow the text, the disk and the settings."""

import asyncio
import json
import random

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from editor import WHOLE, capabilities, until

GOOD = "double :: Int -> Int\ndouble x = x + x\n"
IMPORTER = "import Lib\n\nfour :: Int\nfour = double 2\n"


async def test_an_error_appears_and_clears(editor):
    editor.open("Main.curry", GOOD)
    assert await editor.diagnostics("Main.curry") == []

    editor.replace("Main.curry", "x + x", "x + True")
    [error] = await editor.errors("Main.curry", 1)
    assert (error.code, error.source) == ("type-mismatch", "haldi")
    assert error.range == types.Range(types.Position(1, 15), types.Position(1, 19))
    assert "Int" in error.message and "Bool" in error.message

    editor.replace("Main.curry", "True", "1")
    assert await editor.diagnostics("Main.curry") == []


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 15), ("utf-16", 12), ("utf-32", 11)])
async def test_positions_count_in_the_agreed_encoding(idle, encoding, column):
    editor = await idle.start(capabilities(general__positionEncodings=[encoding]))
    assert editor.server.position_encoding == encoding
    editor.open("Main.curry", 'f :: (String, Bool)\r\nf = ("é😀", True)\r\n')
    editor.replace("Main.curry", "True", "Ture")
    [error] = await editor.errors("Main.curry", 1)
    assert error.range == types.Range(types.Position(1, column), types.Position(1, column + 4))


async def test_dependents_follow_an_unsaved_buffer_whether_open_or_not(idle):
    for name, text in [("Lib.curry", GOOD), ("Open.curry", IMPORTER), ("Closed.curry", IMPORTER)]:
        idle.save(name, text)
    editor = await idle.start()
    editor.open("Open.curry", IMPORTER)
    editor.open("Lib.curry", GOOD.replace("double", "twice"))
    await editor.errors("Open.curry", 1)
    await editor.errors("Closed.curry", 1)

    editor.close("Lib.curry")
    await editor.errors("Open.curry", 0)
    await editor.errors("Closed.curry", 0)


async def test_watched_files_come_change_and_go(idle):
    editor = await idle.start(capabilities("visual-studio-code"))
    await until(lambda: "workspace/didChangeWatchedFiles" in editor.registered)

    def report(kind):
        changes = [{"uri": editor.uri("Lib.curry"), "type": kind}]
        editor.notify("workspace/didChangeWatchedFiles", changes=changes)

    async def codes_become(*codes):
        await editor.diagnostics("Main.curry", lambda it: tuple(d.code for d in it) == codes)

    editor.open("Main.curry", IMPORTER)
    await codes_become("module-not-found")
    editor.save("Lib.curry", GOOD)
    report(types.FileChangeType.Created)
    await codes_become()
    editor.save("Lib.curry", "double :: Bool -> Int\ndouble _ = 1\n")
    report(types.FileChangeType.Changed)
    await editor.diagnostics("Main.curry", lambda it: it and "Bool" in it[0].message)
    (editor.root / "Lib.curry").unlink()
    report(types.FileChangeType.Deleted)
    await codes_become("module-not-found")


async def test_roots_are_added_and_removed_with_progress(idle):
    for name in ["one/Main.curry", "two/Main.curry", "three/Main.curry"]:
        idle.save(name, "f :: Int\nf = missing\n")
    editor = await idle.start(roots=[idle.root / "one", idle.root / "two"])
    await editor.errors("one/Main.curry", 1)
    await editor.errors("two/Main.curry", 1)
    [reports] = (await until(lambda: editor.client.progress_reports)).values()
    await until(lambda: reports and reports[-1].kind == "end")
    assert reports[0].title == "Checking"

    added, removed = ([{"uri": editor.uri(it), "name": it}] for it in ["three", "one"])
    editor.notify("workspace/didChangeWorkspaceFolders", event={"added": added, "removed": removed})
    await editor.errors("three/Main.curry", 1)
    await editor.errors("one/Main.curry", 0)


async def test_an_untitled_buffer_sees_the_workspace(idle):
    idle.save("Lib.curry", GOOD)
    editor = await idle.start()
    text = f"module Draft where\n{IMPORTER}wrong :: Bool\nwrong = four\n"
    editor.open("untitled:Untitled-1", text)
    [error] = await editor.errors("untitled:Untitled-1", 1)
    assert error.range.start.line == 6

    editor.close("untitled:Untitled-1")
    await until(lambda: not editor.published["untitled:Untitled-1"].diagnostics)


async def test_settings_apply_at_once(idle):
    idle.save(".vendor/Lib.curry", GOOD)
    editor = await idle.start(options={"maxSourceSize": "20"})
    editor.open("Main.curry", IMPORTER)
    [error] = await editor.errors("Main.curry", 1)
    assert "source size limit" in error.message

    editor.notify("workspace/didChangeConfiguration", settings={"haldi": {}})
    await editor.diagnostics("Main.curry", lambda it: it[0].code == "module-not-found")

    editor.client.set_configuration({"importPaths": [".vendor"]}, section="haldi")
    editor.notify("workspace/didChangeConfiguration", settings=None)
    await editor.errors("Main.curry", 0)

    editor.notify("workspace/didChangeConfiguration", settings={"haldi": {"maxNesting": "deep"}})
    [message] = await until(lambda: editor.client.messages)
    assert "max-nesting" in message.message


async def test_an_import_that_cannot_be_read_says_why(editor):
    editor.save("Lib.curry", "\0\1\2")
    editor.open("Main.curry", IMPORTER)
    [error] = await editor.errors("Main.curry", 1)
    assert "binary data" in error.message


async def test_a_missing_dependency_is_marked_in_its_manifest(idle):
    manifest = {"name": "app", "version": "1.0.0", "dependencies": {"absent": ">= 1.0.0"}}
    idle.save("package.json", json.dumps(manifest, indent=2))
    idle.save("src/Main.curry", GOOD)
    editor = await idle.start()
    [warning] = await editor.diagnostics("package.json")
    assert "absent" in warning.message


async def test_a_client_that_pulls_is_told_when_to_pull_again(idle):
    editor = await idle.start(capabilities(workspace__diagnostics={"refreshSupport": True}))
    assert editor.server.diagnostic_provider.inter_file_dependencies
    editor.open("Lib.curry", GOOD)
    editor.open("Main.curry", IMPORTER)

    async def pull(**previous):
        document = editor.document("Main.curry")
        return await editor.request("textDocument/diagnostic", **document, **previous)

    first = await pull()
    assert (first.kind, list(first.items)) == ("full", [])
    assert (await pull(previousResultId=first.result_id)).kind == "unchanged"

    editor.replace("Lib.curry", GOOD, GOOD.replace("double", "twice"))
    await until(lambda: editor.client.diagnostic_refresh_count)
    assert [it.code for it in (await pull(previousResultId=first.result_id)).items] == [
        "unknown-name"
    ]
    assert not editor.published


async def test_a_burst_of_edits_ends_with_the_diagnostics_of_the_final_text(editor):
    text = "".join(f"f{n} :: Int -> Int\nf{n} x = x + {n}\n" for n in range(20))
    editor.open("Main.curry", text)
    generator = random.Random(1)
    requests = []
    for count in range(1000):
        start = generator.randrange(len(editor.text("Main.curry")))
        new = generator.choice(["x", " ", "(", "\n", "é", "1 +", "", "where", "😀"])
        editor.splice("Main.curry", start, start + generator.randrange(2), new)
        where = {**editor.document("Main.curry"), "position": editor.position("Main.curry", start)}
        method, params = [
            ("textDocument/hover", where),
            ("textDocument/completion", where),
            ("textDocument/inlayHint", {**editor.document("Main.curry"), "range": WHOLE}),
        ][count % 3]
        requests.append(asyncio.ensure_future(editor.request(method, **params)))
        await asyncio.sleep(0)

    for reply in await asyncio.gather(*requests, return_exceptions=True):
        is_stale = isinstance(reply, JsonRpcException) and reply.code == -32801
        assert is_stale or not isinstance(reply, Exception)
    editor.open("fresh/Main.curry", editor.text("Main.curry"))

    def gist(diagnostics):
        return [(it.range, it.code, it.message) for it in diagnostics]

    final = gist(await editor.diagnostics("Main.curry"))
    assert final
    assert final == gist(await editor.diagnostics("fresh/Main.curry"))

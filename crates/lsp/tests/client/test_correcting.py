"""Wrong rules are found in the background, and other languages are not taken for Curry."""

import asyncio
from pathlib import Path

from editor import TIMEOUT, WHOLE

EXAMPLES = Path(__file__).parents[4] / "test-workspaces/obj"
REVERSE = """\
rev :: [Int] -> [Int]
rev []       = []
rev (x : xs) = x : rev xs

rev'spec :: [Int] -> [Int]
rev'spec []       = []
rev'spec (x : xs) = rev'spec xs ++ [x]
"""


def codes(diagnostics):
    return [it.code for it in diagnostics]


async def correction(editor, name):
    """Waits for one, since it may come after the finding."""
    while True:
        actions = await editor.request(
            "textDocument/codeAction",
            **editor.document(name),
            range=WHOLE,
            context={"diagnostics": [], "only": ["quickfix"]},
        )
        if found := [it for it in actions if it.data == {"correction": True}]:
            return found[0]
        await asyncio.sleep(0.1)


async def test_a_wrong_rule_has_a_counterexample_and_a_lens_that_debugs_it(editor):
    editor.open("Reverse.curry", REVERSE)
    [error] = await editor.errors("Reverse.curry", 1)
    assert (error.code, error.range.start.line) == ("wrong-rule", 2)

    [lens] = await editor.request("textDocument/codeLens", **editor.document("Reverse.curry"))
    goal = lens.command.arguments[0]["goal"]
    assert (lens.command.command, lens.range.start.line) == ("haldi.debug", 2)
    assert goal.startswith("rev [") and f"`{goal}` gives" in error.message


async def test_a_correction_is_a_quick_fix(editor):
    editor.open("Reverse.curry", REVERSE.replace("= x : rev xs", "= [x] ++ rev xs"))
    editor.apply((await asyncio.wait_for(correction(editor, "Reverse.curry"), TIMEOUT)).edit)
    assert "rev (x : xs) = rev xs ++ [x]\n" in editor.text("Reverse.curry")
    assert await editor.errors("Reverse.curry", 0) == []


async def test_findings_are_never_shown_for_another_text(editor):
    editor.open("Reverse.curry", REVERSE)
    await editor.errors("Reverse.curry", 1)
    editor.replace("Reverse.curry", "rev ::", "\n\nrev ::")
    assert all(it.range.start.line == 4 for it in await editor.diagnostics("Reverse.curry"))
    [error] = await editor.errors("Reverse.curry", 1)
    assert error.range.start.line == 4


async def test_the_diagnosis_can_be_turned_off(editor):
    editor.open("Reverse.curry", REVERSE)
    await editor.errors("Reverse.curry", 1)
    settings = {"haldi": {"diagnosis": {"enabled": False}}}
    editor.notify("workspace/didChangeConfiguration", settings=settings)
    await editor.errors("Reverse.curry", 0)


async def test_an_obj_module_is_checked_and_corrected(editor):
    editor.open("streams.obj", (EXAMPLES / "streams.obj").read_text())
    assert codes(await editor.errors("streams.obj", 1)) == ["wrong-rule"]
    editor.apply((await asyncio.wait_for(correction(editor, "streams.obj"), TIMEOUT)).edit)
    assert editor.text("streams.obj").count("cons(N, from(s(N)))") == 2

    editor.replace("streams.obj", "Nat -> Nat .", "Nat -> Nat [iter] .")
    assert codes(await editor.errors("streams.obj", 1)) == ["unsupported-construct"]
    options = {"tabSize": 2, "insertSpaces": True}
    document = editor.document("streams.obj")
    assert await editor.request("textDocument/formatting", **document, options=options) is None
    assert await editor.request("textDocument/hover", **editor.at("streams.obj", "‸from")) is None

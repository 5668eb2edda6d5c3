"""What is particular to Curry: definitional trees, refactorings, and goals."""

import json
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from editor import until

MAIN = """\
import Test.Prop

data Nat = Z | S Nat

-- >>> leq x (S Z) where x free
leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n

small :: Nat -> Bool
small n = leq n (S Z)

main :: IO ()
main = print (small Z)

zeroIsSmall :: Prop
zeroIsSmall = always (small Z)
"""


@pytest.fixture
async def editor(idle):
    idle.save("Main.curry", MAIN)
    await idle.start()
    idle.open("Main.curry", MAIN)
    return idle


async def lens(editor, title, line):
    lenses = await editor.request("textDocument/codeLens", **editor.document("Main.curry"))
    [found] = [it for it in lenses if (it.command.title, it.range.start.line) == (title, line)]
    return found.command


async def action(editor, marked, title, **context):
    where = editor.span("Main.curry", marked)
    context = {"diagnostics": [], **context}
    actions = await editor.request("textDocument/codeAction", **where, context=context)
    return next(it for it in actions if it.title.startswith(title))


async def test_hover_says_how_a_function_narrows(editor):
    hover = await editor.request("textDocument/hover", **editor.at("Main.curry", "‸leq n (S"))
    assert "inductively sequential" in hover.contents.value.lower()


@pytest.mark.parametrize(
    ("form", "start"), [("text", "leq"), ("json", "{"), ("dot", "digraph"), ("svg", "<")]
)
async def test_the_definitional_tree_comes_in_every_format(editor, form, start):
    where = editor.at("Main.curry", "‸leq n (S")
    tree = await editor.request("haldi/definitionalTree", **where, format=form, refined=True)
    assert (tree.format, tree.content[: len(start)]) == (form, start)
    if form == "json":
        assert json.loads(tree.content)["kind"] == "branch"


async def test_an_action_shows_the_tree_as_a_text_file(editor):
    await editor.execute(await action(editor, "‸leq ::", "Show the definitional tree"))
    [shown] = editor.client.shown_documents
    assert "leq (S _) Z" in Path(unquote(urlparse(shown.uri).path)).read_text(encoding="utf-8")


async def test_an_action_shows_the_termination_certificate(editor):
    await editor.execute(await action(editor, "‸leq ::", "Show the termination certificate"))
    [shown] = editor.client.shown_documents
    text = Path(unquote(urlparse(shown.uri).path)).read_text(encoding="utf-8")
    assert text.startswith("leq: Terminates for ground goals")
    assert "leq keeps argument 1" in text


async def test_a_refactoring_is_applied(editor):
    split = await action(editor, "‸leq n (S", "Split", only=["refactor"])
    editor.apply(split.edit)
    assert "\nsmall Z " in editor.text("Main.curry")
    await editor.errors("Main.curry", 0)


async def test_a_goal_in_a_comment_is_evaluated_in_place(editor):
    answers = "x free\n-- {x=Z} True\n-- {x=S Z} True\n-- {x=S (S _a)} False\nleq ::"
    await editor.execute(await lens(editor, "Evaluate", 4))
    assert editor.text("Main.curry") == MAIN.replace("x free\nleq ::", answers)
    await editor.execute(await action(editor, ">>> ‸leq", "Evaluate"))
    assert editor.text("Main.curry") == MAIN.replace("x free\nleq ::", answers)


async def test_lenses_run_test_and_debug(editor):
    assert await editor.execute(await lens(editor, "Run", 13)) == {
        "output": "True\n",
        "exitCode": 0,
    }
    await until(lambda: [it.message for it in editor.client.messages] == ["True"])

    tested = await editor.execute(await lens(editor, "Test", 16))
    assert tested["exitCode"] == 0 and "zeroIsSmall" in tested["output"]

    debug = await lens(editor, "Debug", 13)
    assert list(debug.arguments) == [{"program": str(editor.root / "Main.curry"), "goal": "main"}]
    assert (await editor.execute(debug)).startswith("haldi debug ")


async def test_runnables_are_the_goals_and_properties(editor):
    runnables = await editor.request("haldi/runnables", **editor.document("Main.curry"))
    assert [(it["kind"], it["goal"], it["range"]["start"]["line"]) for it in runnables] == [
        ("example", "leq x (S Z) where x free", 4),
        ("goal", "main", 13),
        ("property", "zeroIsSmall", 16),
    ]


async def test_a_lens_says_where_a_function_fails(editor):
    editor.open("Partial.curry", "first :: [a] -> a\nfirst (x : _) = x\n")
    [found] = await editor.request("textDocument/codeLens", **editor.document("Partial.curry"))
    assert found.command.title == "For which arguments does this fail?"
    assert "\n  first []\n" in await editor.execute(found.command)


async def test_an_action_writes_the_complement(editor):
    editor.apply((await action(editor, "‸leq ::", "Write the complement")).edit)
    assert "\nnotLeq (S m) (S n) = notLeq m n\n" in editor.text("Main.curry")
    await editor.errors("Main.curry", 0)

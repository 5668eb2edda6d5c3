"""XSG and axiomatic language, which the server knows by their extensions."""

from pathlib import Path

from editor import WHOLE

EXAMPLES = Path(__file__).parents[4] / "test-workspaces"


def open_example(editor, path):
    editor.open(Path(path).name, (EXAMPLES / path).read_text(encoding="utf-8"))
    return Path(path).name


def line_at(editor, name, place):
    return editor.text(name).splitlines()[place.range.start.line].strip()


async def definition(editor, name, marked):
    [place] = await editor.request("textDocument/definition", **editor.at(name, marked))
    return line_at(editor, name, place)


async def token_types(editor, name):
    tokens = await editor.request("textDocument/semanticTokens/full", **editor.document(name))
    legend = editor.server.semantic_tokens_provider.legend.token_types
    lines, line, column, found = editor.text(name).splitlines(), 0, 0, {}
    for at in range(0, len(tokens.data), 5):
        down, right, length, kind, _ = tokens.data[at : at + 5]
        line, column = line + down, right if down else column + right
        found[lines[line][column : column + length]] = legend[kind]
    return found


async def outline(editor, name):
    symbols = await editor.request("textDocument/documentSymbol", **editor.document(name))
    return [it.name for it in symbols]


async def test_xsg_is_navigated_and_checked_around_an_error(editor):
    name = open_example(editor, "xsg/lists.xsg")
    assert await editor.diagnostics(name) == []
    editor.replace(name, "(cons Nil)))", "(cons Nil))")
    editor.replace(name, "call Split", "call Spilt")
    unclosed, unknown = await editor.errors(name, 2)
    assert line_at(editor, name, unclosed).startswith("(back with")
    assert unknown.code == "unknown-name"
    [fix] = await editor.request(
        "textDocument/codeAction", **editor.document(name), range=WHOLE, context={"diagnostics": []}
    )
    editor.apply(fix.edit)
    await editor.errors(name, 1)

    assert await definition(editor, name, "call Sp‸lit") == "(define Split list"
    assert await definition(editor, name, "Split sh‸orter") == "(shorter := (call Perm less))"
    uses = await editor.request(
        "textDocument/references",
        **editor.at(name, "define Con‸cat"),
        context={"includeDeclaration": False},
    )
    assert len(uses) == 3
    hover = await editor.request("textDocument/hover", **editor.at(name, "call Sp‸lit"))
    assert "1 argument and 2 results" in hover.contents.value
    assert "any two lists" in hover.contents.value
    assert await outline(editor, name) == ["Concat", "Split", "Perm"]
    types = await token_types(editor, name)
    words = ["with", "Perm", "Nil", "n", "shorter", ":="]
    kinds = ["keyword", "function", "enumMember", "parameter", "variable", "operator"]
    assert [types[it] for it in words] == kinds


async def test_axioms_are_navigated_and_checked_around_an_error(editor):
    name = open_example(editor, "axiomatic/meta.axl")
    assert await editor.diagnostics(name) == []
    editor.replace(name, "(plus %round", "(pluss %round")
    [warning] = await editor.diagnostics(name, len)
    assert warning.code == "never-valid"
    editor.replace(name, "(number 0).", "(number 0.")
    [error] = await editor.errors(name, 1)
    assert line_at(editor, name, error) == "(number 0."

    assert await definition(editor, name, "(ti‸mes %tens") == "(times %n 0 0) < (number %n)."
    marks = await editor.request("textDocument/documentHighlight", **editor.at(name, "%fe‸wer"))
    assert len(marks) == 2
    assert (await outline(editor, name))[-3:] == ["index", "dec_sym", "eval"]
    types = await token_types(editor, name)
    words = ["eval", "Sun", "%n", "$rest", '"0123456789"', "<", "! Natural numbers."]
    kinds = ["function", "enumMember", "parameter", "variable", "string", "operator", "comment"]
    assert [types[it] for it in words] == kinds

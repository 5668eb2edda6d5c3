import asyncio

import pytest

from editor import TIMEOUT, Editor


@pytest.fixture
async def idle(tmp_path):
    """An editor on an empty folder, whose server the test starts."""
    root = tmp_path / "my prøject"
    root.mkdir()
    editor = Editor(root)
    yield editor
    await asyncio.wait_for(editor.client.shutdown_session(), TIMEOUT)
    assert editor.client._server.returncode == 0
    await editor.client.stop()


@pytest.fixture
async def editor(idle):
    """An editor with Neovim's capabilities, and a running server."""
    return await idle.start()

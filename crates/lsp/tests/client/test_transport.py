"""What no client library would send, written to the server byte by byte."""

import json
import subprocess

import pytest

from editor import HALDI, TIMEOUT

URI = "untitled:Main"
START = {"textDocument": {"uri": URI}, "position": {"line": 0, "character": 0}}


def frame(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Server:
    def __init__(self):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([HALDI, "lsp"], stdin=pipe, stdout=pipe)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, *messages):
        self.write(
            b"".join(frame(json.dumps({"jsonrpc": "2.0", **it}).encode()) for it in messages)
        )

    def reply(self):
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            message = json.loads(self.process.stdout.read(length + 2))
            if "method" not in message:
                return message

    def request(self, method, params):
        self.send({"id": 1, "method": method, "params": params})
        return self.reply()

    def start(self):
        self.request("initialize", {"capabilities": {}})
        document = {"uri": URI, "languageId": "curry", "version": 1, "text": "f = 'a'"}
        self.send(
            {"method": "initialized"},
            {"method": "textDocument/didOpen", "params": {"textDocument": document}},
        )

    def assert_works(self):
        assert (
            "f :: Char" in self.request("textDocument/hover", START)["result"]["contents"]["value"]
        )


@pytest.fixture
def server():
    server = Server()
    with server.process:
        yield server
        server.process.kill()


def test_a_malformed_message_gets_an_error_and_the_server_carries_on(server):
    server.start()
    too_large = b'"' + b"x" * (64 << 20) + b'"'
    for data, code, cause in [
        (frame(b"{not json"), -32700, "not JSON"),
        (frame(b'"\xff"'), -32700, "not UTF-8"),
        (b"Hello there\r\n\r\n", -32700, "header"),
        (b"Content-Length: many\r\n\r\n{}", -32700, "`many`"),
        (frame(too_large), -32700, "over the limit"),
        (frame(b"[]"), -32600, "`method`"),
        (frame(b'{"jsonrpc": "1.0", "method": "a"}'), -32600, "2.0"),
    ]:
        server.write(data)
        reply = server.reply()
        assert (reply["id"], reply["error"]["code"]) == (None, code)
        assert cause in reply["error"]["message"]
        server.assert_works()


def test_a_request_that_makes_no_sense_gets_an_answer(server):
    def code(method, params):
        return server.request(method, params)["error"]["code"]

    assert code("textDocument/hover", START) == -32002
    server.start()
    assert code("haldi/unknown", {}) == -32601
    assert code("$/unknown", {}) == -32601
    assert code("textDocument/hover", {"position": 3}) == -32602
    assert code("textDocument/hover", {**START, "textDocument": {"uri": "file:///no"}}) == -32602
    assert code("workspace/executeCommand", {"command": "haldi.run", "arguments": [3]}) == -32602
    far = {**START, "position": {"line": 99, "character": 2**31}}
    assert server.request("textDocument/definition", far)["result"] is None

    unknown = {"textDocument": {"uri": "file:///no", "version": 2}, "contentChanges": []}
    server.send({"method": "textDocument/didChange", "params": unknown}, {"id": 77, "result": 1})
    server.assert_works()


def test_a_request_can_be_cancelled(server):
    server.start()
    server.send(
        {"id": 5, "method": "textDocument/completion", "params": START},
        {"method": "$/cancelRequest", "params": {"id": 5}},
    )
    reply = server.reply()
    # The protocol lets a request that has finished first keep its result.
    assert reply["id"] == 5 and ("result" in reply or reply["error"]["code"] == -32800)
    server.assert_works()


@pytest.mark.parametrize(("shuts_down", "code"), [(True, 0), (False, 1)])
def test_exit_does_not_wait_for_the_input_to_close(server, shuts_down, code):
    server.start()
    if shuts_down:
        assert server.request("shutdown", None)["result"] is None
        assert server.request("textDocument/hover", START)["error"]["code"] == -32600
    server.send({"method": "exit"})
    assert server.process.wait(TIMEOUT) == code

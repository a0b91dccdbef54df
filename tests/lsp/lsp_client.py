"""A small LSP client that drives `pi-forall lsp`, for the tests and the benchmark."""

import json
import os
import re
import select
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = Any

PATIENCE = 120  # seconds; only a server that hangs comes near it
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
LINE_END = re.compile(r"\r\n|\r|\n")
USUAL = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    """One server process."""

    def __init__(self, binary: str, arguments: Sequence[str] = (), folder: Path | None = None) -> None:
        self.process = subprocess.Popen(
            [os.path.abspath(binary), "lsp", *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder
        )
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.encoding = "utf-16"
        self.unread: list[Json] = []
        self.buffer = b""
        self.last_id = 0

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def notify(self, method: str, params: Json = None) -> None:
        self.write(frame(json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode()))

    def send_request(self, method: str, params: Json = None) -> int:
        self.last_id += 1
        message = {"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}
        self.write(frame(json.dumps(message).encode()))
        return self.last_id

    def read(self) -> Json:
        while True:
            header = re.match(rb"Content-Length: (\d+)\r\n\r\n", self.buffer)
            if header and len(self.buffer) >= (end := header.end() + int(header[1])):
                body, self.buffer = self.buffer[header.end() : end], self.buffer[end:]
                return json.loads(body.decode())
            if not select.select([self.output], [], [], PATIENCE)[0]:
                self.process.kill()
                raise TimeoutError("the server does not answer")
            if not (data := os.read(self.output.fileno(), 1 << 20)):
                raise EOFError(f"the server has ended with status {self.process.wait()}")
            self.buffer += data

    def wait_for(self, is_wanted: Callable[[Json], bool]) -> Json:
        """The first message that is wanted. Others are kept for later."""
        for position, message in enumerate(self.unread):
            if is_wanted(message):
                return self.unread.pop(position)
        while not is_wanted(message := self.read()):
            self.unread.append(message)
        return message

    def response(self, identifier: int | str | None) -> Json:
        return self.wait_for(lambda it: "method" not in it and it["id"] == identifier)

    def notification(self, method: str) -> Json:
        return self.wait_for(lambda it: bool(it.get("method") == method))["params"]

    def request(self, method: str, params: Json = None) -> Json:
        response = self.response(self.send_request(method, params))
        assert "error" not in response, response
        return response["result"]

    def initialize(self, **params: Json) -> Json:
        capabilities = self.request("initialize", {"processId": None, "capabilities": USUAL, **params})["capabilities"]
        self.encoding = capabilities["positionEncoding"]
        self.notify("initialized", {})
        return capabilities

    def wait_for_end(self) -> int:
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.input.close()
            self.output.close()

    def stop(self) -> int:
        """Shuts the server down, and returns its exit status."""
        self.request("shutdown")
        self.notify("exit")
        return self.wait_for_end()


class Buffer:
    """An open document. Offsets are into `text`."""

    def __init__(self, client: Client, uri: str, text: str) -> None:
        self.client, self.uri, self.text, self.version = client, uri, text, 1
        document = {"uri": uri, "languageId": "pi-forall", "version": self.version, "text": text}
        client.notify("textDocument/didOpen", {"textDocument": document})

    def position(self, offset: int) -> Json:
        lines = LINE_END.split(self.text[:offset])
        codec, size = CODECS[self.client.encoding]
        return {"line": len(lines) - 1, "character": len(lines[-1].encode(codec)) // size}

    def offset(self, position: Json) -> int:
        start: int = [0, *(end.end() for end in LINE_END.finditer(self.text))][position["line"]]
        codec, size = CODECS[self.client.encoding]
        before = LINE_END.split(self.text[start:], 1)[0].encode(codec)[: position["character"] * size]
        assert len(before) == position["character"] * size, f"{position} is past the end of its line"
        return start + len(before.decode(codec))

    def text_in(self, span: Json) -> str:
        return self.text[self.offset(span["start"]) : self.offset(span["end"])]

    def find(self, place: str) -> int:
        """The offset of the ‸ in `place`, which without it occurs once in the text."""
        plain = place.replace("‸", "")
        assert self.text.count(plain) == 1, f"{plain!r} occurs {self.text.count(plain)} times"
        return self.text.index(plain) + place.index("‸")

    def send_changes(self, *changes: Json) -> None:
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def edit(self, start: int, end: int, new: str) -> None:
        self.send_changes({"range": {"start": self.position(start), "end": self.position(end)}, "text": new})
        self.text = self.text[:start] + new + self.text[end:]

    def replace(self, old: str, new: str) -> None:
        start = self.find("‸" + old)
        self.edit(start, start + len(old), new)

    def rewrite(self, text: str) -> None:
        self.send_changes({"text": text})
        self.text = text

    def close(self) -> None:
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})

    def diagnostics(self) -> list[Json]:
        """The next ones to be published for the present version."""

        def is_wanted(message: Json) -> bool:
            if message.get("method") != "textDocument/publishDiagnostics":
                return False
            return (message["params"]["uri"], message["params"]["version"]) == (self.uri, self.version)

        return list(self.client.wait_for(is_wanted)["params"]["diagnostics"])

    def codes(self) -> list[str]:
        return [diagnostic["code"] for diagnostic in self.diagnostics()]

    def ask(self, method: str, place: str | int | None = None, **params: Json) -> Json:
        if place is not None:
            params["position"] = self.position(place if isinstance(place, int) else self.find(place))
        return self.client.request("textDocument/" + method, {"textDocument": {"uri": self.uri}, **params})

    def actions(self, place: str | int, **context: Json) -> dict[str, Json]:
        """The code actions at a place, by title."""
        position = self.position(place if isinstance(place, int) else self.find(place))
        selection = {"start": position, "end": position}
        found = self.ask("codeAction", range=selection, context={"diagnostics": [], **context})
        return {action["title"]: action for action in found}

    def apply(self, action: Json) -> None:
        (edit,) = action["edit"]["changes"][self.uri]
        self.edit(self.offset(edit["range"]["start"]), self.offset(edit["range"]["end"]), edit["newText"])

"""The server sends only what the client has said that it understands."""

import unittest

from lsp_case import HEADER, NUMBERS, ServerCase
from lsp_client import Json

HOLE = HEADER + "f : N -> N\nf = PRINTME\n"
ENUM, ENUM_MEMBER, CONSTRUCTOR, FUNCTION, VARIABLE = 10, 22, 9, 12, 13


class Actions(ServerCase):
    def test_literals(self) -> None:
        (action,) = self.open(HOLE).actions("‸PRINTME").values()
        self.assertEqual(set(action), {"title", "kind", "edit"})
        self.assertIn("quickfix", self.capabilities["codeActionProvider"]["codeActionKinds"])

    def test_commands(self) -> None:
        self.start(capabilities={"workspace": {"applyEdit": True}})
        self.assertIs(self.capabilities["codeActionProvider"], True)
        buffer = self.open(HOLE)
        (command,) = buffer.actions("‸PRINTME").values()
        self.assertEqual(set(command), {"title", "command", "arguments"})
        self.assertEqual(self.capabilities["executeCommandProvider"]["commands"], [command["command"]])
        self.client.request("workspace/executeCommand", command)
        buffer.apply(self.client.notification("workspace/applyEdit"))
        self.assertEqual(buffer.text, HOLE.replace("PRINTME", "\\n. PRINTME"))
        for params, reason in (command, "has changed"), ({**command, "arguments": []}, "not a command"):
            refusal = self.client.response(self.client.send_request("workspace/executeCommand", params))
            self.assertIn(reason, refusal["error"]["message"])

    def test_neither(self) -> None:
        self.start(capabilities={})
        self.assertNotIn("codeActionProvider", self.capabilities)
        self.assertEqual(self.open(HOLE).actions("‸PRINTME"), {})


class Kinds(ServerCase):
    def test_of_symbols(self) -> None:
        for known, expected in [
            (None, [ENUM, CONSTRUCTOR, FUNCTION]),
            (list(range(1, 27)), [ENUM, ENUM_MEMBER, FUNCTION]),
            ([1, VARIABLE], [VARIABLE] * 3),
        ]:
            self.start(capabilities={"textDocument": {"documentSymbol": {"symbolKind": {"valueSet": known}}}})
            kinds = {it["name"]: it["kind"] for it in self.open(NUMBERS).ask("documentSymbol")}
            self.assertEqual([kinds[name] for name in ("N", "Z", "add")], expected)

    def test_of_completions(self) -> None:
        for known, of_constructor in (None, 4), (list(range(1, 26)), 20), ([1, 3], 3):
            self.start(capabilities={"textDocument": {"completion": {"completionItemKind": {"valueSet": known}}}})
            kinds = {it["label"]: it["kind"] for it in self.open(HOLE).ask("completion", "‸PRINTME")["items"]}
            self.assertEqual(kinds["Z"], of_constructor)
            self.assertLessEqual(set(kinds.values()), set(known or range(1, 19)))


class Markup(ServerCase):
    def kind_for(self, *formats: str) -> Json:
        self.start(capabilities={"textDocument": {"hover": {"contentFormat": formats}}})
        return self.open(HOLE).ask("hover", "‸PRINTME")["contents"]["kind"]

    def test_the_first_known_is_used(self) -> None:
        self.assertEqual(self.kind_for("plaintext", "markdown"), "plaintext")
        self.assertEqual(self.kind_for("html", "markdown", "plaintext"), "markdown")
        self.assertEqual(self.kind_for("html"), "plaintext")


if __name__ == "__main__":
    unittest.main()

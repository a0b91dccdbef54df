"""Renaming: what it changes, and what it refuses."""

import random
import re
import subprocess
import unittest

from lsp_case import BINARY, HEADER, LIBRARY, NUMBERS, ServerCase
from lsp_client import Buffer, Json

REQUEST_FAILED = -32803


class RenameCase(ServerCase):
    def reply(self, buffer: Buffer, offset: int, name: str) -> Json:
        params = {"textDocument": {"uri": buffer.uri}, "position": buffer.position(offset), "newName": name}
        return self.client.response(self.client.send_request("textDocument/rename", params))

    @staticmethod
    def edited(buffer: Buffer, edits: list[Json]) -> str:
        text = buffer.text
        for edit in reversed(edits):
            start, end = buffer.offset(edit["range"]["start"]), buffer.offset(edit["range"]["end"])
            text = text[:start] + edit["newText"] + text[end:]
        return text

    def expect(self, before: str, name: str, after: str) -> None:
        for end in "\n", "\r\n":
            text = (HEADER + before).replace("\n", end)
            buffer = self.open(text.replace("‸", ""))
            changes = buffer.ask("rename", text.index("‸"), newName=name)["changes"]
            self.assertEqual(list(changes), [buffer.uri])
            self.assertEqual(self.edited(buffer, changes[buffer.uri]), (HEADER + after).replace("\n", end))

    def expect_refusal(self, text: str, name: str, reason: str) -> None:
        text = HEADER + text
        error = self.reply(self.open(text.replace("‸", "")), text.index("‸"), name)["error"]
        self.assertEqual(error["code"], REQUEST_FAILED)
        self.assertRegex(error["message"], reason)


class Changes(RenameCase):
    def test_a_variable_and_not_its_namesakes(self) -> None:
        self.expect("f : N -> N -> N\nf = \\‸x. let y = x in \\x. x -- x\n", "é",
                    "f : N -> N -> N\nf = \\é. let y = é in \\x. x -- x\n")

    def test_a_parameter_in_an_equation(self) -> None:
        self.expect("data T (‸n : N) : Type where\n  C of (V N n) [n = Z]\n", "size",
                    "data T (size : N) : Type where\n  C of (V N size) [size = Z]\n")

    def test_one_of_two_constructors_with_a_name(self) -> None:
        self.expect("data T : Type where { ‸Z }\nt : T\nt = Z\nn : N\nn = Z\n", "Only",
                    "data T : Type where { Only }\nt : T\nt = Only\nn : N\nn = Z\n")

    def test_a_name_may_hide_one_that_is_not_used(self) -> None:
        self.expect("f : N -> N\nf = \\‸x. x\n", "add", "f : N -> N\nf = \\add. add\n")

    def test_in_a_file_with_errors_and_holes(self) -> None:
        self.expect("f : N\nf = oops (‸f PRINTME)\ng = (\n", "h", "h : N\nh = oops (h PRINTME)\ng = (\n")

    def test_blocks_stay_aligned(self) -> None:
        def text(name: str) -> str:
            first = f"f = \\{name}. case {name} of "
            second = " " * len(first) + f"S k -> case {name} of "
            return (f"f : N -> N\n{first}Z -> add Z\n{' ' * (len(first) + 2)}{name}\n"
                    f"{second}Z -> Z\n{' ' * len(second)}S j -> j\ng = f\n")

        for old, new in ("n", "number"), ("number", "n"):
            self.expect(text(old).replace("\\", "\\‸"), new, text(new))
        self.expect("f : N -> N\nf = \\‸num. case num of Z -> Z\n\t\t      S k -> k\n", "n",
                    "f : N -> N\nf = \\n. case n of Z -> Z\n\t\t  S k -> k\n")
        self.expect("data ‸T : Type where A\n                    B of (T)\n", "Tree",
                    "data Tree : Type where A\n                       B of (Tree)\n")

    def test_across_files_open_or_not(self) -> None:
        self.save("deep/Below.pi", "module Below where\nimport Alias\nx = add\n")
        (self.folder / "deep/Alias.pi").symlink_to("../Numbers.pi")
        self.save("Own.pi", "module Own where\nimport Numbers\nadd = Z\nx = add\n")
        self.save("Main.pi", HEADER + "saved = add\n")
        self.start(rootUri=self.folder.as_uri())
        changes = self.open(HEADER + "\nx = add Z (add Z Z)\n").ask("rename", "= ‸add", newName="sum")["changes"]
        lines = {uri: [it["range"]["start"]["line"] for it in edits] for uri, edits in changes.items()}
        self.assertEqual(lines, {self.uri("Main.pi"): [3, 3], self.uri("Numbers.pi"): [10, 11, 13],
                                 self.uri("deep/Below.pi"): [2]})

    def test_is_prepared_for_who_asks(self) -> None:
        self.start(capabilities={"textDocument": {"rename": {"prepareSupport": True}}})
        self.assertEqual(self.capabilities["renameProvider"], {"prepareProvider": True})
        buffer = self.open(NUMBERS, "Numbers.pi")
        self.assertEqual(buffer.text_in(buffer.ask("prepareRename", "(a‸dd k")), "add")
        self.assertIsNone(buffer.ask("prepareRename", "ca‸se"))


class Refusals(RenameCase):
    def test_a_capture(self) -> None:
        for text, name in [
            ("f : N -> N -> N\nf = \\‸x y. x\n", "y"),
            ("f : N -> N -> N\nf = \\x ‸y. x\n", "x"),
            ("f : N -> N\nf = \\‸x. add Z Z\n", "add"),
            ("‸one = S Z\nf : N -> N\nf = \\x. one\n", "x"),
            ("‸one = S Z\ntwo = add one one\n", "add"),
            ("f : N -> N\nf = \\n. case n of { ‸k -> Z }\n", "Z"),
            ("data T : Type where { ‸A; B }\nf : T -> T\nf = \\t. case t of { k -> B }\n", "k"),
            ("‸one = Z\nx = missing\n", "missing"),
        ]:
            with self.subTest(text):
                self.expect_refusal(text, name, r"line \d of Main.pi would be captured")

    def test_a_capture_in_a_file_that_does_not_use_the_name(self) -> None:
        self.save("Other.pi", "module Other where\nimport Numbers\nimport Main\nx = add\n")
        self.expect_refusal("‸one = S Z\n", "add", "line 4 of Other.pi")

    def test_a_name_that_is_taken(self) -> None:
        self.expect_refusal("‸one = Z\ntwo = Z\n", "two", "already defined")
        self.expect_refusal("data T : Type where { ‸A; B }\n", "B", "already has a constructor")

    def test_a_constructor_that_numerals_stand_for(self) -> None:
        self.save("Other.pi", "module Other where\nimport Main\nx : Nat\nx = 2\n")
        self.expect_refusal("data Nat : Type where { Zero; ‸Succ of (Nat) }\n", "Next", "line 4 of Other.pi")

    def test_what_is_no_name(self) -> None:
        for name in "", "two words", "case", "1st", "_", "x ", "x--", "import":
            self.expect_refusal("‸one = Z\n", name, "not a name")

    def test_what_the_user_has_not_declared(self) -> None:
        for text, reason in [("x = ‸True\n", "built in"), ("import Nat\nx = ‸plus\n", "standard library"),
                             ("import ‸Nat\n", "its file"), ("x = ‸oops\n", "not in scope"),
                             ("x = ‸Type\n", "no name")]:
            self.expect_refusal(text, "other", reason)

    def test_where_an_error_hides_the_meaning(self) -> None:
        self.expect_refusal("‸one = Z\nx = (one\n", "two", "leaves it open.*line 4")
        self.expect_refusal("data T : Type where { ‸Z }\nx = oops Z\n", "Only", "leaves it open.*line 4")


class RealFiles(RenameCase):
    def test_names_all_over_a_copy_of_the_standard_library(self) -> None:
        chance = random.Random(3)
        copies = [self.save(it.name, it.read_text()) for it in sorted(LIBRARY.glob("*.pi"))]
        buffers = [self.open(it.read_text(), it.name) for it in copies]
        renamed = 0
        for number in range(60):
            buffer = chance.choice(buffers)
            word = chance.choice(list(re.finditer(r"[A-Za-z]\w*", buffer.text)))
            reply = self.reply(buffer, word.start(), "q" * chance.randrange(1, 12) + str(number))
            if "error" in reply:
                self.assertNotRegex(reply["error"]["message"], "captured|layout")
                continue
            renamed += 1
            for other in buffers:
                if edits := reply["result"]["changes"].get(other.uri):
                    other.rewrite(self.edited(other, edits))
        self.assertGreater(renamed, 20)
        files = [self.save(it.uri.split("/")[-1], it.text) for it in buffers]
        self.assertEqual(subprocess.run([BINARY, "check", *files], check=False).returncode, 0)


if __name__ == "__main__":
    unittest.main()

"""Files as people save them."""
import json
import os
import random
import unicodedata
import unittest

from harness import HEADER, NUMBERS, CommandTest

GOOD = NUMBERS + "café : Nat\ncafé = 2\n"
BAD = GOOD + "wrong : Bool\nwrong = café\n"


def as_saved(text: str) -> dict[str, bytes]:
    return {
        "byte-order mark": text.encode("utf-8-sig"),
        "UTF-16": text.encode("utf-16"),
        "UTF-16 big-endian, unmarked": text.encode("utf-16-be"),
        "UTF-16 with CRLF": text.replace("\n", "\r\n").encode("utf-16"),
        "CRLF": text.replace("\n", "\r\n").encode(),
        "CR": text.replace("\n", "\r").encode(),
        "tabs": text.replace("\n  ", "\n\t").encode(),
        "no final newline": text.rstrip().encode(),
        "Latin-1 in a comment": text.encode().replace(b"Addition", b"\xe0 la Peano"),
        "decomposed accent": text.replace("café :", unicodedata.normalize("NFD", "café :")).encode(),
    }


class Encodings(CommandTest):
    def test_give_the_clean_result(self) -> None:
        for text, status in (GOOD, 0), (BAD, 1):
            clean = self.check(text, "--print")
            self.assertEqual(clean.status, status)
            for name, content in as_saved(text).items():
                with self.subTest(name):
                    self.assertEqual(self.check(content, "--print"), clean)

    def test_imports_and_standard_input_are_decoded_too(self) -> None:
        self.write("Numbers.pi", GOOD.encode("utf-16"))
        main = (HEADER + "import Numbers\r\nx : Bool\r\nx = café\r\n").encode("utf-16")
        self.assert_fails(self.command("check", "-", stdin=main), 1, "(?s)^<stdin>:4:5: error.*found: Nat")

    def test_any_locale(self) -> None:
        clean = self.check(BAD)
        for locale in "C", "C.UTF-8", "tr_TR.ISO-8859-9", "nonsense":
            self.environment["LC_ALL"] = locale
            self.assertEqual(self.check(BAD), clean)

    def test_text_pasted_from_notes(self) -> None:
        self.assert_accepted(self.check(HEADER + "f :\u00a0Bool → Bool\nf = \\xλ. xλ\n"))
        self.assert_fails(self.check(HEADER + "f : Bool -> Bool\nf = λx. x\n"), 1, r"`λ` \(U\+03BB\)")

    def test_underlines_under_tabs_and_wide_characters(self) -> None:
        lines = self.check(HEADER + "名前 =\t{- e\u0301 -} 未知\n").err.splitlines()
        self.assertRegex(lines[0], "^Main.pi:2:17: error")
        self.assertEqual(lines[1:3], ["  2 | 名前 =  {- e\u0301 -} 未知", "    |                 ^^^^"])


class Paths(CommandTest):
    def test_spaces_and_other_scripts(self) -> None:
        self.write("мои файлы/Числа.pi", NUMBERS)
        main = self.write("мои файлы/第 1 章.pi", HEADER + "import Числа\nx : Bool\nx = plus\n")
        self.assert_fails(self.command("check", main), 1, "^мои файлы/第 1 章.pi:4:5: error")

    def test_accents_in_a_file_name_may_be_decomposed(self) -> None:
        self.write(unicodedata.normalize("NFD", "Café.pi"), NUMBERS)
        for name in "Café", unicodedata.normalize("NFD", "Café"):
            self.assert_accepted(self.check(HEADER + f"import {name}\nx = spin\n"))
        self.assert_fails(self.check(HEADER + "x = spin\n"), 1, "`import Café` would")
        self.assertIn("spin : ", self.command("repl", stdin="import Café\n:browse Café\n").out)

    def test_what_is_not_a_module(self) -> None:
        self.assert_fails(self.check(""), 1, "^Main.pi:1:1: error: the file is empty")
        self.assert_fails(self.check("x = True\n"), 1, "header is missing")
        self.assert_fails(self.check(b"\x7fELF\x02\x01\x01" + bytes(range(256))), 1, "binary file")
        self.assert_fails(self.command("check", "."), 2, "cannot read .: is a directory")
        self.assert_fails(self.command("check", "None.pi"), 2, "cannot read None.pi: no such file")

    def test_imports_that_cannot_be_had(self) -> None:
        self.write("Numbers.pi", NUMBERS)
        (self.folder / "Loop.pi").symlink_to("Loop.pi")
        self.assert_fails(self.check(HEADER + "import numbers\n"), 1, "did you mean `Numbers`")
        self.assert_fails(self.check(HEADER + "import Loop\n"), 1, "^Main.pi:2:8: error: cannot read Loop.pi")


class Safety(CommandTest):
    def assert_harmless(self, text: str) -> None:
        self.assertNotRegex(text, "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e]")

    def test_control_characters_never_reach_the_output(self) -> None:
        poison = "\x1b[2J\x07\x9b\u202e".encode() + b"\xff"
        source = HEADER.encode() + b"-- " + poison + b"\nx = True\ny = z -- " + poison + b"\n" + poison
        name = self.write(os.fsdecode(b"a" + poison + b".pi"), source)
        for arguments in ["check", "--stats", name], [name], ["check", name + "x"], ["check", name, "--" + name]:
            run = self.command(*arguments)
            self.assertIn("\ufffd", run.out + run.err)
            self.assert_harmless(run.out + run.err)
        run = self.command("repl", name, stdin=b":info x\n:" + poison + b"\n" + poison)
        self.assertIn("x : Bool", run.out)
        self.assert_harmless(run.out + run.err)
        run = self.command("check", "--format", "json", name)
        self.assertTrue(run.out.isascii())
        self.assertEqual([it["line"] for it in run.objects("diagnostic")], [4, 5])

    def test_damaged_files_are_rendered_safely(self) -> None:
        chance = random.Random(1)
        names = []
        for number in range(300):
            content = bytearray(BAD.encode())
            for _ in range(3):
                at = chance.randrange(len(content))
                content[at:at + chance.randrange(4)] = chance.choice([chance.randbytes(2), b"\t", b"\n", b"(", b""])
            names.append(self.write(f"F{number}.pi", bytes(content)))
        self.assert_harmless(self.command("check", *names).err)
        lines = self.command("check", "--format", "json", *names).out.splitlines()
        self.assertGreater(len({json.loads(line)["file"] for line in lines}), 290)


if __name__ == "__main__":
    unittest.main()

"""Diagnostics: their text, their positions, and when they are refreshed."""

import json
import random
import subprocess
import unittest
import unittest.mock

from lsp_case import BINARY, HEADER, NUMBERS, ServerCase
from lsp_client import Buffer

IRRELEVANT = "f : [A : Type] -> Type\nf = \\[A]. A\n"


class Text(ServerCase):
    def test_they_follow_the_edits_and_go_when_the_file_is_closed(self) -> None:
        buffer = self.open(HEADER + "x : N\nx = Type\n")
        (error,) = buffer.diagnostics()
        self.assertEqual((error["code"], error["severity"]), ("type_mismatch", 1))
        self.assertEqual(buffer.text_in(error["range"]), "Type")
        self.assertRegex(error["message"], r"expected: N\n +found: Type")
        buffer.replace("Type", "Z")
        self.assertEqual(buffer.codes(), [])
        buffer.replace("x = Z", "")
        self.assertEqual([it["severity"] for it in buffer.diagnostics()], [2])
        buffer.close()
        self.assertEqual(buffer.codes(), [])

    def test_they_are_those_of_the_command_line(self) -> None:
        text = HEADER + "a : N\na = (Z\nb : N\nb = True\nc = d\ne : N -> N\ne = \\n. case n of Z -> PRINTME\n"
        run = subprocess.run([BINARY, "check", "--format", "json", self.save("Main.pi", text)], capture_output=True)
        expected = [json.loads(line) for line in run.stdout.splitlines()]
        codes = ["parse_error", "wrong_constructor", "unknown_name", "missing_branch", "hole"]
        self.assertEqual([it["code"] for it in expected], codes)
        found = [(it["code"], it["message"].splitlines()[0]) for it in self.open(text).diagnostics()]
        self.assertEqual(found, [(it["code"], it["message"]) for it in expected])

    def test_a_second_place_is_related(self) -> None:
        (error,) = self.open(HEADER + "x = Z\nx = Z\n").diagnostics()
        self.assertEqual(error["relatedInformation"][0]["location"]["range"]["start"], {"line": 2, "character": 0})

    def test_a_buffer_needs_no_file(self) -> None:
        self.start()
        buffer = Buffer(self.client, "untitled:Untitled-1", "module M where\nimport Nat\nx = plus y\nz = x")
        self.assertEqual(buffer.codes(), ["unknown_name"])
        self.assertEqual(buffer.ask("definition", "z = ‸x")["uri"], buffer.uri)


class Positions(ServerCase):
    def test_each_encoding_and_line_end(self) -> None:
        for encoding, column in [(None, 16), ("utf-8", 20), ("utf-32", 15)]:
            self.start(capabilities={"general": {"positionEncodings": ["latin-1", encoding]}} if encoding else {})
            self.assertEqual(self.client.encoding, encoding or "utf-16")
            for name, end in [("LF", "\n"), ("CRLF", "\r\n"), ("CR", "\r")]:
                buffer = self.open((HEADER + "α =\t{- 😀é -} S oops\n").replace("\n", end), f"{name}.pi")
                (error,) = buffer.diagnostics()
                self.assertEqual(error["range"]["start"], {"line": 2, "character": column})
                self.assertEqual(buffer.text_in(error["range"]), "oops")
                buffer.replace("oops", "Z")
                self.assertEqual(buffer.codes(), [])

    def test_a_byte_order_mark_counts_on_the_first_line(self) -> None:
        buffer = self.open("\ufeffmodule M where x = oops\n")
        self.assertEqual(buffer.text_in(buffer.diagnostics()[0]["range"]), "oops")
        self.assertEqual(buffer.text_in(buffer.ask("hover", "‸x =")["range"]), "x")

    def test_a_position_past_an_end_means_that_end(self) -> None:
        buffer = self.open("module M where\r\nx = Ty\r\ny = x")
        ends = [{"line": 1, "character": 99}, {"line": 2**40, "character": 0}]
        places = [{"start": end, "end": end} for end in ends]
        buffer.send_changes({"range": places[0], "text": "pe"}, {"range": places[1], "text": " -> x"})
        self.assertEqual(buffer.codes(), [])
        self.assertEqual(buffer.ask("hover", position=ends[1])["range"]["start"], {"line": 2, "character": 9})

    def test_many_small_changes_give_what_the_whole_text_does(self) -> None:
        chance = random.Random(8)
        edited, whole = self.open(NUMBERS, "Edited.pi"), self.open("", "Whole.pi")
        for _ in range(100):
            places = [i for i in range(len(edited.text) + 1) if edited.text[i - 1 : i + 1] != "\r\n"]
            first = chance.randrange(len(places))
            end = places[min(first + chance.randrange(4), len(places) - 1)]
            edited.edit(places[first], end, chance.choice(["", "é", "😀", "\r\n", "\n", "\r", "\t", " x", "("]))
            whole.rewrite(edited.text)
            self.assertEqual(edited.ask("semanticTokens/full"), whole.ask("semanticTokens/full"))
            self.assertEqual([it["range"] for it in edited.diagnostics()], [it["range"] for it in whole.diagnostics()])


class Imports(ServerCase):
    def test_an_unsaved_module_counts_until_it_is_closed(self) -> None:
        self.save("Middle.pi", "module Middle where\nimport Numbers\ntwo = add Z Z\n")
        main = self.open("module Main where\nimport Middle\nx = two\n")
        self.assertEqual(main.codes(), [])
        numbers = self.open(NUMBERS, "Numbers.pi")
        self.assertEqual(main.codes(), [])
        numbers.replace("Z -> b", "Z -> c")
        (error,) = main.diagnostics()
        self.assertEqual(main.text_in(error["range"]), "Middle")
        self.assertEqual(error["message"], "in Numbers.pi, line 13: `c` is not in scope")
        (place,) = [related["location"] for related in error["relatedInformation"]]
        self.assertEqual((place["uri"], numbers.text_in(place["range"])), (numbers.uri, "c"))
        numbers.close()
        self.assertEqual(main.codes(), [])

    def test_a_module_that_was_never_saved_is_found(self) -> None:
        main = self.open("module Main where\nimport New\nx = y\n")
        self.assertEqual(main.codes(), ["missing_module"])
        self.open("module New where\ny = Type\n", "New.pi")
        self.assertEqual(main.codes(), [])

    def test_a_module_opened_through_a_link_is_the_same_module(self) -> None:
        main = self.open(HEADER + "x = Z\n")
        self.assertEqual(main.codes(), [])
        (self.folder / "link").symlink_to(self.folder)
        self.open("module Numbers where\n", "link/Numbers.pi")
        self.assertEqual(main.codes(), ["unknown_name"])

    def test_a_link_keeps_its_own_folder_and_name_when_its_target_is_open(self) -> None:
        text = "module Real where\nimport Numbers\none = S Z\n"
        (self.folder / "Link.pi").symlink_to(self.save("elsewhere/Real.pi", text))
        real = self.open(text, "elsewhere/Real.pi")
        main = self.open("module Main where\nimport Link\nx = one\n")
        self.assertEqual(main.codes(), [])
        self.assertEqual(main.ask("definition", "‸Link")["uri"], real.uri)
        real.replace("S Z", "S oops")
        self.assertEqual([main.text_in(it["range"]) for it in main.diagnostics()], ["Link"])

    def test_an_edit_refreshes_only_the_importers(self) -> None:
        other, numbers = self.open("module Other where\n", "Other.pi"), self.open(NUMBERS, "Numbers.pi")
        self.assertEqual((other.codes(), numbers.codes()), ([], []))
        for _ in range(20):
            numbers.edit(0, 0, "\n")
            numbers.diagnostics()
        self.assertEqual(self.client.unread, [])

    def test_a_cycle_is_shown_at_the_import(self) -> None:
        self.save("B.pi", "module B where\nimport A\n")
        buffer = self.open("module A where\nimport B\n", "A.pi")
        (error,) = buffer.diagnostics()
        self.assertEqual((error["code"], buffer.text_in(error["range"])), ("import_cycle", "B"))

    def test_a_change_on_disk_is_noticed(self) -> None:
        self.start(capabilities={"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}})
        (registration,) = self.client.notification("client/registerCapability")["registrations"]
        main = self.open(HEADER + "x = Z\n")
        self.assertEqual(main.codes(), [])
        self.save("Numbers.pi", "module Numbers where\n")
        self.client.notify(registration["method"], {"changes": [{"uri": self.uri("Numbers.pi"), "type": 2}]})
        self.assertEqual(main.codes(), ["unknown_name"])


class Settings(ServerCase):
    def test_the_pragma_chooses_the_dialect(self) -> None:
        buffer = self.open(HEADER + IRRELEVANT)
        self.assertEqual(buffer.codes(), [])
        buffer.edit(0, 0, "{-# DIALECT tutorial #-}\n")
        self.assertEqual(buffer.codes(), ["irrelevant_use"])

    def test_an_option_chooses_it_where_there_is_no_pragma(self) -> None:
        self.start(initializationOptions={"dialect": "tutorial"})
        buffer = self.open(HEADER + IRRELEVANT)
        self.assertEqual(buffer.codes(), ["irrelevant_use"])
        buffer.edit(0, 0, "{-# DIALECT rebound #-}\n")
        self.assertEqual(buffer.codes(), [])

    def test_the_environment_chooses_it_where_nothing_else_does(self) -> None:
        with unittest.mock.patch.dict("os.environ", PI_FORALL_DIALECT="tutorial"):
            self.assertEqual(self.open(HEADER + IRRELEVANT).codes(), ["irrelevant_use"])
            self.start(initializationOptions={"dialect": "rebound"})
            self.assertEqual(self.open(HEADER + IRRELEVANT).codes(), [])

    def test_include_paths_start_from_the_root(self) -> None:
        self.save("lib/Far.pi", "module Far where\n")
        self.start(rootUri=self.folder.as_uri(), initializationOptions={"includePaths": ["lib"]})
        self.assertEqual(self.open("module M where\nimport Far\n", "src/M.pi").codes(), [])

    def test_safety_by_pragma(self) -> None:
        self.start()
        self.assertEqual(self.open("{-# SAFE #-}\n" + HEADER + "n : N\nn = S n\n").codes(), ["may_not_terminate"])

    def test_safety_by_option(self) -> None:
        self.start(initializationOptions={"safe": True})
        self.assertEqual(self.open(HEADER + "n : N\nn = S n\n").codes(), ["may_not_terminate"])

    def test_flat_patterns(self) -> None:
        self.start(initializationOptions={"flatPatterns": True})
        buffer = self.open(HEADER + "f : N -> N\nf = \\n. case n of { S Z -> Z; _ -> Z }\n")
        self.assertEqual(buffer.codes(), ["nested_pattern"])


if __name__ == "__main__":
    unittest.main()

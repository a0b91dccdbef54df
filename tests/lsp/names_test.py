"""Hover, definition, references, symbols, completion and semantic tokens."""

import unittest

from lsp_case import HEADER, LIBRARY, NUMBERS, ServerCase
from lsp_client import Buffer, Json

VECTORS = (
    HEADER
    + """\
-- | The same vector.
copy : (A : Type) -> (n : N) -> V A n -> V A n
copy = \\A n v. case n of
  Z -> (v)
  S k -> let w = v in PRINTME
"""
)


def hover(buffer: Buffer, place: str) -> str:
    return str(buffer.ask("hover", place)["contents"]["value"])


def start_of(location: Json) -> tuple[str, int, int]:
    start = location["range"]["start"]
    return location["uri"].rsplit("/", 1)[1], start["line"], start["character"]


def completions(buffer: Buffer, place: str) -> dict[str, Json]:
    return {item["label"]: item for item in buffer.ask("completion", place)["items"]}


class Hover(ServerCase):
    def test_a_variable_has_its_type_as_the_branch_refines_it(self) -> None:
        buffer = self.open(VECTORS)
        self.assertEqual(hover(buffer, "n ‸v."), "v : V A n")
        self.assertEqual(hover(buffer, "(‸v)"), "v : V A Z")
        self.assertEqual(hover(buffer, "= v‸ in"), "v : V A (S k)")
        self.assertEqual(hover(buffer, "S ‸k"), "k : N")

    def test_a_top_level_name_has_its_comment(self) -> None:
        buffer = self.open(VECTORS + "x = add Z\n")
        self.assertEqual(hover(buffer, "‸add"), "add : N -> N -> N\n\nAdds two numbers,\nby recursion on the first.")
        self.assertRegex(hover(buffer, "‸copy ="), r"^copy : .*\n\nThe same vector\.$")
        self.assertRegex(hover(buffer, "‸S k"), r"^S of \(before : N\).*\n\nThe next one\.$")
        self.assertRegex(hover(buffer, ": ‸N)"), r"(?s)^data N : Type where\n.*\n\nUnary numbers\.$")
        self.assertEqual(hover(buffer, "‸Numbers"), f"module Numbers\n\n{self.folder / 'Numbers.pi'}")

    def test_a_hole_has_its_goal_and_context(self) -> None:
        text = hover(self.open(VECTORS), "PRINT‸ME")
        for row in ["v : V A (S k)", "learned: n = S k", "goal: V A (S k)"]:
            self.assertIn(row, text)

    def test_other_places_have_nothing(self) -> None:
        buffer = self.open(VECTORS + "x = nothing\n")
        for place in ["sa‸me", "ca‸se", "‸nothing", "‸module", "Z -‸>"]:
            self.assertIsNone(buffer.ask("hover", place), place)

    def test_markdown_is_sent_to_who_reads_it(self) -> None:
        self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        contents = self.open(VECTORS).ask("hover", "S ‸k")["contents"]
        self.assertEqual(contents, {"kind": "markdown", "value": "```pi-forall\nk : N\n```"})

    def test_inside_a_wrong_term(self) -> None:
        buffer = self.open(HEADER + "f : N -> N\nf = \\a. oops (add a) (\\b. b)\n")
        self.assertEqual(hover(buffer, "add ‸a"), "a : N")
        self.assertRegex(hover(buffer, "‸add"), "^add : N -> N -> N")
        self.assertRegex(hover(buffer, ". ‸b"), "^b\n\n.*unknown")


class Navigation(ServerCase):
    def test_definitions(self) -> None:
        buffer = self.open(HEADER + "f : N -> N -> Bool\nf = \\add x. let x = S x in f add (x)\ng = add\n")
        for place, expected in [
            ("in ‸f", ("Main.pi", 2, 0)),
            ("f ‸add", ("Main.pi", 3, 5)),
            ("S ‸x", ("Main.pi", 3, 9)),
            ("(‸x)", ("Main.pi", 3, 16)),
            ("g = ‸add", ("Numbers.pi", 10, 0)),
            ("‸S x", ("Numbers.pi", 6, 2)),
            ("‸Numbers", ("Numbers.pi", 0, 7)),
        ]:
            self.assertEqual(start_of(buffer.ask("definition", place)), expected, place)
        self.assertEqual(buffer.ask("definition", "‸Numbers")["uri"], self.uri("Numbers.pi"))
        self.assertIsNone(buffer.ask("definition", "‸Bool"))

    def test_a_definition_in_the_standard_library(self) -> None:
        location = self.open("module M where\nimport Nat\nx = plus\n").ask("definition", "‸plus")
        self.assertEqual(location["uri"], (LIBRARY / "Nat.pi").as_uri())
        line = (LIBRARY / "Nat.pi").read_text().splitlines()[location["range"]["start"]["line"]]
        self.assertRegex(line, "^plus :")

    def test_the_type_chooses_between_constructors_of_one_name(self) -> None:
        buffer = self.open(HEADER + "data T : Type where { Z }\na : N\na = Z\nb : T\nb = Z\n")
        self.assertEqual(start_of(buffer.ask("definition", "a = ‸Z")), ("Numbers.pi", 4, 2))
        self.assertEqual(start_of(buffer.ask("definition", "b = ‸Z")), ("Main.pi", 2, 22))

    def test_references_reach_files_that_are_not_open(self) -> None:
        self.save("Beside.pi", "module Beside where\nimport Numbers\nx = add\ny : N -> N\ny = \\add. add\n")
        self.save("deep/down/Below.pi", "module Below where\nimport Numbers\nx = add\n")
        self.save("Own.pi", "module Own where\nimport Numbers\nadd = Z\nx = add\n")
        self.save("Main.pi", HEADER + "\n\n\nsaved = add\n")
        self.start(rootUri=self.folder.as_uri(), initializationOptions={"includePaths": ["."]})
        buffer = self.open(HEADER + "x = add\n")

        def references(**context: bool) -> list[tuple[str, int, int]]:
            return sorted(map(start_of, buffer.ask("references", "‸add", context=context)))

        uses = [("Below.pi", 2, 4), ("Beside.pi", 2, 4), ("Main.pi", 2, 4), ("Numbers.pi", 13, 12)]
        self.assertEqual(references(includeDeclaration=False), uses)
        declarations = [("Numbers.pi", 10, 0), ("Numbers.pi", 11, 0)]
        self.assertEqual(references(includeDeclaration=True), sorted(uses + declarations))

    def test_references_to_a_variable_respect_scope_even_in_a_wrong_term(self) -> None:
        buffer = self.open(HEADER + "f = oops (\\x. (x, \\x. x) (case x of { S x -> x; Z -> x }))\n")
        for method in ["references", "documentHighlight"]:
            found = buffer.ask(method, "oops (\\‸x")
            self.assertEqual([it["range"]["start"]["character"] for it in found], [11, 15, 31, 53])

    def test_symbols(self) -> None:
        text = NUMBERS + "half = (\n"
        names = ["N", "Z", "S", "add", "V", "Empty", "More", "Never", "half"]
        self.assertEqual([it["name"] for it in self.open(text).ask("documentSymbol")], names)
        self.start(capabilities={"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        buffer = self.open(text)
        number, add = buffer.ask("documentSymbol")[:2]
        self.assertEqual([buffer.text_in(it["range"]) for it in number["children"]], ["Z", "S of (before : N)"])
        self.assertEqual((add["detail"], buffer.text_in(add["selectionRange"])), ("N -> N -> N", "add"))
        self.assertRegex(buffer.text_in(add["range"]), r"(?s)^add :.*\(add k b\)$")


class Completion(ServerCase):
    def test_only_modules_that_can_be_imported_are_offered(self) -> None:
        for name in "zz-notes", "zz 2", "9zz", "zz.old", "zzGood", "zze\u0301", "zzFolder.pi/A", "Main", "where":
            self.save(f"{name}.pi", "module M where\n")
        self.save("zzAbove.pi", "module M where\nimport Main\n")
        (self.folder / "zzSelf.pi").symlink_to("Main.pi")
        (self.folder / "zzGone.pi").symlink_to("Nowhere.pi")
        offered = completions(self.open("module Main where\nimport \n"), "import ‸")
        self.assertEqual([name for name in offered if "zz" in name or name in ("Main", "where")],
                         ["zzGood", "zz\u00e9"])

    def test_only_names_in_scope_are_offered_and_variables_come_first(self) -> None:
        buffer = self.open(HEADER + "f : N -> N\nf = \\a. case a of\n  S gone -> Z\n  S k -> add  k\nlater = Z\n")
        items = completions(buffer, "add ‸ k")
        self.assertEqual(list(items)[:2], ["k", "a"])
        self.assertLessEqual({"f", "add", "More", "N", "Bool", "case", "PRINTME"}, set(items))
        self.assertFalse({"gone", "later", "()", "x"} & set(items))
        self.assertEqual((items["k"]["detail"], items["add"]["detail"]), ("k : N", "add : N -> N -> N"))
        self.assertRegex(items["add"]["documentation"], "^Adds two")

    def test_the_typed_part_is_replaced_even_if_it_is_a_keyword(self) -> None:
        buffer = self.open(HEADER + "index : N -> N\nindex = \\in'. S in\n")
        items = completions(buffer, "S in‸")
        self.assertEqual(list(items), ["in'", "index", "PRINTME", "in"])
        self.assertEqual(buffer.text_in(items["in'"]["textEdit"]["range"]), "in")

    def test_a_name_is_not_offered_in_its_own_signature(self) -> None:
        self.assertNotIn("Nevermore", completions(self.open(HEADER + "Nevermore : Nev\n"), ": Nev‸"))

    def test_modules_after_import_and_nothing_in_a_comment(self) -> None:
        buffer = self.open("module Main where\nimport N\n-- ad\n")
        self.assertLessEqual({"Numbers", "Nat"}, set(completions(buffer, "import N‸")))
        self.assertEqual(completions(buffer, "ad‸"), {})


class HalfTyped(ServerCase):
    def test_variables_are_known_in_each_unfinished_form(self) -> None:
        buffer = self.open("")
        for body in [
            "add (S ‸",
            "let y = ‸",
            "let y = Z in if ‸",
            "if True then (subst ‸",
            "case ‸",
            "case Z of { Z -> add [‸",
            "case Z of\n  Z ->\n  S\n  S k -> ‸",
            "add ? ) ‸",
            "add ‸ (let",
            "\n  ‸",
        ]:
            with self.subTest(body):
                text = HEADER + "early = (\nf : N -> N\nf = \\arg. " + body + "\nlater = Z\n"
                buffer.rewrite(text.replace("‸", ""))
                first = buffer.ask("completion", text.index("‸"))["items"]
                self.assertIn("arg : N", [it.get("detail") for it in first[:2]])
                buffer.rewrite(text.replace("‸", "arg"))
                self.assertEqual(buffer.ask("hover", text.index("‸"))["contents"]["value"], "arg : N")
                self.assertEqual(start_of(buffer.ask("definition", text.index("‸"))), ("Main.pi", 4, 5))
                self.assertEqual(hover(buffer, "‸later"), "later : N")

    def test_signatures_and_datatypes(self) -> None:
        buffer = self.open(HEADER + "f : (size : N) -> V N si\n  ->\ndata T (Item : Type) : Type where\n  C of (It\n")
        self.assertEqual(completions(buffer, "N si‸")["size"]["detail"], "size : N")
        self.assertEqual(completions(buffer, "of (It‸")["Item"]["detail"], "Item : Type")

    def test_every_question_is_answered_at_every_keystroke(self) -> None:
        buffer = self.open("")
        for letter in NUMBERS + VECTORS[VECTORS.index("copy :") :]:
            buffer.edit(len(buffer.text), len(buffer.text), letter)
            end = len(buffer.text)
            for method in ["hover", "definition", "completion"]:
                buffer.ask(method, end)
            buffer.actions(end)
            self.assertEqual(len(buffer.ask("semanticTokens/full")["data"]) % 5, 0)
        self.assertEqual(hover(buffer, "(‸v)").split()[:2], ["v", ":"])


class Tokens(ServerCase):
    def test_each_kind(self) -> None:
        buffer = self.open(HEADER + "{- 😀\r\n\r\nb -}\nf : N\nfail g = \\import. S (f import 1 oops PRINTME) -- c")
        legend = self.capabilities["semanticTokensProvider"]["legend"]
        data = buffer.ask("semanticTokens/full")["data"]
        found, line, column = [], 0, 0
        for down, right, length, kind, modifiers in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            span = {"start": {"line": line, "character": column}, "end": {"line": line, "character": column + length}}
            found.append(f"{buffer.text_in(span)}/{legend['tokenTypes'][kind]}{'!' * modifiers}")
        expected = (
            "module/keyword, Main/namespace!, where/keyword, import/keyword, Numbers/namespace, {- 😀/comment, "
            "b -}/comment, f/function!, :/operator, N/type, fail/keyword, =/operator, \\/operator, "
            "import/variable!, ./operator, S/enumMember, f/function, import/variable, 1/number, PRINTME/macro, "
            "-- c/comment"
        )
        self.assertEqual(found, expected.split(", "))


if __name__ == "__main__":
    unittest.main()

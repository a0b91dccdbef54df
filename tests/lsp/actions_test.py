"""Code actions. Each is applied, and its result is checked again."""

import random
import re
import unittest

from lsp_case import HEADER, LIBRARY, ServerCase

MISSING = "Add the missing branches"
DISAGREEMENTS = {"type_mismatch", "not_equal", "unproved_equation"}
UNARY = "f : N -> N\n"


class ActionCase(ServerCase):
    def expect(self, title: str, before: str, after: str, prefix: str = HEADER + UNARY) -> None:
        """The action at the ‸ gives `after`, in which only holes are left to do, with either line end."""
        for end in ["\n", "\r\n"]:
            text = (prefix + before).replace("\n", end)
            buffer = self.open("")
            buffer.rewrite(text.replace("‸", ""))
            buffer.apply(buffer.actions(text.index("‸"))[title])
            self.assertEqual(buffer.text, (prefix + after).replace("\n", end))
            self.assertEqual(buffer.codes(), ["hole"] * after.count("PRINTME"))
            buffer.close()
            self.assertEqual(buffer.codes(), [])
            self.client.unread.clear()


class Split(ActionCase):
    def test_at_the_end_of_a_line(self) -> None:
        after = "f = \\n. case n of\n  Z -> PRINTME\n  S before -> PRINTME\ng = f\n"
        self.expect("Split n", "f = \\n. ‸PRINTME\ng = f\n", after)

    def test_only_the_branches_that_the_indices_allow(self) -> None:
        prefix = HEADER + "f : (m : N) -> V N (S m) -> Never -> N\n"
        prefix += "f = \\m v no. "
        self.expect("Split v", "‸PRINTME", "case v of\n  More [m1] x xs -> PRINTME", prefix)
        self.expect("Split no", "‸PRINTME", "case no of {}", prefix)

    def test_in_an_argument(self) -> None:
        after = "f = \\n. add (case n of\n  Z -> PRINTME\n  S before -> PRINTME) n\n"
        self.expect("Split n", "f = \\n. add ‸PRINTME n\n", after)
        self.expect("Split n", "f = \\n. add (PRINTME‸) n\n", after)

    def test_in_a_case_on_one_line(self) -> None:
        self.expect(
            "Split k",
            "f = \\n. case n of S k -> ‸PRINTME; Z -> Z\n",
            "f = \\n. case n of S k -> (case k of\n"
            "                    Z -> PRINTME\n"
            "                    S before -> PRINTME); Z -> Z\n",
        )

    def test_in_braces(self) -> None:
        self.expect(
            "Split k",
            "f = \\n. case n of { S k -> ‸PRINTME; Z -> Z }\n",
            "f = \\n. case n of { S k -> (case k of\n  Z -> PRINTME\n  S before -> PRINTME); Z -> Z }\n",
        )

    def test_with_tabs(self) -> None:
        self.expect(
            "Split k",
            "f = \\n. case n of\n\tS k -> ‸PRINTME\n\tZ -> Z\n",
            "f = \\n. case n of\n\tS k -> case k of\n\t\tZ -> PRINTME\n\t\tS before -> PRINTME\n\tZ -> Z\n",
        )

    def test_what_is_offered(self) -> None:
        text = "f : Bool -> N -> Type -> Bool -> N -> N\n"
        text += "f = \\hidden n T b. let hidden = T in case n of { _ -> PRINTME }\n"
        buffer = self.open(HEADER + text + "g = PRINTME -- of no known type\n")
        self.assertEqual(list(buffer.actions("‸PRINTME }")), ["Introduce \\n1.", "Split b", "Split n"])
        self.assertEqual(buffer.actions("‸PRINTME }", only=["quickfix"]), {})
        self.assertEqual(len(buffer.actions("‸PRINTME }", only=["refactor"])), 3)
        self.assertEqual(buffer.actions("‸PRINTME --"), {})
        self.assertEqual(buffer.actions("‸let"), {})

    def test_not_into_constructors_that_are_out_of_scope(self) -> None:
        self.save("Alias.pi", "module Alias where\nimport Numbers\nCount = N\n")
        buffer = self.open("module Main where\nimport Alias\nf : Count -> Bool -> Bool\nf = \\n b. PRINTME\n")
        self.assertEqual(list(buffer.actions("‸PRINTME")), ["Split b"])

    def test_below_a_half_typed_declaration(self) -> None:
        buffer = self.open(HEADER + "g = (let x\nf : Bool -> N\nf = \\b. PRINTME\n")
        buffer.apply(buffer.actions("‸PRINTME")["Split b"])
        self.assertEqual(buffer.codes(), ["parse_error", "hole", "hole"])


class Introduce(ActionCase):
    def test_with_the_names_and_brackets_of_the_type(self) -> None:
        prefix = "{-# DIALECT tutorial #-}\n" + HEADER + "f : [A : Type] -> (size : N) -> V A size -> N\n"
        self.expect("Introduce \\[A] size v.", "f = ‸PRINTME\n", "f = \\[A] size v. PRINTME\n", prefix)

    def test_a_block_later_on_the_line_keeps_its_columns(self) -> None:
        self.expect(
            "Introduce \\n.",
            "f = \\g. g ‸PRINTME (case Z of Z -> Z\n                             S k -> k)\n",
            "f = \\g. g (\\n. PRINTME)\n                  (case Z of Z -> Z\n                             S k -> k)\n",
            HEADER + "f : ((N -> N) -> N -> N) -> N\n",
        )


class Branches(ActionCase):
    def test_after_the_last_branch_and_its_comment(self) -> None:
        self.expect(
            MISSING,
            "f = \\n. ‸case (n) of\n\tS Z -> Z -- one\n-- next\ng = f\n",
            "f = \\n. case (n) of\n\tS Z -> Z -- one\n\tS (S before) -> PRINTME\n\tZ -> PRINTME\n-- next\ng = f\n",
        )

    def test_on_one_line_in_an_argument(self) -> None:
        self.expect(
            MISSING,
            "f = \\n. S (‸case n of Z -> Z) -- c\n",
            "f = \\n. S (case n of Z -> Z\n                     S before -> PRINTME) -- c\n",
        )

    def test_where_there_are_none(self) -> None:
        after = "f = \\n. case n of\n  Z -> PRINTME\n  S before -> PRINTME\ng = f\n"
        self.expect(MISSING, "f = \\n. case n‸ of\ng = f\n", after)
        self.expect(MISSING, "f = \\n. ‸case n of {}", "f = \\n. case n of { Z -> PRINTME; S before -> PRINTME }")

    def test_fields_get_names_that_hide_nothing(self) -> None:
        vectors = HEADER + "xs = Z\nf : (m : N) -> V Bool (S m) -> N\n"
        self.expect(MISSING, "f = \\m v. ‸case v of {}", "f = \\m v. case v of { More [m1] x xs1 -> PRINTME }", vectors)
        trees = HEADER + "data T : Type where { L; B of (T) (N -> N) (T) }\nf : (T * N) -> N\n"
        self.expect(MISSING, "f = \\p. ‸case p of { (L, _) -> Z }",
                    "f = \\p. case p of { (L, _) -> Z; (B t f1 t1, x) -> PRINTME }", trees)

    def test_in_each_style_of_braces(self) -> None:
        for before, after in [
            ("{ Z -> Z }", "{ Z -> Z; S before -> PRINTME }"),
            ("{\n  Z -> Z;\n}", "{\n  Z -> Z;\n  S before -> PRINTME;\n}"),
            ("\n  { Z -> Z -- c\n  }", "\n  { Z -> Z -- c\n  ; S before -> PRINTME\n  }"),
            ("{ Z -> case n of Z -> Z }", "{ S before -> PRINTME; Z -> case n of Z -> Z }"),
        ]:
            with self.subTest(before):
                self.expect(MISSING, f"f = \\n. ‸case n of {before}\n", f"f = \\n. case n of {after}\n")


class Import(ActionCase):
    def test_in_each_layout_of_a_module(self) -> None:
        for before, after in [
            (" -- c\n\n-- An x.\nx = ‸add\n", " -- c\n\nimport Numbers\n\n-- An x.\nx = add\n"),
            ("\n  import Nat\nx = ‸add\n", "\n  import Numbers\n  import Nat\nx = add\n"),
            (" x = ‸add\n               y = x\n", " import Numbers\n               x = add\n               y = x\n"),
            (" {\n  x = ‸add;\n  y = x }\n", " {\n\n  import Numbers;\n  x = add;\n  y = x }\n"),
        ]:
            with self.subTest(before):
                self.expect("Import Numbers", before, after, "module M where")

    def test_from_a_crowded_folder(self) -> None:
        for number in range(2100):
            self.save(f"A{number}.pi", "module A where\n")
        for name in "A0", "A999", "Zebra":
            self.save(f"{name}.pi", f"module {name} where\nrare = Type\n")
        self.assertEqual(list(self.open(HEADER + "x = rare\n").actions("‸rare")),
                         ["Import A0", "Import A999", "Import Zebra"])

    def test_not_of_a_module_that_imports_this_one(self) -> None:
        self.save("Main.pi", HEADER)
        self.save("Middle.pi", "module Middle where\nimport Main\n")
        self.save("Top.pi", "module Top where\nimport Middle\nrare = Type\n")
        self.save("Free.pi", "module Free where\nimport Numbers\nrare = Type\n")
        self.assertEqual(list(self.open(HEADER + "x = rare\n").actions("‸rare")), ["Import Free"])

    def test_from_the_standard_library(self) -> None:
        self.expect("Import Nat", "\nx = ‸plus\n", "\n\nimport Nat\nx = plus\n", "module M where")


class RealFiles(ServerCase):
    def test_each_action_at_holes_all_over_the_standard_library(self) -> None:
        """Each gives a term that is well typed in its place. Types that mention the term may cease to agree."""
        chance = random.Random(8)
        applied = 0
        for path in sorted(LIBRARY.glob("*.pi")):
            text = path.read_text()
            buffer = self.open("", path.name)
            operands = list(re.finditer(r"(?m)(?<=\w )\([\w' ]+\)|(?<=-> )\w[\w' ]*(?<!of)$|(?<== )\\.*(?<!of)$", text))
            for operand in chance.sample(operands, min(len(operands), 8)):
                end = re.compile(r"\n\S|\Z").search(text, operand.end())
                assert end
                holed = text[: operand.start()] + "PRINTME" + text[operand.end() : end.start()]
                buffer.rewrite(holed)
                if buffer.codes() != ["hole"]:
                    continue
                for action in buffer.actions(operand.start()).values():
                    buffer.apply(action)
                    codes = [code for code in buffer.codes() if code not in DISAGREEMENTS]
                    self.assertEqual(codes, ["hole"] * buffer.text.count("PRINTME"), buffer.text[-600:])
                    buffer.rewrite(holed)
                    applied += 1
            buffer.close()
        self.assertGreater(applied, 50)


class Evaluation(ServerCase):
    def test_a_term_is_evaluated_beside_holes_and_errors(self) -> None:
        buffer = self.open(HEADER + "one = S Z\nlater : N\nlater = PRINTME\nwrong = (True : N)\n")

        def evaluate(term: str) -> object:
            return self.client.request("pi-forall/evaluate", {"textDocument": {"uri": buffer.uri}, "term": term})

        self.assertEqual(evaluate("add one one"), {"value": "S (S Z)", "type": "N", "diagnostics": ""})
        self.assertRegex(str(evaluate("add two")), "^{'diagnostics': '<expression>:1:5: error: `two` is not in scope")


if __name__ == "__main__":
    unittest.main()

"""The implicit dialect on the command line and in the REPL, and what the others say of it."""
import unittest

from harness import HEADER, CommandTest, Run

PRAGMA = "{-# DIALECT implicit #-}\n"
LISTS = HEADER + r"""
import List
import Nat

twice : [A : Type] -> List A -> List A
twice = \xs. append xs xs
"""
STUCK = HEADER + r"""
pick : (Bool -> Bool) -> Bool -> Bool
pick = \p x. if p x then True else False

agrees : (p : Bool -> Bool) -> (x : Bool) -> pick p x = p x
agrees = \p x. if p x then Refl else Refl
"""


class Choosing(CommandTest):
    def test_by_pragma_flag_or_variable(self) -> None:
        self.assert_accepted(self.check(PRAGMA + LISTS))
        self.assert_accepted(self.check(LISTS, "--dialect", "implicit"))
        self.assertEqual(self.command(self.write("Classic.pi", PRAGMA + LISTS)).status, 0)
        self.environment["PI_FORALL_DIALECT"] = "implicit"
        self.assert_accepted(self.check(LISTS))

    def test_an_import_goes_by_its_own_pragma(self) -> None:
        user = "module User where\nimport Lists\n"
        self.write("Lists.pi", LISTS)
        self.assertEqual(self.check(user, "--dialect", "implicit").status, 1)
        self.write("Lists.pi", PRAGMA + LISTS)
        self.assert_accepted(self.check(user))
        self.assertEqual(self.command("Main.pi").status, 0)
        self.assert_fails(self.check(user, "--dialect", "tutorial"), 1, "a `tutorial` file cannot import")

    def test_only_a_file_that_needs_nothing_else_is_told_of_the_pragma(self) -> None:
        hint = "no error with inference: start it with {-# DIALECT implicit #-}"
        for source in LISTS, STUCK, HEADER + "T = (A B : Type) -> A\n":
            self.assertEqual(self.check(source).err.count(hint), 1, source)
            self.assertIn(hint, self.command("Main.pi").out)
            self.assertNotIn(hint, self.check(source + "wrong : Bool\nwrong = ()\n").err)


class Showing(CommandTest):
    def test_the_explicit_form_needs_no_inference(self) -> None:
        text = self.check(PRAGMA + LISTS, "--print", "--explicit").out
        self.assertIn("twice = \\[A] xs. append [A] xs xs", text)
        self.assertNotIn("DIALECT", text)
        self.assert_accepted(self.check(text))

    def test_it_keeps_the_pragma_for_an_equation_on_a_stuck_term(self) -> None:
        text = self.check(PRAGMA + STUCK, "--print", "--explicit").out
        self.assertTrue(text.startswith(PRAGMA), text)
        self.assert_accepted(self.check(text))

    def test_an_unknown_says_what_it_is_and_how_to_give_it(self) -> None:
        run = self.check(PRAGMA + LISTS + "n = length (twice Nil)\n")
        self.assert_fails(run, 1, r"(?s)the `A` of `length`.*length \[A := ")

    def test_inferred_arguments_are_shown_only_where_types_differ(self) -> None:
        goal = self.check(PRAGMA + LISTS + "g : (xs : List Nat) -> twice xs = xs\ng = \\xs. PRINTME\n")
        self.assertIn("goal: twice xs = xs\n", goal.err)
        source = "P : [A : Type] -> List A -> Type\nf : P [Nat] Nil -> P (map (\\(n : Nat). True) Nil)\n"
        self.assertRegex(self.check(PRAGMA + LISTS + source + "f = \\x. x\n").err, r"found: P \[Nat\]")

    def test_a_goal_lists_the_equations_on_stuck_terms(self) -> None:
        run = self.check(PRAGMA + STUCK.replace("then Refl", "then PRINTME"), "--format", "json")
        self.assertEqual(run.objects("diagnostic")[0]["goal"]["learned"], ["p x = True"])

    def test_elsewhere_it_says_what_it_is_stuck_on_and_what_taught_nothing(self) -> None:
        source = STUCK.replace("then Refl else Refl", "then PRINTME else TRUSTME")
        self.assert_fails(self.check(source), 1, "(?s)stuck on: p x\n.*matching on `p x` learned nothing")
        self.assertEqual(self.check(source, "--format", "json").objects("diagnostic")[0]["goal"]["stuck_on"], "p x")
        source = HEADER + "f : (g : Bool -> Bool) -> g True = g False -> g False = g True\nf = \\g p. subst Refl by p\n"
        self.assert_fails(self.check(source), 1, r"(?s)`subst \.\.\. by p` learned nothing.*transport")


class Evaluating(CommandTest):
    def test_eval_and_the_repl_infer(self) -> None:
        self.write("Main.pi", PRAGMA + LISTS)
        self.assertEqual(self.command("eval", "Main.pi", "length (twice (Cons 1 Nil))"), Run(0, "2\n", ""))
        entries = "four = \\(x : Bool). twice (twice (Cons x Nil))\nlength (four True)\n:type twice (four False)\n"
        self.assertEqual(self.command("repl", "Main.pi", stdin=entries), Run(0, "4 : Nat\ntwice (four False) : List Bool\n", ""))
        self.assertEqual(self.command("repl", "--dialect", "implicit", stdin="(True, ())\n").out, "(True, ()) : Bool * Unit\n")

    def test_a_normal_form_checks_when_it_is_pasted_back(self) -> None:
        source = HEADER + "import List\nimport Nat\nimport Vec\n"
        for term, its_type in [
            ("(Left True : Either Bool Unit) = Right ()", "Type"),
            ("(\\x. x : Nat -> Nat) = (\\y. 0)", "Type"),
            ("((1, True) : Nat * Bool) = (2, False)", "Type"),
            ("(Nil : List Nat) = Nil", "Type"),
            ("(Refl : 1 = 1) = Refl", "Type"),
            ("\\b. (case b of { True -> Left 1; False -> Right 2 } : Either Nat Nat) = Left 1", "Bool -> Type"),
            ("\\f b. (case b of { True -> f; False -> \\x. x } : Nat -> Nat) 1", "(Nat -> Nat) -> Bool -> Nat"),
            ("\\n. plus (plus n 1) 2", "Nat -> Nat"),
        ]:
            for dialect in "rebound", "tutorial", "implicit":
                with self.subTest(term, dialect=dialect):
                    self.write("Main.pi", source)
                    normal = self.command("eval", "--dialect", dialect, "Main.pi", f"({term} : {its_type})").out
                    pasted = f"x : {its_type}\nx =\n" + "".join(f"  {line}\n" for line in normal.splitlines())
                    self.assert_accepted(self.check(source + pasted + f"same : x = ({term})\nsame = Refl\n", "--dialect", dialect))


if __name__ == "__main__":
    unittest.main()

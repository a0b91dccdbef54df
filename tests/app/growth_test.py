"""Costs that must not grow faster than the job, in steps and bytes, and the verdicts of what keeps them low."""
import unittest

from harness import HEADER, CommandTest

WITH_NAT = HEADER + "import Nat\n"
COUNT = ("count : Bool -> Nat -> Bool\n"
         "count = \\b n. case n of { Zero -> True; Succ m -> if b then count b m else False }\n")


def each(template: str, count: int, separator: str = "\n") -> str:
    """Copies of the template, with an index for `#` and the next one for `@`."""
    return separator.join(template.replace("#", str(i)).replace("@", str(i + 1)) for i in range(count)) + "\n"


class GrowthTest(CommandTest):
    def steps(self, source: str) -> int:
        """Those of the costliest declaration."""
        run = self.check(source, "--stats", "--format", "json")
        self.assertEqual(run.status, 0, run.out[:1000])
        return max(int(it["steps"]) for it in run.objects("declaration"))

    def codes(self, source: str, *flags: str) -> list[str]:
        return [it["code"] for it in self.check(source, "--format", "json", *flags).objects("diagnostic")]


class Conversion(GrowthTest):
    def test_towers_of_type_functions(self) -> None:
        def tower(name: str, base: str) -> str:
            step = f"{name}@ = (\\X. {name}# (X * X) -> {name}# (X * X) : Type -> Type)"
            return f"{name}0 = (\\X. {base} : Type -> Type)\n" + each(step, 40)

        claim = "same = (\\X x. x : (X : Type) -> F40 X -> G40 X)\n"
        self.assertLess(self.steps(HEADER + tower("F", "Bool") + tower("G", "Bool") + claim), 500_000)
        self.assertEqual(self.codes(HEADER + tower("F", "Bool") + tower("G", "Unit") + claim), ["type_mismatch"])

    def test_large_types_are_compared_once(self) -> None:
        arrows = each("F# : Nat -> Type\nF# = \\n. case n of { Zero -> Nat; Succ m -> Nat -> F# m }", 2)
        source = WITH_NAT + arrows + "data Box (T : Type) : Type where Empty\na = (Empty : Box (F0 3000))\n"

        def uses(count: int) -> str:
            return "uses = " + each("let b# = (a : Box (F1 3000)) in", count, " ").strip() + " ()\n"

        self.assertLess(self.steps(source + uses(100)), 3 * self.steps(source + uses(1)))
        self.assertEqual(self.codes(source + uses(3) + "other = (a : Box (F1 3001))\n"), ["type_mismatch"])

    def test_what_is_remembered_does_not_outlast_a_branch(self) -> None:
        source = WITH_NAT + COUNT + "same = (\\b. b : Bool -> Bool)\n"
        claim = "(Refl : count b 5000 = same True)"
        source += f"f : Bool -> Unit\nf = \\b. if b then (let p = {claim} in ()) else (let p = {claim} in ())\n"
        self.assertEqual(self.codes(source), ["not_equal"])

    def test_nor_the_irrelevance_of_an_argument(self) -> None:
        claim = "wait 5000 (F [Nat]) = pause 5000 (F [Bool])"
        waits = "".join(f"{name} : Nat -> Type -> Type\n{name} = \\n A. case n of {{ Zero -> A; Succ m -> {name} m A }}\n"
                        for name in ("wait", "pause"))
        source = (f"{WITH_NAT}{waits}F : [A : Type] -> Type\n"
                  f"fail early = let p = (Refl : {claim}) in let q = (Refl : {claim}) in (True : Nat)\n"
                  f"F = \\[A]. A -> A\nlate = (Refl : {claim})\n")
        self.assertEqual(self.codes(source, "--dialect", "tutorial"), ["not_equal"])

    def test_a_long_comparison_keeps_nothing_behind_it(self) -> None:
        self.assertEqual(self.codes(WITH_NAT + "p = (Refl : mult 2000 1000 = 2000000)\n", "--max-memory", "64"), [])


class Refinement(GrowthTest):
    def test_a_loop_that_needs_what_a_branch_knows(self) -> None:
        known = self.steps(WITH_NAT + COUNT + "p = (Refl : count True 50000 = True)\n")
        claim = "p : (b : Bool) -> b = True -> count b 50000 = True\np = \\b same. subst Refl by same\n"
        self.assertLess(self.steps(WITH_NAT + COUNT + claim), 1.2 * known)

    def test_inner_branches_share_it(self) -> None:
        def branches(count: int) -> int:
            return self.steps(f"{WITH_NAT}{COUNT}data E : Type where {{ {each('C#', count, '; ')} }}\n"
                              "p : (b : Bool) -> b = True -> E -> count b 50000 = True\n"
                              f"p = \\b same e. subst (case e of {{ {each('C# -> Refl', count, '; ')} }}) by same\n")

        self.assertLess(branches(50), 1.2 * branches(1))

    def test_but_not_what_one_of_them_knew(self) -> None:
        late = ("late : Bool -> Bool -> Nat -> Bool\n"
                "late = \\a b n. case n of { Zero -> b; Succ m -> if a then late a b m else False }\n"
                "p : (a : Bool) -> (b : Bool) -> a = True -> late a b 50000 = True\n"
                "p = \\a b same. subst (if b then Refl else Refl) by same\n")
        self.assertEqual(self.codes(WITH_NAT + late), ["not_equal"])


class Coverage(GrowthTest):
    WIDE = (f"{WITH_NAT}data T (i : Nat) : Type where {{ {each('C# of [i = #]', 500, '; ').strip()};\n"
            "  None of [i = Zero]; Some of (k : Nat) [i = Succ k]; Any }\n")

    def test_nested_cases_on_an_index(self) -> None:
        def nest(depth: int) -> int:
            cases = each("case v# of Cons [m#] x# v@ ->", depth, " ").strip()
            return self.steps(f"{WITH_NAT}import Vec\nf : (n : Nat) -> Vec Bool (plus {depth} n) -> Bool\n"
                              f"f = \\n v0. {cases} x0\n")

        self.assertLess(nest(1000), 12 * nest(100))

    def test_a_wide_family_tries_only_what_its_index_allows(self) -> None:
        match = "(\\t. case t of { C7 -> (); Some _ -> (); Any -> () } : T 7 -> Unit)"
        uses = "f = " + each(f"let g# = {match} in", 100, " ").strip() + " ()\n"
        self.assertLess(self.steps(self.WIDE + uses), 10_000)

    def test_and_misses_none_of_that(self) -> None:
        for index, missing in [("7", ["C7", "Some _"]), ("0", ["C0", "None"]), ("Zero", ["C0", "None"]),
                               ("(Succ 6)", ["C7", "Some _"]), ("(plus 3 4)", ["C7", "Some _"]), ("900", ["Some _"])]:
            run = self.check(f"{self.WIDE}f = (\\t. case t of Any -> () : T {index} -> Unit)\n", "--format", "json")
            self.assertEqual([it["candidates"] for it in run.objects("diagnostic")], [missing], index)


class Evaluation(GrowthTest):
    """What has been walked past is freed, with machine code and without."""

    def assert_value_in_little_memory(self, source: str, value: str) -> None:
        for machine_code in "on", "off":
            self.environment["PI_FORALL_MACHINE_CODE"] = machine_code
            run = self.command("eval", "--max-memory", "8", self.write("Main.pi", source), "main")
            self.assertEqual((run.out, run.err), (value + "\n", ""))

    def test_a_folded_tree(self) -> None:
        self.assert_value_in_little_memory(WITH_NAT + r"""
B = (R : Type) -> R -> R -> R
both = (\a b R t f. a R (b R t f) f : B -> B -> B)
Tree = (T : Type) -> (T -> T -> T) -> T -> T
full : Nat -> Tree
full = \depth T n l. case depth of { Zero -> l; Succ less -> n (full less T n l) (full less T n l) }
main = full 17 B both (\R t f. t)
""", "\\R t f. t")

    def test_a_unary_number(self) -> None:
        self.assert_value_in_little_memory(WITH_NAT + "main = mult 1000 1000\n", "1000000")


class Imports(GrowthTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("Hub.pi", HEADER + each("h# = True", 1000) + "data D : Type where { Shared; Left }\nclash = True\n")

    def test_a_large_module_is_not_copied_for_each_importer(self) -> None:
        def allocated(importers: int) -> int:
            for i in range(importers):
                self.write(f"M{i}.pi", f"{HEADER}import Hub\nm{i} = h{i}\n")
            run = self.check(HEADER + each("import M#", importers), "--stats", "--format", "json")
            return int(run.objects("total")[0]["allocated_bytes"])

        self.assertLess((allocated(101) - allocated(1)) / 100, 50_000)

    def test_its_names_keep_their_ranks(self) -> None:
        self.write("Small.pi", HEADER + "clash = ()\ndata E : Type where Shared\n")
        for imports, its_type in ("import Hub\nimport Small\n", "Unit"), ("import Small\nimport Hub\n", "Bool"):
            source = f"{HEADER}{imports}a = (clash : {its_type})\nb = (Shared : D)\nc = (Shared : E)\n"
            self.assertEqual(self.codes(source + "d = h1\nh1 = ()\ne = (h1 : Unit)\nf = Left\n"), ["ambiguous_name"])
        self.assertIn("did you mean `clash`?", self.check(HEADER + "import Hub\na = clsah\n").err)


if __name__ == "__main__":
    unittest.main()

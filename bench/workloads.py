#!/usr/bin/env python3
"""Write one checking workload in pi-forall, Agda and Coq, so that the three can be timed on the same work.

FOLDER gets W.pi, W.agda and W.v. Run the peers as `agda --no-libraries W.agda` (delete W.agdai between runs)
and `coqc -type-in-type W.v`. Nothing is inferred in any language: every argument is explicit, and no built-in
numbers are used. The workloads for inference, and `modules`, are written in pi-forall only, and the
ordinary computations in pi-forall and Coq.
"""
import argparse
from collections.abc import Callable
from enum import Enum
from pathlib import Path

import computations
from languages import AGDA, COQ, PI, Language


class Claim(Enum):
    """Whether a workload's last claim holds. Every checker must reject a false one."""

    TRUE = "true"
    FALSE = "false"

    def choose(self, true: str, false: str) -> str:
        return true if self is Claim.TRUE else false


def nested(function: str, count: int, innermost: str) -> str:
    return f"({function} " * count + innermost + ")" * count


def unary(number: int, suffix: str = "") -> str:
    return nested(f"Succ{suffix}", number, f"Zero{suffix}")


def successors(number: int) -> str:
    return nested("succ", number, "zero")


def arithmetic(lang: Language, suffix: str = "") -> str:
    nat, zero, succ, add, mul = (name + suffix for name in ("Nat", "Zero", "Succ", "add", "mul"))
    operands = [("a", nat), ("b", nat)]
    return (
        lang.data(nat, {zero: [], succ: [nat]})
        + lang.cases(add, operands, nat, {zero: "b", f"{succ} k": f"{succ} ({add} k b)"})
        + lang.cases(mul, operands, nat, {zero: zero, f"{succ} k": f"{add} b ({mul} k b)"})
    )


def church(lang: Language) -> str:
    return (
        lang.define("CNat", "Type", lang.forall("A", "Type", "(A -> A) -> A -> A"))
        + lang.define("zero", "CNat", lang.function("A s z", "z"))
        + lang.define("succ", "CNat -> CNat", lang.function("n A s z", "s (n A s z)"))
        + lang.define("times", "CNat -> CNat -> CNat", lang.function("a b A s", "a A (b A s)"))
    )


def library_block(lang: Language, suffix: str, claim: Claim) -> str:
    names = ("Nat", "Zero", "Succ", "add", "mul", "cong", "unit", "assoc", "six")
    nat, zero, succ, add, mul, cong, unit, assoc, six = (name + suffix for name in names)
    congruence = f"({lang.equal(nat, 'a', 'b')}) -> " + lang.equal(nat, f"{succ} a", f"{succ} b")
    product = f"{mul} {unary(2, suffix)} {unary(3, suffix)}"
    return (
        arithmetic(lang, suffix)
        + lang.by_rewriting(cong, lang.forall("a", nat, lang.forall("b", nat, congruence)))
        + lang.cases(
            unit,
            [("a", nat)],
            lang.equal(nat, f"{add} a {zero}", "a"),
            {zero: lang.refl, f"{succ} k": f"{cong} ({add} k {zero}) k ({unit} k)"},
        )
        + lang.cases(
            assoc,
            [("a", nat), ("b", nat), ("c", nat)],
            lang.equal(nat, f"{add} ({add} a b) c", f"{add} a ({add} b c)"),
            {
                zero: lang.refl,
                f"{succ} k": f"{cong} ({add} ({add} k b) c) ({add} k ({add} b c)) ({assoc} k b c)",
            },
        )
        + lang.define(six, lang.equal(nat, product, claim.choose(unary(6, suffix), unary(7, suffix))), lang.refl)
        + "\n"
    )


def library(lang: Language, blocks: int, claim: Claim) -> str:
    """SIZE blocks of ordinary code (24 lines each in pi-forall): a datatype, functions, two inductive proofs."""
    return "".join(library_block(lang, str(i), claim if i == blocks - 1 else Claim.TRUE) for i in range(blocks))


def factorial(lang: Language, number: int, claim: Claim) -> str:
    """SIZE! in unary, computed in two ways and compared."""
    one = unary(1)
    return (
        arithmetic(lang)
        + lang.cases("down", [("a", "Nat")], "Nat", {"Zero": one, "Succ k": "mul (Succ k) (down k)"})
        + lang.cases("up", [("a", "Nat"), ("r", "Nat")], "Nat", {"Zero": "r", "Succ k": "up k (mul (Succ k) r)"})
        + lang.claim("Nat", f"down {unary(number)}", claim.choose("", "Succ ") + f"(up {unary(number)} {one})")
    )


def numerals(lang: Language, digits: int, claim: Claim) -> str:
    """Two different Church numerals for 10^SIZE, compared."""
    text = church(lang) + lang.define("a0", "CNat", successors(1)) + lang.define("b0", "CNat", successors(1))
    for i in range(digits):
        text += lang.define(f"a{i + 1}", "CNat", f"times {successors(2)} (times {successors(5)} a{i})")
        text += lang.define(f"b{i + 1}", "CNat", f"times b{i} {successors(10)}")
    return text + lang.claim("CNat", f"a{digits}", claim.choose("", "succ ") + f"b{digits}")


def forest(lang: Language, depth: int, claim: Claim) -> str:
    """A full Church tree of depth SIZE, folded with conjunction."""
    doubled = lang.function("t", "node t t")
    return (
        church(lang)
        + lang.define("Tree", "Type", lang.forall("A", "Type", "(A -> A -> A) -> A -> A"))
        + lang.define("leaf", "Tree", lang.function("A n l", "l"))
        + lang.define("node", "Tree -> Tree -> Tree", lang.function("a b A n l", "n (a A n l) (b A n l)"))
        + lang.define("full", "CNat -> Tree", lang.function("d", f"d Tree ({doubled}) leaf"))
        + lang.cases("both", [("a", "Bool"), ("b", "Bool")], "Bool", {"True": "b", "False": "False"})
        + lang.claim("Bool", f"full {successors(depth)} Bool both True", claim.choose("True", "False"))
    )


def countdown(lang: Language, bits: int, claim: Claim) -> str:
    """2^SIZE - 1 counted down to zero in binary: long work with almost no live data."""
    number = [("b", "Bin")]
    return (
        lang.data("Bin", {"E": [], "O": ["Bin"], "I": ["Bin"]})
        + lang.cases("push", number, "Bin", {"E": "E", "O r": "O (O r)", "I r": "O (I r)"})
        + lang.cases("dec", number, "Bin", {"E": "E", "O r": "I (dec r)", "I r": "push r"})
        + lang.cases("run", number, "Bool", {"E": "True", "O r": "run (dec (O r))", "I r": "run (dec (I r))"})
        + lang.claim("Bool", "run " + nested("I", bits, "E"), claim.choose("True", "False"))
    )


def doubling(lang: Language, depth: int, claim: Claim) -> str:
    """Two separately defined types of 2^SIZE leaves, compared: linear only if sharing is kept."""
    text = lang.define("a0", "Type", "Bool") + lang.define("b0", "Type", claim.choose("Bool", "Bool -> Bool"))
    for i in range(depth):
        text += "".join(lang.define(f"{side}{i + 1}", "Type", f"{side}{i} -> {side}{i}") for side in "ab")
    return text + lang.define("claim", f"a{depth} -> b{depth}", lang.function("x", "x"))


def lets(lang: Language, count: int, claim: Claim) -> str:
    """SIZE nested lets, each using the outermost variable: a deep context."""
    body = "".join(f"\n  let x{i + 1} {lang.let_sign} f x0 in" for i in range(count))
    body += "\n  " + claim.choose(f"x{count}", "f")
    return lang.define("claim", "(Bool -> Bool) -> Bool -> Bool", lang.function("f x0", body))


def constructors(lang: Language, count: int, claim: Claim) -> str:
    """A datatype of SIZE constructors, a function that matches on them all, and a proof by cases."""
    every = range(count)
    return (
        lang.data("Many", {f"C{i}": ["Bool"] for i in every})
        + lang.cases("next", [("m", "Many")], "Many", {f"C{i} b": f"C{(i + 1) % count} b" for i in every})
        + lang.cases("flag", [("m", "Many")], "Bool", {f"C{i} b": "b" for i in every})
        + lang.cases(
            "keeps",
            [("m", "Many")],
            lang.equal("Bool", "flag (next m)", "flag m"),
            {f"C{i} b": lang.refl for i in every},
        )
        + lang.claim("Bool", f"flag (next (C{count - 1} True))", claim.choose("True", "False"))
    )


def modules(count: int, claim: Claim) -> dict[str, str]:
    """SIZE modules of one `library` block, each importing the one before, and a root that imports them all."""
    files = {}
    for i in range(count):
        imports = f"import M{i - 1}\n\n" if i > 0 else ""
        files[f"M{i}.pi"] = f"module M{i} where\n\n{imports}" + library_block(PI, str(i), Claim.TRUE)
    imports = "".join(f"import M{i}\n" for i in range(count))
    one, zero = unary(1, "0"), unary(0, "0")
    last = PI.claim("Nat0", f"mul0 {one} {one}", claim.choose(one, zero))
    return files | {"W.pi": f"{PI.header}{imports}\n{last}"}


INFERRING = "{-# DIALECT implicit #-}\nmodule W where\n\ndata Nat : Type where { Zero; Succ of (Nat) }\n"


def lemmas(blocks: int, claim: Claim) -> str:
    """SIZE blocks of polymorphic code, with every type argument inferred and a proof by rewriting."""
    block = """
data List# (A : Type) : Type where { Nil#; Cons# of (A) (List# A) }
map# : [A B : Type] -> (A -> B) -> List# A -> List# B
map# = \\f xs. case xs of { Nil# -> Nil#; Cons# x r -> Cons# (f x) (map# f r) }
size# : [A : Type] -> List# A -> Nat
size# = \\xs. case xs of { Nil# -> 0; Cons# _ r -> Succ (size# r) }
keeps# : [A B : Type] -> (f : A -> B) -> (xs : List# A) -> size# (map# f xs) = size# xs
keeps# = \\f xs. case xs of { Nil# -> Refl; Cons# _ r -> subst Refl by keeps# f r }
"""
    last = f"claim : size0 (map0 Succ (Cons0 1 Nil0)) = {claim.choose('1', '2')}\nclaim = Refl\n"
    return "".join(block.replace("#", str(i)) for i in range(blocks)) + last


def vector(count: int, claim: Claim) -> str:
    """A vector literal of SIZE elements, whose length is inferred."""
    return f"""
data Vec (A : Type) (n : Nat) : Type where {{ Nil of [n = Zero]; Cons of [m : Nat] (A) (Vec A m) [n = Succ m] }}
size : [A : Type] -> [n : Nat] -> Vec A n -> Nat
size = \\[n] _. n
claim : size {nested("Cons True", count, "Nil")} = {count + (claim is Claim.FALSE)}
claim = Refl
"""


def identities(count: int, claim: Claim) -> str:
    """`id` applied to itself SIZE times: its type arguments are linear only if they stay shared."""
    return f"id : [A : Type] -> A -> A\nid = \\x. x\nclaim : Nat\nclaim = {'id ' * count}{claim.choose('0', 'True')}\n"


INFERRED: dict[str, Callable[[int, Claim], str]] = {family.__name__: family for family in (lemmas, vector, identities)}
ONE_FILE: dict[str, Callable[[Language, int, Claim], str]] = {
    family.__name__: family
    for family in (library, factorial, numerals, forest, countdown, doubling, lets, constructors)
}
DESCRIPTIONS = {
    family.__name__: family.__doc__
    for family in (*ONE_FILE.values(), *computations.FAMILIES.values(), *INFERRED.values(), modules)
}


def write(family: str, size: int, claim: Claim, folder: Path) -> None:
    """Writes W.pi and, where the family has them, its translations."""
    if family == "modules":
        files = modules(size, claim)
    elif family in computations.FAMILIES:
        computation = computations.FAMILIES[family](size)
        value = claim.choose(computation.value, computation.other_value)
        files = {"W.pi": computation.in_pi_forall(value), "W.v": computation.in_coq(value)}
    elif family in INFERRED:
        files = {"W.pi": INFERRING + INFERRED[family](size, claim)}
    else:
        files = {f"W.{at.suffix}": at.header + ONE_FILE[family](at, size, claim) for at in (PI, AGDA, COQ)}
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="families:\n" + "\n".join(f"  {name:13}{text}" for name, text in DESCRIPTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("family", choices=DESCRIPTIONS, metavar="FAMILY")
    parser.add_argument("size", type=int, metavar="SIZE")
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--wrong", action="store_true", help="make the last claim false")
    arguments = parser.parse_args()
    if arguments.size < 1:
        parser.error("SIZE is at least 1")
    write(arguments.family, arguments.size, Claim.FALSE if arguments.wrong else Claim.TRUE, arguments.folder)


if __name__ == "__main__":
    main()

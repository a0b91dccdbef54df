"""Ordinary computations. Each is written once, in a fragment of Coq, and translated to pi-forall."""
import re
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Computation:
    """A program that ends by claiming `term = value`, for every `variable` if there is one."""

    program: str
    term: str
    value: str
    other_value: str
    variable: str = ""

    def in_pi_forall(self, value: str) -> str:
        quantifier, binder = (f"({self.variable}) -> ", f"\\{self.variable.split()[0]}. ") if self.variable else ("", "")
        declarations = "\n".join(map(translated, sentences(self.program)))
        return f"module W where\n{declarations}\nclaim : {quantifier}{self.term} = {value}\nclaim = {binder}Refl\n"

    def in_coq(self, value: str) -> str:
        program = re.sub(r"(Fixpoint \w+ \((\w+) .*?\)) (: \w+ :=)", r"\1 {struct \2} \3", self.program)
        quantifier = f"forall {self.variable}, " if self.variable else ""
        return (
            "Unset Guard Checking.\nNotation Bool := bool.\nNotation True := true.\nNotation False := false.\n"
            f"{program}Lemma claim : {quantifier}{self.term} = {value}.\n"
            f"Proof. intros. vm_cast_no_check (eq_refl ({value})). Qed.\n"
        )


def sentences(program: str) -> list[str]:
    return [" ".join(text.split()) for text in program.split(".\n") if text.strip()]


def translated(sentence: str) -> str:
    """A monomorphic `Inductive`, `Definition` or `Fixpoint`."""
    head, body = sentence.split(" := ", 1)
    keyword, name, *rest = head.split(" ")
    if keyword == "Inductive":
        constructors = [re.sub(r"^(\w+) \(", r"\1 of (", each).replace("_ : ", "") for each in body.split(" | ")]
        return f"data {name} : Type where {{ {'; '.join(constructors)} }}"
    binders = re.findall(r"\((\w+) : ([\w >-]+)\)", " ".join(rest))
    for old, new in [("match", "(case"), ("with |", "of {"), ("|", ";"), ("=>", "->"), ("end", "})"), (":=", "=")]:
        body = re.sub(rf"(?<!\w){re.escape(old)}(?!\w)", new, body)
    parameters = "\\" + " ".join(x for x, _ in binders) + ". " if binders else ""
    return f"{name} : {''.join(f'({type_}) -> ' for _, type_ in binders)}{rest[-1]}\n{name} = {parameters}{body}"


UNARY = """Inductive Nat := Zero | Succ (_ : Nat).
Fixpoint plus (a : Nat) (b : Nat) : Nat := match a with | Zero => b | Succ c => Succ (plus c b) end.
Fixpoint mult (a : Nat) (b : Nat) : Nat := match a with | Zero => Zero | Succ c => plus b (mult c b) end.
Fixpoint same (a : Nat) (b : Nat) : Bool := match a with
  | Zero => match b with | Zero => True | Succ y => False end
  | Succ x => match b with | Zero => False | Succ y => same x y end end.
"""

BINARY = """Inductive Bin := E | B0 (_ : Bin) | B1 (_ : Bin).
Inductive Order := Less | Same | More.
Fixpoint inc (a : Bin) : Bin := match a with | E => B1 E | B0 x => B1 x | B1 x => B0 (inc x) end.
Fixpoint add (a : Bin) (b : Bin) : Bin := match a with | E => b
  | B0 x => match b with | E => a | B0 y => B0 (add x y) | B1 y => B1 (add x y) end
  | B1 x => match b with | E => a | B0 y => B1 (add x y) | B1 y => B0 (inc (add x y)) end end.
Fixpoint mul (a : Bin) (b : Bin) : Bin :=
  match a with | E => E | B0 x => B0 (mul x b) | B1 x => add b (B0 (mul x b)) end.
Fixpoint order (a : Bin) (b : Bin) (r : Order) : Order := match a with
  | E => match b with | E => r | _ => Less end
  | B0 x => match b with | E => More | B0 y => order x y r | B1 y => order x y Less end
  | B1 x => match b with | E => More | B0 y => order x y More | B1 y => order x y r end end.
"""


def nest(prefixes: list[str], innermost: str) -> str:
    return "".join(f"({prefix} " for prefix in prefixes) + innermost + ")" * len(prefixes)


def binary(number: int, width: int = 0) -> str:
    return nest([f"B{number >> i & 1}" for i in range(width or number.bit_length())], "E")


def unary(number: int) -> str:
    """A short expression for a unary number."""
    if number <= 10:
        return nest(["Succ"] * number, "Zero")
    return f"(plus {unary(number % 10)} (mult {unary(number // 10)} {unary(10)}))"


def merge_sort(count: int) -> Computation:
    """Merge sort of SIZE pseudo-random binary numbers of 20 bits, checked to be in order."""
    program = f"""{UNARY}{BINARY}Inductive List := Nil | Cons (_ : Bin) (_ : List).
Fixpoint low (w : Bin) (a : Bin) : Bin := match w with
  | B1 v => match a with | E => B0 (low v E) | B0 x => B0 (low v x) | B1 x => B1 (low v x) end | _ => E end.
Fixpoint randoms (k : Nat) (s : Bin) : List := match k with | Zero => Nil
  | Succ j => Cons s (randoms j (low {binary(2**20 - 1)} (inc (mul {binary(1029)} s)))) end.
Fixpoint merge (a : List) (b : List) : List := match a with | Nil => b | Cons x xs => match b with | Nil => a
  | Cons y ys => match order x y Same with | More => Cons y (merge a ys) | _ => Cons x (merge xs b) end end end.
Fixpoint evens (a : List) : List := match a with | Nil => Nil
  | Cons x xs => match xs with | Nil => a | Cons y ys => Cons x (evens ys) end end.
Fixpoint sort (a : List) : List := match a with | Nil => Nil
  | Cons x xs => match xs with | Nil => a | _ => merge (sort (evens a)) (sort (evens xs)) end end.
Fixpoint sorted (a : List) : Bool := match a with | Nil => True | Cons x xs => match xs with | Nil => True
  | Cons y ys => match order x y Same with | More => False | _ => sorted xs end end end.
"""
    return Computation(program, f"sorted (sort (randoms {unary(count)} {binary(12345, 20)}))", "True", "False")


def queens(size: int) -> Computation:
    """The number of ways to place SIZE queens, for SIZE up to 12."""
    solutions = [1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200][min(size, 12)]
    columns = nest(["Succ"] * min(size, 12), "Zero")
    program = f"""{UNARY}Inductive List := Nil | Cons (_ : Nat) (_ : List).
Fixpoint safe (l : List) (q : Nat) (d : Nat) : Bool := match l with | Nil => True | Cons c r =>
  if same q c then False else if same q (plus d c) then False else if same c (plus d q) then False
  else safe r q (Succ d) end.
Fixpoint place (rows : Nat) (column : Nat) (l : List) : Nat := match rows with | Zero => Succ Zero
  | Succ k => match column with | Zero => Zero | Succ q =>
  plus (if safe l q (Succ Zero) then place k {columns} (Cons q l) else Zero) (place rows q l) end end.
"""
    return Computation(program, f"place {columns} {columns} Nil", unary(solutions), unary(solutions + 1))


def interpreter(number: int) -> Computation:
    """An interpreter with closures, whose environments are functions, computes Fibonacci's number SIZE."""
    program = f"""{UNARY}Inductive Term := Var (_ : Nat) | Fun (_ : Term) | App (_ : Term) (_ : Term)
  | Lit (_ : Nat) | Add (_ : Term) (_ : Term) | Split (_ : Term) (_ : Term) (_ : Term).
Inductive Value := Number (_ : Nat) | Closure (_ : Term) (_ : Nat -> Value).
Definition extend (v : Value) (env : Nat -> Value) (x : Nat) : Value := match x with | Zero => v | Succ y => env y end.
Definition number (v : Value) : Nat := match v with | Number n => n | _ => Zero end.
Fixpoint run (t : Term) (env : Nat -> Value) : Value := match t with
  | Var x => env x | Fun b => Closure b env | Lit n => Number n
  | App f a => let g := run f env in
    match g with | Closure b e => run b (extend (run a env) (extend g e)) | _ => Number Zero end
  | Add a b => Number (plus (number (run b env)) (number (run a env)))
  | Split s z p => match number (run s env) with | Zero => run z env | Succ n => run p (extend (Number n) env) end end.
Definition nothing (x : Nat) : Value := Number x.
Definition fibonacci : Term := Fun (Split (Var Zero) (Lit Zero) (Split (Var Zero) (Lit (Succ Zero))
  (Add (App (Var {unary(3)}) (Var (Succ Zero))) (App (Var {unary(3)}) (Var Zero))))).
"""
    small, large = 0, 1
    for _ in range(number):
        small, large = large, small + large
    result = f"number (run (App fibonacci (Lit {unary(number)})) nothing)"
    return Computation(program, f"same ({result}) {unary(small)}", "True", "False")


def reflection(power: int) -> Computation:
    """A normaliser for polynomials finds that (a + b + c + d + 1)^SIZE does not depend on the order of its terms."""
    program = f"""{UNARY}{BINARY}Inductive Expr := One | X (_ : Nat) | Sum (_ : Expr) (_ : Expr) | Product (_ : Expr) (_ : Expr).
Inductive Monomial := Unit | Times (_ : Nat) (_ : Monomial).
Inductive Poly := Nought | Plus (_ : Bin) (_ : Monomial) (_ : Poly).
Fixpoint compare (a : Nat) (b : Nat) : Order := match a with
  | Zero => match b with | Zero => Same | _ => Less end
  | Succ x => match b with | Zero => More | Succ y => compare x y end end.
Fixpoint rank (m : Monomial) (n : Monomial) : Order := match m with
  | Unit => match n with | Unit => Same | _ => Less end
  | Times x r => match n with | Unit => More
    | Times y s => match compare x y with | Same => rank r s | Less => Less | More => More end end end.
Fixpoint join (m : Monomial) (n : Monomial) : Monomial := match m with | Unit => n
  | Times x r => match n with | Unit => m | Times y s => Times (plus x y) (join r s) end end.
Fixpoint variable (i : Nat) : Monomial := match i with | Zero => Times (Succ Zero) Unit | Succ j => Times Zero (variable j) end.
Fixpoint sum (p : Poly) (q : Poly) : Poly := match p with | Nought => q | Plus c m r => match q with | Nought => p
  | Plus d n s => match rank m n with
    | Less => Plus c m (sum r q) | More => Plus d n (sum p s) | Same => Plus (add c d) m (sum r s) end end end.
Fixpoint scale (q : Poly) (c : Bin) (m : Monomial) : Poly :=
  match q with | Nought => Nought | Plus d n s => Plus (mul c d) (join m n) (scale s c m) end.
Fixpoint product (p : Poly) (q : Poly) : Poly :=
  match p with | Nought => Nought | Plus c m r => sum (scale q c m) (product r q) end.
Fixpoint normal (e : Expr) : Poly := match e with | One => Plus (B1 E) Unit Nought | X i => Plus (B1 E) (variable i) Nought
  | Sum a b => sum (normal a) (normal b) | Product a b => product (normal a) (normal b) end.
Fixpoint equal (p : Poly) (q : Poly) : Bool := match p with
  | Nought => match q with | Nought => True | _ => False end
  | Plus c m r => match q with | Nought => False | Plus d n s => match order c d Same with
    | Same => match rank m n with | Same => equal r s | _ => False end | _ => False end end end.
Fixpoint power (k : Nat) (e : Expr) : Expr := match k with | Zero => One | Succ j => Product e (power j e) end.
"""
    terms = [*(f"(X {unary(i)})" for i in range(4)), "One"]
    left, right = (nest([f"Sum {term}" for term in order[:-1]], order[-1]) for order in (terms, terms[::-1]))
    claim = f"equal (normal (power {unary(power)} {left})) (normal (power {unary(power)} {right}))"
    return Computation(program, claim, "True", "False")


def open_lists(count: int) -> Computation:
    """A list of SIZE stuck calls, reversed by appending each element, against one reversed with an accumulator."""
    program = f"""{UNARY}Inductive List := Nil | Cons (_ : Nat) (_ : List).
Fixpoint append (a : List) (b : List) : List := match a with | Nil => b | Cons x xs => Cons x (append xs b) end.
Fixpoint reverse (a : List) : List := match a with | Nil => Nil | Cons x xs => append (reverse xs) (Cons x Nil) end.
Fixpoint onto (a : List) (b : List) : List := match a with | Nil => b | Cons x xs => onto xs (Cons x b) end.
Fixpoint calls (k : Nat) (f : Nat -> Nat) (odd : Bool) : List := match k with | Zero => Nil
  | Succ j => if odd then Cons (f Zero) (calls j f False) else Cons (f (Succ Zero)) (calls j f True) end.
"""
    calls = f"(calls {unary(count)} f True)"
    return Computation(program, f"reverse {calls}", f"onto {calls} Nil", f"onto {calls} (Cons Zero Nil)", "f : Nat -> Nat")


FAMILIES: dict[str, Callable[[int], Computation]] = {
    family.__name__: family for family in (merge_sort, queens, interpreter, reflection, open_lists)
}

"""How pi-forall, Agda and Coq spell the few constructs that the workloads use."""
from abc import ABC, abstractmethod

Parameters = list[tuple[str, str]]


class Language(ABC):
    suffix: str
    header: str
    refl = "Refl"
    let_sign = "="

    @abstractmethod
    def function(self, names: str, body: str) -> str:
        """A lambda."""

    @abstractmethod
    def equal(self, type_: str, left: str, right: str) -> str:
        """The type of proofs that two terms of a type are equal."""

    @abstractmethod
    def data(self, name: str, constructors: dict[str, list[str]]) -> str:
        """A datatype, from the types of each constructor's fields."""

    @abstractmethod
    def cases(self, name: str, parameters: Parameters, result: str, branches: dict[str, str]) -> str:
        """A recursive function that matches on its first parameter."""

    @abstractmethod
    def by_rewriting(self, name: str, type_: str) -> str:
        """A proof that takes a, b and their equality, and is trivial once b is a."""

    def forall(self, name: str, domain: str, body: str) -> str:
        return f"({name} : {domain}) -> {body}"

    def define(self, name: str, type_: str, body: str) -> str:
        return f"{name} : {type_}\n{name} = {body}\n"

    def signature(self, name: str, parameters: Parameters, result: str) -> str:
        return f"{name} : " + "".join(f"({x} : {type_}) -> " for x, type_ in parameters) + result + "\n"

    def claim(self, type_: str, left: str, right: str) -> str:
        return self.define("claim", self.equal(type_, left, right), self.refl)


class PiForall(Language):
    suffix = "pi"
    header = "module W where\n\n"

    def function(self, names: str, body: str) -> str:
        return f"\\{names}. {body}"

    def equal(self, type_: str, left: str, right: str) -> str:
        return f"({left} : {type_}) = {right}"

    def data(self, name: str, constructors: dict[str, list[str]]) -> str:
        return f"data {name} : Type where\n" + "".join(
            f"  {constructor}{' of' if fields else ''}" + "".join(f" ({field})" for field in fields) + "\n"
            for constructor, fields in constructors.items()
        )

    def cases(self, name: str, parameters: Parameters, result: str, branches: dict[str, str]) -> str:
        first, *others = (x for x, _ in parameters)
        return (
            self.signature(name, parameters, result)
            + f"{name} = \\{first} {' '.join(others)}. case {first} of\n"
            + "".join(f"  {pattern} -> {body}\n" for pattern, body in branches.items())
        )

    def by_rewriting(self, name: str, type_: str) -> str:
        return self.define(name, type_, self.function("a b p", "subst Refl by p"))


class Agda(Language):
    suffix = "agda"
    header = (
        "{-# OPTIONS --type-in-type --no-termination-check #-}\nmodule W where\n\n"
        "data Bool : Set where\n  True False : Bool\n"
        "data Id (A : Set) (x : A) : A -> Set where\n  Refl : Id A x x\n"
    )

    def function(self, names: str, body: str) -> str:
        return f"\\ {names} -> {body}"

    def equal(self, type_: str, left: str, right: str) -> str:
        return f"Id {type_} ({left}) ({right})"

    def data(self, name: str, constructors: dict[str, list[str]]) -> str:
        return f"data {name} : Set where\n" + "".join(
            f"  {constructor} : {' -> '.join([*fields, name])}\n" for constructor, fields in constructors.items()
        )

    def cases(self, name: str, parameters: Parameters, result: str, branches: dict[str, str]) -> str:
        others = " ".join(x for x, _ in parameters[1:])
        clauses = (f"{name} ({pattern}) {others} = {body}\n" for pattern, body in branches.items())
        return self.signature(name, parameters, result) + "".join(clauses)

    def by_rewriting(self, name: str, type_: str) -> str:
        return f"{name} : {type_}\n{name} a b Refl = Refl\n"

    def define(self, name: str, type_: str, body: str) -> str:
        return super().define(name, type_, body).replace("Type", "Set")


class Coq(Language):
    suffix = "v"
    header = "Unset Guard Checking.\nUnset Elimination Schemes.\nInductive Bool : Type := True | False.\n"
    refl = "eq_refl"
    let_sign = ":="

    def function(self, names: str, body: str) -> str:
        return f"fun {names} => {body}"

    def equal(self, type_: str, left: str, right: str) -> str:
        return f"@eq {type_} ({left}) ({right})"

    def data(self, name: str, constructors: dict[str, list[str]]) -> str:
        arms = (each + "".join(f" (_ : {field})" for field in fields) for each, fields in constructors.items())
        return f"Inductive {name} : Type := {' | '.join(arms)}.\n"

    def cases(self, name: str, parameters: Parameters, result: str, branches: dict[str, str]) -> str:
        first = parameters[0][0]
        binders = " ".join(f"({x} : {type_})" for x, type_ in parameters)
        arms = "".join(f"  | {pattern} => {body}\n" for pattern, body in branches.items())
        return f"Fixpoint {name} {binders} {{struct {first}}} : {result} := match {first} with\n{arms}  end.\n"

    def by_rewriting(self, name: str, type_: str) -> str:
        return self.define(name, type_, self.function("a b p", "match p with eq_refl => eq_refl end"))

    def forall(self, name: str, domain: str, body: str) -> str:
        return f"forall {name} : {domain}, {body}"

    def define(self, name: str, type_: str, body: str) -> str:
        return f"Definition {name} : {type_} := {body}.\n"


PI, AGDA, COQ = PiForall(), Agda(), Coq()

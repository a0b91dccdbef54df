"""The standard library: it checks, is documented, and computes as users' files expect."""

import re
import unittest
from collections import Counter
from pathlib import Path

from checker import DIALECTS, ROOT, CheckerTest, run

MODULES = sorted((ROOT / "stdlib").glob("*.pi"))
BEHAVIOUR = sorted((Path(__file__).resolve().parent / "behaviour").glob("*.pi"))

# With two imports that share a name the later wins, so a new shared name could change an existing file.
SHARED_NAMES = set("append filter fst head j map proj1 proj2 singleton snd sym trans".split())


def declared_names(module: Path) -> list[str]:
    """The values and datatypes that a module declares."""
    found = re.findall(r"^data ([\w']+)|^([\w']+) :", module.read_text(encoding="utf-8"), re.MULTILINE)
    return [datatype or value for datatype, value in found]


def uncommented_lines(text: str) -> list[str]:
    """The first lines of the declarations and constructors that have no comment directly above."""
    missing = []
    previous = ""
    is_in_datatype = False
    for line in text.splitlines():
        if re.match(r"\S", line):
            is_in_datatype = line.startswith("data ")
        is_definition = re.match(r"([\w']+) =", line)
        if is_definition:
            introduces_name = not re.search(rf"^{is_definition[1]} :", text, re.MULTILINE)
        else:
            introduces_name = bool(re.match(r"data |  \w" if is_in_datatype else r"[\w']+ :", line))
        if introduces_name and not previous.lstrip().startswith("-- "):
            missing.append(line)
        previous = line
    return missing


class StandardLibrary(CheckerTest):
    def test_modules_check_in_both_dialects_without_warnings_or_assumptions(self) -> None:
        for module in MODULES:
            for dialect in DIALECTS:
                with self.subTest(module=module.name, dialect=dialect):
                    self.assert_proved(module, "--dialect", dialect, "--flat-patterns")

    def test_all_is_safe_but_head_of_list(self) -> None:
        for dialect in DIALECTS:
            result = run(ROOT / "stdlib", "check", "--safe", "--dialect", dialect, *(module.name for module in MODULES))
            errors = re.findall(r"^(\w+\.pi):[\d:]+ error: (`\w+`.*?):", result.stdout, re.MULTILINE)
            self.assertEqual(errors, [("List.pi", "`head` may not terminate")], result.stdout)
            self.assertEqual(result.stdout.count("error: "), 1, result.stdout)

    def test_definitions_compute_as_expected(self) -> None:
        self.assertTrue(BEHAVIOUR)
        for file in BEHAVIOUR:
            for dialect in DIALECTS:
                with self.subTest(file=file.name, dialect=dialect):
                    self.assert_proved(file, "--dialect", dialect)

    def test_head_of_the_empty_list_gives_no_value(self) -> None:
        result = run(ROOT / "stdlib", "eval", "--max-steps", "100000", "List.pi", "head [Nat] Nil")
        self.assertEqual(result.returncode, 3, result.stdout)

    def test_every_name_has_a_comment(self) -> None:
        for module in MODULES:
            with self.subTest(module=module.name):
                self.assertEqual(uncommented_lines(module.read_text(encoding="utf-8")), [])

    def test_a_missing_comment_is_noticed(self) -> None:
        text = "data T : Type where\n  -- Fine.\n  A\n  B\n\nf : T\nf = A\n\ng = B\n"
        self.assertEqual(uncommented_lines(text), ["data T : Type where", "  B", "f : T", "g = B"])

    def test_modules_share_no_further_names(self) -> None:
        counts = Counter(name for module in MODULES for name in declared_names(module))
        self.assertEqual({name for name, count in counts.items() if count > 1}, SHARED_NAMES)

    def test_the_manual_lists_every_module_and_only_real_names(self) -> None:
        page = (ROOT / "docs" / "stdlib.md").read_text(encoding="utf-8")
        rows = dict(re.findall(r"^\| `(\w+)` \| [^|]+ \| (.*) \|$", page.split("\n## ")[0], re.MULTILINE))
        self.assertEqual(set(rows), {module.stem for module in MODULES})
        for module in MODULES:
            with self.subTest(module=module.name):
                listed = set(re.findall(r"`(.+?)`", rows[module.stem]))
                self.assertLessEqual(listed, set(declared_names(module)))


if __name__ == "__main__":
    unittest.main()

"""What the server shows of inference."""

import unittest

from lsp_case import HEADER, ServerCase

PRAGMA = "{-# DIALECT implicit #-}\n"
PROGRAM = HEADER + """\
same : [A : Type] -> A -> A
same = \\x. x
one : V _ (S Z)
one = More (same (S Z)) Empty
late : N -> [A B : Type] -> A -> B -> A
late = \\_ a b. a
two = late (S Z) [B := N] True Z
"""


class Inference(ServerCase):
    def test_the_pragma_or_the_option_chooses_it(self) -> None:
        self.assertEqual(self.open(PRAGMA + PROGRAM).codes(), [])
        self.assertIn("DIALECT implicit", self.open(PROGRAM, "Plain.pi").diagnostics()[0]["message"])
        self.start(initializationOptions={"dialect": "implicit"})
        buffer = self.open(PROGRAM)
        self.assertEqual(buffer.codes(), [])
        self.assertIn("one", [symbol["name"] for symbol in buffer.ask("documentSymbol")])

    def test_hovering_on_a_blank_shows_its_solution(self) -> None:
        buffer = self.open(PRAGMA + PROGRAM)
        self.assertRegex(buffer.ask("hover", "V ‸_")["contents"]["value"], r"(?m)^N$")
        self.assertIsNone(buffer.ask("hover", "\\‸_ a"))
        self.assertIn("x : A", buffer.ask("hover", "\\x. ‸x")["contents"]["value"])

    def test_inlay_hints_stand_where_the_arguments_would(self) -> None:
        buffer = self.open(PRAGMA + PROGRAM)
        text = buffer.text
        hints = buffer.ask("inlayHint", range={"start": buffer.position(0), "end": buffer.position(len(text))})
        for hint in reversed(hints):
            offset = buffer.offset(hint["position"])
            text = f"{text[:offset]} {hint['label']}{text[offset:]}"
        self.assertIn("one = More [Z] (same [N] (S Z)) Empty", text)
        self.assertIn("two = late (S Z) [Bool] [B := N] True Z", text)
        self.assertEqual(self.open(text, "Hinted.pi").codes(), [])

    def test_a_label_is_renamed_with_its_parameter(self) -> None:
        buffer = self.open(PRAGMA + PROGRAM)
        edits = buffer.ask("rename", "A ‸B : Type", newName="C")["changes"][buffer.uri]
        self.assertIn(buffer.find("[‸B := N]"), [buffer.offset(edit["range"]["start"]) for edit in edits])

    def test_actions_leave_bracketed_binders_out(self) -> None:
        buffer = self.open(PRAGMA + HEADER + "f : [n : N] -> V N (S n) -> N\nf = \\v. PRINTME\n")
        buffer.apply(buffer.actions("‸PRINTME")["Split v"])
        self.assertIn("More x xs -> PRINTME", buffer.text)


if __name__ == "__main__":
    unittest.main()

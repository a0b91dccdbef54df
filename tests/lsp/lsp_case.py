"""What the protocol tests share: a folder of files, a server in it, and some programs."""

import os
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path

from lsp_client import Buffer, Client, Json

BINARY = os.environ["PI_FORALL"]
LIBRARY = Path(__file__).resolve().parents[2] / "stdlib"

NUMBERS = """\
module Numbers where

-- Unary numbers.
data N : Type where
  Z
  -- The next one.
  S of (before : N)

-- Adds two numbers,
-- by recursion on the first.
add : N -> N -> N
add = \\a b. case a of
  Z -> b
  S k -> S (add k b)

data V (A : Type) (n : N) : Type where
  Empty of [n = Z]
  More of [m : N] (x : A) (xs : V A m) [n = S m]

data Never : Type where {}
"""

HEADER = "module Main where\nimport Numbers\n"

LOOP = """\
spin : N -> N
spin = \\n. spin n
stuck : spin Z = Z
stuck = Refl
"""

# With this, only an interruption ends a loop.
ENDLESS = ["--max-steps", str(10**18)]


class ServerCase(unittest.TestCase):
    """Each test must leave its servers able to shut down cleanly, which a sanitizer's report prevents."""

    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve() / "a földer #1"
        self.save("Numbers.pi", NUMBERS)

    def save(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def launch(self, arguments: Sequence[str] = ()) -> Client:
        return Client(BINARY, arguments, self.folder.parent)

    def start(self, arguments: Sequence[str] = (), **params: Json) -> None:
        client = self.client = self.launch(arguments)
        self.addCleanup(lambda: self.assertEqual(client.stop(), 0))
        self.capabilities = client.initialize(**params)

    def uri(self, name: str) -> str:
        return (self.folder / name).as_uri()

    def open(self, text: str, name: str = "Main.pi") -> Buffer:
        if not hasattr(self, "client"):
            self.start()
        return Buffer(self.client, self.uri(name), text)

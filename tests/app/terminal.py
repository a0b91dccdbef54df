"""A pseudo-terminal with the command in it."""
import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
from pathlib import Path

from harness import BINARY, NUMBERS, PATIENCE, CommandTest

CTRL_C, CTRL_D, UP, LEFT, BACKSPACE = "\x03", "\x04", "\x1b[A", "\x1b[D", "\x7f"
ENDLESS = ("--max-steps", "1000000000000000")


def take_terminal() -> None:
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    for ignored_in_a_batch_job in signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP:
        signal.signal(ignored_in_a_batch_job, signal.SIG_DFL)


class Terminal:
    def __init__(self, test: CommandTest, *arguments: str, binary: Path = BINARY) -> None:
        self.keyboard, screen = pty.openpty()
        fcntl.ioctl(screen, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        self.process = subprocess.Popen([binary, *arguments], cwd=test.folder, env=test.environment, stdin=screen,
                                        stdout=screen, stderr=screen, start_new_session=True,
                                        preexec_fn=take_terminal)
        os.close(screen)
        self.unread = b""
        test.addCleanup(self.close)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)

    def type(self, keys: str) -> None:
        os.write(self.keyboard, keys.encode())

    def expect(self, pattern: str) -> str:
        """All that is shown up to the end of the pattern."""
        while not (found := re.search(pattern.encode(), self.unread)):
            try:
                if not select.select([self.keyboard], [], [], PATIENCE)[0]:
                    raise TimeoutError
                self.unread += os.read(self.keyboard, 65536)
            except OSError as error:
                raise AssertionError(f"no {pattern!r} in {self.unread!r}") from error
        shown, self.unread = self.unread[:found.end()], self.unread[found.end():]
        return shown.decode()

    def is_cooked(self) -> bool:
        modes = termios.ICANON | termios.ECHO
        return bool(termios.tcgetattr(self.keyboard)[3] & modes == modes)

    def enter(self, keys: str, prompt: str = "pi> ") -> str:
        self.type(keys + "\r")
        return self.expect(r"(?s)\n(.*?\n)?" + re.escape(prompt))


class ReplTest(CommandTest):
    def start(self, source: str = NUMBERS) -> Terminal:
        terminal = Terminal(self, "repl", *ENDLESS, self.write("Main.pi", source))
        terminal.expect("pi> ")
        return terminal

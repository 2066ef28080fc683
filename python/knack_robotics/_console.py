"""Progress and the operator's questions, in a terminal or a notebook."""
from __future__ import annotations

import contextlib
import shutil
import sys
import time

from ._results import Notice, Progress, Question

_REDRAW_SECONDS = 0.1
_FIRST_LOG_SECONDS = 5.0
_LONGEST_LOG_SECONDS = 60.0


def in_notebook() -> bool:
    return type(sys.stdout).__module__.startswith("ipykernel")


def can_ask() -> bool:
    return in_notebook() or (sys.stdin is not None and sys.stdin.isatty())


def ask(question: Question) -> str:
    """The start of an answer is enough, and Enter alone where there is no choice."""
    if question.kind != "verdict":
        _drop_typed_ahead()
    choice = f"Press Enter when {question.answers[0]}:" if len(question.answers) == 1 else f"[{'/'.join(question.answers)}]"
    while True:
        typed = input(f"\n{_printable(question.text)} {choice} ").strip().lower()
        fitting = [answer for answer in question.answers if answer.startswith(typed)]
        if len(fitting) == 1:
            return fitting[0]


class ProgressLine:
    """One line that is redrawn on a screen. A file gets a new line now and then, at the same intervals as from `knack play`."""

    def __init__(self) -> None:
        self._stream = sys.stdout if in_notebook() else sys.stderr  # A notebook shows standard error as an alarm.
        self._redraws = in_notebook() or (self._stream is not None and self._stream.isatty())
        self._start = time.monotonic()
        self._due = 0.0 if self._redraws else _FIRST_LOG_SECONDS
        self._latest: Progress | None = None
        self._width = 0

    def show(self, progress: Progress) -> None:
        if self._latest is not None and self._latest.skill != progress.skill:
            self.finish()
        self._latest = progress
        elapsed = time.monotonic() - self._start
        if elapsed >= self._due and self._redraws:
            self._draw(progress.text)
            self._due = elapsed + _REDRAW_SECONDS
        elif elapsed >= self._due:
            self._write(f"{_printable(progress.text)} (after {elapsed:.0f} s)\n")
            self._due = elapsed + min(elapsed, _LONGEST_LOG_SECONDS)

    def tell(self, notice: Notice) -> None:
        """Gives a notice a line of its own, which stays."""
        self.finish()
        self._write(f"{_printable(notice.text)}\n")

    def finish(self) -> None:
        """Leaves the last state of the line standing."""
        if self._redraws and self._latest is not None:
            self._draw(self._latest.text)
            self._write("\n")
        self._latest, self._width = None, 0

    def _draw(self, text: str) -> None:
        line = _printable(text) if in_notebook() else _printable(text)[: shutil.get_terminal_size().columns - 1]
        self._write("\r" + line.ljust(self._width))
        self._width = len(line)

    def _write(self, text: str) -> None:
        with contextlib.suppress(OSError, ValueError):  # A full disk or a closed terminal must not end play.
            print(text, end="", file=self._stream, flush=True)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _drop_typed_ahead() -> None:
    """The robot moves on the answer, so a key that was hit before the question must not give it."""
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    elif not in_notebook():
        import termios

        termios.tcflush(sys.stdin, termios.TCIFLUSH)

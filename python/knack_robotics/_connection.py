"""Calls to `knack attach`, during which the caller's thread answers the robot's requests."""
from __future__ import annotations

import os
import queue
import threading
from dataclasses import dataclass, field
from typing import Callable, Mapping

from ._adapter import Message, Responder, encode
from ._errors import Cancelled, KnackError, RobotFault, error_of
from ._process import AttachProcess
from ._signals import cancelling

_ABORT_SECONDS = 10  # How long an exception waits for Knack to store the rollout that it has cut short.
_NOTIFICATIONS = ("progress", "notice")

_Listeners = Mapping[str, Callable[[Message], object]]


@dataclass
class _Call:
    moves: bool
    inbox: queue.SimpleQueue[tuple[int, Message] | None] = field(default_factory=queue.SimpleQueue)
    done: threading.Event = field(default_factory=threading.Event)
    outcome: Message | KnackError = field(default_factory=lambda: Cancelled("Stopped."))
    sent: bool = False
    cancelled: bool = False

    def end(self, outcome: Message | KnackError) -> None:
        self.outcome = outcome
        self.done.set()
        self.inbox.put(None)


class Connection:
    def __init__(self, arguments: list[str], responder: Responder) -> None:
        self._responder = responder
        self._calling = threading.Lock()
        self._call = _Call(moves=False)
        self._last_id = 0
        self._ended: KnackError | None = None
        self._owner = os.getpid()
        self._process = AttachProcess(arguments, self._on_message, self._on_end)

    @property
    def is_open(self) -> bool:
        return self._ended is None

    def open(self) -> Message:
        """Waits until Knack has read the project, and returns its description."""
        description = self.call("describe", {})
        self._process.logs = True
        return description

    def call(self, method: str, params: Message, listeners: _Listeners | None = None) -> Message:
        if os.getpid() != self._owner:
            raise KnackError("A project can be used only by the process that opened it.")
        if not self._calling.acquire(blocking=False):
            raise KnackError("Another call to this project is under way. It serves one at a time.")
        try:
            if self._call.sent:  # A second Ctrl-C may have left it behind.
                self._call.done.wait()
            self._last_id += 1
            request = encode({"id": self._last_id, "method": method, "params": params})
            call = self._call = _Call(moves=method in ("play", "run"))
            with self._responder.on_this_thread(), cancelling(self.cancel):
                try:
                    return self._serve(call, request, listeners or {})
                except BaseException:
                    self.cancel(interrupt=False)
                    if call.sent and call.moves:
                        call.done.wait(_ABORT_SECONDS)
                    raise
        finally:
            self._calling.release()

    def cancel(self, interrupt: bool = True) -> None:
        """Halts the robot without waiting for Knack to say so."""
        with self._responder.halting:
            call = self._call
            if call.moves and not call.cancelled and not call.done.is_set():
                call.cancelled = True
                self._process.send(encode({"method": "cancel"}))
                self._responder.halt(interrupt)

    def close_if_idle(self, why: str) -> bool:
        if not self._calling.acquire(blocking=False):
            return False
        try:
            self.close(why)
            return True
        finally:
            self._calling.release()

    def close(self, why: str = "The project is closed.") -> None:
        if os.getpid() == self._owner:
            self._ended = self._ended or KnackError(why)
            self.cancel()
            self._process.close()

    def _serve(self, call: _Call, request: bytes, listeners: _Listeners) -> Message:
        with self._responder.halting:
            if self._ended is not None or call.cancelled:
                call.end(self._ended or call.outcome)
            else:
                call.sent = True
                self._process.send(request)

        own_error = None
        for number, message in iter(call.inbox.get, None):
            if message["method"] in listeners:
                listeners[message["method"]](message["params"])
            elif "id" in message and not call.cancelled:  # A request may have crossed the cancellation.
                reply, own_error = self._responder.answer(number, message)
                self._process.send(reply)
        if isinstance(call.outcome, KnackError):
            raise own_error if own_error is not None and isinstance(call.outcome, RobotFault) else call.outcome
        return call.outcome

    def _on_message(self, message: Message) -> None:
        call, method = self._call, message.get("method")
        if method == "stop":
            if not call.cancelled:
                self._responder.halt()
        elif method in _NOTIFICATIONS:
            call.inbox.put((0, message))
        elif method is not None:
            if "id" in message:
                call.inbox.put((self._responder.count_request(), message))
        elif message["id"] is not None or not call.moves:
            # Without an id it refuses a line that was too long. If that was the robot's answer, a proper reply follows.
            error = message.get("error")
            call.end(message["result"] if error is None else error_of(error["code"], error["message"]))

    def _on_end(self, cause: KnackError) -> None:
        with self._responder.halting:
            self._ended = self._ended or cause
            self.cancel()
            if not self._call.done.is_set():
                self._call.end(self._ended)

"""Speaks Knack's process protocol for robot.py. It needs only the standard library, and no changes.

Importing it takes over standard input and output: from then on print(), C libraries and child processes all write to the log.
"""
import _thread
import json
import os
import queue
import select
import signal
import sys
import threading
import traceback

_requests = os.fdopen(os.dup(0), "rb")
_replies = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.stdout = sys.stderr

# rospy and others claim SIGINT for themselves. Windows has nothing else.
_INTERRUPT = getattr(signal, "SIGUSR1", signal.SIGINT)


class Failed(Exception):
    """Raise it in behave when the move was cut short, as by a force limit. The rollout fails, and is learnt from."""


class Stopped(BaseException):
    """Raised within your function when Knack says stop, as KeyboardInterrupt would be. Clean up in `finally`."""


def recording(channels, time, values):
    """The answer of a sensing action: a time in seconds for each row of values. NumPy arrays will do."""
    return {"channels": channels, "time": time, "values": values}


def serve(reset, sense, behave, check, stop=lambda: None):
    """Answer requests on the main thread until the input is closed."""

    def on_reset(params):
        if reset(params["skill"], params.get("state")) is False:
            raise RuntimeError("reset returned False")
        return {}

    def on_sense(params):
        answer = sense(params["name"])
        return {"state": answer} if isinstance(answer, str) else answer

    def on_behave(params):
        try:
            answer = behave(params["name"], params.get("args", {}), params.get("trajectory"))
        except Failed as failure:
            return {"ok": False, "reason": str(failure)}
        return {"ok": answer is None or _flag(answer, "behave must return None, True or False")}

    def on_check(params):
        return {"success": _flag(check(params["name"]), "check must return True or False")}

    _Server({"reset": on_reset, "sense": on_sense, "behave": on_behave, "check": on_check}, stop).run()


def _flag(value, rule):
    # Truthiness would turn a forgotten return into a failure, and a whole response object into a success.
    if value not in (True, False):
        raise TypeError(f"{rule}, not {value!r}")
    return bool(value)


def _plain(value):
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _error(code, message):
    return {"error": {"code": code, "message": message}}


def _log(error):
    frames = error.__traceback__
    while frames is not None and frames.tb_frame.f_globals is globals():
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)


class _Server:
    def __init__(self, handlers, stop):
        self.handlers, self.stop = handlers, stop
        self.inbox = queue.Queue()
        self.halting = threading.Lock()
        self.received = 0  # Requests are numbered from 1 as they come.
        self.stopped_up_to = 0
        self.running = None

    def run(self):
        signal.signal(_INTERRUPT, self.interrupt)
        threading.Thread(target=self.listen, daemon=True).start()
        for number, request in iter(self.inbox.get, None):
            line = self.answer(number, request)
            try:
                _replies.write(line.encode() + b"\n")
                _replies.flush()
            except OSError:
                break
        with self.halting:  # Do not exit in the middle of stop().
            pass

    def answer(self, number, request):
        def reply(outcome):
            return json.dumps({"jsonrpc": "2.0", "id": request.get("id"), **outcome}, default=_plain)

        handler = self.handlers.get(request.get("method"))
        if handler is None:
            return reply(_error(-32601, "Method not found") if request else _error(-32700, "Parse error"))
        try:
            try:
                self.running = number
                self.interrupt()
                result = handler(request.get("params", {}))
            finally:
                self.running = None
            return reply({"result": result})
        except Stopped:
            return reply(_error(-32000, "stopped"))
        except Exception as error:
            _log(error)
            return reply(_error(-32000, f"{type(error).__name__}: {error}"))

    def interrupt(self, *_):
        if self.running is not None and self.running <= self.stopped_up_to:
            self.running = None
            raise Stopped()

    def listen(self):
        for line in filter(bytes.strip, _requests):
            try:
                request = dict(json.loads(line))
            except (ValueError, TypeError):
                request = {}
            if request.get("method") == "stop":
                self.halt()
            elif "id" in request or not request:
                self.received += 1
                self.inbox.put((self.received, request))
        self.inbox.put(None)
        if hasattr(select, "poll"):
            # If nobody reads the replies either, Knack was killed, and could not say stop.
            reader_gone = select.poll()
            reader_gone.register(_replies, 0)
            reader_gone.poll()
            if self.running is not None:
                self.halt()

    def halt(self):
        with self.halting:
            # The interruption goes first, so that a function which stop() releases does not start its next move.
            self.stopped_up_to = self.received
            if hasattr(signal, "pthread_kill"):
                signal.pthread_kill(threading.main_thread().ident, _INTERRUPT)
            else:
                _thread.interrupt_main()
            try:
                self.stop()
            except Exception as error:
                _log(error)

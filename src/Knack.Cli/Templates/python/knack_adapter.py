"""Answers Knack's requests with a robot's functions. It needs only the standard library, and no changes.

Imported as knack_adapter, it takes over standard input and output: from then on print(), C libraries and child processes all
write to the log. The package knack_robotics holds this same file, and leaves the streams alone.
"""
from __future__ import annotations

import _thread
import contextlib
import functools
import inspect
import io
import json
import os
import queue
import select
import signal
import sys
import threading
import traceback
from types import SimpleNamespace
from typing import Any, BinaryIO, Callable, Dict, Iterable, Iterator, Mapping, SupportsFloat

Message = Dict[str, Any]

# rospy and others claim SIGINT for themselves, and a stray SIGURG harms nobody. Windows has only SIGINT.
_INTERRUPT = getattr(signal, "SIGURG", signal.SIGINT)

_MOST_SECONDS = 86400

# The functions that hear a skill's arguments, with what they get before those.
_USUAL = {"reset": ("skill", "state"), "check": ("name",)}

_PLAIN_FUNCTIONS = (
    "Knack calls plain functions, which return when their work is done. Call a coroutine from one with "
    "asyncio.run_coroutine_threadsafe(coroutine, loop).result(), where loop runs your driver on another thread."
)

# Its seconds are what took() has added up for the request that this thread is answering.
_reported = threading.local()


class Failed(Exception):
    """Raise it in behave when the move was cut short, as by a force limit. The rollout fails, and is learnt from."""


class Stopped(BaseException):
    """Raised within your function when Knack says stop, as KeyboardInterrupt would be. Clean up in `finally`."""


def recording(channels: Iterable[str], time: Iterable[Any], values: Iterable[Iterable[Any]]) -> Message:
    """The answer of a sensing action: a time in seconds for each row of values. NumPy arrays will do."""
    return {"channels": channels, "time": time, "values": values}


def verdict(success: object, score: object = None) -> Message:
    """The answer of a check that can tell how near to success the try came: the higher the score, the nearer."""
    return {"success": success, "score": score}


def took(seconds: SupportsFloat) -> None:
    """Says how much robot time the request under way has taken, as a simulator must. It replaces the measured time.

    Call it within reset, sense, behave or check, on the same thread. Several calls in one request add up.
    """
    if not 0 <= float(seconds) <= _MOST_SECONDS:
        raise ValueError(f"a request takes from 0 to {_MOST_SECONDS} seconds, not {seconds!r}")
    _reported.seconds = (getattr(_reported, "seconds", None) or 0.0) + float(seconds)


def serve(
    reset: Callable[..., object],
    sense: Callable[[str], object],
    behave: Callable[[str, Message, Message | None], object],
    check: Callable[..., object],
    stop: Callable[[], object] = lambda: None,
) -> None:
    """Answer requests on this thread until the input is closed."""
    streams = _taken.pop() if _taken else _Streams()
    robot = SimpleNamespace(reset=reset, sense=sense, behave=behave, check=check, stop=stop)
    refusal = why_not_run(robot_functions(robot))
    if refusal is not None:
        sys.exit(refusal)
    responder = Responder(robot)
    inbox: queue.Queue[tuple[int, Message] | None] = queue.Queue()
    with responder.on_this_thread():
        threading.Thread(target=_listen, args=(streams, responder, inbox), daemon=True).start()
        for number, request in iter(inbox.get, None):
            line, error = responder.answer(number, request)
            if error is not None:
                _log(error)
            try:
                streams.replies.write(line)
                streams.replies.flush()
            except OSError:  # Knack was killed before it heard how the move ended.
                responder.halt(once=True)
                break


def give_back_streams() -> None:
    """Undoes the import's hold on standard input and output, for a program that starts Knack instead of being started by it."""
    if _taken:
        _taken.pop().give_back()


def encode(message: Message) -> bytes:
    """One line of the protocol."""
    return json.dumps({"jsonrpc": "2.0", **message}, default=_plain).encode() + b"\n"


def robot_functions(robot: object) -> dict[str, object]:
    """What Knack would call, by name."""
    return {name: getattr(robot, name, None) for name in ("reset", "sense", "behave", "check", "stop")}


def why_not_run(functions: Mapping[str, object]) -> str | None:
    """Names every function whose body a call would not run, or returns None if there is none."""
    kinds = {name: _lazy_kind(function) for name, function in functions.items()}
    faults = [f"{name} is {kind}" for name, kind in kinds.items() if kind is not None]
    if not faults:
        return None
    return f"The robot cannot be driven, because these would never run: {', '.join(faults)}. {_PLAIN_FUNCTIONS}"


def why_no_arguments(robot: object) -> str | None:
    """Names the functions that could not hear a skill's arguments, or returns None if there is none."""
    functions = robot_functions(robot)
    deaf = [name for name in _USUAL if functions[name] is not None and _arguments_parameter(name, functions[name]) is None]
    if not deaf:
        return None
    wanted = " and ".join(f"{name}({', '.join(_USUAL[name])}, arguments)" for name in deaf)
    return f"A skill has arguments, which the robot's {' and '.join(deaf)} cannot take. Write {wanted}, with that last name."


class Responder:
    """Calls a robot's functions on one thread, and halts the robot from any other."""

    def __init__(self, robot: Any) -> None:
        self.handlers: dict[str, Callable[[Message], object]] = {
            "reset": self._reset, "sense": self._sense, "behave": self._behave, "check": self._check,
        }
        self.failures: tuple[type[Exception], ...] = (Failed,)
        self.interruption: type[Stopped] = Stopped
        self.halting = threading.RLock()  # No request starts while it is held.
        self._robot = robot
        self._leaving = threading.Lock()
        self._thread = threading.main_thread()
        self._received = self._answered = self._stopped_up_to = 0  # Requests are numbered from 1 as they come.
        self._running: int | None = None

    @property
    def busy(self) -> bool:
        return self._answered < self._received

    def count_request(self) -> int:
        self._received += 1
        return self._received

    @contextlib.contextmanager
    def on_this_thread(self) -> Iterator[None]:
        """Lets halt interrupt this thread, and does not end in the middle of the robot's stop."""
        self._thread = threading.current_thread()
        with contextlib.ExitStack() as restore:
            if self._thread is threading.main_thread():
                restore.callback(signal.signal, _INTERRUPT, signal.signal(_INTERRUPT, self._on_signal) or signal.SIG_DFL)
            restore.callback(self._await_halt)
            yield

    def answer(self, number: int, request: Message) -> tuple[bytes, Exception | None]:
        """The reply, and the exception that the robot's function raised, if it did."""

        def refusal(code: int, message: str) -> bytes:
            return encode({"id": request.get("id"), "error": {"code": code, "message": message}})

        try:
            handler = self.handlers.get(str(request.get("method")))
            if handler is None:
                return refusal(-32601, "Method not found") if request else refusal(-32700, "Parse error"), None
            try:
                return encode({"id": request["id"], "result": self._call(number, handler, request.get("params", {}))}), None
            except Exception as error:
                return refusal(-32000, f"{type(error).__name__}: {error}"), error
        except Stopped:
            return refusal(-32000, "stopped"), None
        finally:
            self._answered = number

    def halt(self, interrupt: bool = True, once: bool = False) -> Exception | None:
        """Gives up the requests so far and calls stop. With once, it does nothing if none has come since the last halt.

        Returns the exception that stop raised, if it did.
        """
        with self.halting:
            if once and self._stopped_up_to == self._received:
                return None
            # The interruption goes first, so that a function which stop() releases does not start its next move.
            self._stopped_up_to = self._received
            if interrupt and self._thread is not threading.current_thread():
                self._interrupt()
            _discard_broken_output()
            try:
                if getattr(self._robot, "stop", None) is not None:
                    _finish_stop(self._robot.stop())
            except Exception as error:
                _log(error)
                return error
            return None

    def _call(self, number: int, handler: Callable[[Message], object], params: Message) -> object:
        self._await_halt()
        try:
            self._running = number
            self._raise_if_stopped()
            return _timed(handler, params)
        finally:
            with self._leaving:
                self._running = None

    def _await_halt(self) -> None:
        with self.halting:
            pass

    def _interrupt(self) -> None:
        with self._leaving:
            if self._running is None or self._thread.ident is None:
                return
            if self._thread is not threading.main_thread():
                import ctypes  # Signals are handled on the main thread only. This way waits for a blocking call to return.

                thread, exception = ctypes.c_ulong(self._thread.ident), ctypes.py_object(self.interruption)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, exception)
            elif hasattr(signal, "pthread_kill"):
                signal.pthread_kill(self._thread.ident, _INTERRUPT)
            else:
                _thread.interrupt_main()

    def _on_signal(self, number: int, _: object) -> None:
        self._raise_if_stopped()
        if number == signal.SIGINT and not self._stopped_up_to == self._received > 0:
            raise KeyboardInterrupt

    def _raise_if_stopped(self) -> None:
        if self._running is not None and self._running <= self._stopped_up_to:
            self._running = None
            raise self.interruption

    def _reset(self, params: Message) -> Message:
        if _finished("reset", self._tell("reset", params, params["skill"], params.get("state"))) is False:
            raise RuntimeError("reset returned False")
        return {}

    def _sense(self, params: Message) -> object:
        answer = _finished("sense", self._robot.sense(params["name"]))
        if isinstance(answer, str):
            return {"state": answer}
        # A result in the protocol's own form has text, a list or a dictionary under these keys. A measure has a number.
        keys = ("state", "channels", "values", "measures")
        if isinstance(answer, Mapping) and all(_is_number(answer.get(key)) for key in keys):
            return {"measures": answer}
        return answer

    def _behave(self, params: Message) -> Message:
        try:
            answer = self._robot.behave(params["name"], params.get("args", {}), params.get("trajectory"))
        except self.failures as failure:
            return {"ok": False, "reason": str(failure)}
        return {"ok": _finished("behave", answer) is None or _flag(answer, "behave must return None, True or False")}

    def _check(self, params: Message) -> Message:
        answer = _finished("check", self._tell("check", params, params["name"]))
        score = None
        if isinstance(answer, tuple) and len(answer) == 2:
            answer, score = answer
        elif isinstance(answer, Mapping) and set(answer) in ({"success"}, {"success", "score"}):
            answer, score = answer["success"], answer.get("score")
        result: Message = {"success": _flag(answer, "check must return True or False")}
        return result if score is None else {**result, "score": _score(score)}

    def _tell(self, name: str, params: Message, *usual: object) -> object:
        """Calls reset or check. For a skill without arguments, it gets none unless it insists on them."""
        refusal = why_no_arguments(self._robot) if "arguments" in params else None
        if refusal is not None:
            raise TypeError(refusal)
        function = getattr(self._robot, name)
        parameter = _arguments_parameter(name, function)
        if parameter is None or not ("arguments" in params or _is_required(parameter)):
            return function(*usual)
        arguments = params.get("arguments", {})
        if parameter.kind is parameter.POSITIONAL_ONLY:
            return function(*usual, arguments)
        return function(*usual, arguments=arguments)


def _arguments_parameter(name: str, function: Any) -> inspect.Parameter | None:
    """The one named arguments, or else a catch-all for keywords. Any other may be meant for something else."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # A function written in C may not tell.
        return None
    positional = [each for each in parameters if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    further = [each for each in parameters if each not in positional[: len(_USUAL[name])] and each.kind != each.VAR_POSITIONAL]
    return next((each for each in further if each.name == "arguments" or each.kind is each.VAR_KEYWORD), None)


def _is_required(parameter: inspect.Parameter) -> bool:
    return parameter.default is parameter.empty and parameter.kind is not parameter.VAR_KEYWORD


def _timed(handler: Callable[[Message], object], params: Message) -> object:
    _reported.seconds = None
    result = handler(params)
    if _reported.seconds is None or not isinstance(result, Mapping):
        return result
    return {**result, "seconds": _reported.seconds}


def _listen(streams: _Streams, responder: Responder, inbox: queue.Queue[tuple[int, Message] | None]) -> None:
    for line in filter(bytes.strip, streams.requests):
        try:
            request = dict(json.loads(line))
        except (ValueError, TypeError):
            request = {}
        if request.get("method") == "stop":
            _confirm_stop(streams, responder.halt())
        elif "id" in request or not request:
            inbox.put((responder.count_request(), request))
    inbox.put(None)
    # If nobody reads the replies either, Knack was killed, and could not say stop.
    if _is_broken(streams.replies.fileno(), wait=True) and responder.busy:
        responder.halt(once=True)


def _confirm_stop(streams: _Streams, error: Exception | None) -> None:
    outcome = {"ok": True} if error is None else {"ok": False, "reason": f"{type(error).__name__}: {error}"}
    with contextlib.suppress(OSError):  # Knack may have gone meanwhile.
        streams.replies.write(encode({"method": "stopped", "params": outcome}))
        streams.replies.flush()


def _lazy_kind(function: object) -> str | None:
    # Decorators are not looked through, since one may be just what waits for the coroutine.
    while isinstance(function, functools.partial):
        function = function.func
    if callable(function) and not inspect.isroutine(function):
        function = type(function).__call__
    if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
        return "an 'async def'"
    if inspect.isgeneratorfunction(function):
        return "a generator"
    return None


def _is_unstarted(answer: object) -> bool:
    body = getattr(answer, "gen", answer)  # contextlib's context managers keep their generator there.
    return inspect.iscoroutine(body) or inspect.isgenerator(body) or inspect.isasyncgen(body)


def _finished(name: str, answer: Any) -> Any:
    """Refuses what only promises the work, as a lambda around an 'async def' returns it."""
    is_future = inspect.isawaitable(answer) or hasattr(type(answer), "add_done_callback")
    if not is_future and not _is_unstarted(answer):
        return answer
    if inspect.iscoroutine(answer):
        answer.close()  # Python would otherwise warn that it was never awaited.
    raise TypeError(f"{name} returned a {type(answer).__name__} instead of finishing its work. {_PLAIN_FUNCTIONS}")


def _finish_stop(answer: object) -> None:
    """It is too late to refuse a stop that turns out to return a coroutine, so that is run. A future has been started already."""
    if inspect.iscoroutine(answer):
        import asyncio  # It takes long to import, and is seldom needed.
        import concurrent.futures

        # On a thread of its own, since this one may have a running loop, as in a notebook.
        with concurrent.futures.ThreadPoolExecutor() as thread:
            thread.submit(asyncio.run, answer).result()
    elif _is_unstarted(answer):
        _finished("stop", answer)


def _flag(value: object, rule: str) -> bool:
    # Truthiness would turn a forgotten return into a failure, and a whole response object into a success.
    if value not in (True, False):
        raise TypeError(f"{rule}, not {value!r}")
    return bool(value)


def _score(value: Any) -> float:
    # A flag here is most likely the verdict, with the two swapped. NumPy's flags are no instances of bool.
    if not _is_number(value) or type(value).__name__ in ("bool", "bool_"):
        raise TypeError(f"a check's score must be a number or None, not {value!r}")
    return float(value)


def _is_number(value: object) -> bool:
    return value is None or (hasattr(value, "__float__") and not isinstance(value, str) and getattr(value, "ndim", 0) == 0)


def _plain(value: Any) -> object:
    listed = value.tolist() if hasattr(value, "tolist") else value
    if type(listed) is not type(value):
        return listed
    return float(value) if _is_number(value) else dict(value) if isinstance(value, Mapping) else list(value)


def _log(error: Exception) -> None:
    frames = error.__traceback__
    while frames is not None and frames.tb_frame.f_globals is globals():
        frames = frames.tb_next
    with contextlib.suppress(OSError, ValueError):
        traceback.print_exception(type(error), error, frames)


def _is_broken(output: int, wait: bool = False) -> bool:
    if not hasattr(select, "poll"):
        return False
    errors = select.poll()
    errors.register(output, 0)
    return any(event & (select.POLLERR | select.POLLHUP) for _, event in errors.poll(None if wait else 0))


def _discard_broken_output() -> None:
    """Keeps stop, and any program that it starts, from dying at its first word to a log that nobody reads any more."""
    for output in filter(_is_broken, (1, 2)):
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), output)


class _Log(io.FileIO):
    """Standard error, which drops what cannot be written. Raising would end a move half-way, or stop before it halts."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


class _Streams:
    """Keeps standard input and output for the protocol, and points everybody else to the log."""

    def __init__(self) -> None:
        self.requests: BinaryIO = os.fdopen(os.dup(0), "rb")
        self.replies: BinaryIO = os.fdopen(os.dup(1), "wb")
        self._before = sys.stdout, sys.stderr
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr = io.TextIOWrapper(_Log(2, "w", closefd=False), "utf-8", "backslashreplace", write_through=True)

    def give_back(self) -> None:
        os.dup2(self.requests.fileno(), 0)
        os.dup2(self.replies.fileno(), 1)
        sys.stdout, sys.stderr = self._before
        self.requests.close()
        self.replies.close()


_taken = [] if __name__ == "knack_robotics._adapter" else [_Streams()]

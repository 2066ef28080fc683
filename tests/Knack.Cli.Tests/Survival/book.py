"""A book that can be put back. It notes each request in a diary, and commits MISDEED in undoing number MISDEED_AT."""
from __future__ import annotations

import json
import os
import queue
import random
import sys
import threading
import time
from typing import Any

POSES = ["spine", "head", "pages", "tail"]

diary = os.open(os.environ["DIARY"], os.O_WRONLY | os.O_APPEND | os.O_CREAT)
luck, stopped = random.Random(os.environ["DIARY"][-2:]), threading.Event()
requests: queue.Queue[dict[str, Any] | None] = queue.Queue()
pose, held, undoings = 0, False, 0


def note(line: str) -> None:
    os.write(diary, f"{line}\n".encode())


def listen() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        if request["method"] == "stop":
            note("stop")
            stopped.set()
        else:
            requests.put(request)
    stopped.set()
    requests.put(None)


def hang() -> None:
    note("hanging")
    stopped.wait()
    time.sleep(0.1)


def answer(method: str, skill: str = "", state: str = "", name: str = "") -> object:
    global pose, held, undoings
    note(f"{name or method} {POSES[pose]}" if method == "behave" else name or method)
    if method == "reset":
        pose, held = luck.randrange(4), False
        return {}
    if method == "check":
        return {"success": held}
    if method == "sense":
        return {"state": POSES[pose]}
    held = name in ("lift", "toss") and pose == 0
    pose = (pose + {"turn": 1, "flip": 2, "toss": luck.randrange(4)}.get(name, 0)) % 4
    undoings += name == "put-back"
    if name == "put-back" and undoings == int(os.environ["MISDEED_AT"]):
        return eval(os.environ["MISDEED"]) or {"ok": True}
    return {"ok": True}


note(f"pid {os.getpid()}")
threading.Thread(target=listen, daemon=True).start()
for request in iter(requests.get, None):
    reply: dict[str, object] = {"error": {"code": -32601, "message": "Method not found"}}
    if request["method"] in ("reset", "sense", "behave", "check"):
        reply = {"result": answer(request["method"], **request["params"])}
    print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}), flush=True)

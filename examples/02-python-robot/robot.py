"""A whole adapter, protocol included: a pretend robot that drops a cube into a box with a lid."""
import json
import random
import sys

luck = random.Random(1)
box = {}


def reset(skill, state=None):
    box.update(lid=state or luck.choice(["open", "closed"]), cube=False)
    return {}


def sense(name):
    return {"state": box["lid"]}


def behave(name, args=None):
    if name == "open-lid":
        if box["lid"] == "open":
            return {"ok": False, "reason": "no lid to grip"}
        box["lid"] = "open"
    elif name == "drop-cube":
        box["cube"] = box["lid"] == "open"
    return {"ok": True}


def check(name):
    return {"success": box["cube"]}


handlers = {"reset": reset, "sense": sense, "behave": behave, "check": check}
for line in sys.stdin:  # The end of the input says to exit.
    request = json.loads(line)
    if "id" not in request:  # The notification stop, which gets no reply.
        continue
    reply = {"jsonrpc": "2.0", "id": request["id"]}
    if request["method"] in handlers:
        reply["result"] = handlers[request["method"]](**request["params"])
    else:
        reply["error"] = {"code": -32601, "message": "Method not found"}
    print(json.dumps(reply), flush=True)

"""A pretend arm that has no controller for placing: it only follows the trajectory that Knack sends."""
import json
import math
import random
import sys

BOX = (0.45, 0.15)  # its centre, in metres
HALF_WIDTH, WALL, RIM = 0.06, 0.02, 0.12
luck = random.Random(0)
world = {"lid": "closed", "in-box": False}


def follow(trajectory):
    for row in trajectory["values"]:
        pose = dict(zip(trajectory["channels"], row))
        off_centre = math.dist((pose["x"], pose["y"]), BOX)
        inside = off_centre < HALF_WIDTH
        if pose["z"] < RIM and off_centre < HALF_WIDTH + WALL and (not inside or world["lid"] == "closed"):
            return {"ok": False, "reason": "force limit"}
        world["in-box"] = inside and pose["z"] < RIM
    return {"ok": True}


def reset(params):
    world.update({"lid": luck.choice(["open", "closed"]), "in-box": False})
    return {}


def behave(params):
    if "trajectory" in params:
        return follow(params["trajectory"])
    world["lid"] = "closed" if world["lid"] == "open" else "open"
    return {"ok": True}


HANDLERS = {
    "reset": reset,
    "sense": lambda params: {"state": world["lid"]},
    "behave": behave,
    "check": lambda params: {"success": world["in-box"]},
}

for line in sys.stdin:
    request = json.loads(line)
    if "id" in request:
        handler = HANDLERS.get(request["method"])
        answer = {"result": handler(request["params"])} if handler else {"error": {"code": -32601, "message": "Method not found"}}
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **answer}), flush=True)

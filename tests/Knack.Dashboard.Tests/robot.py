"""A robot that notes each message in the file 'heard'. While the file 'hold' exists, a move lasts until that is removed."""
import json
import os
import sys
import threading
import time

RESULTS = {"reset": {}, "sense": {"state": "spine"}, "behave": {"ok": True}, "check": {"success": True}}


def answer(request):
    while request["method"] == "behave" and os.path.exists("hold"):
        time.sleep(0.01)
    print(json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": RESULTS[request["method"]]}), flush=True)


open("heard", "a").close()
for line in sys.stdin:
    message = json.loads(line)
    with open("heard", "a") as heard:
        print(message["method"], file=heard)
    if os.path.exists("die"):
        sys.exit("the gripper is <b>on fire</b>")
    if "id" in message:
        threading.Thread(target=answer, args=(message,), daemon=True).start()

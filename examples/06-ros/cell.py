"""Stands in for a robot cell: a ROS master on a free port, Trigger services, and a force sensor.

It prints the master's address once all is up, and runs until its input is closed.
"""
import os
import random
import sys
import threading

import rospy
from geometry_msgs.msg import WrenchStamped
from rosmaster.master import Master
from std_srvs.srv import Trigger, TriggerResponse

FRICTION = {"spine": 2.0, "pages": 6.0}  # newtons
luck, noise = random.Random(1), random.Random(2)
book = {"edge": "spine", "held": False}


def present(edge):
    book.update(edge=edge, held=False)


def publish(stamp, fx, fz):
    message = WrenchStamped()
    message.header.stamp = stamp
    message.wrench.force.x, message.wrench.force.z = fx + noise.gauss(0, 0.1), fz + noise.gauss(0, 0.1)
    sensor.publish(message)
    rospy.sleep(0.002)


def slide():
    with sensing:
        start = rospy.Time.now()
        for step in range(25):  # Stamped by the sensor's own steady clock.
            publish(start + rospy.Duration(0.002 * step), FRICTION[book["edge"]] * step / 25, 5)


def idle(_):
    with sensing:
        publish(rospy.Time.now(), 0, 0)


def offer(name, act):
    rospy.Service(f"/cell/{name}", Trigger, lambda _: TriggerResponse(success=act() is not False))


master = Master(port=0)
master.start()
os.environ["ROS_MASTER_URI"] = master.uri
rospy.init_node("cell", disable_signals=True)
sensor, sensing = rospy.Publisher("/ft", WrenchStamped, queue_size=100), threading.Lock()
rospy.Timer(rospy.Duration(0.01), idle)
offer("reset", lambda: present(luck.choice(list(FRICTION))))
offer("present_spine", lambda: present("spine"))
offer("present_pages", lambda: present("pages"))
offer("slide", slide)
offer("flip", lambda: present("pages" if book["edge"] == "spine" else "spine"))
offer("lift_book", lambda: book.update(held=book["edge"] == "spine"))
offer("book_held", lambda: book["held"])
offer("stop", lambda: None)
print(master.uri, flush=True)
sys.stdin.read()
rospy.signal_shutdown("the input was closed")
master.stop()

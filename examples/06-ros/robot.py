"""Connects Knack to ROS 1: each of Knack's names is a std_srvs/Trigger service under /cell, and sensing records /ft."""
from knack_adapter import Failed, recording, serve

import time

import rospy
from geometry_msgs.msg import WrenchStamped
from std_srvs.srv import Trigger

PATIENCE = 20  # seconds for a service or the topic to appear
CONTACT = 1  # newtons
tape = None  # the messages of the sensing action under way


def trigger(name):
    service = "/cell/" + name.replace("-", "_")
    rospy.wait_for_service(service, PATIENCE)
    return rospy.ServiceProxy(service, Trigger)()


def require(name):
    response = trigger(name)
    if not response.success:
        raise RuntimeError(f"{name} declined: {response.message}")


def on_wrench(message):
    current = tape
    if current is not None:
        current.append(message)


def await_message():
    seen, deadline = len(tape), time.monotonic() + PATIENCE
    while len(tape) == seen:
        if time.monotonic() > deadline:
            raise RuntimeError("/ft is silent")
        time.sleep(0.001)
    return tape[-1]


def reset(skill, state):
    require("reset" if state is None else f"present-{state}")


def sense(name):
    global tape
    messages = tape = []
    try:
        await_message()  # Do not move before the sensor is heard,
        require(name)
        while await_message().wrench.force.z > CONTACT:  # and do not lose the end.
            pass
    finally:
        tape = None
    # How long the call takes to start and return varies, and says nothing about the book.
    messages = [message for message in list(messages) if message.wrench.force.z > CONTACT]
    times = [(message.header.stamp - messages[0].header.stamp).to_sec() for message in messages]
    forces = [message.wrench.force for message in messages]
    return recording(["fx", "fy", "fz"], times, [[force.x, force.y, force.z] for force in forces])


def behave(name, args, trajectory):
    response = trigger(name)
    if not response.success:
        raise Failed(response.message)


def check(name):
    return trigger(name).success


def stop():
    require("stop")  # Giving up a service call does not halt the arm.


rospy.init_node("knack", anonymous=True, disable_signals=True)
rospy.Subscriber("/ft", WrenchStamped, on_wrench, tcp_nodelay=True)
serve(reset, sense, behave, check, stop)

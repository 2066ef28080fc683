#!/bin/bash
set -eu
cd "$(dirname "$0")"

# ROS listens on every interface unless its own address is loopback. ROS_HOSTNAME would override that.
unset ROS_HOSTNAME
export ROS_IP=127.0.0.1 ROS_HOME="$PWD/.ros"

# The cell ends with this script, which holds its input.
coproc /usr/bin/python3 cell.py
read -r ROS_MASTER_URI <&"${COPROC[0]}"
export ROS_MASTER_URI

if [ ! -f knack_adapter.py ]; then
    knack init python --project template >/dev/null
    mv template/knack_adapter.py . && rm -r template
fi

knack check --robot --move
knack play
knack run book-grasping --reset --times 5

#!/bin/sh
set -eu
cd "$(dirname "$0")"
python3 make_recordings.py
knack sense evaluate recordings/monday --test recordings/friday
knack sense classify recordings/unknown/*.csv --train recordings/monday
knack sense import book-grasping slide recordings/monday
knack play
knack run book-grasping --reset --times 10

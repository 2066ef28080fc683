#!/bin/sh
set -eu
cd "$(dirname "$0")"
knack teach over-the-rim demonstrations/*.csv
knack motion over-the-rim --goal 0.5,0.25,0.08 --duration 2 > elsewhere.csv
tail -n 1 elsewhere.csv
knack play
echo "please put it away" | knack listen --reset

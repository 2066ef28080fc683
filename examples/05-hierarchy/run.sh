#!/bin/sh
set -eu
cd "$(dirname "$0")"
knack play

# The world has faults, so a run can fail. That is exit status 1.
knack run shelf-placement --reset --times 10 --seed 1 || [ $? -eq 1 ]

knack export shelf-placement --format btcpp > shelf-placement.xml
knack export shelf-placement --format dot > shelf-placement.dot

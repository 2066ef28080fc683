#!/bin/sh
set -eu
cd "$(dirname "$0")"
knack check --robot --move
knack play
knack run placement --reset --times 10

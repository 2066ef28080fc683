#!/bin/sh
set -eu
cd "$(dirname "$0")"
knack check
if knack play --prove --seed 1; then
    echo "The rules have a wrong sign, and should have failed their test." >&2
    exit 1
fi
knack play --seed 1
knack show
knack export pick --format rules

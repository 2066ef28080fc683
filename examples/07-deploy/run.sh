#!/bin/sh
set -e
cd "$(dirname "$0")"
[ -d cell ] || knack init python --project cell
knack play --project cell
dotnet run -- cell book-grasping

#!/bin/sh
# Builds this checkout and installs it as a .NET tool, in the place of any earlier installation.
# Usage: build/install.sh [FOLDER]    (default: the user's global tools, ~/.dotnet/tools)
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
if [ $# -gt 0 ]; then set -- --tool-path "$1"; else set -- --global; fi
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT

dotnet pack "$root/src/Host.Cli" --configuration Release --verbosity quiet -p:PackageOutputPath="$packages/"

# Installing alone would keep an older build that has the same version number.
if dotnet tool list astrobeats "$@" >/dev/null 2>&1; then
    dotnet tool uninstall astrobeats "$@"
fi
dotnet tool install astrobeats "$@" --source "$packages"

# NuGet lets only the owner run it, and a folder is often installed for a whole lab.
if [ "$1" = --tool-path ] && [ -e "$2/astrobeats" ]; then
    chmod a+x "$2/astrobeats"
fi

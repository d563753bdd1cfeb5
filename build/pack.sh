#!/bin/sh
# Makes the NuGet packages: the tool, the contract, Imaging, Testing, the template and the U-Net plugin.
# Usage: build/pack.sh [FOLDER]    (default: artifacts/packages)
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/artifacts/packages}"
output=$(cd "${1:-$root/artifacts/packages}" && pwd)

for project in src/Host.Cli src/Plugins.Abstractions src/Imaging src/Testing templates src/Plugins/UNet; do
    dotnet pack "$root/$project" --configuration Release --verbosity quiet -p:PackageOutputPath="$output/"
done
ls "$output"/*.nupkg

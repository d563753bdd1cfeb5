#!/bin/sh
# Makes the self-contained archive, which needs neither .NET nor root where it is unpacked, and prints its path.
# Usage: build/archive.sh [PLATFORM [FOLDER]]    (default: this machine's, such as linux-x64, and artifacts)
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
property() { dotnet msbuild "$root/src/Host.Cli" "-getProperty:$1"; }
platform=${1:-$(property NETCoreSdkPortableRuntimeIdentifier)}
output=${2:-$root/artifacts}
name=astrobeats-$(property Version)-$platform
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dotnet publish "$root/src/Host.Cli" --configuration Release --verbosity quiet --runtime "$platform" --self-contained \
    --output "$work/$name" >&2
cp -R "$root/docs" "$work/$name/"
chmod -R a+rX "$work/$name"
mkdir -p "$output"
tar -czf "$work/archive" -C "$work" "$name"
mv "$work/archive" "$output/$name.tar.gz"
echo "$output/$name.tar.gz"

#!/bin/sh
# Makes the self-contained archive, which needs neither .NET nor root where it is unpacked, and prints its path.
# It is a .zip for Windows, which needs the program `zip` here, and a .tar.gz for other platforms.
# Usage: build/archive.sh [PLATFORM [FOLDER]]    (default: this machine's, such as linux-x64, and artifacts)
# COMPRESSION sets the level, from 1 (quickest) to 9 (smallest).
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
property() { dotnet msbuild "$root/src/Host.Cli" "-getProperty:$1"; }
platform=${1:-$(property NETCoreSdkPortableRuntimeIdentifier)}
output=${2:-$root/artifacts}
name=astrobeats-$(property Version)-$platform
case $platform in
    win-*) archive=$name.zip packer=zip ;;
    *) archive=$name.tar.gz packer=gzip ;;
esac
if ! command -v "$packer" >/dev/null; then
    echo "$archive cannot be made without the program $packer. Install it and try again." >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dotnet publish "$root/src/Host.Cli" --configuration Release --verbosity quiet --runtime "$platform" --self-contained \
    --output "$work/$name" >&2
cp -R "$root/README.md" "$root/docs" "$work/$name/"
mkdir -p "$work/$name/samples/python"
cp "$root"/samples/python/*.py "$work/$name/samples/python/"
chmod -R a+rX "$work/$name"
mkdir -p "$output"
level=-${COMPRESSION:-6}
case $packer in
    zip) (cd "$work" && zip -qr "$level" "$archive" "$name") ;;
    gzip) (cd "$work" && tar -cf "$name.tar" "$name" && gzip "$level" "$name.tar") ;;
esac
mv "$work/$archive" "$output/$archive"
echo "$output/$archive"

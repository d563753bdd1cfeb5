#!/usr/bin/env bash
# Lists the lines of C# that are wider than .editorconfig allows, and fails if there are any. `dotnet format` does not check this.
set -euo pipefail
cd "$(dirname "$0")/.."
limit=$(sed -n 's/^max_line_length *= *//p' .editorconfig)

# In a UTF-8 locale µ and σ count as one character each. The fixtures of a release stay as they were released.
status=0
LC_ALL=C.UTF-8 grep -rnE "^.{$limit}." --include='*.cs' --include='*.csx' \
    --exclude-dir={bin,obj,artifacts,.git,Fixtures} . || status=$?
if [ "$status" -eq 0 ]; then
    echo "These lines are over $limit characters. Wrap them, or give a part of each a name." >&2
fi
[ "$status" -eq 1 ]

# What the scripts beside this file share. Each works in a folder of its own, outside the checkout.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
root=$(realpath "$here/../..")
host=$(cargo -vV | sed -n 's/^host: //p')
strict=(-std=c99 -Wall -Wextra -Werror)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() { echo "$*" >&2 && exit 1; }

# Usage: same WHAT EXPECTED FOUND
same() {
    [ -n "$2" ] && [ "$2" = "$3" ] || fail "$(printf '%s gives\n%s\ninstead of\n%s' "$1" "$3" "$2")"
    echo "ok: $1"
}

# Usage: refused WHAT PHRASE COMMAND...
refused() {
    local output
    ! output=$("${@:3}" 2>&1) || fail "$1 was not refused"
    [[ $(tr -s ' \n' ' ' <<<"$output") == *"$2"* ]] || fail "$1 was refused without '$2': $output"
    echo "ok: $1 is refused"
}

# Shows a command's output only if it fails.
quietly() { "$@" >"$work/log" 2>&1 || fail "$(cat "$work/log")"; }

# Usage: setting BUILD_FOLDER NAME
setting() { sed -nE "s/^$2:[A-Z]+=//p" "$1/CMakeCache.txt"; }

# Usage: consume ROUTE EXPECTED CMAKE_ARGUMENT... Builds and runs an outside project, under $runner if that is set.
consume() {
    quietly cmake -S "$here/consumer" -B "$work/$1" -DROUTE="$1" "${@:3}"
    quietly cmake --build "$work/$1"
    for kind in shared static; do
        same "$1, $kind" "$2" "$(${runner:-} "$work/$1/$kind")"
    done
}

# Usage: exports NM ARCHIVE. The global symbols that it defines.
exports() { "$1" --extern-only --defined-only --format=posix "$2" | awk 'NF > 1 { print $1 }' | sort; }

# The functions that releases have promised.
promised() { grep -vE '^typedef| field ' "$root/tests/abi.txt" | grep -oE 'seob6_[a-z0-9_]+\(' | tr -d '(' | sort; }

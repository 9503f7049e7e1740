# shellcheck shell=sh
# What the checks of installations share. Set `scratch` to an empty folder first.
: "${scratch:?}"

quietly() {
    "$@" >"$scratch/log" 2>&1 || {
        cat "$scratch/log" >&2
        exit 1
    }
}

# Each example prints R(∞) for Poisson layers of mean 10 at β = 0.1026 among its rows.
prints_the_curve() {
    "$@" >"$scratch/output"
    grep -q '0\.26577' "$scratch/output" || {
        echo "$1 gave another curve:" >&2
        cat "$scratch/output" >&2
        exit 1
    }
}

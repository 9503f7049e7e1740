# shellcheck shell=sh
# What the other scripts share: installing missing packages, and building.
# Set `root` to the project's folder first. Everything here writes to standard error only.
: "${root:?}"

build_packages="gcc libc6-dev meson ninja-build pkg-config libsundials-dev liblapacke-dev
    libopenblas-dev libgsl-dev libjansson-dev libigraph-dev libinih-dev zlib1g-dev
    libarchive-dev libxml2-dev libcmocka-dev"

is_installed() {
    [ "$(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | head -n 1)" = installed ]
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    missing=
    for package; do
        is_installed "$package" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing:$missing" >&2
    as_root=
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. As root, run: apt-get install$missing" >&2
            exit 3
        fi
        as_root=sudo
    fi
    # A stale source that cannot be updated need not stop the installation.
    $as_root apt-get update -qq </dev/null >&2 || true
    # shellcheck disable=SC2086 # the list is split on purpose
    if ! $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends $missing </dev/null >&2; then
        echo "The packages could not be installed; see the messages above." >&2
        exit 3
    fi
}

list_requirements() {
    cat >&2 <<'END'
disr needs: GCC or Clang with OpenMP, Meson 0.61, Ninja, pkg-config, SUNDIALS 6 or 7 (CVODE),
LAPACKE, GSL 2.5, igraph 0.10, Jansson, inih and zlib; cmocka for the tests, and gnuplot for plots.
Install them with their development files, then try again.
END
}

# Builds the named targets in build/. It is silent unless there is work to do.
build() {
    if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
        plotter=
        command -v gnuplot >/dev/null || plotter=gnuplot-nox
        # shellcheck disable=SC2086 # the lists are split on purpose
        install_packages $build_packages $plotter
    fi
    if [ ! -f "$root/build/build.ninja" ]; then
        echo "Building disr in $root/build" >&2
        if ! log=$(meson setup "$root/build" "$root" 2>&1 </dev/null); then
            printf '%s\n' "$log" >&2
            list_requirements
            exit 3
        fi
    fi
    if ! log=$(ninja -C "$root/build" "$@" 2>&1 </dev/null); then
        printf '%s\n' "$log" >&2
        exit 3
    fi
}

# shellcheck shell=sh
# What the other scripts share: installing missing packages, and building.
# Set `root` to the project's folder first. Everything here writes to standard error only.
: "${root:?}"

build_packages="gcc libc6-dev meson ninja-build pkg-config libsundials-dev liblapacke-dev
    libopenblas-dev libgsl-dev libjansson-dev zlib1g-dev
    libarchive-dev libxml2-dev libcmocka-dev"
# shellcheck disable=SC2034 # the other scripts use it
python_packages="python3-numpy python3-pandas python3-pytest python3-networkx python3-igraph
    python3-scipy python3-matplotlib python3-tqdm python3-distributed"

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
LAPACKE, GSL 2.5, Jansson, libarchive, libxml2 and zlib; cmocka for the tests, and
gnuplot for plots. With micromamba, mamba or conda on the PATH, this script installs them itself.
Install them with their development files, then try again.
END
}

has_packages() {
    for package; do
        is_installed "$package" || return 1
    done
}

# Debian's packages serve if they are there or can be installed. DISR_CONDA=1 asks for conda's.
conda_program=$(command -v micromamba || command -v mamba || command -v conda || true)
source_of_packages=none
# shellcheck disable=SC2086 # the list is split on purpose
if [ -z "${DISR_CONDA-}" ] && command -v apt-get >/dev/null && command -v dpkg-query >/dev/null &&
    { [ "$(id -u)" = 0 ] || [ -z "$conda_program" ] || has_packages $build_packages $python_packages ||
        sudo -n true 2>/dev/null; }; then
    source_of_packages=debian
elif [ -n "$conda_program" ]; then
    source_of_packages=conda
fi
build_folder=$root/build
# shellcheck disable=SC2034 # the other scripts use it
python=/usr/bin/python3
conda_prefix=$root/build-conda/environment
conda_packages=$root/environment.yml
if [ "$source_of_packages" = conda ]; then
    build_folder=$root/build-conda/build
    # shellcheck disable=SC2034
    python=$conda_prefix/bin/python
fi

# Makes an environment in the given folder, with the named packages of conda-forge.
create_conda_environment() {
    echo "Installing conda-forge's packages in $1" >&2
    if ! log=$("$conda_program" create --yes --override-channels --channel conda-forge \
        --prefix "$@" 2>&1 </dev/null); then
        printf '%s\n' "$log" >&2
        exit 3
    fi
}

# Makes or updates the environment $conda_prefix, with the packages in the file $conda_packages.
# Then it takes over the variables that its activation sets.
enter_conda() {
    home=$(dirname "$conda_prefix")
    if ! cmp -s "$conda_packages" "$home/environment.yml"; then
        rm -rf "$home"
        mkdir -p "$home"
        # shellcheck disable=SC2046 # the list is split on purpose
        create_conda_environment "$conda_prefix" \
            $(sed -n '/^dependencies/,$s/^  - //p' "$conda_packages")
        "$conda_program" run --prefix "$conda_prefix" sh -c 'export -p' </dev/null |
            grep -E '^export (CC|AR|CFLAGS|CPPFLAGS|LDFLAGS|CONDA_PREFIX|CONDA_BUILD_SYSROOT)=' >"$home/variables"
        cp "$conda_packages" "$home/environment.yml"
    fi
    # shellcheck disable=SC1091 # it is written above
    . "$home/variables"
    export PATH="$conda_prefix/bin:$PATH" PKG_CONFIG_PATH="$conda_prefix/lib/pkgconfig"
}

# Builds the named targets in $build_folder. It is silent unless there is work to do.
build() {
    if [ "$source_of_packages" = conda ]; then
        enter_conda
    elif [ "$source_of_packages" = debian ]; then
        plotter=
        command -v gnuplot >/dev/null || plotter=gnuplot-nox
        # shellcheck disable=SC2086 # the lists are split on purpose
        install_packages $build_packages $plotter
    fi
    if [ ! -f "$build_folder/build.ninja" ]; then
        echo "Building disr in $build_folder" >&2
        # shellcheck disable=SC2086 # the options are split on purpose
        if ! log=$(meson setup ${DISR_MESON_OPTIONS-} "$build_folder" "$root" 2>&1 </dev/null); then
            printf '%s\n' "$log" >&2
            list_requirements
            exit 3
        fi
    fi
    if ! log=$(ninja -C "$build_folder" "$@" 2>&1 </dev/null); then
        printf '%s\n' "$log" >&2
        exit 3
    fi
}

# Builds the program of the release at this commit, in $release_folder.
build_release() {
    release_folder=$build_folder/release-$1
    [ ! -x "$release_folder/build/src/cli/disr" ] || return 0
    install_packages git libinih-dev libigraph-dev
    mkdir -p "$release_folder"
    git -C "$root" archive "$1" | tar -x -C "$release_folder"
    meson setup "$release_folder/build" "$release_folder" -Dtests=disabled >/dev/null 2>&1 ||
        { cat "$release_folder/build/meson-logs/meson-log.txt" >&2 && exit 3; }
    ninja -C "$release_folder/build" --quiet src/cli/disr >&2
}

# shellcheck shell=bash
# Sourced by the other scripts: it moves to the top of the checkout, and offers these steps.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
BUILD=${BUILD:-build}

PRODUCT_PACKAGES=(build-essential cmake pkg-config libcjson-dev libzip-dev libdeflate-dev zlib1g-dev
    libexpat1-dev libcairo2-dev librsvg2-dev libsdl2-dev fonts-dejavu-core libgif-dev verilator
    libsimavr-dev libelf-dev libavformat-dev libavcodec-dev libswscale-dev libheif-dev)
# shellcheck disable=SC2034 # for the scripts that source this one
BENCH_PACKAGES=("${PRODUCT_PACKAGES[@]}" libcmocka-dev iverilog gcc-riscv64-unknown-elf python3
    gcc-avr avr-libc arduino-core-avr arduino-builder ffmpeg libheif-examples ngspice)
# shellcheck disable=SC2034
WEB_PACKAGES=(cmake ninja-build dpkg-dev emscripten binaryen gcc-avr avr-libc arduino-core-avr
    arduino-builder)

# Installs whichever of the named packages are missing.
install_packages() {
    local package missing=() root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu; install your system's $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || root=(sudo)
    echo "Installing with ${root[*]:+sudo }apt-get: ${missing[*]}"
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Unpacks Debian's source of each named package in FOLDER/NAME, unless it is there. It comes from the
# machine's own mirror, through lists of our own: apt's settings stay as they are.
fetch_sources() {
    local folder=$1 apt=$1/apt release name
    shift
    [[ $(cat "$folder/fetched" 2>/dev/null) != "$*" ]] || return 0
    # shellcheck source=/dev/null
    release=$(source /etc/os-release && echo "$VERSION_CODENAME")
    mkdir -p "$apt/lists/partial"
    # shellcheck disable=SC2016 # these are apt's fields
    apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        "Identifier: Packages" "Release: $release" | sort -u >"$apt/sources.list"
    local options=(-qq -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts=/dev/null
        -o Dir::State::Lists="$apt/lists" -o Dir::Cache="$apt" -o APT::Sandbox::User="$(id -un)")
    echo "Fetching the source of $*"
    apt-get "${options[@]}" update
    for name in "$@"; do
        (cd "$folder" && rm -rf "$name" && apt-get "${options[@]}" source --download-only "$name" &&
            dpkg-source --no-check -x "$name"_*.dsc "$name") >/dev/null
    done
    rm -rf "$apt"
    echo "$*" >"$folder/fetched"
}

configure() {
    cmake -S . -B "$BUILD" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF "$@" >/dev/null
}

build() {
    echo "Building in $BUILD/"
    cmake --build "$BUILD" --parallel "$(nproc)" --target "$@" >/dev/null
}

# Installs npm's packages in $BUILD/node, copies the TypeScript to its src, and strips the types
# into its out. scripts/lint checks them.
build_typescript() {
    local folder=$BUILD/node
    command -v npm >/dev/null || install_packages nodejs npm
    rm -rf "$folder/src" "$folder/out"
    mkdir -p "$folder/src"
    cp scripts/node/* "$folder"
    cp -r frontends/web testbench/avr/*.ts "$folder/src"
    cp -r testbench/web "$folder/src/tests"
    if ! cmp -s "$folder/package-lock.json" "$folder/node_modules/installed.json"; then
        npm ci --prefix "$folder" --ignore-scripts --no-audit --no-fund --loglevel=error
        cp "$folder/package-lock.json" "$folder/node_modules/installed.json"
    fi
    (cd "$folder" && node_modules/.bin/esbuild 'src/**/*.ts' --outdir=out --log-level=warning)
}

has_display() {
    [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]
}

#!/usr/bin/env bash
# Builds, for each platform named or else for all, an archive of ham that needs no .NET, and a Python wheel with that inside.
#   packaging/build.sh [linux-x64] [linux-arm64] [osx-arm64] [win-x64]
# It needs the .NET SDK, tar, zip, and a Python with build, setuptools and wheel, which PYTHON may name.
set -euo pipefail
cd "$(dirname "$0")/.."

all_platforms=(linux-x64 linux-arm64 osx-arm64 win-x64)
python=${PYTHON:-python3}
work=$PWD/artifacts/packaging
dist=$PWD/artifacts/dist

fail() {
  echo "error: $1" >&2
  exit 2
}

# Each tag names the oldest system that the runtime and the SQLite library both run on.
wheel_tag() {
  case $1 in
    linux-x64) echo manylinux_2_34_x86_64 ;;
    linux-arm64) echo manylinux_2_34_aarch64 ;;
    osx-arm64) echo macosx_14_0_arm64 ;;
    win-x64) echo win_amd64 ;;
    *) fail "unknown platform '$1'; choose from ${all_platforms[*]}." ;;
  esac
}

publish() {
  local platform=$1 folder=$2
  rm -rf "$folder"
  dotnet publish src/Ham.Host -c Release -r "$platform" --self-contained -o "$folder" --artifacts-path "$work/build" \
    -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:AllowedReferenceRelatedFileExtensions=.none --nologo -v quiet
  cp LICENSE README.md "$folder"
}

archive() {
  local platform=$1 name=$2
  if [[ $platform == win-* ]]; then
    rm -f "$dist/$name.zip"
    (cd "$work" && zip -qr "$dist/$name.zip" "$name")
  else
    tar -czf "$dist/$name.tar.gz" -C "$work" "$name"
  fi
}

wheel() {
  local tag=$1 program=$2 source=$work/wheel
  rm -rf "$source"
  mkdir -p "$source"
  cp -R clients/python/. "$source"
  rm -rf "$source/build"
  cp -R "$program" "$source/src/hamfit/bin"
  printf '[bdist_wheel]\nplat_name = %s\n' "$tag" >"$source/setup.cfg"
  "$python" -m build --wheel --no-isolation --outdir "$dist" "$source" >"$work/wheel.log" 2>&1 ||
    fail "the wheel for $tag was not built; see $work/wheel.log."
}

[ $# -gt 0 ] || set -- "${all_platforms[@]}"
for platform in "$@"; do
  wheel_tag "$platform" >/dev/null
done
"$python" -c 'import build.__main__, setuptools, wheel' 2>/dev/null ||
  fail "$python lacks build, setuptools or wheel. Install them, or set PYTHON to a Python that has them."

version=$(dotnet msbuild src/Ham.Host -getProperty:Version)
mkdir -p "$work" "$dist"
for platform in "$@"; do
  echo "Building for $platform"
  name=ham-$version-$platform
  publish "$platform" "$work/$name"
  archive "$platform" "$name"
  wheel "$(wheel_tag "$platform")" "$work/$name"
done
ls -1 "$dist"

#!/bin/sh
# Runs an installed Maven 3.8 or newer, or else the one pinned in .mvn/maven.properties, which it downloads once.
set -eu

fail() {
  echo "mvnw: $1" >&2
  exit 1
}

pinned() {
  sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/maven.properties" | tr -d '\r'
}

if mvn -B -v 2>/dev/null | grep -Eq 'Apache Maven (3\.([89]|[1-9][0-9])|[4-9])\.'; then
  exec mvn "$@"
fi

version=$(pinned version)
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
maven="$cache/apache-maven-$version"

if [ ! -x "$maven/bin/mvn" ]; then
  url="${MVNW_SITE:-$(pinned site)}/$version/binaries/apache-maven-$version-bin.tar.gz"
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  echo "mvnw: downloading $url" >&2
  if command -v curl >/dev/null; then
    curl -fsSL -o "$scratch/maven.tar.gz" "$url"
  else
    wget -q -O "$scratch/maven.tar.gz" "$url"
  fi || fail "the download failed. Install Maven 3.8 or newer, or set MVNW_SITE to a mirror."
  sum=$( (sha512sum "$scratch/maven.tar.gz" 2>/dev/null || shasum -a 512 "$scratch/maven.tar.gz") | cut -d ' ' -f 1)
  [ "$sum" = "$(pinned tarSha512)" ] || fail "the download does not have the checksum in .mvn/maven.properties."
  tar -xzf "$scratch/maven.tar.gz" -C "$scratch"
  mv "$scratch/apache-maven-$version" "$maven"
  rm -rf "$scratch"
fi

exec "$maven/bin/mvn" "$@"

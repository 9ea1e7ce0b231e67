# shellcheck shell=bash

# need_tool COMMAND ADVICE: for what we never install ourselves.
need_tool() {
  hash "$1" 2>/dev/null || { echo "incipit: $1 is missing. $2" >&2; return 1; }
}

# need_packages PROBE PACKAGE...: installs Debian's packages unless PROBE, a command or a path pattern, is there.
need_packages() {
  local probe=$1 elevate=()
  shift
  if hash "$probe" 2>/dev/null && [[ $probe != /* ]] || compgen -G "$probe" >/dev/null; then
    return 0
  fi
  [[ $EUID == 0 ]] || elevate=(sudo -n)
  if ! hash apt-get 2>/dev/null || ! "${elevate[@]}" true 2>/dev/null; then
    echo "incipit: ${probe##*/} is missing. Install it and try again (on Debian: sudo apt-get install $*)." >&2
    return 1
  fi
  echo "incipit: installing $*" >&2
  local apt=("${elevate[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "$@" >/dev/null
}

# offer_conda PROGRAM PACKAGE: for a program that Debian lacks. Unless it is on the PATH, links conda-forge's build into
# artifacts/tools. Fails when there is no micromamba to do that with.
offer_conda() {
  local tools=$PWD/artifacts/tools
  hash "$1" 2>/dev/null || [[ -x $tools/$1 ]] && return 0
  hash micromamba 2>/dev/null || return 1
  echo "incipit: installing $2" >&2
  mkdir -p "$tools"
  micromamba create --quiet --yes --prefix "$tools/conda/$1" --override-channels --channel conda-forge "$2" >/dev/null &&
    ln -sf "conda/$1/bin/$1" "$tools/$1"
}

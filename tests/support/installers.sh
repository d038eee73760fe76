# What the two `install` scripts share.
as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo)

from_debian() {
  [ "$(dpkg-query --show --showformat '${db:Status-Status}\n' "$@" 2>&1 | sort -u)" = installed ] && return
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@"
}

# Takes a folder, the package that goes into it, and any options for micromamba.
from_conda_forge() {
  command -v micromamba >/dev/null || { echo "Install micromamba: it fetches $2." >&2; exit 1; }
  micromamba create -q -y -p "$PWD/$1" --override-channels -c conda-forge "${@:2}"
}

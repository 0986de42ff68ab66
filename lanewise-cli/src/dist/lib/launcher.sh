# What the Unix launchers share. It is sourced on every call, so it starts as few processes as it can.

fail() {
  printf 'lanewise: %s\n' "$@" >&2
  exit 2
}

# Sets java_home to $1 if that is a Java 25 or later that holds the tool $2.
try_java() {
  [ -x "$1/bin/$2" ] && [ -r "$1/release" ] || return 1
  while read -r line; do
    case $line in
      JAVA_VERSION=\"2[5-9]* | JAVA_VERSION=\"[3-9][0-9]*)
        java_home=$1
        return 0
        ;;
    esac
  done <"$1/release"
  return 1
}

# Sets java_home, or says how to get a JDK. $1 is the tool that is needed: java or javac.
find_java() {
  try_java "${JAVA_HOME:-/nonexistent}" "$1" && return
  on_path=$(command -v java) && real=$(readlink -f "$on_path" 2>/dev/null) && try_java "${real%/bin/java}" "$1" && return
  for home in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* /usr/local/*jdk* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home /usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* "${HOME:-}"/.asdf/installs/java/* \
    "${HOME:-}"/.local/share/mise/installs/java/*; do
    try_java "$home" "$1" && return
  done
  # A version manager's shim is no link, so only running it tells where it leads.
  try_java "$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p')" "$1" && return
  fail "no JDK 25 or later was found in JAVA_HOME, on the PATH or in the usual folders." \
    "Install one (apt install openjdk-25-jdk, brew install openjdk, or from adoptium.net), or set JAVA_HOME."
}

# Java decodes arguments and file names by the locale, and under C or a missing locale that loses every accent.
# A program under exec gets the user's value back.
use_unicode() {
  case $(locale charmap 2>&1) in
    ANSI_X3.4-1968 | *ASCII | '' | *' '*) export LANEWISE_USER_LC_ALL="${LC_ALL+=$LC_ALL}" LC_ALL=C.UTF-8 ;;
  esac
}

# Runs Maven with its arguments.
maven() {
  command -v mvn >/dev/null ||
    fail "building needs Maven 3.8 or later: apt install maven, brew install maven, or from maven.apache.org."
  JAVA_HOME=$java_home mvn --batch-mode --no-transfer-progress "$@"
}

# Takes the lock $1, a link that names its owner, or fails if a running process has it.
try_lock() {
  ln -s $$ "$1" 2>/dev/null && return
  owner=$(readlink "$1") && ! kill -0 "$owner" 2>/dev/null && rm -f "$1" && ln -s $$ "$1" 2>/dev/null
}

# The training run. One of its calls is long enough to be compiled.
record() {
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  cd "$scratch" &&
    "$java_home/bin/java" -XX:TieredStopAtLevel=1 -cp "$1/*" dev.lanewise.cli.CacheableJar "$1"/picocli-*.jar "$2.jar" &&
    LANEWISE_CODE_CACHE=off "$java_home/bin/java" "@$1/jvm.options" -XX:AOTCacheOutput=cache -cp "$2.jar:$1/*" \
      dev.lanewise.cli.Training && [ -s cache ]
}

# Makes the JDK's ahead-of-time cache $2 from a training run of the jars in $1. A failure leaves an empty file, so
# that it is not tried again on every call.
train() {
  mkdir -p "${2%/*}" 2>/dev/null && try_lock "$2.lock" || return 0
  echo "lanewise: preparing the start-up cache (once)" >&2
  scratch=$2.$$ lock=$2.lock
  trap 'rm -rf "$scratch" "$lock"; exit 130' INT TERM HUP
  find "${2%/*}" -name '*.aot*' -mtime +30 -prune -exec rm -rf {} + 2>/dev/null
  if cp -R "$1/training" "$scratch" && chmod -R u+w "$scratch" && (record "$1" "$2") </dev/null >/dev/null 2>&1; then
    mv -f "$scratch/cache" "$2"
  else
    touch "$2"
  fi
  rm -rf "$scratch" "$lock"
  trap - INT TERM HUP
}

# Sets fitted to the flags that let the JVM start beside the user's own flags and limits, and unusual if there are any.
fit_jvm() {
  fitted= unusual="${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-}${LANEWISE_JAVA_OPTS:-}"
  # A JVM takes one collector, and the user's wins.
  for collector in G1 Parallel Z Shenandoah Epsilon; do
    case $unusual in *-XX:+Use${collector}GC*) fitted=-XX:-UseSerialGC ;; esac
  done
  kilobytes=$(ulimit -v 2>/dev/null)
  case $kilobytes in '' | *[!0-9]*) return ;; esac
  unusual=yes
  # With less, the JVM may start and then die in the middle of a run.
  [ "$kilobytes" -ge 700000 ] || fail "Java cannot start: ulimit -v allows $kilobytes KiB of memory, and it needs 700000."
  # By default the JVM, our stacks and malloc reserve gigabytes that they never touch.
  [ "$kilobytes" -lt 16000000 ] || return 0
  export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-1}"
  fitted="$fitted -Xmx$((kilobytes / 4))k -XX:CompressedClassSpaceSize=32m -XX:ReservedCodeCacheSize=48m"
  fitted="$fitted -Dlanewise.stack=$((kilobytes * 32))"
  LANEWISE_AOT=off
}

# Becomes the command. $1 is the folder of the jars, $2 the folder for start-up caches, and the rest its arguments.
launch() {
  lib=$1 caches=$2
  shift 2
  class_path=$lib/* cached=
  fit_jvm
  if [ "${LANEWISE_AOT:-on}" != off ]; then
    key=$(LC_ALL=C TZ=UTC ls -lLn "$java_home/lib/modules" "$lib/jvm.options" "$lib"/*.jar | cksum)
    cache=$caches/${key%% *}.aot
    [ -e "$cache" ] || train "$lib" "$cache"
    [ -s "$cache" ] && class_path=$cache.jar:$class_path cached=-XX:AOTCache=$cache
  fi
  terminals=
  [ -t 1 ] && terminals=1
  [ -t 2 ] && terminals=${terminals}2
  set -f
  # The flags are split into words on purpose.
  if [ -n "$unusual" ]; then
    # A JVM that cannot start exits with 1, which would pass for a failed shader, and says why on standard output.
    said=$("$java_home/bin/java" "@$lib/jvm.options" $fitted ${LANEWISE_JAVA_OPTS:-} -XX:+SuppressFatalErrorMessage \
      -XX:-CreateCoredumpOnCrash -cp "$class_path" dev.lanewise.cli.Main --version 2>&1 </dev/null) ||
      fail "Java cannot start: $said" \
        "Look at JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, LANEWISE_JAVA_OPTS and ulimit -v (now ${kilobytes:-unknown})."
  fi
  exec "$java_home/bin/java" "@$lib/jvm.options" ${cached:+"$cached"} "-Dlanewise.terminals=$terminals" \
    $fitted ${LANEWISE_JAVA_OPTS:-} -cp "$class_path" dev.lanewise.cli.Main "$@"
}

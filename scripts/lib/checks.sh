# shellcheck shell=bash
# A small runner for the tests that are shell functions, and their assertions.

# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Outside the checkout, so that nothing is found there by accident.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect_equal ACTUAL EXPECTED
expect_equal() {
  diff --unified --label expected --label actual <(echo "$2") <(echo "$1")
}

# expect_within TEXT PART
expect_within() {
  [[ $1 == *"$2"* ]] || fail "expected '$2' in: $1"
}

# expect_not_within TEXT PART
expect_not_within() {
  [[ $1 != *"$2"* ]] || fail "did not expect '$2' in: $1"
}

# expect_failure STATUS MESSAGE COMMAND...
expect_failure() {
  local output status=0
  output=$("${@:3}" 2>&1) || status=$?
  expect_within "$output" "$2"
  expect_equal "$status" "$1"
}

# Runs the functions check_NAME, or all of them if none is named, each in an empty folder.
run_checks() {
  local name names=("$@") passed=0
  if (($# == 0)); then
    mapfile -t names < <(compgen -A function check_ | sed 's/^check_//')
  fi
  for name in "${names[@]}"; do
    local start=$SECONDS
    mkdir "$scratch/$name"
    # As a job, because `set -e` has no force inside a command whose status is being tested.
    (cd "$scratch/$name" && "check_$name") >"$scratch/$name.log" 2>&1 &
    if wait $!; then
      passed=$((passed + 1))
      echo "ok      $name ($((SECONDS - start)) s)"
    else
      cat "$scratch/$name.log"
      echo "FAILED  $name"
    fi
  done
  echo "checks: $passed passed, $((${#names[@]} - passed)) failed"
  ((passed > 0 && passed == ${#names[@]}))
}

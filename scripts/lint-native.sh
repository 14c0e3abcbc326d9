#!/usr/bin/env bash
# Checks the C++. Needs a build, for its compile commands and objects.
set -euo pipefail
cd "$(dirname "$0")/.."

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror

# The linker keeps one copy of a weak symbol. A kernel object must define none outside its own namespace,
# or a CPU could be handed another instruction set's copy.
for folder in build/CMakeFiles/kernels_*.dir; do
  isa=$(basename "$folder" .dir)
  isa=${isa#kernels_}
  symbols=$(find "$folder" -name '*.o' -exec nm --demangle --defined-only {} +)
  if grep ' W ' <<<"$symbols" | grep -v "lanepack::$isa::"; then
    echo "These functions were compiled for $isa outside its namespace." >&2
    exit 1
  fi
done

if find build/CMakeFiles -name '*.o' -exec objdump -d {} + | grep '%mm[0-7]'; then
  echo "The addon uses MMX registers, which corrupts the x87 state." >&2
  exit 1
fi

# Clang knows neither GCC's own flags nor its precompiled headers.
mkdir -p build/tidy
sed -E 's/ -(fno-tree-loop-distribute-patterns|mstringop-strategy=[a-z_]+|Wno-maybe-uninitialized|include [^ ]+)//g' \
  build/compile_commands.json >build/tidy/compile_commands.json
git ls-files -z 'native/*.cpp' 'test/fuzz/*.cpp' | xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build/tidy --quiet

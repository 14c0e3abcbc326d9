// The headers of a recent toolchain use two symbols that Node 20's oldest systems (glibc 2.28, and the
// libstdc++ of GCC 8) lack. The addon has its own, which exports.map keeps from the rest of the process.
#include <new>

#if defined(__GLIBC__) && defined(__GLIBCXX__)

// NOLINTBEGIN(bugprone-reserved-identifier): they have to have these names.
extern "C" {
// Node always has threads.
char __libc_single_threaded = 0;
}

namespace std {
[[noreturn]] void __throw_bad_array_new_length() { throw bad_array_new_length(); }
}  // namespace std
// NOLINTEND(bugprone-reserved-identifier)

#endif

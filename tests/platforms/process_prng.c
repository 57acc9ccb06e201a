// A bcryptprimitives.dll for Wine 8, which lacks the one function that Rust's standard library
// imports from it.

#include <stddef.h>

// NOLINTBEGIN(readability-identifier-naming): the names are those of Windows.

// Its documentation calls it RtlGenRandom.
unsigned char SystemFunction036(void* bytes, unsigned long count);

int ProcessPrng(void* bytes, size_t count) {
  return SystemFunction036(bytes, (unsigned long)count);
}

// NOLINTEND(readability-identifier-naming)

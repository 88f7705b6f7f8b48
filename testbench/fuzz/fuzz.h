/* What the fuzzers share. Each is given its input as a file, as the product would be. */
#ifndef TESTBENCH_FUZZ_FUZZ_H
#define TESTBENCH_FUZZ_FUZZ_H

#include "sim/base/error.h"

int LLVMFuzzerTestOneInput(const uint8_t *data,
                           size_t size); // NOLINT(readability-identifier-naming)

/* The path of a scratch file that ends in `suffix` and holds the data. */
const char *as_file(const uint8_t *data, size_t size, const char *suffix);

/* A message must be plain text whatever the file held. */
void check_message(const struct error *error);

void require(bool condition);

#endif

/* What the fuzz targets share. */
#include "testbench/fuzz/fuzz.h"

#include "sim/base/strings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void require(bool condition)
{
    if (!condition)
        abort();
}

const char *as_file(const uint8_t *data, size_t size, const char *suffix)
{
    static struct words path;
    path = words_of("input-%d%s", (int)getpid(), suffix);
    unlink(path.text);
    FILE *file = fopen(path.text, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    return path.text;
}

void check_message(const struct error *error)
{
    struct error copy = *error;
    require(strcmp(make_plain(copy.text), error->text) == 0);
}

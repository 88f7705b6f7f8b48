/* Temporary files, in $TMPDIR. */
#include "sim/host/temporary.h"

#include "sim/base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *temporary_template(void)
{
    const char *folder = getenv("TMPDIR");
    return new_text("%s/ccbsim-XXXXXX", folder && *folder ? folder : "/tmp");
}

FILE *temporary_open(struct error *error)
{
    char *path = temporary_template();
    int fd = mkstemp(path);
    if (fd < 0)
        error_set_at(error, path, 0,
                     "cannot make a temporary file: %s; set TMPDIR to a writable folder",
                     strerror(errno));
    else
        unlink(path);
    free(path);
    return fd < 0 ? NULL : fdopen(fd, "w+b");
}

bool temporary_flush(FILE *file, const char *name, struct error *error)
{
    return (fflush(file) == 0 && !ferror(file)) ||
           fail_at(error, name, 0,
                   "cannot write a temporary file: %s; set TMPDIR to a folder with room",
                   strerror(errno));
}

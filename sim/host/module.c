/* Finding and loading modules. */
#define _GNU_SOURCE // NOLINT: dladdr is not in POSIX.1-2008
#include "sim/host/module.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Found relative to our own file, so that the build tree and a moved installation both work. */
char *module_path(const char *name)
{
    static const char anchor = 0;
    Dl_info library = {0};
    dladdr(&anchor, &library);
    const char *const places[][2] = {{"/proc/self/exe", CCBSIM_BIN_TO_MODULES "/"},
                                     {library.dli_fname, "ccbsim/"},
                                     {library.dli_fname, ""}};
    for (int i = 0; i < COUNT_OF(places); i++) {
        char *self = places[i][0] ? realpath(places[i][0], NULL) : NULL;
        char *relative = new_text("%s%s", places[i][1], name);
        char *path = self ? path_beside(self, relative) : NULL;
        free(relative);
        free(self);
        if (path && access(path, R_OK) == 0)
            return path;
        free(path);
    }
    return NULL;
}

bool module_load(const char *name, const char *symbols, void *table, struct error *reason)
{
    char *path = after_prefix(name, "lib") ? copy_text(name) : module_path(name);
    if (!path)
        return false;
    void *module = dlopen(path, RTLD_NOW);
    char *names = copy_text(symbols);
    char *rest = names;
    void *address = module;
    /* Through memcpy, because ISO C has no cast from an object pointer to a function pointer. */
    for (char *symbol = NULL, *at = table; address && (symbol = next_item(&rest, " "));
         at += sizeof address) {
        address = dlsym(module, symbol);
        memcpy(at, (const void *)&address, sizeof address);
    }
    free(names);
    free(path);
    return address || fail(reason, "%s", dlerror());
}

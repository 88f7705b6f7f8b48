#include "sim/capture/libzip.h"

#include <dlfcn.h>
#include <string.h>

struct libzip libzip;

/* Through memcpy, because ISO C has no cast from an object pointer to a function pointer. */
static bool look_up(void *library, const char *name, void *pointer)
{
    void *symbol = dlsym(library, name);
    memcpy(pointer, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

#define AND_FOUND(name) &&look_up(library, #name, (void *)&libzip.name)

bool libzip_load(struct error *error)
{
    void *library = dlopen(CCBSIM_LIBZIP, RTLD_LAZY);
    if (library LIBZIP_FUNCTIONS(AND_FOUND))
        return true;
    return fail(error, "this capture is a ZIP file, and libzip cannot be loaded (%s); install it",
                dlerror());
}

/* In place of sim/host/module.c. Nothing can be loaded here, so libzip is linked in. */
#include "sim/host/module.h"

#include "sim/capture/libzip.h"

#define ADDRESS_OF(function) function,

bool module_load(const char *name, const char *symbols, void *table, struct error *reason)
{
    (void)name, (void)symbols, (void)reason;
    if (table == &libzip)
        libzip = (struct libzip){LIBZIP_FUNCTIONS(ADDRESS_OF)};
    return table == &libzip;
}

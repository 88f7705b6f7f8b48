/* Ends the converter with a message. */
#include "frontends/fst/convert.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _exit(2);
}

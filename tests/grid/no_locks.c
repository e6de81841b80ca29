/* Preloaded, this makes every POSIX lock fail with the error number in $LOCK_ERRNO, as on a
   Lustre or NFS mount without locks. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>

static int refuse_or_forward(const char* name, int descriptor, int command, void* argument) {
  if (command == F_SETLK || command == F_SETLKW || command == F_GETLK || command == F_OFD_SETLK) {
    const char* number = getenv("LOCK_ERRNO");
    errno = number == NULL ? ENOLCK : (int)strtol(number, NULL, 10);
    return -1;
  }
  int (*real)(int, int, ...) = (int (*)(int, int, ...))dlsym(RTLD_NEXT, name);
  return real(descriptor, command, argument);
}

#define REPLACE(name)                                               \
  int name(int descriptor, int command, ...) {                      \
    va_list rest;                                                   \
    va_start(rest, command);                                        \
    void* argument = va_arg(rest, void*);                           \
    va_end(rest);                                                   \
    return refuse_or_forward(#name, descriptor, command, argument); \
  }

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names. */
REPLACE(fcntl)
REPLACE(fcntl64)
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* The C interface to gsfdb. gsfdb.f90, beside this file, declares it for Fortran.
 * G = c = M = 1; p is in units of M, and chi in radians from periapsis. The structures mirror those
 * of the C++ headers, which give the definitions and the units. */
#ifndef GSFDB_GSFDB_H
#define GSFDB_GSFDB_H

#include <gsfdb/c/inspiral.h>
#include <gsfdb/c/model.h>
#include <gsfdb/c/options.h>
#include <gsfdb/c/status.h>
#include <gsfdb/c/tracker.h>
#include <gsfdb/c/waveform.h>

#endif

/* The self-force along an inspiral, for an evolver of your own: tracker.hpp. */
#ifndef GSFDB_C_TRACKER_H
#define GSFDB_C_TRACKER_H

#include <gsfdb/c/model.h>
#include <gsfdb/c/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A gsfdb::Tracker. It gives the model's force to 1e-9 of its size, and faster while p and e
 * change slowly. One thread at a time may use it. It may outlive its model. */
typedef struct gsfdb_tracker gsfdb_tracker;

/** `kind` is that of the force. A failure sets *tracker to NULL. */
int gsfdb_new_tracker(const gsfdb_model* model, int kind, gsfdb_tracker** tracker,
                      gsfdb_error* error);
/** Accepts NULL. */
void gsfdb_free_tracker(gsfdb_tracker* tracker);

/** As gsfdb_get_force. After a refusal the tracker stays usable. */
int gsfdb_track_force(gsfdb_tracker* tracker, double p, double e, double chi, gsfdb_force* force,
                      gsfdb_error* error);
/** As gsfdb_get_rates. */
int gsfdb_track_rates(gsfdb_tracker* tracker, double p, double e, double chi, gsfdb_rates* rates,
                      gsfdb_error* error);

#ifdef __cplusplus
}
#endif

#endif

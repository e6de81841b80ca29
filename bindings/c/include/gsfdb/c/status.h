/* How a function of the C interface reports a failure. */
#ifndef GSFDB_C_STATUS_H
#define GSFDB_C_STATUS_H

/** What a function returns. After a failure its result is untouched, and the model is unharmed. */
enum {
  GSFDB_OK = 0,
  GSFDB_OUTSIDE_DOMAIN = 1, /**< The orbit is outside the database, or a number out of range. */
  GSFDB_BAD_ARGUMENT = 2,   /**< A null pointer, an unknown choice, or too small an array. */
  GSFDB_FAILURE = 3,        /**< The database is unreadable or lacks the data, or memory ran out. */
  GSFDB_CALLBACK_FAILED = 4 /**< A function of yours returned something other than 0. */
};

enum { GSFDB_MESSAGE_SIZE = 512 };

/** A failure writes its cause here, ending in a zero. Pass NULL if the status is enough. */
typedef struct {
  char message[GSFDB_MESSAGE_SIZE];
} gsfdb_error;

#endif

/* Assimp and Open CASCADE hang or abort on some damaged files, so each runs in a helper program.
 *
 * The helper turns what it read into GLB, and the library reads that like any other file, with
 * every check. It opens no file: it is sent the model, and asks for any companions. Its arguments
 * are the model's name and a limit in seconds, and its standard input is a socket for records. */
#ifndef MODEL_READ_HELPER_PROTOCOL_H
#define MODEL_READ_HELPER_PROTOCOL_H

#include <stdint.h>

#define ASSIMP_HELPER "adjugate-import"
#define CAD_HELPER "adjugate-import-cad"

typedef enum record_kind {
    RECORD_FILE, /* to the helper: the model, and then one of these two for each request */
    RECORD_NO_FILE,
    RECORD_REQUEST, /* from the helper: a name */
    RECORD_WARNING,
    RECORD_Z_UP,
    RECORD_ERROR, /* it ends with one of these three */
    RECORD_OUT_OF_MEMORY,
    RECORD_TIMED_OUT,
    RECORD_GLB
} record_kind;

/* That many bytes follow it. */
typedef struct record {
    uint64_t kind, size;
} record;

#endif

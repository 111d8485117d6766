/* Zip, gzip and Zstandard, unpacked in memory. What they may unpack to in all is limited by the
 * file's size.
 */
#ifndef MODEL_READ_PACKING_H
#define MODEL_READ_PACKING_H

#include "name_index.h"

#include <zip.h>

typedef struct archive {
    zip_t *zip;
    const char *model;              /* the member from which companions are looked for */
    name_index *paths, *file_names; /* each gives a member's number */
    struct archive *outer;
} archive;

enum { NO_MEMBER = -1 };

bytes unpack_gzip(loader *l, bytes file);

/* One Zstandard frame, which is said to hold `size` bytes. */
bytes unpack_frame(loader *l, span packed, size_t size);

archive *open_zip(loader *l, bytes file);

/* In any letter case, and with either kind of slash. */
int64_t find_member(const archive *a, const char *name);
bytes unpack_member(loader *l, const archive *a, int64_t member);

/* For a member that is too large to hold. Reading returns 0 at its end. */
zip_file_t *open_member(loader *l, const archive *a, int64_t member);
size_t read_member(loader *l, zip_file_t *member, void *out, size_t most);

/* The member that is most likely the model. It also makes the others its companions. */
int64_t choose_model(loader *l, archive *a);

#endif

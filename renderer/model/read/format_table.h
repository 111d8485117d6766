/* The one table of the formats that are read. */
#ifndef READ_FORMAT_TABLE_H
#define READ_FORMAT_TABLE_H

#include "model/read/shared/loader.h"

typedef void format_reader(loader *l, bytes file);

/* By its extension, or for a file with none by how it starts. Any other file goes to Assimp. */
format_reader *choose_reader(const char *extension, bytes file);

enum { NO_RANK = INT32_MAX };

/* Of several files in an archive, the one with the lowest rank is taken for the model. */
int32_t rank_of_extension(const char *extension);

/* Refuses, by its name, a format that is known and is not read. */
void refuse_unread_format(loader *l, const char *extension, bytes file);

#endif

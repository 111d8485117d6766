/* A table's vertices, into a soup. */
#ifndef MODEL_READ_TABLE_VERTICES_H
#define MODEL_READ_TABLE_VERTICES_H

#include "model/read/shared/soup/soup.h"
#include "table.h"

/* A cloud that has no colours shows its intensities. */
void read_vertices(loader *l, const table *t, bool is_cloud, soup *s);

/* What takes the table's colours to 0..255, or 0 if it has none. */
double find_colour_scale(const table *t);

static inline void store_colour(const row *r, double scale, uint8_t out[4]) {
    for (int k = 0; k < 3; k++)
        out[k] =
            isnan(r->values[ROLE_RED + k]) ? 200 : colour_byte(r->values[ROLE_RED + k] * scale);
    out[3] = 255;
}

#endif

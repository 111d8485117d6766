/* An OBJ file's geometry. It is read twice: to count what each piece of the text makes, and then
 * to put that in its place. */
#ifndef MODEL_READ_OBJ_STATEMENTS_H
#define MODEL_READ_OBJ_STATEMENTS_H

#include "model/read/shared/soup/soup.h"
#include "model/read/shared/text/scan.h"

/* A line that changes what follows it: mtllib, usemtl, s, o or g. */
typedef struct setting {
    line text;
    size_t primitives[3]; /* before it, by topology */
} setting;

typedef struct obj_geometry {
    soup soup;
    uint32_t *loose[3]; /* the indices of lines and of points */
    setting *settings;  /* and one more, that only gives the totals */
    size_t setting_count;
    bool has_curves, lacks_normals;
} obj_geometry;

void read_statements(loader *l, bytes text, obj_geometry *out);

#endif

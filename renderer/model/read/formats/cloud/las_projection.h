/* What a LAS file's records say of its coordinate system, as GeoTIFF's keys or as well-known text.
 */
#ifndef MODEL_READ_CLOUD_LAS_PROJECTION_H
#define MODEL_READ_CLOUD_LAS_PROJECTION_H

#include "model/base/text.h"

typedef struct las_projection {
    enum { UNSTATED, IN_DEGREES, PROJECTED } kind;
    bool heights_are_in_feet;
} las_projection;

/* The file's header must be whole. */
las_projection find_las_projection(span file);

/* Along a degree of longitude, and of latitude, on the WGS 84 ellipsoid. */
void find_metres_in_a_degree(double latitude_deg, double out[2]);

#endif

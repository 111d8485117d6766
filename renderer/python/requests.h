/* From the arguments of `render` to a view. Most options come as the command line's own words. */
#ifndef PYTHON_REQUESTS_H
#define PYTHON_REQUESTS_H

#include "keywords/parts.h"
#include "scenes.h"

/* The view points into it, and into the arguments. */
typedef struct request {
    adj_view view;
    part_choices parts;
    adj_renderer_desc machine;
    const held_scene *scene;
    double projection[16], distortion[8];
    adj_node_override *overrides;
    adj_light *lights;
} request;

/* From a tuple of (name, value). */
bool take_keywords(PyObject *pairs, request *r);

/* From a Request of _request.py. Start it zeroed, and release it even after a failure. */
bool take_request(PyObject *source, request *r);
void release_request(request *r);

#endif

/* From a part's exact surfaces to a glTF mesh. */
#ifndef MODEL_READ_CAD_HELPER_SHAPES_H
#define MODEL_READ_CAD_HELPER_SHAPES_H

#include <XCAFPrs_DocumentNode.hxx>
#include <adjugate_model.h>
#include <jansson.h>

extern "C" {
#include "model/read/shared/helper/glb.h"
#include "model/read/shared/helper/parent.h"
}

struct converted_part {
    json_int_t mesh = -1; /* if there is nothing to draw */
    gp_XYZ origin;        /* has been taken off its positions */
};

struct part_options {
    bool wants_curves = false; /* of a part that has no faces */
    bool shows_hidden = false;
    bool is_recoloured = false;
    Quantity_ColorRGBA instance_colour; /* in place of the part's, but not of a face's own */
};

converted_part convert_part(glb_writer *glb, const XCAFPrs_DocumentNode &node,
                            const part_options &options);

#endif

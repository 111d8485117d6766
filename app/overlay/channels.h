/* The overlays that show one channel of the material. The renderer gives it as the colour. */
#ifndef OVERLAY_CHANNELS_H
#define OVERLAY_CHANNELS_H

#include "pixels.h"

overlay_shader recolour_unchanged, recolour_number, recolour_uv, recolour_mapped_normals;
overlay_legend explain_colour, explain_roughness, explain_metalness, explain_uv;

#endif

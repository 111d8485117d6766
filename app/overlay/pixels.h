/* The overlays that show what was found at each pixel. */
#ifndef PIXELS_H
#define PIXELS_H

#include "debug_report.h"

overlay_shader recolour_wireframe, recolour_depth, recolour_barycentric, recolour_normals,
    recolour_triangles, recolour_mips, recolour_clusters, recolour_lod;
overlay_painter paint_overdraw;
overlay_legend explain_wireframe, explain_overdraw, explain_depth, explain_barycentric,
    explain_normals, explain_triangles, explain_mips, explain_clusters, explain_lod;

/* For a triangle's three vertices, and the edges opposite them. */
extern const ink corner_inks[3];

#endif

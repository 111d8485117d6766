#include "option.h"

const char *const switch_names[] = {"off", "on", NULL};
const char *const shading_names[] = {"pbr", "lambert", "unlit", NULL};
const char *const isa_names[] = {"auto", "portable", "avx2", "avx512", "neon", NULL};
const char *const surroundings_names[] = {"studio", "sky", "white", "none", NULL};
const char *const tone_names[] = {"neutral", "aces", "agx", "off", "on", NULL};
const char *const side_names[] = {"front", "back", "left", "right", "top", "bottom", "iso", NULL};
const char *const projection_names[] = {"perspective", "orthographic", NULL};
const char *const splat_names[] = {"gaussians", "points", NULL};
const char *const texture_filter_names[] = {"file", "nearest", "linear", NULL};
const char *const axis_names[] = {"x", "y", "z", "-x", "-y", "-z", NULL};

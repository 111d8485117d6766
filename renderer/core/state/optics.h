/* What a pass that draws for glass or a mirror must agree on with the shading that looks it up. */
#ifndef STATE_OPTICS_H
#define STATE_OPTICS_H

/* GGX's slopes spread by about alpha, the roughness squared. A face turns a ray by (ior - 1) times
 * its slope, and two independent faces by root 2 times that. So glass scatters by this times (ior -
 * 1) alpha. It is a little under root 2, since a Gaussian stands in for GGX's narrower peak. */
#define GLASS_SCATTERING 1.3f

/* A planar reflection does not know how far away what it shows is. A mirror turns a ray by twice
 * its slope, so these are twice the distance that is assumed, as a share of the mirror's from the
 * eye. Both were chosen by eye on water: more makes ripples tear a reflection, and roughness erase
 * it. */
#define MIRROR_RIPPLE_REACH 0.25f
#define MIRROR_BLUR_REACH 0.1f

#endif

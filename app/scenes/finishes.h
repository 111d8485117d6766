/* Finishes: surfaces with a colour, a normal and a metal-roughness map that agree, from a pattern.
 */
#ifndef APP_SCENES_FINISHES_H
#define APP_SCENES_FINISHES_H

#include "base/maths.h"

enum { FINISH_SIZE = 1024 };

typedef enum pattern { PLASTER, MARBLE, BRICKS, TILES, PLANKS, CLOTH, BEATEN, LEAVES } pattern;

typedef struct finish {
    pattern pattern;
    uint32_t cells;  /* along a side: a power of two */
    vec3 colours[2]; /* sRGB */
    float roughness, metallic;
} finish;

typedef uint8_t noise_sheet[FINISH_SIZE][FINISH_SIZE];
typedef uint8_t finish_maps[3][FINISH_SIZE][FINISH_SIZE][4];

/* The noise that all finishes share. */
void make_noise_sheet(noise_sheet out);

/* Colour, normals, then roughness and metal, as glTF has them. */
void paint_finish(const finish *f, const uint8_t *noise, finish_maps out);

#endif

/* What `adjugate --rasterizer FILE.c` and `adjugate --shader FILE.c` ask of a file, and give it.
 * The program has its own copy of this header, so your file can be anywhere. */
#ifndef LESSON_H
#define LESSON_H

#include <adjugate.h>

/* A vertex is at (x / w, y / w) on the screen, in pixels from the top left corner. w is its
 * distance in front of the eye. z / w is 1 on the near plane, and falls towards 0 far away. */
typedef struct vertex {
    float x, y, z, w;
} vertex;

typedef struct triangle {
    vertex vertices[3];
    /* The scene's clip planes, and how far each vertex is from each. What is below 0 is cut off. */
    int plane_count;
    float distances[ADJ_MAX_CLIP_PLANES][3];
} triangle;

typedef struct screen screen;
struct screen {
    int width, height;

    /* Draws the point of the triangle that has those weights, if it is nearer than what the pixel
     * shows. The depth is z / w. */
    void (*draw)(screen *s, int x, int y, const float weights[3], float depth);

    long long pixel_tests, square_tests; /* yours to count, and shown beside the time */
    bool clips_itself; /* set it, and the renderer leaves the clip planes to you */
};

/* A rasterizer's file defines this. It is called for each triangle that faces the eye, and by one
 * thread at a time. */
void rasterize(const triangle *t, screen *target);

typedef struct lesson_scene {
    const adj_material *material; /* that the fragments have */
    float eye[3];
    float to_light[3]; /* of unit length; it is light 0 for adj_fragments_unshadowed() */
    float time_s;
} lesson_scene;

/* A shader's file defines this. It sets the colour of up to MOST_FRAGMENTS fragments at a time, and
 * is called by several threads at once. */
void shade(const lesson_scene *scene, const adj_fragments *f);

enum { MOST_FRAGMENTS = 128 };

#endif

/* The pieces of the showcase: koi that swim through the air around an armillary sphere, on a
 * terrace in the sea at evening. The terrace's floor is at y = 0. */
#ifndef SCENES_SHOWPIECES_H
#define SCENES_SHOWPIECES_H

#include "koi.h"

enum { KOI = 7, BANNERS = 4, LOTUSES = 3, PETALS = 24, PETALS_A_WHORL = 8, RINGS = 3 };

#define ORB_HEIGHT 2.15f
#define SEA_LEVEL (-0.26f)

/* What stands in the sea ends here, and is closed below. Ripples would otherwise show the sky
 * through its reflection. */
#define WATERLINE (SEA_LEVEL + 0.002f)

typedef struct showcase {
    koi koi[KOI];
    node *banners[BANNERS], *rings[RINGS], *petals[LOTUSES][PETALS];
    adj_material *sea, *gold, *marble;
} showcase;

void add_terrace(set *s, showcase *show);
void add_ornaments(set *s, showcase *show);

void move_terrace(showcase *show, double time_s);
void move_ornaments(showcase *show, double time_s);

#endif

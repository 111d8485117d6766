/* A carved pagoda of a million triangles, one unit high. */
#ifndef SCENES_PAGODA_H
#define SCENES_PAGODA_H

#include "set.h"

part *add_pagoda(set *s);

#endif

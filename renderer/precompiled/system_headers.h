/* Most files of the model library and the program include these, and parsing them anew would be a
 * third of each file's time. Each file still names its own: scripts/lint builds without this. */
#include <assert.h>
#include <cglm/affine.h>
#include <cglm/mat3.h>
#include <cglm/vec2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

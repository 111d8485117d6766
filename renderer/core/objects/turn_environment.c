#include "core/base/elementary.h"
#include "environment.h"

void adj_turn_environment(const adj_environment *from, float turns, adj_environment *to) {
    enum { COLUMNS = 2 * COARSE_ROWS };
    double cosine, sine, share = turns - floor((double)turns);
    adj_circle(share, &cosine, &sine);
    *to = *from;
    to->is_turned = true;
    to->turn_cosine = (float)cosine;
    to->turn_sine = (float)sine;
    const float *key = from->key.direction;
    to->key.direction[0] = (float)(key[0] * cosine + key[2] * sine);
    to->key.direction[2] = (float)(key[2] * cosine - key[0] * sine);
    /* Columns run from +X towards +Z, which is clockwise seen from above. */
    int whole = (int)(share * COLUMNS);
    float part = (float)(share * COLUMNS - whole);
    for (int row = 0; row < COARSE_ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            for (int c = 0; c < 3; c++)
                to->cells[row][column][c] =
                    (1 - part) * from->cells[row][(column + whole) % COLUMNS][c] +
                    part * from->cells[row][(column + whole + 1) % COLUMNS][c];
}

#include "animated_fields.h"

#include <string.h>

static void make_uv_transform(const float *offset, double turns, const float *scale, float *out) {
    float c = (float)cosine(turns), s = (float)adj_sine(turns);
    const float rows[2][3] = {{not_zero(c * scale[0]), s * scale[1], offset[0]},
                              {-s * scale[0], c * scale[1], offset[1]}};
    memcpy(out, rows, sizeof rows);
}

void set_animated_field(field_conversion kind, const float *numbers, uint32_t count, float *field) {
    for (uint32_t i = 0; i < count; i++)
        if (!isfinite(numbers[i])) return;
    switch (kind) {
    case AS_GIVEN:
        for (uint32_t i = 0; i < count; i++) field[i] = not_zero(numbers[i]);
        break;
    case TO_TURNS: *field = (float)(*numbers / TURN); break;
    case TO_DEGREES: *field = glm_clamp((float)(*numbers * 360.0 / TURN), 0.001f, 179.9f); break;
    case TO_COSINE: *field = (float)cosine(*numbers / TURN); break;
    case TO_SCALED_COLOUR: glm_vec3_scale((float *)numbers, numbers[3], field); break;
    case TO_UV_TRANSFORM: make_uv_transform(numbers, numbers[2] / TURN, numbers + 3, field); break;
    }
}

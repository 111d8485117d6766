#include "transforms.h"

static bool is_step(const xml *e) {
    return is_one_of(e->name, "matrix translate rotate scale lookat");
}

transform_step *step_of(const collada_file *f, xml *e) {
    if (!e || !is_step(e)) return NULL;
    if (e->made) return e->made;
    transform_step *step = e->made = allocate_temporary(f->loader, 1, sizeof *step);
    number_list numbers = numbers_of(f, e);
    for (size_t k = 0; k < COUNT_OF(step->rest); k++) step->rest[k] = number_at(numbers, k);
    return step;
}

affine matrix_at(number_list numbers, size_t index) {
    affine a = NO_TRANSFORM;
    if (index < numbers.count / 16)
        for (size_t k = 0; k < 12; k++) a.m[k % 4 * 4 + k / 4] = numbers.values[16 * index + k];
    return a;
}

/* From an eye, a target and which way is up. */
static affine looking(const double n[9]) {
    vec3 axes[3], up;
    for (int k = 0; k < 3; k++) {
        axes[2][k] = as_float(n[k] - n[3 + k]);
        up[k] = as_float(n[6 + k]);
    }
    glm_vec3_normalize(axes[2]);
    glm_vec3_crossn(up, axes[2], axes[0]);
    glm_vec3_cross(axes[2], axes[0], axes[1]);
    affine a = translation_by(n);
    for (int i = 0; i < 9; i++) a.m[i / 3 * 4 + i % 3] = axes[i / 3][i % 3];
    return a;
}

static affine step_matrix(const xml *e, double time_s) {
    const transform_step *step = e->made;
    double n[16];
    for (size_t k = 0; k < COUNT_OF(n); k++)
        n[k] = step->curves ? curve_at(step->curves[k], time_s, step->rest[k]) : step->rest[k];
    if (is_element(e, "translate")) return translation_by(n);
    if (is_element(e, "rotate")) return rotation_about(n, n[3]);
    if (is_element(e, "scale")) return scaling_by(n);
    return is_element(e, "lookat") ? looking(n) : matrix_at((number_list){n, 16}, 0);
}

affine place_element(const void *node_element, double time_s) {
    affine product = NO_TRANSFORM;
    for (const xml *e = ((const xml *)node_element)->first_child; e; e = e->next)
        if (e->made && is_step(e)) product = affine_product(product, step_matrix(e, time_s));
    return product;
}

affine place_at_rest(const collada_file *f, const xml *node_element) {
    for (xml *e = node_element->first_child; e; e = e->next) {
        spend(f->loader, 1, 16); /* instances may visit it many times */
        step_of(f, e);
        if (is_element(e, "skew")) warn(f->loader, "its skews are left out");
    }
    return place_element(node_element, 0);
}

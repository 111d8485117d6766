#include "posture.h"

#include <stdlib.h>
#include <string.h>

static adj_status find_animation(const scene *s, const char *wanted, const animation **out,
                                 refusal *why) {
    uint32_t count = s->facts.animation_count;
    *out = count && !wanted ? s->animations : NULL;
    if (!wanted || !strcmp(wanted, "none")) return ADJ_OK;
    char *end, names[512] = "";
    unsigned long index = strtoul(wanted, &end, 10);
    if (*wanted && !*end && index < count) *out = &s->animations[index];
    for (uint32_t i = 0; i < count && !*out; i++) {
        if (!strcmp(s->animations[i].name, wanted)) *out = &s->animations[i];
        snprintf(names + strlen(names), sizeof names - strlen(names), "%u %s, ", i,
                 s->animations[i].name);
    }
    if (*out) return ADJ_OK;
    return refuse(why, "animation", "%s has no animation '%s'; expected %s%snone", s->facts.name,
                  wanted, names, *names ? "or " : "");
}

static adj_status find_variant(const adj_model_facts *facts, const char *wanted, uint32_t *out,
                               refusal *why) {
    char *end, names[512] = "";
    unsigned long index = strtoul(wanted, &end, 10);
    *out = *wanted && !*end && index < facts->variant_count ? (uint32_t)index + 1 : 0;
    for (uint32_t i = 0; i < facts->variant_count; i++) {
        if (!strcmp(facts->variants[i], wanted)) *out = i + 1;
        snprintf(names + strlen(names), sizeof names - strlen(names), "'%s', ", facts->variants[i]);
    }
    if (*out || !strcmp(wanted, "none")) return ADJ_OK;
    return refuse(why, "variant", "%s has no variant '%s'; expected %s%snone", facts->name, wanted,
                  names, *names ? "or " : "");
}

/* Among several, a model that has no animations or no variants is not asked for the view's. */
adj_status find_posture(const adj_view *view, const scene *m, const adj_instance *own, posture *out,
                        refusal *why) {
    const char *animation = view->model || m->facts.animation_count ? view->animation : NULL,
               *variant = view->model || m->facts.variant_count ? view->variant : NULL;
    *out = (posture){.time_s = own && own->has_time ? own->time_s : view->time_s,
                     .overrides = own ? own->overrides : view->overrides,
                     .override_count = own ? own->override_count : view->override_count,
                     .material = own ? own->material : NULL,
                     .material_overrides = view->material_overrides,
                     .material_override_count = view->material_override_count,
                     .hides_lines = view->look.lines == ADJ_OFF && m->facts.lines};
    if (!m->drawable)
        return refuse(why, "model", "%s was loaded for its facts only", m->facts.name);
    if (own && own->animation) animation = own->animation;
    if (own && own->variant) variant = own->variant;
    adj_status status = find_animation(m, animation, &out->animation, why);
    return status == ADJ_OK && variant ? find_variant(&m->facts, variant, &out->variant, why)
                                       : status;
}

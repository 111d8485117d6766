/* What a view shows, posed in world space: a model, several, or the caller's own draws. */
#ifndef MODEL_COMPOSE_SUBJECT_H
#define MODEL_COMPOSE_SUBJECT_H

#include "model/base/array.h"
#include "model/scene/pose.h"
#include "refusal.h"

/* One of several models. Its draws and lights are among the subject's. */
typedef struct member {
    const scene *model;
    pose pose;
    posture posture;
    bool is_hidden;
} member;

typedef struct subject {
    const scene *model; /* NULL unless there is just one */
    pose pose;
    member *members;
    uint32_t member_count, member_capacity;
    array tinted; /* of materials */
    uint32_t draw_count, light_count;
    adj_axis up; /* the default for +Y, unless that was asked for */
    bool moves;
    bool is_all_splats;
    extent extent;    /* as it moves, in model space */
    double origin[3]; /* of world space, in model space */
    placement world;
    vec3 low, high;       /* the extent's box in world space */
    uint64_t still_stamp; /* of the model that the pose holds at rest, or 0 */
    uint32_t variant;
} subject;

adj_status pose_subject(const adj_view *view, subject *s, refusal *why);
void release_subject(subject *s);

/* The models' draws come in runs, one for each. Draws of the caller's own are in none. */
static inline uint32_t instance_count(const subject *s) { return s->model ? 1 : s->member_count; }
static inline const pose *instance_pose(const subject *s, uint32_t index) {
    return s->model ? &s->pose : &s->members[index].pose;
}

/* NULL for a draw of the caller's own. `instance` may be NULL. */
const draw_source *source_of_draw(const subject *s, uint32_t draw, uint32_t *instance);

void to_world(const subject *s, const double point[3], vec3 out);
void direction_to_world(const subject *s, const double direction[3], vec3 out);
void to_model(const subject *s, const vec3 point, double out[3]);
void matrix_to_model(const subject *s, double matrix[16]);
void direction_to_model(const subject *s, const vec3 direction, double out[3]);

#endif

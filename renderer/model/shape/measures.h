#ifndef SHAPE_MEASURES_H
#define SHAPE_MEASURES_H

#include "model/scene/pose.h"

/* As adj_model_measure(), for a posture that has no animation. */
adj_status measure_model(const scene *model, posture how, const adj_work_desc *desc,
                         adj_measures *measures, adj_error *error);

#endif

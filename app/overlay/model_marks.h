/* Marks at places in the model's own space: its dimensions and its skeleton. */
#ifndef OVERLAY_MODEL_MARKS_H
#define OVERLAY_MODEL_MARKS_H

#include "debug_report.h"

/* Where a point is shown, through the report's lens. False if it is behind the eye. */
bool find_on_screen(const debug_report *s, const double point[3], double out[2]);
void draw_model_line(const canvas *c, const debug_report *s, const double from[3],
                     const double to[3], ink colour);

/* The size is its radius, in sizes of the text. */
void draw_model_dot(const canvas *c, const debug_report *s, const double point[3], double size,
                    ink colour);
/* Centred there, or as nearly as the picture allows. */
void draw_label(const canvas *c, const double at[2], const char *text, ink colour);

overlay_painter draw_skeleton, draw_dimensions;

/* What --hide would call a node: its name, or else its number among the parts. */
typedef struct part_name {
    char text[256];
} part_name;
part_name name_of_part(const adj_model_facts *facts, uint32_t node);
uint32_t number_of_part(const adj_model_facts *facts, uint32_t node);

double distance_between(const double a[3], const double b[3]);

#endif

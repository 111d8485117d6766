#include "passes.h"

#include "core/base/error.h"
#include "core/pipeline/jobs.h"
#include "shadow_aim.h"
#include "show_pass.h"
#include "signature.h"

#include <string.h>

static void copy_inputs(const pass_type *type, const pass_outputs *outputs, pass_outputs *inputs) {
    memset(inputs, 0, sizeof *inputs);
    for (const output_field *f = type->reads; f < type->reads + MAX_PASS_INPUTS && f->size; f++)
        memcpy((char *)inputs + f->offset, (const char *)outputs + f->offset, f->size);
}

/* Every row that writes the picture after the first also reads it. Whether such a row is needed
 * may not depend on its inputs. */
static bool is_picture_read_after(const pass_context *c, size_t row) {
    const kernels *k = c->renderer->kernels;
    for (size_t later = row + 1; later < k->pass_count; later++)
        if (k->passes[later]->facts.draws_picture && k->passes[later]->is_needed(c)) return true;
    return false;
}

static void note_size(const pass_context *c, adj_pass_stats *out) {
    if (c->type->facts.draws_picture) {
        const adj_target *picture = c->output;
        out->width = picture->width;
        out->height = picture->height;
    } else {
        map_image image = c->type->image(c->output, 0);
        out->width = (uint32_t)image.width;
        out->height = (uint32_t)image.height;
    }
}

static adj_status draw_row(pass_context *c, size_t row) {
    adj_renderer *r = c->renderer;
    const caster_history *casters = &r->maps.casters;
    uint64_t held = c->type->can_be_kept ? r->maps.signatures[row] : NO_SIGNATURE;
    c->memory = &r->maps.memory[row];
    c->keeping = keeping_of(casters, c->shadow->signature, held);
    c->is_read_later = c->type->facts.draws_picture && is_picture_read_after(c, row);

    uint64_t start_ns = adj_clock_ns(), shared_before_ns = r->clock.shared_ns;
    r->clock.pass_name = r->pass_stats[row].name = c->type->facts.name;
    r->maps.signatures[row] = NO_SIGNATURE; /* in case it stops part way */
    adj_status status = c->type->draw(c);
    if (status != ADJ_OK) return status;
    r->maps.signatures[row] = sign_map(casters, c->shadow->signature);
    r->pass_stats[row].ms += (double)(r->clock.shared_ns - shared_before_ns) / 1e6;
    adj_trace_span(&r->clock, NULL, 0, 0, start_ns);
    note_size(c, &r->pass_stats[row]);
    return ADJ_OK;
}

static bool is_read_by(const pass_type *reader, const pass_type *writer) {
    for (const output_field *f = reader->reads; f < reader->reads + MAX_PASS_INPUTS && f->size; f++)
        if (f->offset == writer->writes.offset) return true;
    return false;
}

/* All the rows, or only those that `reader` reads if that is given. `shown` gets the context of the
 * one that the frame asks to see. */
static adj_status draw_rows(pass_context c, const pass_type *reader, shadow_aim *shadow,
                            pass_outputs *outputs, pass_context *shown) {
    adj_renderer *r = c.renderer;
    const adj_frame *f = c.camera->frame;
    *shadow = adj_aim_shadow(c.camera);
    shadow->signature = adj_sign_aim(f, shadow);
    if (!adj_sign_casters(c.camera, shadow, r->clock.start_ns, &r->maps.casters))
        return ADJ_ERROR_MEMORY;
    const char *wanted = f->debug ? f->debug->shown_pass : NULL;
    for (size_t row = 0; row < r->kernels->pass_count; row++) {
        c.type = r->kernels->passes[row];
        c.output = (char *)outputs + c.type->writes.offset;
        copy_inputs(c.type, outputs, c.inputs);
        if ((reader && !is_read_by(reader, c.type)) || !c.type->is_needed(&c)) continue;
        adj_status status = draw_row(&c, row);
        if (status != ADJ_OK) return status;
        if (wanted && c.type->image && !strcmp(wanted, c.type->facts.name)) *shown = c;
    }
    return ADJ_OK;
}

adj_status adj_draw_passes(adj_renderer *r, const pass *camera, adj_stats *stats) {
    shadow_aim shadow;
    pass_outputs inputs, outputs = {0};
    pass_context c = {r, NULL, camera, &shadow, &inputs, .stats = stats}, shown = {0};
    adj_status status = draw_rows(c, NULL, &shadow, &outputs, &shown);
    if (status == ADJ_OK && shown.type && (!camera->mean.sums || camera->mean.is_last))
        adj_show_pass(camera, shown.type, shown.output);
    return with_status_text(camera->frame->error, status);
}

adj_status adj_draw_lone_pass(adj_renderer *r, const pass *camera, const pass_type *type) {
    shadow_aim shadow;
    pass_outputs inputs, outputs = {0};
    pass_context c = {r, type, camera, &shadow, &inputs, .stats = &(adj_stats){0}};
    adj_status status = draw_rows(c, type, &shadow, &outputs, &(pass_context){0});
    copy_inputs(type, &outputs, &inputs);
    return status == ADJ_OK ? type->draw(&c) : status;
}

/* A renderer's life: its instruction set, its threads and their memory. */
#include "core/base/error.h"
#include "core/base/platform.h"
#include "instruction_sets.h"

#include <string.h>

const char *adj_version(void) { return ADJ_VERSION; }

static bool start_workers(adj_renderer *r, uint32_t count) {
    for (; r->workers.count < count; r->workers.count++) {
        worker *w = adj_allocate(1, sizeof *w);
        if (!w) return false;
        memset(w, 0, sizeof *w);
        w->index = r->workers.count;
        w->bins.store = &r->workers.store;
        r->workers.each[r->workers.count] = w;
    }
    r->pool = adj_pool_create(count);
    return r->pool != NULL;
}

adj_status adj_renderer_create(const adj_renderer_desc *desc, adj_renderer **renderer) {
    adj_error *error = desc ? desc->error : NULL;
    if (!renderer) return WRONG(error, "renderer: expected a place for it, not NULL");
    *renderer = NULL;
    if (!desc) return ADJ_ERROR_ARGUMENT;
    const named_choice choices[] = {{"threads", desc->threads, ADJ_MAX_THREADS},
                                    {"isa", desc->isa, ADJ_ISA_NEON}};
    adj_status status = adj_check_choices(choices, LENGTH_OF(choices), error);
    if (status != ADJ_OK) return status;
    adj_isa isa = desc->isa;
    const kernels *found = adj_find_kernels(&isa);
    if (!found) return FAIL(error, ADJ_ERROR_UNSUPPORTED, "isa: this CPU or this build lacks it");
    adj_renderer *r = adj_allocate(1, sizeof *r);
    if (!r) return with_status_text(error, ADJ_ERROR_MEMORY);
    *r = (adj_renderer){.isa = isa, .kernels = found};
    if (!start_workers(r, desc->threads ? desc->threads : adj_available_cores())) {
        adj_renderer_destroy(r);
        return FAIL(error, ADJ_ERROR_MEMORY, "threads: they, or their memory, could not be had");
    }
    *renderer = r;
    return ADJ_OK;
}

void adj_renderer_destroy(adj_renderer *renderer) {
    if (!renderer) return;
    adj_pool_destroy(renderer->pool);
    for (uint32_t i = 0; i < renderer->workers.count; i++) {
        worker *w = renderer->workers.each[i];
        for (int k = 0; k < GROWING_BUFFERS; k++) adj_buffer_free(growing_buffer(w, k));
        adj_buffer_free(&w->bins.lasts);
        adj_free(w);
    }
    adj_buffer_free(&renderer->list.draws);
    adj_buffer_free(&renderer->list.posed);
    adj_buffer_free(&renderer->list.slot_memory);
    adj_buffer_free(&renderer->entries);
    free_kept_maps(&renderer->maps);
    adj_buffer_free(&renderer->light_index);
    adj_buffer_free(&renderer->kept_tiles);
    adj_buffer_free(&renderer->turned_environment);
    adj_buffer_free(&renderer->refinement.sums);
    adj_free(renderer);
}

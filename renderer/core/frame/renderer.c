/* A renderer's life: its instruction set, its threads and their memory. */
#include "renderer.h"

#include "core/base/platform.h"

#include <string.h>

const char *adj_version(void) { return ADJ_VERSION; }

const char *adj_status_text(adj_status status) {
    switch (status) {
    case ADJ_OK: return "no error";
    case ADJ_ERROR_ARGUMENT: return "an argument is missing or out of range";
    case ADJ_ERROR_INDEX: return "a vertex or joint index is out of range";
    case ADJ_ERROR_MEMORY: return "out of memory";
    case ADJ_ERROR_UNSUPPORTED: return "this CPU lacks the instruction set";
    case ADJ_CANCELLED: return "cancelled";
    case ADJ_ERROR_FILE: return "a file cannot be read or written";
    }
    return "unknown status";
}

static adj_isa best_isa(void) {
    adj_isa isa = ADJ_ISA_NEON;
    while (!adj_isa_supported(isa)) isa--;
    return isa;
}

static const kernels *kernels_for(adj_isa isa) {
    switch (isa) {
#if defined(__x86_64__)
    case ADJ_ISA_AVX512: return &adj_kernels_avx512;
    case ADJ_ISA_AVX2: return &adj_kernels_avx2;
#elif defined(__aarch64__)
    case ADJ_ISA_NEON: return &adj_kernels_neon;
#endif
    default: return &adj_kernels_portable;
    }
}

static bool start_workers(adj_renderer *r, uint32_t count) {
    for (; r->crew.count < count; r->crew.count++) {
        worker *w = adj_allocate(1, sizeof *w);
        if (!w) return false;
        memset(w, 0, sizeof *w);
        w->index = r->crew.count;
        w->bins.store = &r->crew.store;
        r->crew.workers[r->crew.count] = w;
    }
    r->pool = adj_pool_create(count);
    return r->pool != NULL;
}

adj_status adj_renderer_create(const adj_renderer_desc *desc, adj_renderer **renderer) {
    if (!renderer) return ADJ_ERROR_ARGUMENT;
    *renderer = NULL;
    if (!desc || desc->threads > ADJ_MAX_THREADS || (unsigned)desc->isa > ADJ_ISA_NEON)
        return ADJ_ERROR_ARGUMENT;
    if (!adj_isa_supported(desc->isa)) return ADJ_ERROR_UNSUPPORTED;
    adj_renderer *r = adj_allocate(1, sizeof *r);
    if (!r) return ADJ_ERROR_MEMORY;
    *r = (adj_renderer){.isa = desc->isa == ADJ_ISA_AUTO ? best_isa() : desc->isa};
    r->kernels = kernels_for(r->isa);
    if (!start_workers(r, desc->threads ? desc->threads : adj_available_cores())) {
        adj_renderer_destroy(r);
        return ADJ_ERROR_MEMORY;
    }
    *renderer = r;
    return ADJ_OK;
}

void adj_renderer_destroy(adj_renderer *renderer) {
    if (!renderer) return;
    adj_pool_destroy(renderer->pool);
    for (uint32_t i = 0; i < renderer->crew.count; i++) {
        worker *w = renderer->crew.workers[i];
        for (int k = 0; k < GROWING_BUFFERS; k++) adj_buffer_free(growing_buffer(w, k));
        adj_buffer_free(&w->bins.lasts);
        adj_free(w);
    }
    adj_buffer_free(&renderer->list.draws);
    adj_buffer_free(&renderer->list.posed);
    adj_buffer_free(&renderer->entries);
    for (int i = 0; i < MAP_BUFFERS; i++) adj_buffer_free(&renderer->map_memory[i]);
    adj_free(renderer);
}

#include "chores.h"

#include <stdlib.h>

static adj_work_desc work_of(chore *c) {
    return (adj_work_desc){c->threads, report_progress, .user = &c->task};
}

static void do_levels(task *t, void *context) {
    (void)t;
    chore *c = &((chores *)context)->each[CHORE_LEVELS];
    adj_work_desc work = work_of(c);
    c->has_succeeded = build_levels(&c->content, &work, &c->failure);
}

static void do_measures(task *t, void *context) {
    (void)t;
    chore *c = &((chores *)context)->each[CHORE_MEASURES];
    adj_work_desc work = work_of(c);
    c->has_succeeded =
        adj_view_measure(&c->view, &work, &c->content.measures, &c->failure.error) == ADJ_OK;
}

static void do_aids(task *t, void *context) {
    (void)t;
    chores *all = context;
    chore *c = &all->each[CHORE_AIDS];
    adj_work_desc work = work_of(c);
    c->has_succeeded =
        adj_stage_prepare(all->other_composer, &c->view, &work, &c->failure.error) == ADJ_OK;
}

static bool is_under_way(const chores *c, chore_kind kind) {
    return c->each[kind].task.is_under_way;
}

/* The view is the picture's own, without what another thread might free. */
static bool copy_view(chore *c, const picture *p, failure *f) {
    c->view = p->options.view;
    c->view.model = p->content.model;
    c->view.time_s = p->settled.time_s;
    c->view.shot = p->settled.shot;
    c->view.look.environment = NULL;
    c->view.should_cancel = NULL;
    free(c->overrides);
    return override_parts(&p->options.parts, &c->view, &c->overrides, f);
}

static uint64_t hash_shown_parts(const picture *p) {
    const text_list *lists[] = {&p->options.parts.hidden, &p->options.parts.only};
    uint64_t hash = 0;
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        for (uint32_t i = 0; i < lists[k]->count; i++)
            hash = 1000003 * hash + (uintptr_t)lists[k]->items[i] + k;
    return hash;
}

static void start_chore(chores *all, chore_kind kind, const viewport *w, const host *h) {
    static void (*const work[CHORE_KINDS])(task *, void *) = {do_levels, do_measures, do_aids};
    uint32_t threads = w->picture.options.machine.threads;
    chore *c = &all->each[kind];
    *c = (chore){.content = w->picture.content,
                 c->view,
                 c->overrides,
                 .threads =
                     h->spare_threads && h->spare_threads < threads ? h->spare_threads : threads};
    bool is_quick = kind == CHORE_MEASURES && !is_large(&c->content);
    start_task(&c->task, work[kind], all, h->spare_threads && !counts_frames(w) && !is_quick,
               h->wake);
}

/* True once, when it has ended. A failure is told, unless it was cancelled. */
static bool take_chore(chore *c, notice *n) {
    if (!finish_task(&c->task)) return false;
    if (!c->has_succeeded && !c->task.is_cancelled) say_failure(n, &c->failure);
    return true;
}

static void tend_levels(chores *all, viewport *w, const host *h, notice *n) {
    chore *c = &all->each[CHORE_LEVELS];
    content *e = &w->picture.content;
    double pixels = lod_wanted(&w->picture);
    bool helps_motion = pixels == 0 && is_large(e) && h->spare_threads && !counts_frames(w);
    bool is_wanted = (pixels > 0 || helps_motion) && !w->is_loading && !e->has_levels &&
                     !all->has_given_up_levels;
    if (is_wanted && !c->task.is_under_way) start_chore(all, CHORE_LEVELS, w, h);
    if (!is_wanted && c->task.is_under_way) c->task.is_cancelled = true;
    if (!take_chore(c, n)) return;
    e->has_levels = c->has_succeeded;
    all->has_given_up_levels = !c->has_succeeded && !c->task.is_cancelled;
    if (pixels > 0) redraw(w);
}

static void tend_measures(chores *all, viewport *w, const host *h, notice *n) {
    chore *c = &all->each[CHORE_MEASURES];
    content *e = &w->picture.content;
    uint64_t parts = hash_shown_parts(&w->picture);
    if (parts != all->measured_parts && e->measuring == MEASURES_FOUND)
        e->measuring = MEASURES_UNASKED;
    if (parts != all->measured_parts) c->task.is_cancelled = true;
    if (e->measuring == MEASURES_WANTED && !c->task.is_under_way &&
        copy_view(c, &w->picture, &c->failure)) {
        all->measured_parts = parts;
        start_chore(all, CHORE_MEASURES, w, h);
    }
    if (e->measuring != MEASURES_WANTED && c->task.is_under_way) c->task.is_cancelled = true;
    if (!take_chore(c, n) || c->task.is_cancelled) return;
    e->measuring = c->has_succeeded ? MEASURES_FOUND : MEASURES_GIVEN_UP;
    e->measures = c->content.measures;
}

/* Its composer is NULL if nothing slow is asked for. */
static void describe_aids(const viewport *w, aids_request *out) {
    const picture *p = &w->picture;
    const adj_view *view = &p->options.view;
    bool has_caps = view->look.caps == ADJ_ON && view->clip_plane_count;
    memset(out, 0, sizeof *out);
    if (!is_large(&p->content) || counts_frames(w) || (view->look.edges != ADJ_ON && !has_caps))
        return;
    out->composer = p->composer;
    out->edges = view->look.edges;
    out->crease_deg = view->look.crease_deg;
    out->caps = has_caps ? ADJ_ON : ADJ_OFF;
    memcpy(out->planes, view->clip_planes, has_caps * view->clip_plane_count * sizeof *out->planes);
    out->parts = hash_shown_parts(p) + (has_caps ? (uintptr_t)p->options.parts.selected : 0);
}

bool are_aids_pending(const chores *c, const viewport *w) {
    aids_request wanted;
    describe_aids(w, &wanted);
    return wanted.composer &&
           memcmp((const char *)&wanted, (const char *)&c->finished, sizeof wanted) != 0;
}

static void swap_composers(chores *c, picture *p) {
    adj_stage *shown = p->composer;
    p->composer = c->other_composer;
    c->other_composer = shown;
}

static bool start_aids(chores *c, viewport *w, const host *h, failure *f) {
    picture *p = &w->picture;
    adj_renderer_desc machine = {h->is_embedded ? 1 : p->options.machine.threads,
                                 .isa = p->options.machine.isa};
    if (!c->other_composer && adj_stage_create(&machine, &c->other_composer, &f->error) != ADJ_OK)
        return false;
    if (!copy_view(&c->each[CHORE_AIDS], p, f)) return false;
    describe_aids(w, &c->started);
    swap_composers(c, p);
    c->stand_in = p->composer;
    start_chore(c, CHORE_AIDS, w, h);
    return true;
}

/* The picture may have been given another composer meanwhile, for other threads or instructions. */
static void return_composer(chores *c, picture *p) {
    if (p->composer == c->stand_in) swap_composers(c, p);
    adj_stage_destroy(c->other_composer);
    c->other_composer = NULL;
}

static void turn_aids_off(viewport *w) {
    asked_look(w)->edges = asked_look(w)->caps = ADJ_OFF;
    w->picture.options.view.look.edges = w->picture.options.view.look.caps = ADJ_OFF;
    redraw(w);
}

static void tend_aids(chores *all, viewport *w, const host *h, notice *n, bool is_moving) {
    chore *c = &all->each[CHORE_AIDS];
    bool is_wanted = are_aids_pending(all, w) && !w->is_loading;
    failure f = {0};
    if (is_wanted && !c->task.is_under_way && !is_moving && !start_aids(all, w, h, &f)) {
        say_failure(n, &f);
        turn_aids_off(w);
    }
    if (!is_wanted && c->task.is_under_way) c->task.is_cancelled = true;
    if (!take_chore(c, n)) return;
    return_composer(all, &w->picture);
    memset(&all->finished, 0, sizeof all->finished);
    if (c->has_succeeded) memcpy(&all->finished, &all->started, sizeof all->finished);
    if (!c->has_succeeded && !c->task.is_cancelled) turn_aids_off(w);
    redraw(w);
}

void tend_chores(chores *c, viewport *w, const host *h, notice *n, bool is_moving) {
    if (!has_content(w)) return;
    tend_levels(c, w, h, n);
    tend_measures(c, w, h, n);
    tend_aids(c, w, h, n, is_moving);
}

void stop_chores(chores *c, viewport *w) {
    bool has_lent_composer = is_under_way(c, CHORE_AIDS);
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++) c->each[kind].task.is_cancelled = true;
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++) cancel_task(&c->each[kind].task);
    if (has_lent_composer) return_composer(c, &w->picture);
    adj_stage_destroy(c->other_composer);
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++) free(c->each[kind].overrides);
    memset(c, 0, sizeof *c);
}

bool is_user_waiting(const chores *c) {
    const task *measures = &c->each[CHORE_MEASURES].task, *aids = &c->each[CHORE_AIDS].task;
    return (measures->is_under_way && !measures->is_cancelled) ||
           (aids->is_under_way && !aids->is_cancelled);
}

void give_up_chores(chores *c, viewport *w) {
    if (is_under_way(c, CHORE_MEASURES)) w->picture.content.measuring = MEASURES_GIVEN_UP;
    if (is_under_way(c, CHORE_AIDS)) turn_aids_off(w);
}

bool has_chores(const chores *c, const viewport *w) {
    for (chore_kind kind = 0; kind < CHORE_KINDS; kind++)
        if (is_under_way(c, kind)) return true;
    return w->picture.content.measuring == MEASURES_WANTED || are_aids_pending(c, w);
}

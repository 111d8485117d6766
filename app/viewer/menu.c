#include "menu.h"

#include "actions.h"
#include "behaviours.h"
#include "overlay/model_marks.h"
#include "section_plane.h"
#include "sliders.h"
#include "typing.h"

#include <stdlib.h>

enum { MOST_LISTED = 2000, MOST_DEPTH = 4, MOST_UNFOLDED_WARNINGS = 2 };

/* The groups of actions follow these. */
enum {
    SECTION_FILES,
    SECTION_WARNINGS,
    SECTION_MEASURES,
    SECTION_PARTS,
    SECTION_MATERIALS,
    SECTION_SLIDERS,
    SECTION_ANIMATIONS,
    SECTION_VARIANTS,
    SECTION_CAMERAS,
    FIRST_GROUP
};

typedef struct listing {
    const menu *menu;
    viewer *viewer;
    const adj_model_facts *facts;
    menu_visitor *visit;
    void *context;
    int section; /* of the last heading */
} listing;

static void add_row(const listing *m, menu_row row) {
    row.section = m->section;
    m->visit(m->context, &row);
}

/* Returns whether it is open. `list` is the action whose key goes through its rows, or NULL. */
static bool add_section(listing *m, int section, const char *title, uint32_t count,
                        const action *list, bool is_open_at_first) {
    caption label = count ? described("%s (%u)", title, count) : described("%s", title);
    menu_row row = {MENU_HEADING, label.text, .keys = list ? keys_of(m->viewer, list) : NO_CAPTION};
    m->section = section;
    row.on = (m->menu->toggled_sections >> section & 1) != is_open_at_first;
    add_row(m, row);
    return row.on;
}

static void add_fact(listing *m, const char *label, const char *value) {
    add_row(m, (menu_row){MENU_FACT, label, .state = described("%.90s", value)});
}

static void add_control(listing *m, const action *a, const char *label) {
    control_kind kind = a->does->control;
    bool is_ticked = kind == CONTROL_SWITCH || kind == CONTROL_CHOICE;
    add_row(m,
            (menu_row){MENU_CONTROL, label, is_ticked ? NO_CAPTION : state_of(m->viewer, a),
                       keys_of(m->viewer, a), is_ticked && value_of(m->viewer, a), .action = *a});
}

static void add_section_controls(listing *m) {
    const action *place = find_action(m->viewer, "section-at"),
                 *flip = find_action(m->viewer, "flip-section");
    add_row(m, (menu_row){MENU_SLIDER, "section plane", .share = section_share(&m->viewer->port),
                          .slide = place_section});
    add_control(m, place, place->label);
    add_control(m, flip, flip->label);
}

static void add_values(listing *m, const action *list) {
    int now = value_of(m->viewer, list);
    for (int value = 0; value < MOST_LISTED; value++) {
        caption name = name_of_value(m->viewer, list, value);
        if (!*name.text) return;
        add_row(m, (menu_row){MENU_VALUE, name.text, .on = value == now, .action = *list,
                              .value = value});
    }
}

static void add_list(listing *m, int section, const char *title, uint32_t count, const char *id) {
    const action *list = find_action(m->viewer, id);
    if (count && add_section(m, section, title, count, list, false)) add_values(m, list);
}

/* Opening the section is what asks for the area and the volume. */
static void list_measures(listing *m) {
    content *e = &m->viewer->port.picture.content;
    const adj_model_facts *facts = m->facts;
    bool is_open = add_section(m, SECTION_MEASURES, "Measures", 0, NULL, false);
    if (!is_open && e->measuring != MEASURES_FOUND) e->measuring = MEASURES_UNASKED;
    if (!is_open) return;
    if (e->measuring == MEASURES_UNASKED) e->measuring = MEASURES_WANTED;
    add_fact(m, "triangles",
             group_digits(e->measuring == MEASURES_FOUND ? e->measures.triangles : facts->triangles)
                 .text);
    if (facts->points > facts->splats)
        add_fact(m, "points", group_digits(facts->points - facts->splats).text);
    if (facts->splats) add_fact(m, "splats", group_digits(facts->splats).text);
    double low[3], high[3];
    find_shown_box(&m->viewer->port.picture, low, high);
    for (int k = 0; k < 3; k++)
        add_fact(m, described("size along %c", "xyz"[k]).text,
                 with_unit(high[k] - low[k], facts->unit, 1).text);
    if (!facts->triangles) return;
    if (e->measuring != MEASURES_FOUND) {
        add_fact(m, "area", e->measuring == MEASURES_WANTED ? "being measured" : "not measured");
        return;
    }
    add_fact(m, "area", with_unit(e->measures.area, facts->unit, 2).text);
    add_fact(m, "closed", e->measures.closed ? "yes" : "no");
    if (e->measures.closed)
        add_fact(m, "volume", with_unit(e->measures.volume, facts->unit, 3).text);
}

typedef struct branch {
    uint32_t parts, depth; /* in it and below it; and how many that are listed lie above it */
    uint32_t first_child, next_sibling; /* counted from 1 */
} branch;

static uint32_t above_of(const adj_model_facts *facts, uint32_t node) {
    return facts->nodes[node].parent == ADJ_NONE ? facts->node_count : facts->nodes[node].parent;
}

/* The last of them stands above all the roots. NULL if there is no memory. */
static branch *make_tree(const adj_model_facts *facts) {
    branch *tree = calloc((size_t)facts->node_count + 1, sizeof *tree);
    if (!tree) return NULL;
    for (uint32_t i = facts->node_count; i--;) {
        branch *above = &tree[above_of(facts, i)];
        tree[i].parts += is_part(&facts->nodes[i]);
        above->parts += tree[i].parts;
        tree[i].next_sibling = above->first_child;
        above->first_child = i + 1;
    }
    return tree;
}

static void add_part(listing *m, uint32_t node, int depth) {
    part_name name = name_of_part(m->facts, node);
    menu_row row = {MENU_CONTROL, name.text, .depth = depth,
                    .action = {.label = "", .does = &switch_part, .which = (int)node},
                    .can_be_alone = true};
    row.on = value_of(m->viewer, &row.action);
    add_row(m, row);
}

/* A group is listed if it has a name, and holds some of its parent's parts but not all. */
static void list_tree(listing *m, branch *tree) {
    const adj_node_facts *nodes = m->facts->nodes;
    uint32_t top = m->facts->node_count, listed = 0;
    for (uint32_t next = tree[top].first_child; next && listed < MOST_LISTED;) {
        uint32_t i = next - 1;
        const branch *above = &tree[above_of(m->facts, i)];
        bool shown = is_part(&nodes[i]) ||
                     (*nodes[i].name && tree[i].parts > 1 && tree[i].parts < above->parts);
        if (shown) add_part(m, i, min_int((int)above->depth, MOST_DEPTH));
        listed += shown;
        tree[i].depth = above->depth + shown;
        next = tree[i].first_child;
        for (; !next && i != ADJ_NONE; i = nodes[i].parent) next = tree[i].next_sibling;
    }
    if (listed == MOST_LISTED) add_fact(m, "Point at any other part, and press its key.", "");
}

static void list_parts(listing *m) {
    uint32_t count = number_of_part(m->facts, m->facts->node_count);
    if (count < 2 || !add_section(m, SECTION_PARTS, "Parts", count, NULL, false)) return;
    add_control(m, find_action(m->viewer, "all-parts"), "all");
    branch *tree = make_tree(m->facts);
    if (tree) list_tree(m, tree);
    free(tree);
}

static void list_materials(listing *m) {
    const adj_model *model = m->viewer->port.picture.content.model;
    uint32_t count = count_materials(model);
    if (count < 2 || !add_section(m, SECTION_MATERIALS, "Materials", count, NULL, false)) return;
    if (number_of_part(m->facts, m->facts->node_count) < 2)
        add_control(m, find_action(m->viewer, "all-parts"), "all");
    for (uint32_t i = 0; i < count && i < MOST_LISTED; i++) {
        menu_row row = {MENU_CONTROL, adj_model_material_name(model, i),
                        .action = {.label = "", .does = &switch_material, .which = (int)i},
                        .can_be_alone = true};
        row.on = value_of(m->viewer, &row.action);
        add_row(m, row);
    }
}

static void list_sliders(listing *m) {
    viewport *w = &m->viewer->port;
    if (!add_section(m, SECTION_SLIDERS, "Lens and light", 0, NULL, false)) return;
    for (const slider *s = sliders; s->label; s++)
        add_row(m, (menu_row){MENU_SLIDER, s->label, s->describe(w), .share = s->share(w),
                              .slide = s->slide});
}

static void list_animations(listing *m) {
    viewport *w = &m->viewer->port;
    const action *list = find_action(m->viewer, "animation");
    uint32_t count = m->facts->animation_count;
    if (!count || !add_section(m, SECTION_ANIMATIONS, "Animations", count, list, true)) return;
    double length_s = animation_length_s(w), loops = length_s > 0 ? w->view.time_s / length_s : 0;
    double share = loops - floor(loops);
    add_row(m,
            (menu_row){MENU_SLIDER, "time", described("%.2f of %.2f s", share * length_s, length_s),
                       .share = share, .slide = scrub_animation});
    add_control(m, find_action(m->viewer, "pause"), "pause");
    add_values(m, list);
}

static void list_model(listing *m) {
    const adj_model_facts *facts = m->facts;
    if (facts->warning_count && add_section(m, SECTION_WARNINGS, "Warnings", facts->warning_count,
                                            NULL, facts->warning_count <= MOST_UNFOLDED_WARNINGS))
        for (uint32_t i = 0; i < facts->warning_count; i++) add_fact(m, facts->warnings[i], "");
    list_animations(m);
    list_parts(m);
    list_materials(m);
    add_list(m, SECTION_VARIANTS, "Variants", facts->variant_count, "variant");
    add_list(m, SECTION_CAMERAS, "Cameras", facts->camera_count, "camera");
    list_measures(m);
}

/* A host with controls of its own has room to start with the general groups open. */
static void list_groups(listing *m, bool for_models) {
    int section = FIRST_GROUP;
    bool is_listed = false;
    for (const action *a = m->viewer->actions.rows; a->label; a++) {
        if (!a->id)
            is_listed = !a->mode && a->is_for_models == for_models &&
                        add_section(m, section, a->label, 0, NULL,
                                    m->viewer->host.has_own_controls && !for_models);
        else if (is_listed && a->does->control && !a->has_own_rows)
            add_control(m, a, a->label);
        if (is_listed && a->does == &choose_section && has_section(&m->viewer->port))
            add_section_controls(m);
        section += !a->id;
    }
}

void visit_menu(const menu *m, viewer *v, menu_visitor *visit, void *context) {
    const content *shown = &v->port.picture.content;
    listing l = {m, v, shown->facts, visit, .context = context};
    if (!shown->facts) return;
    if (v->contents.files.count > 1)
        add_list(&l, SECTION_FILES, "Files", (uint32_t)v->contents.files.count, "file");
    if (shown->model) list_model(&l);
    if (shown->model || !v->host.has_own_controls) list_groups(&l, true);
    list_sliders(&l);
    list_groups(&l, false);
}

caption name_of_row(const menu_row *row) {
    const char *word = row->kind == MENU_SLIDER ? row->label : row->action.id;
    return described("%d/%d/%.80s/%d/%d", row->section, (int)row->kind, word ? word : "",
                     row->action.which, row->value);
}

void use_menu_row(menu *m, viewer *v, const menu_row *row, int step, double share) {
    const action *a = &row->action;
    if (v->port.is_loading && a->does != &choose_file && row->kind != MENU_HEADING) return;
    v->is_stale = true;
    switch (row->kind) {
    case MENU_HEADING: m->toggled_sections ^= 1U << row->section; break;
    case MENU_FACT: break;
    case MENU_CONTROL:
        if (a->does->control == CONTROL_TEXT)
            start_typing(v, a);
        else if (a->does->set)
            set_action(v, a, row->can_be_alone && step < 0 ? SHOW_ALONE : next_value(v, a, step));
        break;
    case MENU_VALUE: set_action(v, a, row->value); break;
    case MENU_SLIDER: row->slide(&v->port, share); break;
    }
}

#include "menu.h"

#include "actions.h"
#include "bindings.h"
#include "camera_actions.h"
#include "file_actions.h"
#include "model_actions.h"
#include "overlay/model_marks.h"
#include "part_actions.h"
#include "section_plane.h"

enum { MOST_LISTED = 2000, MOST_DEPTH = 4 };

/* A group of keys is the section after the last of these, and so on. */
enum {
    SECTION_FILES,
    SECTION_WARNINGS,
    SECTION_MEASURES,
    SECTION_PARTS,
    SECTION_ANIMATIONS,
    SECTION_VARIANTS,
    SECTION_CAMERAS,
    FIRST_SECTION_OF_KEYS
};

typedef struct menu {
    session *w;
    const adj_model_facts *facts;
    menu_visitor *visit;
    void *context;
} menu;

static bool is_on_text(state s) { return !strcmp(s.text, "on"); }

static ACTION(toggle_section) {
    if (step) w->panel.open_sections ^= 1U << which;
    bool is_open_at_first = which == SECTION_WARNINGS || which == SECTION_ANIMATIONS;
    return on_or_off((w->panel.open_sections >> which & 1) != is_open_at_first);
}

static state key_for(const menu *m, action *act) {
    const binding *b = bindings;
    while (b->what && (b->act != act || (b->not_in_page && m->w->in_page))) b++;
    return act && b->what ? label_of(m->w, b) : (state){""};
}

/* Returns whether it is open. `cycle` is the action whose key goes through its rows, or NULL. */
static bool add_section(const menu *m, int section, const char *title, uint32_t count,
                        action *cycle) {
    state label = count ? described("%s (%u)", title, count) : described("%s", title);
    menu_row row = {MENU_HEADING, label.text, .key = key_for(m, cycle), .act = toggle_section,
                    .which = section};
    row.on = is_on_text(toggle_section(m->w, 0, section));
    m->visit(m->context, &row);
    return row.on;
}

static void add_fact(const menu *m, const char *label, const char *value) {
    m->visit(m->context, &(menu_row){MENU_FACT, label, .value = described("%.90s", value)});
}

static void add_choice(const menu *m, const char *name, action *act, uint32_t which) {
    state number = described("%u", which);
    m->visit(m->context,
             &(menu_row){MENU_CHOICE, *name ? name : number.text, .act = act, .which = (int)which,
                         .on = is_on_text(act(m->w, 0, (int)which))});
}

static void add_binding(const menu *m, const binding *b) {
    menu_row row = {MENU_BUTTON,       b->what,       b->act(m->w, 0, b->which),
                    label_of(m->w, b), .act = b->act, .which = b->which};
    row.on = is_on_text(row.value);
    if (b->act == look_from_side)
        row.kind = MENU_CHOICE;
    else if (b->act != cycle_section && b->act != move_tour && b->act != change_zoom &&
             b->act != cycle_tone_map && (row.on || !strcmp(row.value.text, "off")))
        row.kind = MENU_SWITCH;
    if (row.kind != MENU_BUTTON) row.value.text[0] = 0;
    if (b->act == toggle_flying) row.label = "fly";
    m->visit(m->context, &row);
    if (b->act == cycle_section && has_section(m->w))
        m->visit(m->context, &(menu_row){MENU_SLIDER, "section plane", .share = section_share(m->w),
                                         .slide = place_section});
}

static void list_files(const menu *m) {
    const file_list *list = &m->w->files;
    if (list->count < 2 ||
        !add_section(m, SECTION_FILES, "Files", (uint32_t)list->count, step_file))
        return;
    for (int i = 0; i < list->count && i < MOST_LISTED; i++) {
        char name[256];
        snprintf(name, sizeof name, "%s", base_name(list->paths[i]));
        add_choice(m, adj_make_printable(name), choose_file, (uint32_t)i);
    }
}

/* Opening the section is what asks for the area and the volume. */
static void list_measures(const menu *m) {
    exhibit *e = &m->w->picture.exhibit;
    const adj_model_facts *facts = m->facts;
    if (!add_section(m, SECTION_MEASURES, "Measures", 0, NULL)) return;
    if (!e->has_measures)
        e->has_measures = adj_model_measure(e->model, &e->measures, NULL) == ADJ_OK;
    add_fact(m, "triangles", group_digits(facts->triangles).text);
    if (facts->points > facts->splats)
        add_fact(m, "points", group_digits(facts->points - facts->splats).text);
    if (facts->splats) add_fact(m, "splats", group_digits(facts->splats).text);
    for (int k = 0; k < 3; k++)
        add_fact(m, described("size along %c", "xyz"[k]).text,
                 with_unit(facts->high[k] - facts->low[k], facts->unit, 1).text);
    if (!e->has_measures || !facts->triangles) return;
    add_fact(m, "area", with_unit(e->measures.area, facts->unit, 2).text);
    add_fact(m, "closed", e->measures.closed ? "yes" : "no");
    if (e->measures.closed)
        add_fact(m, "volume", with_unit(e->measures.volume, facts->unit, 3).text);
}

typedef struct branch {
    uint32_t parts, depth; /* in it and below it; and how many that are listed lie above it */
    uint32_t first_child, next_sibling; /* counted from 1 */
} branch;

/* The last of them stands above all the roots. NULL if there is no memory. */
static branch *make_tree(const adj_model_facts *facts) {
    branch *tree = calloc((size_t)facts->node_count + 1, sizeof *tree);
    for (uint32_t i = facts->node_count; tree && i--;) {
        branch *above = &tree[SDL_min(facts->nodes[i].parent, facts->node_count)];
        tree[i].parts += is_part(&facts->nodes[i]);
        above->parts += tree[i].parts;
        tree[i].next_sibling = above->first_child;
        above->first_child = i + 1;
    }
    return tree;
}

/* A group is listed if it has a name, and holds some of its parent's parts but not all. */
static void list_tree(const menu *m, branch *tree) {
    const adj_node_facts *nodes = m->facts->nodes;
    uint32_t top = m->facts->node_count, listed = 0;
    for (uint32_t next = tree[top].first_child; next && listed < MOST_LISTED;) {
        uint32_t i = next - 1;
        const branch *above = &tree[SDL_min(nodes[i].parent, top)];
        bool shown = is_part(&nodes[i]) ||
                     (*nodes[i].name && tree[i].parts > 1 && tree[i].parts < above->parts);
        if (shown)
            m->visit(m->context,
                     &(menu_row){MENU_SWITCH, name_of_part(m->facts, i).text,
                                 .on = is_node_visible(m->w, i), .act = toggle_part,
                                 .which = (int)i, .depth = (int)SDL_min(above->depth, MOST_DEPTH),
                                 .other = "only"});
        listed += shown;
        tree[i].depth = above->depth + shown;
        next = tree[i].first_child;
        for (; !next && i != ADJ_NONE; i = nodes[i].parent) next = tree[i].next_sibling;
    }
    if (listed == MOST_LISTED) add_fact(m, "Point at any other part, and press its key.", "");
}

static void list_parts(const menu *m) {
    const part_choices *chosen = &asked_picture(m->w)->parts;
    uint32_t count = number_of_part(m->facts, m->facts->node_count);
    if (count < 2 || !add_section(m, SECTION_PARTS, "Parts", count, NULL)) return;
    m->visit(m->context, &(menu_row){MENU_CHOICE, "all", .key = key_for(m, show_all_parts),
                                     .on = !chosen->hidden.count && !chosen->only.count,
                                     .act = show_all_parts});
    branch *tree = make_tree(m->facts);
    if (tree) list_tree(m, tree);
    free(tree);
}

static void list_animations(const menu *m) {
    uint32_t count = m->facts->animation_count;
    if (!count || !add_section(m, SECTION_ANIMATIONS, "Animations", count, cycle_animation)) return;
    double length_s = animation_length_s(m->w),
           loops = length_s > 0 ? m->w->view.time_s / length_s : 0;
    double share = loops - floor(loops);
    m->visit(m->context, &(menu_row){MENU_SLIDER, "time",
                                     described("%.2f of %.2f s", share * length_s, length_s),
                                     .share = share, .slide = scrub_animation});
    add_binding(m, binding_for(SDLK_SPACE));
    for (uint32_t i = 0; i <= count; i++)
        add_choice(m, i < count ? m->facts->animations[i].name : "none", choose_animation, i);
}

static void list_model(const menu *m) {
    const adj_model_facts *facts = m->facts;
    if (facts->warning_count &&
        add_section(m, SECTION_WARNINGS, "Warnings", facts->warning_count, NULL))
        for (uint32_t i = 0; i < facts->warning_count; i++) add_fact(m, facts->warnings[i], "");
    list_animations(m);
    list_parts(m);
    uint32_t count = facts->variant_count;
    if (count && add_section(m, SECTION_VARIANTS, "Variants", count, cycle_variant))
        for (uint32_t i = 0; i <= count; i++)
            add_choice(m, i < count ? facts->variants[i] : "none", choose_variant, i);
    count = facts->camera_count;
    if (count && add_section(m, SECTION_CAMERAS, "Cameras", count, cycle_camera)) {
        add_choice(m, "automatic", choose_camera_of_model, 0);
        for (uint32_t i = 0; i < count; i++)
            add_choice(m,
                       *facts->cameras[i].name ? facts->cameras[i].name : described("%u", i).text,
                       choose_camera_of_model, i + 1);
    }
    list_measures(m);
}

/* These need the pointer to be elsewhere, or the panel has a better way. */
static bool is_key_only(const binding *b) {
    return !b->act || b->act == close_or_quit || b->act == quit || b->act == toggle_panel ||
           b->act == step_file || b->act == cycle_variant || b->act == cycle_camera;
}

/* The groups for models come first. The page has controls of its own for the others. */
static void list_keys(const menu *m, bool for_models) {
    int section = FIRST_SECTION_OF_KEYS;
    bool reached_models = false, is_open = false;
    for (const binding *b = bindings; b->what; b++) {
        if (!b->label) reached_models |= b[1].act == look_from_side;
        section += !b->label;
        if (reached_models != for_models) continue;
        if (!b->label)
            is_open = add_section(m, section, b->what, 0, NULL);
        else if (is_open && !is_key_only(b))
            add_binding(m, b);
    }
}

void visit_menu(session *w, menu_visitor *visit, void *context) {
    menu m = {w, w->picture.exhibit.facts, visit, context};
    if (!m.facts) return;
    list_files(&m);
    if (w->picture.exhibit.model) list_model(&m);
    if (w->picture.exhibit.model || !w->in_page) list_keys(&m, true);
    if (!w->in_page) list_keys(&m, false);
}

void use_menu_row(session *w, const menu_row *row, int step, double share) {
    if (w->loading.under_way && row->act != choose_file) return;
    w->gesture.has_pointer = false;
    w->stale = true;
    if (row->slide) row->slide(w, share);
    if (!row->act) return;
    if (row->kind != MENU_HEADING) redraw(w);
    state now = row->act(w, step, row->which);
    make_options_agree(&w->view.asked, &(adj_error){0});
    /* The row shows its state. Anything else that it has to say is a message. */
    if (*now.text && strcmp(now.text, row->act(w, 0, row->which).text) != 0)
        say(&w->notice, "%s", now.text);
}

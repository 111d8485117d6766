#include "objects.h"

#include "model/read/shared/containers.h"

/* Some writers start a group at every face. Such a file stays in one piece, which draws far faster.
 */
enum { MOST_OBJECTS = 2000 };

static bool read_name(line n, const char *keyword, char name[256]) {
    if (!token_is(next_token(&n), keyword)) return false;
    const char *start = next_token(&n).data, *end = n.end;
    while (end > start && (uint8_t)end[-1] <= ' ') end--;
    snprintf(name, 256, "%.*s", end - start < 255 ? (int)(end - start) : 255, start);
    return true;
}

static size_t count_statements(const obj_geometry *g, const char *keyword) {
    size_t count = 0;
    for (size_t i = 0; i < g->setting_count; i++)
        count += read_name(g->settings[i].text, keyword, (char[256]){0});
    return count;
}

/* Objects name the parts, unless there is just one and it has several groups. */
void name_objects(loader *l, obj_geometry *g, node *first) {
    size_t objects = count_statements(g, "o"), groups = count_statements(g, "g");
    const char *keyword = objects > 1 || (objects && groups <= 1) ? "o" : "g";
    if ((*keyword == 'o' ? objects : groups) > MOST_OBJECTS) return;
    soup *s = &g->soup;
    name_table places = {0};
    char name[256] = "";
    s->nodes = allocate_temporary(l, MOST_OBJECTS + 1, sizeof(node *));
    for (size_t i = 0, done = 0; i <= g->setting_count; i++) {
        size_t faces = g->settings[i].primitives[ADJ_TRIANGLES];
        void **place = faces > done ? named(l, &places, name) : NULL;
        if (place && !*place) {
            node **added = *place = &s->nodes[s->node_count++];
            *added = added == s->nodes ? first : add_node(l, NULL);
            (*added)->name = keep_name(l, name);
        }
        if (s->node_count > 1 && !s->owners)
            s->owners = allocate_temporary(l, s->triangle_count, sizeof *s->owners);
        if (place && s->owners)
            for (; done < faces; done++) s->owners[done] = (uint32_t)((node **)*place - s->nodes);
        done = faces;
        if (i < g->setting_count) read_name(g->settings[i].text, keyword, name);
    }
}

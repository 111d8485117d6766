#include "selection.h"

#include "overlay/model_marks.h"

/* A part that shares its name, or has none, goes by its number. That gets #s before it for as long
 * as it is the name of another. */
const char *word_for_node(viewport *w, uint32_t node) {
    const content *e = &w->picture.content;
    const adj_node_facts *nodes = e->facts->nodes;
    uint32_t namesakes = 0;
    for (uint32_t i = 0; i < e->facts->node_count; i++)
        namesakes += !strcmp(nodes[i].name, nodes[node].name);
    if (!is_part(&nodes[node]) || (*nodes[node].name && namesakes == 1))
        return keep_text(&w->texts, nodes[node].name);
    caption word = described("%u", number_of_part(e->facts, node));
    while (meaning_of(e->model, word.text).name && strlen(word.text) < 200)
        word = described("#%.200s", word.text);
    return keep_text(&w->texts, word.text);
}

const char *word_for_material(viewport *w, uint32_t material) {
    char word[300];
    snprintf(word, sizeof word, MATERIAL_PREFIX "%s",
             adj_model_material_name(w->picture.content.model, material));
    return keep_text(&w->texts, word);
}

const char *word_for_source(viewport *w, adj_source source) {
    const content *e = &w->picture.content;
    if (!e->model || source.node == ADJ_NONE) return NULL;
    bool is_all_one_part =
        number_of_part(e->facts, e->facts->node_count) == 1 && adj_model_material_name(e->model, 1);
    return is_all_one_part ? word_for_material(w, source.material) : word_for_node(w, source.node);
}

caption describe_word(const viewport *w, const char *word) {
    const content *e = &w->picture.content;
    meaning m = meaning_of(e->model, word);
    if (m.material != ADJ_NONE)
        return described("material %.80s", adj_model_material_name(e->model, m.material));
    return described("part %.80s", m.node == ADJ_NONE ? word : name_of_part(e->facts, m.node).text);
}

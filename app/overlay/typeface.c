#include "typeface.h"

#include "base/font.h"
#include "base/maths.h"

#include <errno.h>
#include <ft2build.h>
#include <stdlib.h>
#include <string.h>
#include FT_FREETYPE_H

enum { GLYPH_SLOTS = 2048 };

typedef struct glyph {
    uint32_t character;
    int size, advance, left, top, width, height;
    uint8_t *coverage;
} glyph;

struct typeface {
    bool searched;
    int percent, least_size;
    panel_taker taker;
    FT_Library library;
    FT_Face font;
    FT_Byte *file;
    bool out_of_memory;
    glyph glyphs[GLYPH_SLOTS];
};

typeface *typeface_create(void) { return calloc(1, sizeof(typeface)); }

void set_text_percent(typeface *face, int percent) {
    if (face) face->percent = percent;
}

void set_least_text_size(typeface *face, int pixels) {
    if (face) face->least_size = pixels;
}

void divert_panels(typeface *face, panel_taker taker) {
    if (face) face->taker = taker;
}

panel_taker taker_of(const typeface *face) { return face ? face->taker : (panel_taker){0}; }

canvas canvas_on(adj_target target, typeface *face) {
    int width = (int)target.width, height = (int)target.height;
    int size = max_int(min_int(height / 51, width / 80), height < 400 ? 8 : 11);
    if (face) size = max_int(size, face->least_size);
    if (face && face->percent) size = max_int(size * face->percent / 100, 5);
    if (!target.pitch) target.pitch = 4 * (ptrdiff_t)width;
    return with_text_size((canvas){target, {0, 0, width, height}, .typeface = face}, size);
}

void typeface_destroy(typeface *face) {
    if (!face) return;
    for (int i = 0; i < GLYPH_SLOTS; i++) free(face->glyphs[i].coverage);
    if (face->library) FT_Done_FreeType(face->library);
    free(face->file);
    free(face);
}

bool text_ran_out_of_memory(const typeface *face) { return !face || face->out_of_memory; }

/* Fontconfig does not say why it found nothing. It needs a few megabytes. */
static bool has_spare_memory(void) {
    void *volatile trial = malloc(16 << 20);
    bool had = trial != NULL;
    free(trial);
    return had;
}

/* From memory, since FreeType cannot open every path on Windows. */
static void open_font(typeface *face) {
    char path[PATH_SIZE];
    errno = 0;
    FILE *file = find_font(path) ? open_to_read(path) : NULL;
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    face->file = size > 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)size) : NULL;
    if (!face->file || fread(face->file, (size_t)size, 1, file) != 1 ||
        FT_Init_FreeType(&face->library) ||
        FT_New_Memory_Face(face->library, face->file, size, 0, &face->font)) {
        face->font = NULL;
        face->out_of_memory = errno == ENOMEM || !has_spare_memory();
        if (!face->out_of_memory)
            tell("no font is installed, so panels have no text; fonts-dejavu-core provides one");
    }
    if (file) fclose(file);
}

static glyph render_glyph(FT_Face font, uint32_t character, int size) {
    FT_Set_Pixel_Sizes(font, 0, (FT_UInt)size);
    if (FT_Load_Char(font, character, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT))
        return (glyph){.character = character, .size = size};
    const FT_Bitmap *bitmap = &font->glyph->bitmap;
    const FT_Size_Metrics *line = &font->size->metrics;
    glyph g = {character,
               size,
               (int)((font->glyph->advance.x + 32) / 64),
               font->glyph->bitmap_left,
               (int)((line->ascender + line->descender) / 128) - font->glyph->bitmap_top,
               (int)bitmap->width,
               (int)bitmap->rows,
               malloc((size_t)bitmap->width * bitmap->rows + 1)};
    if (g.coverage && g.width)
        for (int y = 0; y < g.height; y++)
            memcpy(g.coverage + y * g.width, bitmap->buffer + y * bitmap->pitch, bitmap->width);
    return g;
}

static const glyph *glyph_for(const canvas *c, uint32_t character) {
    typeface *face = c->typeface;
    if (face && !face->searched) open_font(face);
    if (face) face->searched = true;
    if (!face || !face->font) return NULL;
    glyph *g = &face->glyphs[(character + 257U * (uint32_t)c->text_size) % GLYPH_SLOTS];
    if (g->character == character && g->size == c->text_size) return g;
    free(g->coverage);
    *g = render_glyph(face->font, character, c->text_size);
    return g;
}

/* A glyph's top is measured from the middle of the line. */
static void draw_glyph(const canvas *c, const glyph *g, int x, int y, ink colour) {
    for (int j = 0; j < g->height; j++)
        for (int i = 0; i < g->width; i++)
            plot(c, x + g->left + i, y + c->line_height / 2 + g->top + j,
                 (ink)g->coverage[j * g->width + i] << 24 | (colour & 0xffffff));
}

/* Text has been made printable, so it is sound UTF-8 unless it was cut short. */
static uint32_t take_character(const char **text) {
    uint32_t first = (uint8_t) * (*text)++,
             more = (uint32_t)(first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);
    uint32_t code = more ? first & 0x3fU >> more : first;
    for (; more && (**text & 0xc0) == 0x80; more--) code = code << 6 | (*(*text)++ & 0x3f);
    return more ? '?' : code;
}

int draw_text(const canvas *c, int x, int y, const char *text, ink colour) {
    int width = 0;
    while (*text) {
        const glyph *g = glyph_for(c, take_character(&text));
        if (g && g->coverage && colour) draw_glyph(c, g, x + width, y, colour);
        width += g ? g->advance : c->text_size / 2;
    }
    return width;
}

int text_width(const canvas *c, const char *text) { return draw_text(c, 0, 0, text, 0); }

#include "typeface.h"

#include "model/base/failure.h"
#include "model/base/text.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <stdlib.h>

enum { GLYPH_SLOTS = 512 };

typedef struct glyph {
    uint32_t character;
    int advance, left;
    SDL_Surface *picture;
} glyph;

struct typeface {
    bool searched;
    TTF_Font *font;
    int size;
    glyph glyphs[GLYPH_SLOTS];
};

typeface *typeface_create(void) { return calloc(1, sizeof(typeface)); }

static void forget_glyphs(typeface *face) {
    for (glyph *g = face->glyphs; g < face->glyphs + GLYPH_SLOTS; g++) {
        SDL_FreeSurface(g->picture);
        *g = (glyph){0};
    }
}

void typeface_destroy(typeface *face) {
    if (!face) return;
    forget_glyphs(face);
    if (face->font) TTF_CloseFont(face->font);
    free(face);
}

static TTF_Font *open_font(void) {
    if (!TTF_WasInit() && TTF_Init() != 0) return NULL;
    FcPattern *wanted = FcNameParse((const FcChar8 *)"DejaVu Sans,sans-serif:scalable=true");
    FcPattern *found = NULL;
    FcResult result;
    FcChar8 *path;
    if (wanted && FcConfigSubstitute(NULL, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        found = FcFontMatch(NULL, wanted, &result);
    }
    bool named = found && FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch;
    TTF_Font *font = named ? TTF_OpenFont((const char *)path, 12) : NULL;
    if (found) FcPatternDestroy(found);
    if (wanted) FcPatternDestroy(wanted);
    FcFini();
    if (font) TTF_SetFontHinting(font, TTF_HINTING_LIGHT);
    if (!font) tell("no font is installed, so panels have no text; fonts-dejavu-core provides one");
    return font;
}

static const glyph *glyph_for(const canvas *c, uint32_t character) {
    typeface *face = c->typeface;
    if (face && !face->searched) face->font = open_font();
    if (face) face->searched = true;
    if (!face || !face->font) return NULL;
    if (face->size != c->text_size) {
        forget_glyphs(face);
        TTF_SetFontSize(face->font, c->text_size);
        face->size = c->text_size;
    }
    glyph *g = &face->glyphs[character < 256 ? character : 256 + character % 256];
    if (g->character == character) return g;
    SDL_FreeSurface(g->picture);
    *g = (glyph){.character = character,
                 .picture = TTF_RenderGlyph32_Blended(face->font, character,
                                                      (SDL_Color){255, 255, 255, 255})};
    TTF_GlyphMetrics32(face->font, character, &g->left, NULL, NULL, NULL, &g->advance);
    return g;
}

static void draw_glyph(const canvas *c, const glyph *g, int x, int y, ink colour) {
    const SDL_Surface *p = g->picture;
    x += g->left < 0 ? g->left : 0;
    y += (c->line_height - p->h) / 2;
    for (int j = 0; j < p->h; j++) {
        const uint32_t *row =
            (const uint32_t *)(const void *)((const char *)p->pixels + (ptrdiff_t)j * p->pitch);
        for (int i = 0; i < p->w; i++)
            if (row[i] >> 24) plot(c, x + i, y + j, (row[i] & 0xff000000) | (colour & 0xffffff));
    }
}

int draw_text(const canvas *c, int x, int y, const char *text, ink colour) {
    int width = 0;
    while (*text) {
        uint32_t character = next_character(&text);
        const glyph *g = glyph_for(c, character == NOT_UTF8 ? '?' : character);
        if (g && g->picture && colour) draw_glyph(c, g, x + width, y, colour);
        width += g ? g->advance : c->text_size / 2;
    }
    return width;
}

int text_width(const canvas *c, const char *text) { return draw_text(c, 0, 0, text, 0); }

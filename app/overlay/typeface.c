#include "typeface.h"

#include "base/messages.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <stdlib.h>
#include <string.h>
#include FT_FREETYPE_H

enum { GLYPH_SLOTS = 512 };

typedef struct glyph {
    uint32_t character;
    int advance, left, top, width, height;
    uint8_t *coverage;
} glyph;

struct typeface {
    bool searched;
    FT_Library library;
    FT_Face font;
    int size;
    glyph glyphs[GLYPH_SLOTS];
};

typeface *typeface_create(void) { return calloc(1, sizeof(typeface)); }

static void forget_glyphs(typeface *face) {
    for (glyph *g = face->glyphs; g < face->glyphs + GLYPH_SLOTS; g++) {
        free(g->coverage);
        *g = (glyph){0};
    }
}

void typeface_destroy(typeface *face) {
    if (!face) return;
    forget_glyphs(face);
    if (face->library) FT_Done_FreeType(face->library);
    free(face);
}

static FT_Face open_font(FT_Library *library) {
    if (FT_Init_FreeType(library)) return NULL;
    FcPattern *wanted = FcNameParse((const FcChar8 *)"DejaVu Sans,sans-serif:scalable=true");
    FcPattern *found = NULL;
    FcResult result;
    FcChar8 *path;
    if (wanted && FcConfigSubstitute(NULL, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        found = FcFontMatch(NULL, wanted, &result);
    }
    bool named = found && FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch;
    FT_Face font = NULL;
    if (named && FT_New_Face(*library, (const char *)path, 0, &font)) font = NULL;
    if (found) FcPatternDestroy(found);
    if (wanted) FcPatternDestroy(wanted);
    FcFini();

    if (!font) tell("no font is installed, so panels have no text; fonts-dejavu-core provides one");
    return font;
}

static glyph render_glyph(FT_Face font, uint32_t character) {
    if (FT_Load_Char(font, character, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT))
        return (glyph){.character = character};
    const FT_Bitmap *bitmap = &font->glyph->bitmap;
    const FT_Size_Metrics *line = &font->size->metrics;
    glyph g = {character,
               (int)((font->glyph->advance.x + 32) / 64),
               font->glyph->bitmap_left,
               (int)((line->ascender + line->descender) / 128) - font->glyph->bitmap_top,
               (int)bitmap->width,
               (int)bitmap->rows,
               malloc((size_t)bitmap->width * bitmap->rows + 1)};
    for (int y = 0; g.coverage && g.width && y < g.height; y++)
        memcpy(g.coverage + y * g.width, bitmap->buffer + y * bitmap->pitch, bitmap->width);
    return g;
}

static const glyph *glyph_for(const canvas *c, uint32_t character) {
    typeface *face = c->typeface;
    if (face && !face->searched) face->font = open_font(&face->library);
    if (face) face->searched = true;
    if (!face || !face->font) return NULL;
    if (face->size != c->text_size) {
        forget_glyphs(face);
        FT_Set_Pixel_Sizes(face->font, 0, (FT_UInt)c->text_size);
        face->size = c->text_size;
    }
    glyph *g = &face->glyphs[character < 256 ? character : 256 + character % 256];
    if (g->character == character) return g;
    free(g->coverage);
    *g = render_glyph(face->font, character);
    return g;
}

/* A glyph's top is measured from the middle of the line. */
static void draw_glyph(const canvas *c, const glyph *g, int x, int y, ink colour) {
    for (int j = 0; j < g->height; j++)
        for (int i = 0; i < g->width; i++)
            plot(c, x + g->left + i, y + c->line_height / 2 + g->top + j,
                 (ink)g->coverage[j * g->width + i] << 24 | (colour & 0xffffff));
}

int draw_text(const canvas *c, int x, int y, const char *text, ink colour) {
    int width = 0;
    while (*text) {
        FcChar32 character;
        int length = FcUtf8ToUcs4((const FcChar8 *)text, &character, (int)strnlen(text, 4));
        const glyph *g = glyph_for(c, length > 0 ? character : '?');
        text += length > 0 ? length : 1;
        if (g && g->coverage && colour) draw_glyph(c, g, x + width, y, colour);
        width += g ? g->advance : c->text_size / 2;
    }
    return width;
}

int text_width(const canvas *c, const char *text) { return draw_text(c, 0, 0, text, 0); }

#include "graphics.h"

#include "tty.h"

#include <chafa.h>

/* The terminal has said what graphics it has, which its name in the environment may not. */
static ChafaTermInfo *describe_terminal(bool *has_true_colour) {
    gchar **environment = g_get_environ();
    ChafaTermInfo *info = chafa_term_db_detect(chafa_term_db_get_default(), environment),
                  *usual = chafa_term_db_get_fallback_info(chafa_term_db_get_default());
    *has_true_colour = chafa_term_info_have_seq(info, CHAFA_TERM_SEQ_SET_COLOR_FGBG_DIRECT);
    chafa_term_info_supplement(info, usual);
    chafa_term_info_unref(usual);
    g_strfreev(environment);
    return info;
}

void remove_picture(graphics_kind kind) {
    if (kind == GRAPHICS_KITTY) send_text("\033_Ga=d,d=A,q=2\033\\");
}

void send_picture(graphics_kind kind, adj_target picture, int columns, int rows) {
    static const ChafaPixelMode modes[] = {CHAFA_PIXEL_MODE_SYMBOLS, CHAFA_PIXEL_MODE_SIXELS,
                                           CHAFA_PIXEL_MODE_KITTY};
    bool has_true_colour;
    ChafaTermInfo *info = describe_terminal(&has_true_colour);
    ChafaSymbolMap *symbols = chafa_symbol_map_new();
    ChafaCanvasConfig *config = chafa_canvas_config_new();
    chafa_symbol_map_add_by_tags(symbols, CHAFA_SYMBOL_TAG_SPACE | CHAFA_SYMBOL_TAG_HALF |
                                              CHAFA_SYMBOL_TAG_QUAD);
    chafa_canvas_config_set_symbol_map(config, symbols);
    chafa_canvas_config_set_geometry(config, columns, rows);
    chafa_canvas_config_set_cell_geometry(config, (int)picture.width / columns,
                                          (int)picture.height / rows);
    chafa_canvas_config_set_pixel_mode(config, modes[kind]);
    chafa_canvas_config_set_canvas_mode(config, has_true_colour || kind != GRAPHICS_BLOCKS
                                                    ? CHAFA_CANVAS_MODE_TRUECOLOR
                                                    : CHAFA_CANVAS_MODE_INDEXED_240);
    chafa_canvas_config_set_preprocessing_enabled(config, FALSE);
    ChafaCanvas *canvas = chafa_canvas_new(config);
    chafa_canvas_draw_all_pixels(canvas, CHAFA_PIXEL_RGBA8_UNASSOCIATED, picture.pixels,
                                 (int)picture.width, (int)picture.height, 4 * (int)picture.width);
    GString *text = chafa_canvas_print(canvas, info);
    remove_picture(kind);
    send_text("\033[H");
    write_to_tty(text->str, text->len);
    g_string_free(text, TRUE);
    chafa_canvas_unref(canvas);
    chafa_canvas_config_unref(config);
    chafa_symbol_map_unref(symbols);
    chafa_term_info_unref(info);
}

void send_to_clipboard(const char *text) {
    gchar *encoded = g_base64_encode((const guchar *)text, strlen(text));
    send_text("\033]52;c;");
    send_text(encoded);
    send_text("\a");
    g_free(encoded);
}

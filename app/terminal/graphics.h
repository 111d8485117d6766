/* A picture as a terminal's escape sequences, through Chafa. */
#ifndef TERMINAL_GRAPHICS_H
#define TERMINAL_GRAPHICS_H

#include <adjugate.h>

typedef enum graphics_kind { GRAPHICS_BLOCKS, GRAPHICS_SIXEL, GRAPHICS_KITTY } graphics_kind;

/* Queues it for the terminal, to fill that many cells from the top left corner. */
void send_picture(graphics_kind kind, adj_target picture, int columns, int rows);

/* Queues what takes the last picture away, where clearing the screen does not. */
void remove_picture(graphics_kind kind);

/* Through the terminal, so that it reaches the machine that the user sits at. */
void send_to_clipboard(const char *text);

#endif

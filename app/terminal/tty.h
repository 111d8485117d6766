/* The terminal itself: it is taken over, and is left as it was however the program stops. */
#ifndef TERMINAL_TTY_H
#define TERMINAL_TTY_H

#include "base/messages.h"

typedef struct tty_size {
    int columns, rows;
    int cell_width, cell_height; /* in pixels; 0 if the system does not know */
} tty_size;

/* Standard input and output must be the terminal. Messages for it are held back until it is closed.
 */
bool open_tty(failure *f);
void close_tty(void);

tty_size size_of_tty(void);
/* The byte that its Backspace key sends. */
int erase_byte(void);

/* Queues bytes, which wait_for_tty() sends as the line takes them. */
void write_to_tty(const char *bytes, size_t size);
void send_text(const char *text);
bool is_tty_sending(void);

typedef struct tty_news {
    size_t size; /* of what was read */
    bool was_resized, was_resumed, must_end;
} tty_news;

/* Until there is input, a signal or a call of wake_tty(), or all is sent, or the time has come.
 * Ctrl-Z suspends the program in here. */
tty_news wait_for_tty(double until_s, char *input, size_t room);

/* From any thread. */
void wake_tty(void);
/* Whether Ctrl-C or Ctrl-Z waits to be obeyed. */
bool is_tty_interrupted(void);

#endif

#include "tty.h"

#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The alternate screen, no cursor, no wrapping, and reports of all that the mouse does. */
static const char take_over[] =
    "\033[?1049h\033[?25l\033[?7l\033[?1002h\033[?1003h\033[?1006h\033[2J";

/* It first ends any picture that was cut short. */
static const char give_back[] = "\033\\\033[0m\033[?2026l\033[?1016l\033[?1006l\033[?1003l\033[?"
                                "1002l\033[?7h\033[2J\033[?25h\033[?1049l";

/* Signal handlers need it, so there is one for the process. */
static struct {
    int output, wake[2], real_stderr;
    FILE *held_messages;
    struct termios before;
    volatile sig_atomic_t is_taken, was_resized, was_resumed, must_suspend, must_end;
    char *queued;
    size_t queued_size, sent;
} tty = {-1, {-1, -1}, .real_stderr = -1};

/* Safe in a handler. A line that takes nothing for two seconds is given up. */
static void send_now(const char *text) {
    for (size_t left = strlen(text);
         left && poll(&(struct pollfd){tty.output, .events = POLLOUT}, 1, 2000) != 0;) {
        ssize_t sent = write(tty.output, text, left);
        if (sent < 0 && errno != EAGAIN && errno != EINTR) return;
        if (sent > 0) text += sent;
        if (sent > 0) left -= (size_t)sent;
    }
}

static void take_tty(void) {
    struct termios raw = tty.before;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    raw.c_lflag |= ISIG | NOFLSH;
    raw.c_iflag &= ~(tcflag_t)(IXON | ICRNL | INLCR | ISTRIP);
    raw.c_oflag |= OPOST | ONLCR;
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    tty.is_taken = true;
    send_now(take_over);
}

static void restore_tty(void) {
    if (!tty.is_taken) return;
    tty.is_taken = false;
    send_now(give_back);
    tcflush(STDIN_FILENO, TCIFLUSH);
    tcsetattr(STDIN_FILENO, TCSANOW, &tty.before);
}

void wake_tty(void) {
    int before = errno;
    ssize_t written = write(tty.wake[1], "", 1); /* a full pipe wakes it as well */
    (void)written;
    errno = before;
}

static void end_at_once(int number) {
    restore_tty();
    signal(number, SIG_DFL);
    raise(number);
}

/* A second request to end does not wait for the first. */
static void note_signal(int number) {
    if (number == SIGWINCH)
        tty.was_resized = true;
    else if (number == SIGTSTP)
        tty.must_suspend = true;
    else if (number == SIGCONT)
        tty.was_resumed = true;
    else if (tty.must_end++)
        end_at_once(number);
    wake_tty();
}

static void handle(int number, void (*handler)(int)) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

static void hold_messages(void) {
    tty.held_messages = is_terminal(STDERR_FILENO) ? tmpfile() : NULL;
    if (!tty.held_messages) return;
    tty.real_stderr = dup(STDERR_FILENO);
    dup2(fileno(tty.held_messages), STDERR_FILENO);
}

static void release_messages(void) {
    if (!tty.held_messages) return;
    dup2(tty.real_stderr, STDERR_FILENO);
    close(tty.real_stderr);
    rewind(tty.held_messages);
    for (char line[1024]; fgets(line, sizeof line, tty.held_messages);) fputs(line, stderr);
    fclose(tty.held_messages);
    tty.held_messages = NULL;
}

bool open_tty(failure *f) {
    static const int noted[] = {SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGTERM, SIGHUP},
                     fatal[] = {SIGQUIT, SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL};
    if (!is_terminal(STDOUT_FILENO) || tcgetattr(STDIN_FILENO, &tty.before) != 0)
        return fail(
            f,
            "--terminal: there is no terminal on standard input and output; over SSH, give ssh -t");
    /* Opened afresh, so that the shell's own descriptor still blocks. */
    const char *name = ttyname(STDOUT_FILENO);
    tty.output = name ? open(name, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;
    if (tty.output < 0) tty.output = dup(STDOUT_FILENO);
    if (tty.output < 0 || pipe(tty.wake) != 0) return fail(f, "--terminal: %s", strerror(errno));
    for (int k = 0; k < 2; k++) fcntl(tty.wake[k], F_SETFL, O_NONBLOCK);
    for (size_t i = 0; i < sizeof noted / sizeof *noted; i++) handle(noted[i], note_signal);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) handle(fatal[i], end_at_once);
    hold_messages();
    take_tty();
    return true;
}

void close_tty(void) {
    restore_tty();
    release_messages();
    free(tty.queued);
    tty.queued = NULL;
}

tty_size size_of_tty(void) {
    struct winsize size = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || !size.ws_col || !size.ws_row)
        return (tty_size){80, .rows = 24};
    return (tty_size){size.ws_col, size.ws_row, size.ws_xpixel / size.ws_col,
                      size.ws_ypixel / size.ws_row};
}

int erase_byte(void) { return tty.before.c_cc[VERASE]; }

void write_to_tty(const char *bytes, size_t size) {
    char *more = size ? realloc(tty.queued, tty.queued_size + size) : NULL;
    if (!more) return;
    memcpy(more + tty.queued_size, bytes, size);
    tty.queued = more;
    tty.queued_size += size;
}

void send_text(const char *text) { write_to_tty(text, strlen(text)); }

bool is_tty_sending(void) { return tty.queued_size > 0; }
bool is_tty_interrupted(void) { return tty.must_end || tty.must_suspend; }

static void send_some(void) {
    ssize_t sent = write(tty.output, tty.queued + tty.sent, tty.queued_size - tty.sent);
    if (sent > 0) tty.sent += (size_t)sent;
    if (sent < 0 && errno != EAGAIN && errno != EINTR) tty.must_end = true;
    if (tty.sent == tty.queued_size || tty.must_end) tty.sent = tty.queued_size = 0;
}

static void suspend(void) {
    tty.must_suspend = false;
    tty.sent = tty.queued_size = 0;
    restore_tty();
    handle(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    handle(SIGTSTP, note_signal);
    tty.was_resumed = true;
}

tty_news wait_for_tty(double until_s, char *input, size_t room) {
    struct pollfd watched[] = {{STDIN_FILENO, .events = POLLIN},
                               {tty.wake[0], .events = POLLIN},
                               {is_tty_sending() ? tty.output : -1, .events = POLLOUT}};
    tty_news news = {0};
    char wakes[64];
    poll(watched, 3, isinf(until_s) ? -1 : (int)fmax(ceil(1000 * (until_s - clock_s())), 0));
    while (read(tty.wake[0], wakes, sizeof wakes) > 0) continue;
    if (watched[2].revents) send_some();
    ssize_t size = watched[0].revents ? read(STDIN_FILENO, input, room) : 0;
    if (watched[0].revents && size <= 0 && (size == 0 || errno != EINTR)) tty.must_end = true;
    news.size = size > 0 ? (size_t)size : 0;
    if (tty.must_suspend) suspend();
    news.was_resized = tty.was_resized;
    news.was_resumed = tty.was_resumed;
    news.must_end = tty.must_end;
    if (news.was_resized) tty.was_resized = false;
    if (news.was_resumed) tty.was_resumed = false;
    if (news.was_resumed) take_tty();
    return news;
}

/* The standard streams, on a board's UART. */
#include "serial.h"

#include "board.h"
#include "platform.h"
#include "settings.h"

enum { END_OF_INPUT = -1, CONTROL_C = 3, CONTROL_D = 4, CONTROL_U = 21, ESCAPE = 27, DELETE = 127 };

/* --- Bytes ----------------------------------------------------------------------------------- */

#if WAM_RELAYED

/* `wamgen run` is at the other end. A mark and a letter tell it what is not output. */
static void send_request(uint8_t letter) {
    board_put(WAM_RELAY_MARK);
    board_put(letter);
}

static void send(int32_t descriptor, uint8_t byte) {
    static bool is_error;
    if (is_error != (descriptor == 2)) send_request((is_error = !is_error) ? WAM_RELAY_ERROR : WAM_RELAY_OUTPUT);
    if (byte == WAM_RELAY_MARK) board_put(byte);
    board_put(byte);
}

/* Input comes only when it is asked for, as a count and then the bytes. So none is lost. */
static int receive(void) {
    static uint8_t bytes[WAM_RELAY_BYTES], count, next;
    if (next == count) {
        send_request(WAM_INTERACTIVE ? WAM_RELAY_KEYS : WAM_RELAY_INPUT);
        count = board_get();
        for (next = 0; next < count; next++) bytes[next] = board_get();
        next = 0;
    }
    return next < count ? bytes[next++] : END_OF_INPUT;
}

void wam_send_status(int status) {
    send_request(WAM_RELAY_STATUS);
    board_put((uint8_t)status);
}

#else

static void send(int32_t descriptor, uint8_t byte) {
    (void)descriptor;
    if (WAM_INTERACTIVE && byte == '\n') board_put('\r');
    board_put(byte);
}

static int receive(void) {
    return board_get();
}

void wam_send_status(int status) {
    (void)status;
}

#endif

/* A terminal ends a line with CR, LF or both, and the input with Ctrl-D. */
static int receive_key(void) {
    static int last;
    int key = receive();
    if (key == '\n' && last == '\r') key = receive();
    last = key;
    return key == '\r' ? '\n' : key == CONTROL_D ? END_OF_INPUT : key;
}

/* --- Editing a line, for the top level ------------------------------------------------------- */

/* A longer line is passed on in pieces, and only the last can be edited. */
static uint8_t line[256];
static unsigned line_length, line_read;

static void echo(const char *text) {
    while (*text) send(1, (uint8_t)*text++);
}

static void erase_character(void) {
    if (line_length == 0) return;
    do line_length--;
    while (line_length > 0 && (line[line_length] & 0xc0) == 0x80);
    echo("\b \b");
}

/* What an arrow or a function key sends after the escape. */
static void skip_sequence(void) {
    int key = receive_key();
    if (key != '[' && key != 'O') return;
    do key = receive_key();
    while (key >= ' ' && key < '@');
}

/* False after Ctrl-C. The line is empty at the end of the input. */
static bool edit_line(void) {
    line_length = line_read = 0;
    while (line_length < sizeof line) {
        int key = receive_key();
        if (key == END_OF_INPUT) {
            break;
        } else if (key == CONTROL_C) {
            line_length = 0;
            echo("^C\n");
            return false;
        } else if (key == '\b' || key == DELETE) {
            erase_character();
        } else if (key == CONTROL_U) {
            while (line_length > 0) erase_character();
        } else if (key == ESCAPE) {
            skip_sequence();
        } else if (key >= ' ' || key == '\t' || key == '\n') {
            send(1, line[line_length++] = (uint8_t)key);
            if (key == '\n') break;
        }
    }
    return true;
}

/* --- The platform's functions ---------------------------------------------------------------- */

intptr_t wam_read(void *context, int32_t descriptor, uint8_t *buffer, intptr_t size) {
    (void)context, (void)descriptor;
    if (size == 0) return 0;
    if (!WAM_INTERACTIVE) {
        int byte = WAM_RELAYED ? receive() : receive_key();
        *buffer = (uint8_t)byte;
        return byte != END_OF_INPUT;
    }
    if (line_read == line_length && !edit_line()) return WAM_INTERRUPTED;
    intptr_t count = 0;
    while (count < size && line_read < line_length) buffer[count++] = line[line_read++];
    return count;
}

intptr_t wam_write(void *context, int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    (void)context;
    for (intptr_t i = 0; i < size; i++) send(descriptor, buffer[i]);
    return size;
}

int32_t wam_read_key(void *context) {
    (void)context;
    return WAM_INTERACTIVE ? receive_key() : 0;
}

/* Output counts as a terminal's, so that each line is sent when it is whole. */
bool wam_is_terminal(void *context, int32_t descriptor) {
    (void)context;
    return WAM_INTERACTIVE || descriptor != 0;
}

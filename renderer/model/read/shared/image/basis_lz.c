/* A block is an entry from each of two codebooks: a colour with its contrast, and sixteen
 * selectors. */
#include "basis_lz.h"

#include <stdlib.h>

enum { LONGEST_CODE = 16, MOST_SYMBOLS = 1 << 14, MOST_ENTRIES = 1 << 16, MOST_HISTORY = 1 << 13 };
enum { GLOBAL_HEADER_BYTES = 20, IMAGE_BYTES = 20 };

/* A canonical Huffman code: its symbols in order of their lengths. */
typedef struct huffman {
    uint16_t of_length[LONGEST_CODE + 1], symbols[MOST_SYMBOLS];
} huffman;

typedef struct endpoint {
    uint8_t colour[3], contrast;
} endpoint;

typedef struct decoder {
    bit_reader bits;
    bool is_damaged;
    uint32_t endpoint_count, selector_count, history_size;
    endpoint endpoints[MOST_ENTRIES];
    uint8_t selectors[MOST_ENTRIES][4];
    huffman codes[4], of_lengths;
    uint8_t lengths[MOST_SYMBOLS];

    /* Of a slice. */
    uint16_t history[MOST_HISTORY], rows[2][ADJ_MAX_SIZE / 4];
    uint8_t predictions[ADJ_MAX_SIZE / 8]; /* for each square of four blocks in the row */
    uint32_t next_in_history, selector_run, prediction_run, last_prediction, last_endpoint;
} decoder;

/* Which of the decoder's codes a slice uses for what. */
enum { PREDICTIONS, ENDPOINT_STEPS, SELECTORS, SELECTOR_RUNS };

static void make_code(const uint8_t *lengths, uint32_t count, huffman *out) {
    size_t placed = 0;
    for (unsigned length = 1; length <= LONGEST_CODE; length++) {
        size_t before = placed;
        for (uint32_t i = 0; i < count; i++)
            if (lengths[i] == length) out->symbols[placed++] = (uint16_t)i;
        out->of_length[length] = (uint16_t)(placed - before);
    }
}

static uint32_t take_symbol(decoder *d, const huffman *code) {
    uint32_t rank = 0, shorter = 0; /* among the codes of this length */
    for (unsigned length = 1; length <= LONGEST_CODE; length++) {
        rank = 2 * rank + take_bits(&d->bits, 1);
        if (rank < code->of_length[length]) return code->symbols[shorter + rank];
        rank -= code->of_length[length];
        shorter += code->of_length[length];
    }
    d->is_damaged = true;
    return 0;
}

/* Its lengths are themselves coded, with runs of zeros (17 and 18) and of the last length (19 and
 * 20). */
static void take_code(decoder *d, huffman *out) {
    static const uint8_t order[] = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                    11, 4,  12, 3,  13, 2, 14, 1, 15, 16};
    static const uint8_t run_bits[] = {3, 7, 2, 7}, least_runs[] = {3, 11, 3, 7};
    uint8_t first_lengths[sizeof order] = {0};
    uint32_t count = take_bits(&d->bits, 14), given = count ? take_bits(&d->bits, 5) : 0;
    for (uint32_t i = 0; i < given && i < sizeof order; i++)
        first_lengths[order[i]] = (uint8_t)take_bits(&d->bits, 3);
    make_code(first_lengths, sizeof order, &d->of_lengths);
    for (uint32_t done = 0; done < count && !d->is_damaged;) {
        uint32_t symbol = take_symbol(d, &d->of_lengths), kind = symbol - 17;
        uint32_t run = symbol < 17 ? 1 : least_runs[kind] + take_bits(&d->bits, run_bits[kind]);
        d->is_damaged |= run > count - done || (symbol >= 19 && !done);
        if (d->is_damaged) break;
        memset(d->lengths + done,
               symbol < 17   ? (int)symbol
               : symbol < 19 ? 0
                             : d->lengths[done - 1],
               run);
        done += run;
    }
    make_code(d->lengths, d->is_damaged ? 0 : count, out);
}

static uint32_t take_chunked(decoder *d, unsigned chunk_bits) {
    uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += chunk_bits) {
        value |= take_bits(&d->bits, chunk_bits) << shift;
        if (!take_bits(&d->bits, 1)) break;
    }
    return value;
}

/* Goes on to that part of the data. */
static void open_section(decoder *d, span data, uint64_t offset, uint64_t size) {
    d->is_damaged |= has_run_out(&d->bits) || offset > data.size || size > data.size - offset;
    d->bits = (bit_reader){d->is_damaged ? (span){0} : (span){data.data + offset, (size_t)size}, 0};
}

/* Each is a step from the one before. A channel's code depends on how bright it was. */
static void take_endpoints(decoder *d) {
    for (int i = 0; i < 4; i++) take_code(d, &d->codes[i]);
    bool grey = take_bits(&d->bits, 1);
    endpoint now = {{16, 16, 16}, 0};
    for (uint32_t i = 0; i < d->endpoint_count && !d->is_damaged; i++) {
        now.contrast = (now.contrast + take_symbol(d, &d->codes[3])) & 7;
        for (int k = 0; k < 3; k++) {
            const huffman *code = &d->codes[(now.colour[k] > 9) + (now.colour[k] > 21)];
            now.colour[k] = grey && k ? now.colour[0] : (now.colour[k] + take_symbol(d, code)) & 31;
        }
        d->endpoints[i] = now;
    }
}

static void take_selectors(decoder *d) {
    d->is_damaged |= take_bits(&d->bits, 2) != 0;
    bool raw = take_bits(&d->bits, 1);
    if (!raw) take_code(d, d->codes);
    for (uint32_t i = 0; i < d->selector_count && !d->is_damaged; i++)
        for (int row = 0; row < 4; row++)
            d->selectors[i][row] =
                (uint8_t)(raw || !i ? take_bits(&d->bits, 8)
                                    : take_symbol(d, d->codes) ^ d->selectors[i - 1][row]);
}

static uint8_t take_predictions(decoder *d) {
    enum { RUN = 256, LEAST_RUN = 3 };
    uint32_t symbol =
        d->prediction_run ? d->last_prediction : take_symbol(d, &d->codes[PREDICTIONS]);
    if (d->prediction_run) d->prediction_run--;
    if (symbol >= RUN)
        d->prediction_run = take_chunked(d, 4) + LEAST_RUN - 1;
    else
        d->last_prediction = symbol;
    return (uint8_t)d->last_prediction;
}

static uint32_t take_endpoint_index(decoder *d, size_t x, size_t y) {
    enum { AS_LEFT, AS_ABOVE, AS_ABOVE_LEFT, BY_A_STEP };
    if (x % 2 == 0 && y % 2 == 0) d->predictions[x / 2] = take_predictions(d);
    unsigned how = d->predictions[x / 2] >> (4 * (y % 2) + 2 * (x % 2)) & 3;
    const uint16_t *above = d->rows[(y + 1) % 2];
    if (how == AS_ABOVE) d->last_endpoint = above[x];
    if (how == AS_ABOVE_LEFT) d->last_endpoint = above[x ? x - 1 : 0];
    if (how == BY_A_STEP)
        d->last_endpoint =
            (d->last_endpoint + take_symbol(d, &d->codes[ENDPOINT_STEPS])) % d->endpoint_count;
    return d->rows[y % 2][x] = (uint16_t)d->last_endpoint;
}

/* Symbols beyond the codebook are places in a history, where a new entry goes into the second half
 * and one that is used moves half way to the front. The last symbol starts a run of the front one.
 */
static uint32_t take_selector_index(decoder *d) {
    enum { LONG_RUN = 63, LEAST_RUN = 3 };
    uint32_t symbol = d->selector_run ? d->selector_count : take_symbol(d, &d->codes[SELECTORS]);
    if (!d->selector_run && symbol == d->selector_count + d->history_size) {
        uint32_t run = take_symbol(d, &d->codes[SELECTOR_RUNS]);
        d->selector_run = LEAST_RUN + (run == LONG_RUN ? take_chunked(d, 7) : run);
        symbol = d->selector_count;
    }
    if (d->selector_run) d->selector_run--;
    if (symbol < d->selector_count) {
        d->history[d->next_in_history++] = (uint16_t)symbol;
        if (d->next_in_history >= d->history_size) d->next_in_history = d->history_size / 2;
        return symbol;
    }
    uint32_t place = symbol - d->selector_count;
    d->is_damaged |= place >= d->history_size;
    if (d->is_damaged) return 0;
    uint16_t found = d->history[place];
    d->history[place] = d->history[place / 2];
    return d->history[place / 2] = found;
}

/* With a `channel` of 0 to 3 its green goes there. Otherwise it is the colour. */
static void take_slice(decoder *d, int channel, adj_target out) {
    static const int contrasts[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                        {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    memset(d->history, 0, sizeof d->history);
    d->next_in_history = d->history_size / 2;
    d->selector_run = d->prediction_run = d->last_prediction = d->last_endpoint = 0;
    for (size_t y = 0; y < blocks_in(out.height) && !d->is_damaged && !has_run_out(&d->bits); y++) {
        for (size_t x = 0; x < blocks_in(out.width); x++) {
            const endpoint *e = &d->endpoints[take_endpoint_index(d, x, y)];
            const uint8_t *rows = d->selectors[take_selector_index(d)];
            const int *c = contrasts[e->contrast], shifts[] = {-c[1], -c[0], c[0], c[1]};
            uint8_t palette[4][4];
            for (int i = 0; i < 16; i++) {
                int level = i % 4 == 3 ? 255 : widen_bits(e->colour[i % 4], 5) + shifts[i / 4];
                palette[i / 4][i % 4] = (uint8_t)(level < 0 ? 0 : level > 255 ? 255 : level);
            }
            for (size_t i = 0; i < 16; i++) {
                if (4 * x + i % 4 >= out.width || 4 * y + i / 4 >= out.height) continue;
                uint8_t *texel =
                    (uint8_t *)out.pixels + 4 * ((4 * y + i / 4) * out.width + 4 * x + i % 4);
                const uint8_t *chosen = palette[rows[i / 4] >> 2 * (i % 4) & 3];
                if (channel < 0)
                    memcpy(texel, chosen, 4);
                else
                    texel[channel] = chosen[1];
            }
        }
    }
}

bool decode_basis_lz(span global, uint64_t image_count, span level, int second_channel,
                     adj_target out) {
    decoder *d = calloc(1, sizeof *d);
    if (!d) return false;
    uint64_t at = GLOBAL_HEADER_BYTES + IMAGE_BYTES * image_count;
    d->endpoint_count = (uint32_t)field_at(global, 0, 2);
    d->selector_count = (uint32_t)field_at(global, 2, 2);
    d->is_damaged = !d->endpoint_count || !d->selector_count;
    for (size_t section = 0; section < 3; section++) {
        uint64_t size = field_at(global, 4 + 4 * section, 4);
        open_section(d, global, at, size);
        at += size;
        if (section == 0) take_endpoints(d);
        if (section == 1) take_selectors(d);
    }
    for (int i = 0; i < 4; i++) take_code(d, &d->codes[i]);
    d->history_size = take_bits(&d->bits, 13);
    for (size_t slice = 0; slice < 2; slice++) {
        uint64_t size = field_at(global, GLOBAL_HEADER_BYTES + 8 + 8 * slice, 4);
        if (slice && !size) break;
        open_section(d, level, field_at(global, GLOBAL_HEADER_BYTES + 4 + 8 * slice, 4), size);
        take_slice(d, slice ? second_channel : -1, out);
    }
    bool whole = !d->is_damaged && !has_run_out(&d->bits);
    free(d);
    return whole;
}

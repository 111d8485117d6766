#include "scene.h"

#include <string.h>

void read_struct(const layout *from, int64_t array_address, size_t index, void *out, size_t size) {
    uintptr_t address = (uintptr_t)(array_address + (int64_t)index * from->stride);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): NumPy gives an address as a number */
    const uint8_t *source = (const uint8_t *)address;
    for (size_t i = 0; i < size / 4; i++) {
        int32_t word = from->words[i].bytes == 1 ? source[from->words[i].offset] : -1;
        if (from->words[i].bytes == 4) memcpy(&word, source + from->words[i].offset, 4);
        memcpy((char *)out + 4 * i, &word, 4);
    }
}

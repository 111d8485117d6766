/* A libFuzzer target for the Radiance reader. */
#include "model/read/shared/image/image.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes file = {calloc(size + 1, 1), size};
    adj_environment_desc picture = {0};
    if (!file.data) abort();
    if (size) memcpy(file.data, data, size);
    decode_radiance(file, &picture);
    free((void *)picture.pixels);
    free(file.data);
    return 0;
}

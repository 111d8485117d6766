/* A libFuzzer target for the texture decoders. */
#include "model/read/shared/image/image.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint32_t width, height;
    free(decode_image(&(image){.encoded = {(const char *)data, size}}, true, &width, &height));
    return 0;
}

/* A libFuzzer target for all that we do to OBJ, MTL, PLY and OFF before Assimp sees them. */
#include "model/read/assimp/protocol.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const extensions[] = {"obj", "mtl", "ply", "off"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        bytes file = {calloc(size + 1, 1), size};
        failure f;
        if (!file.data) abort();
        if (size) memcpy(file.data, data, size);
        if (tidy_text(extensions[i], &file)) check_complete(extensions[i], file, &f);
        make_printable(file.data);
        if (!is_utf8((bytes){file.data, strlen(file.data)})) abort();
        free(file.data);
    }
    return 0;
}

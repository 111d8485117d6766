#include "zstandard.h"

#ifdef HAVE_ZSTD
#include <zstd.h>
#endif

bool unpack_zstandard(span packed, bytes out) {
#ifdef HAVE_ZSTD
    ZSTD_DStream *stream = ZSTD_createDStream();
    ZSTD_inBuffer from = {packed.data, packed.size, 0};
    ZSTD_outBuffer to = {out.data, out.size, 0};
    if (stream) {
        for (size_t before = SIZE_MAX; to.pos < to.size && from.pos + to.pos != before;) {
            before = from.pos + to.pos;
            if (ZSTD_isError(ZSTD_decompressStream(stream, &to, &from))) break;
        }
    }
    ZSTD_freeDStream(stream);
    return to.pos == to.size;
#else
    (void)packed, (void)out;
    return false;
#endif
}

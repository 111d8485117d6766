/* Where the bytes are: URIs, buffers, buffer views and meshopt compression. */
#include "document.h"
#include "meshopt.h"
#include "model/read/shared/companions.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

/* Some writers do not escape a name, so that a % in it is only itself. */
static bool read_named_file(loader *l, const char *uri, const char *name, span *out, adj_error *f) {
    bytes file;
    if (!read_companion(l, name, &file, f) &&
        !(strchr(uri, '%') && read_companion(l, uri, &file, NULL)))
        return false;
    *out = (span){file.data, file.size};
    return true;
}

bool read_uri(document *d, const char *uri, span *out, adj_error *f) {
    const char *comma = strncasecmp(uri, "data:", 5) ? NULL : strchr(uri, ',');
    const char *payload = comma ? comma + 1 : uri;
    char *decoded = allocate_temporary(d->loader, strlen(payload) + 1, 1);
    size_t size = decode_percents(payload, decoded);
    if (!comma)
        return read_named_file(d->loader, uri,
                               decoded + (strncasecmp(decoded, "file://", 7) ? 0 : 7), out, f);
    bool base64 = comma - uri >= 12 && !strncasecmp(comma - 7, ";base64", 7);
    if (base64 && !decode_base64(decoded, &size))
        return fail(f, "the data URI is not valid base64");
    *out = (span){decoded, size};
    return true;
}

static span read_buffer(document *d, entry buffer) {
    span *result = &d->buffers[buffer.index];
    if (result->data) return *result;
    const char *uri = get_string(d, buffer.json, "uri", NULL);
    adj_error f;
    if (uri && !read_uri(d, uri, result, &f)) refuse_at(d, buffer.json, "uri", "%s", f.text);
    if (!uri && buffer.index == 0) *result = d->binary_chunk;
    if (!result->data)
        refuse_at(d, buffer.json, "uri", "is missing, and there is no GLB chunk in its place");
    size_t length = get_size(d, buffer.json, "byteLength", REQUIRED);
    if (length > result->size)
        refuse_at(d, buffer.json, "byteLength",
                  "is %zu, but the data%s%.100s is cut off at %zu bytes", length,
                  uri && strlen(uri) < 100 ? " in " : "", uri && strlen(uri) < 100 ? uri : "",
                  result->size);
    result->size = length;
    return *result;
}

static span slice_buffer(document *d, const json_t *view) {
    span buffer = read_buffer(d, need_entry(d, view, "buffer", "buffers"));
    size_t offset = get_size(d, view, "byteOffset", 0);
    size_t length = get_size(d, view, "byteLength", REQUIRED);
    if (offset + length > buffer.size)
        refuse_at(d, view, NULL, "bytes %zu to %zu are out of range: its buffer has %zu", offset,
                  offset + length, buffer.size);
    return (span){buffer.data + offset, length};
}

static span decompress(document *d, const json_t *packed) {
    enum { ATTRIBUTES, TRIANGLES, INDICES };
    enum { NO_FILTER, OCTAHEDRAL, QUATERNION, EXPONENTIAL, YCOCG };
    int mode =
        get_choice(d, packed, "mode", (const char *[]){"ATTRIBUTES", "TRIANGLES", "INDICES", NULL});
    int filter = get_choice(
        d, packed, "filter",
        (const char *[]){"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR", NULL});
    size_t count = get_size(d, packed, "count", REQUIRED);
    size_t stride = get_size(d, packed, "byteStride", REQUIRED);
    bool fits = mode == ATTRIBUTES ? stride && stride % 4 == 0 && stride <= 256
                                   : (stride == 2 || stride == 4) && !filter;
    if (!fits || ((filter == OCTAHEDRAL || filter == YCOCG) && stride > 8) ||
        (filter == QUATERNION && stride != 8))
        refuse_at(d, packed, "byteStride", "%zu does not suit the mode and filter", stride);
    if (mode == TRIANGLES && count % 3) refuse_at(d, packed, "count", "is not a multiple of 3");

    span source = slice_buffer(d, packed);
    const unsigned char *in = (const unsigned char *)source.data;
    char *out = allocate_temporary(d->loader, count, stride);
    int (*const decoders[])(void *, size_t, size_t, const unsigned char *, size_t) = {
        meshopt_decodeVertexBuffer, meshopt_decodeIndexBuffer, meshopt_decodeIndexSequence};
    bool whole = mode == ATTRIBUTES && source.size && *in == VERTEX_STREAM_1
                     ? decode_vertex_stream_1(source, count, stride, (uint8_t *)out)
                     : decoders[mode](out, count, stride, in, source.size) == 0;
    if (!whole) refuse_at(d, packed, NULL, "the compressed data is damaged");
    if (filter == OCTAHEDRAL) meshopt_decodeFilterOct(out, count, stride);
    if (filter == QUATERNION) meshopt_decodeFilterQuat(out, count, stride);
    if (filter == EXPONENTIAL) meshopt_decodeFilterExp(out, count, stride);
    if (filter == YCOCG) undo_colour_filter((uint8_t *)out, count, stride);
    return (span){out, count * stride};
}

span read_view(document *d, entry view) {
    span *result = &d->views[view.index];
    const json_t *packed = get_extension(d, view.json, "EXT_meshopt_compression");
    if (!packed) packed = get_extension(d, view.json, "KHR_meshopt_compression");
    if (!result->data) *result = packed ? decompress(d, packed) : slice_buffer(d, view.json);
    return *result;
}

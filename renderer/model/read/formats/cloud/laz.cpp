#include "laz.h"

#include <cstdio>
#include <exception>
#include <laszip/laszip_api.h>
#include <sstream>

static bool read_points(laszip_POINTER reader, std::istream &stream, size_t count, laz_point *out) {
    laszip_BOOL is_compressed = 0;
    laszip_point *point = nullptr;
    if (laszip_open_reader_stream(reader, stream, &is_compressed) ||
        laszip_get_point_pointer(reader, &point))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (laszip_read_point(reader)) return false;
        const bool is_withheld = point->withheld_flag || (point->extended_point_type &&
                                                          point->extended_classification_flags & 4);
        out[i] = {{point->X, point->Y, point->Z},
                  point->intensity,
                  0,
                  static_cast<uint8_t>(is_withheld ? 0x80 : 0),
                  {point->rgb[0], point->rgb[1], point->rgb[2]}};
    }
    return true;
}

bool decode_laz(const char *file, size_t size, size_t count, laz_point *out, char problem[256]) {
    laszip_POINTER reader = nullptr;
    bool whole = false;
    snprintf(problem, 256, "out of memory");
    try {
        std::istringstream stream(std::string(file, size), std::ios::binary);
        if (laszip_create(&reader)) return false;
        whole = read_points(reader, stream, count, out);
        laszip_CHAR *cause = nullptr;
        if (!whole && !laszip_get_error(reader, &cause) && cause)
            snprintf(problem, 256, "%s", cause);
        laszip_close_reader(reader);
    } catch (const std::exception &) {
        whole = false;
    }
    if (reader) laszip_destroy(reader);
    return whole;
}

#include "las_projection.h"

#include "model/base/files.h"
#include "model/base/maths.h"

#include <string.h>

/* Places in the file's header, and in a record's. */
enum {
    MINOR_VERSION_AT = 25,
    HEADER_SIZE_AT = 94,
    RECORD_COUNT_AT = 100,
    LATE_RECORDS_AT = 235,
    LATE_COUNT_AT = 243
};
enum { OWNER_AT = 2, NUMBER_AT = 18, LENGTH_AT = 20, OTHER_HEADER_BYTES = 52 };

#define OWNER "LASF_Projection"
enum { WELL_KNOWN_TEXT = 2112, GEO_KEYS = 34735 };
enum {
    MODEL_KEY = 1024,
    GEOGRAPHIC_MODEL = 2,
    HEIGHT_UNIT_KEY = 4099,
    FOOT = 9002,
    SURVEY_FOOT = 9003
};

/* Each has four shorts, of which the last is its value. The first four are a header. */
static void read_keys(span keys, las_projection *out) {
    for (size_t at = 8; at + 8 <= keys.size; at += 8) {
        uint64_t key = field_at(keys, at, 2), value = field_at(keys, at + 6, 2);
        if (key == MODEL_KEY && value)
            out->kind = value == GEOGRAPHIC_MODEL ? IN_DEGREES : PROJECTED;
        if (key == HEIGHT_UNIT_KEY)
            out->heights_are_in_feet = value == FOOT || value == SURVEY_FOOT;
    }
}

/* A projected system names the geographic one that it is a projection of. */
static void read_text(span text, las_projection *out) {
    if (mentions(text.data, text.size, "PROJCS") || mentions(text.data, text.size, "PROJCRS")) {
        out->kind = PROJECTED;
    } else if (mentions(text.data, text.size, "GEOGCS") ||
               mentions(text.data, text.size, "GEOGCRS") ||
               mentions(text.data, text.size, "ellipsoidal")) {
        out->kind = IN_DEGREES;
        out->heights_are_in_feet = mentions(text.data, text.size, "foot");
    }
}

static void read_records(span file, uint64_t at, uint64_t count, size_t length_bytes,
                         las_projection *out) {
    size_t header_bytes = OTHER_HEADER_BYTES + length_bytes;
    for (; count && at <= file.size - header_bytes; count--) {
        span header = {file.data + at, header_bytes};
        uint64_t number = field_at(header, NUMBER_AT, 2),
                 length = field_at(header, LENGTH_AT, length_bytes);
        if (length > file.size - at - header_bytes) return;
        span body = {header.data + header_bytes, (size_t)length};
        at += header_bytes + length;
        if (memcmp(header.data + OWNER_AT, OWNER, strlen(OWNER)) != 0) continue;
        if (number == GEO_KEYS) read_keys(body, out);
        if (number == WELL_KNOWN_TEXT) read_text(body, out);
    }
}

las_projection find_las_projection(span file) {
    las_projection found = {0};
    read_records(file, field_at(file, HEADER_SIZE_AT, 2), field_at(file, RECORD_COUNT_AT, 4), 2,
                 &found);
    if (field_at(file, MINOR_VERSION_AT, 1) >= 4)
        read_records(file, field_at(file, LATE_RECORDS_AT, 8), field_at(file, LATE_COUNT_AT, 4), 8,
                     &found);
    return found;
}

void find_metres_in_a_degree(double latitude_deg, double out[2]) {
    const double equator_degree_m = 111319.491, eccentricity_squared = 0.00669438;
    double sine = adj_sine(latitude_deg / 360), w = sqrt(1 - eccentricity_squared * sine * sine);
    out[0] = equator_degree_m * cosine(latitude_deg / 360) / w;
    out[1] = equator_degree_m * (1 - eccentricity_squared) / (w * w * w);
}

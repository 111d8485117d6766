/* A libFuzzer target for the reader that FUZZ_NAME's extension picks. What loads is drawn too. */
#include "base/maths.h"
#include "base/messages.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

/* Every companion is the model's own bytes, so an OBJ is also its MTL. */
static bool read_companion(void *user, const char *name, const void **data, size_t *size) {
    const adj_load_desc *desc = user;
    *data = desc->data;
    *size = desc->size;
    return strlen(name) < 16;
}

/* A change to a zip would only break its sums, so XML is packed here. Returns the zip's size. */
static size_t pack_as_3mf(const uint8_t *xml, size_t size, uint8_t *out, size_t room) {
    static const char *const names[] = {"3D/3dmodel.model", "Metadata/model_settings.config",
                                        "Metadata/Slic3r_PE.config"};
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        zip_file_add(zip, names[i], zip_source_buffer(zip, xml, size, 0), 0);
        zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
    }
    zip_close(zip);
    zip_source_open(packed);
    size = (size_t)zip_source_read(packed, out, room);
    zip_source_close(packed);
    zip_source_free(packed);
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t package[1 << 18];
    if (strstr(FUZZ_NAME, "3mf")) {
        size = pack_as_3mf(data, size, package, sizeof package);
        data = package;
    }
    static adj_stage *stage;
    static uint32_t pixels[16 * 16];
    if (!stage && adj_stage_create(&(adj_renderer_desc){.threads = 1}, &stage, NULL) != ADJ_OK)
        abort();
    adj_model *model;
    adj_load_desc desc = {FUZZ_NAME,     size ? (const void *)data : "",
                          size,          read_companion,
                          .user = &desc, .threads = 1};
    if (adj_model_load(&desc, &model, NULL) != ADJ_OK) return 0;
    const adj_model_facts *facts = adj_model_describe(model);
    adj_view view = {model, .time_s = 0.4,
                     .look = {.surroundings = ADJ_SURROUNDINGS_WHITE, .shadows = ADJ_OFF}};
    if (facts->triangles + facts->lines + facts->points <= 100000 &&
        adj_stage_render(stage, &view, &(adj_picture){16, 16, .pixels = pixels}, NULL) != ADJ_OK)
        abort();
    adj_model_destroy(model);
    return 0;
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

/* Most random changes only break the syntax, so usually a number is made an awkward one. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    static const char *const numbers[] = {"0",          "1",    "2",     "3",    "4",    "5",
                                          "6",          "7",    "-1",    "16",   "255",  "65535",
                                          "5120",       "5121", "5122",  "5123", "5125", "5126",
                                          "4294967295", "1e38", "1e-38", "0.5",  "null"};
    if (size == 0 || seed % 4 == 0) return LLVMFuzzerMutate(data, size, most);
    size_t start = 0, found = 0;
    for (size_t i = 1; i < size; i++)
        if (isdigit(data[i]) && strchr(" :[,\"/", data[i - 1]) &&
            scramble(seed + (uint32_t)i) % ++found == 0)
            start = i;
    size_t end = start;
    while (end < size && (isdigit(data[end]) || data[end] == '.')) end++;
    const char *number = numbers[scramble(seed) % COUNT_OF(numbers)];
    size_t length = strlen(number), room = length > end - start ? length : end - start;
    if (!found || size + room - (end - start) > most) return LLVMFuzzerMutate(data, size, most);
    memmove(data + start + room, data + end, size - end);
    for (size_t i = 0; i < room; i++) data[start + i] = (uint8_t)(i < length ? number[i] : ' ');
    return size + room - (end - start);
}

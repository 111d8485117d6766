#include "packing.h"

#include "model/read/format_table.h"
#include "zstandard.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void check_room(loader *l, uint64_t size) {
    if (size > l->unpack_bytes || size > MAX_FILE_BYTES)
        refuse(l,
               "it unpacks to more than the limit of %zu MB and %zu times its size; --limits "
               "raises that",
               scaled_limit(l, BASE_UNPACK_BYTES >> 20), scaled_limit(l, UNPACK_PER_INPUT_BYTE));
}

static void take_room(loader *l, size_t size) {
    check_room(l, size);
    l->unpack_bytes -= size;
    stop_if_cancelled(l);
}

static void end_inflating(void *stream) { inflateEnd(stream); }
static void free_pointee(void *pointer) { free(*(char **)pointer); }

static void make_room(loader *l, bytes *out, size_t capacity) {
    char *larger = realloc(out->data, capacity + 1);
    if (!larger) require(l, ADJ_ERROR_MEMORY);
    out->data = larger;
}

/* Parallel compressors write several streams, one after another. */
static int inflate_some(z_stream *z, char *to, uInt room) {
    z->next_out = (Bytef *)to;
    z->avail_out = room;
    int status = inflate(z, Z_NO_FLUSH);
    return status == Z_STREAM_END && z->avail_in > 1 && z->next_in[0] == 0x1f ? inflateReset(z)
                                                                              : status;
}

/* Goes through the rest of a stream without keeping it, so that a bomb takes no memory. */
static void check_rest(loader *l, z_stream *from) {
    enum { ROOM = 1 << 20 };
    char *room = allocate_temporary(l, ROOM, 1);
    z_stream *z = allocate_temporary(l, 1, sizeof *z);
    if (inflateCopy(z, from) != Z_OK) require(l, ADJ_ERROR_MEMORY);
    release_later(l, z, end_inflating);
    for (uint64_t size = 0; inflate_some(z, room, ROOM) == Z_OK; stop_if_cancelled(l))
        check_room(l, size += ROOM - z->avail_out);
}

bytes unpack_frame(loader *l, span packed, size_t size) {
#ifndef HAVE_ZSTD
    refuse(l, "it needs Zstandard, which this build was made without");
#endif
    take_room(l, size);
    bytes out = {malloc(size + 1), size};
    if (!out.data) require(l, ADJ_ERROR_MEMORY);
    out.data[size] = 0;
    adopt_input(l, out);
    if (!unpack_zstandard(packed, out)) refuse(l, "its Zstandard data is damaged or cut off");
    return out;
}

bytes unpack_gzip(loader *l, bytes file) {
    enum { SUSPECT_BYTES = 64 << 20, SUSPECT_RATIO = 20 };
    bool is_checked = false;
    enum { STEP = 1 << 22 };
    z_stream *z = allocate_temporary(l, 1, sizeof *z);
    bytes *out = allocate_temporary(l, 1, sizeof *out);
    if (inflateInit2(z, 16 + MAX_WBITS) != Z_OK) require(l, ADJ_ERROR_MEMORY);
    release_later(l, z, end_inflating);
    release_later(l, &out->data, free_pointee);
    z->next_in = (Bytef *)file.data;
    z->avail_in = (uInt)(file.size < UINT32_MAX ? file.size : UINT32_MAX);
    for (size_t capacity = 0;;) {
        if (out->size + STEP > capacity) make_room(l, out, capacity += capacity / 2 + STEP);
        int status = inflate_some(z, out->data + out->size, STEP);
        out->size += STEP - z->avail_out;
        l->progress = 0.1f * (1 - (float)z->avail_in / (float)file.size);
        take_room(l, STEP - z->avail_out);
        if (status == Z_STREAM_END) break;
        if (status == Z_MEM_ERROR) require(l, ADJ_ERROR_MEMORY);
        if (status != Z_OK)
            refuse(l, "its gzip data is %s", status == Z_BUF_ERROR ? "cut off" : "damaged");
        if (is_checked || out->size < SUSPECT_BYTES ||
            out->size / SUSPECT_RATIO < file.size - z->avail_in)
            continue;
        check_rest(l, z);
        is_checked = true;
    }
    make_room(l, out, out->size);
    bytes whole = *out;
    whole.data[whole.size] = 0;
    out->data = NULL;
    release_later(l, whole.data, free);
    l->budget_bytes += BUDGET_PER_UNPACKED_BYTE * whole.size;
    arena_drop(&l->temporary, file.data);
    return whole;
}

static void discard(void *zip) { zip_discard(zip); }
static void close_member(void *member) { zip_fclose(member); }

static const char *name_of(const archive *a, int64_t member) {
    const char *name = zip_get_name(a->zip, (zip_uint64_t)member, 0);
    return name ? name : "";
}

/* With forward slashes, and no "", "." or ".." in it. */
static char *tidy_path(const char *folder_of, const char *name, char out[PATH_SIZE]) {
    char joined[2 * PATH_SIZE], *rest = NULL;
    size_t length = strlen(folder_of);
    while (length && !strchr("/\\", folder_of[length - 1])) length--;
    snprintf(joined, sizeof joined, "%.*s%.4000s", (int)(length % PATH_SIZE), folder_of, name);
    out[length = 0] = 0;
    for (char *step = strtok_r(joined, "/\\", &rest); step; step = strtok_r(NULL, "/\\", &rest)) {
        if (!strcmp(step, "..")) {
            while (length && out[--length] != '/') {
            }
            out[length] = 0;
        } else if (strcmp(step, ".") != 0 && length + strlen(step) + 2 < PATH_SIZE) {
            length +=
                (size_t)snprintf(out + length, PATH_SIZE - length, "%s%s", length ? "/" : "", step);
        }
    }
    return out;
}

/* The second byte of a Japanese or Chinese character may be a backslash, so only a name in UTF-8 is
 * tidied. A package's names are escaped as in a URL. */
static void index_members(loader *l, archive *a) {
    size_t count = (size_t)zip_get_num_entries(a->zip, 0);
    int64_t *numbers = allocate_temporary(l, count, sizeof *numbers);
    a->paths = allocate_temporary(l, 2, sizeof *a->paths);
    a->file_names = a->paths + 1;
    for (size_t i = 0; i < count; i++) {
        char path[PATH_SIZE];
        const char *raw = zip_get_name(a->zip, i, ZIP_FL_ENC_RAW);
        numbers[i] = (int64_t)i;
        spend(l, 1, 1024);
        enter_name(l, a->paths, tidy_path("", name_of(a, numbers[i]), path), numbers + i);
        enter_name(l, a->file_names, file_name_of(path), numbers + i);
        if (strchr(path, '%') && decode_percents(path, path))
            enter_name(l, a->paths, path, numbers + i);
        if (!raw || !strcmp(raw, name_of(a, numbers[i]))) continue;
        enter_name(l, a->paths, raw, numbers + i);
        enter_name(l, a->file_names, strrchr(raw, '/') ? strrchr(raw, '/') + 1 : raw, numbers + i);
    }
}

archive *open_zip(loader *l, bytes file) {
    archive *a = allocate_temporary(l, 1, sizeof *a);
    zip_error_t error;
    zip_error_init(&error);
    errno = 0;
    zip_source_t *source = zip_source_buffer_create(file.data, file.size, 0, &error);
    a->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    zip_error_fini(&error);
    if (!a->zip) zip_source_free(source);
    if (!a->zip) refuse_if_out_of_memory(l);
    if (!a->zip) refuse(l, "its zip archive is cut off or damaged");
    release_later(l, a->zip, discard);
    index_members(l, a);
    return a;
}

static int64_t member_in(name_index *index, const char *name) {
    const int64_t *number = look_up_name(index, name);
    return number ? *number : NO_MEMBER;
}

int64_t find_member(const archive *a, const char *name) {
    char path[PATH_SIZE];
    int64_t member = member_in(a->paths, tidy_path("", name, path));
    return member == NO_MEMBER && decode_percents(path, path) ? member_in(a->paths, path) : member;
}

static uint64_t size_of(const archive *a, int64_t member) {
    zip_stat_t facts = {0};
    zip_stat_index(a->zip, (zip_uint64_t)member, 0, &facts);
    return facts.size;
}

zip_file_t *open_member(loader *l, const archive *a, int64_t member) {
    check_room(l, size_of(a, member));
    errno = 0;
    zip_file_t *file = zip_fopen_index(a->zip, (zip_uint64_t)member, 0);
    if (!file) refuse_if_out_of_memory(l);
    if (!file)
        refuse(l, "%.200s in its zip archive cannot be read: %s", name_of(a, member),
               zip_strerror(a->zip));
    release_later(l, file, close_member);
    return file;
}

size_t read_member(loader *l, zip_file_t *member, void *out, size_t most) {
    errno = 0;
    zip_int64_t got = zip_fread(member, out, most);
    if (got < 0) refuse_if_out_of_memory(l);
    if (got < 0) refuse(l, "its zip archive is damaged: %s", zip_file_strerror(member));
    take_room(l, (size_t)got);
    l->budget_bytes += BUDGET_PER_UNPACKED_BYTE * (size_t)got;
    return (size_t)got;
}

bytes unpack_member(loader *l, const archive *a, int64_t member) {
    enum { STEP = 1 << 22 };
    zip_file_t *file = open_member(l, a, member);
    size_t size = (size_t)size_of(a, member), got;
    bytes out = {malloc(size + 1), 0};
    if (!out.data) require(l, ADJ_ERROR_MEMORY);
    release_later(l, out.data, free);
    /* Reading past the end is what checks the sum. */
    while ((got = read_member(l, file, out.data + out.size,
                              size - out.size < STEP ? size - out.size + 1 : STEP)))
        if ((out.size += got) > size)
            refuse(l, "its zip archive is damaged: %.200s is larger than it says",
                   name_of(a, member));
    out.data[out.size] = 0;
    arena_drop(&l->temporary, file);
    return out;
}

static bool open_packed_file(loader *l, const char *name, bytes *out, adj_error *f) {
    (void)f;
    char path[PATH_SIZE];
    for (const archive *a = l->archive; a; a = a->outer) {
        int64_t member = find_member(a, tidy_path(a->model, name, path));
        if (member == NO_MEMBER && !strchr(name, '/')) member = member_in(a->file_names, name);
        if (member == NO_MEMBER) continue;
        *out = unpack_member(l, a, member);
        return true;
    }
    return false;
}

/* The lower the better. The Finder adds a "._" file with the same ending for each member. */
static int32_t rank_of(const char *name) {
    bool hidden = file_name_of(name)[0] == '.' || strstr(name, "__MACOSX");
    return hidden ? NO_RANK : rank_of_extension(extension_of(name));
}

int64_t choose_model(loader *l, archive *a) {
    int64_t best = NO_MEMBER;
    int32_t best_rank = NO_RANK;
    size_t models = 0;
    for (int64_t i = 0, count = zip_get_num_entries(a->zip, 0); i < count; i++) {
        int32_t rank = rank_of(name_of(a, i));
        if (rank == NO_RANK) continue;
        models++;
        if (rank < best_rank || (rank == best_rank && size_of(a, i) > size_of(a, best))) best = i;
        if (rank < best_rank) best_rank = rank;
    }
    if (!models) best = member_in(a->file_names, "meta.json"); /* of a SOG */
    if (best == NO_MEMBER) {
        for (int64_t i = 0, count = zip_get_num_entries(a->zip, 0); i < count; i++)
            refuse_unread_format(l, extension_of(name_of(a, i)), (bytes){"", 0});
        refuse(l, "its zip archive holds no file in a model format that can be read");
    }
    l->name = a->model = name_of(a, best);
    if (models > 1) warn(l, "the archive holds %zu models; %.200s is shown", models, a->model);
    a->outer = l->archive;
    l->archive = a;
    l->open_companion = open_packed_file;
    return best;
}

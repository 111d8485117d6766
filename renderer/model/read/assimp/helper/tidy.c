/* OBJ, MTL, PLY and OFF as people really save them, rewritten as Assimp needs them. */
#include "tidy.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Lines that start with these go on with a name, which is kept as it is. */
static const char naming_keywords[] =
    "mtllib usemtl newmtl o g bump disp decal refl norm comment obj_info";

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a' || !c;
}

/* A comma inside a number is its decimal point, unless the line has points already. */
static char *copy_values(const char *in, const char *end, char *out) {
    const char *comment = memchr(in, '#', (size_t)(end - in)), *start = out;
    if (comment) end = comment;
    bool has_points = memchr(in, '.', (size_t)(end - in)) != NULL;
    for (; in < end; in++) {
        char c = (char)tolower((unsigned char)*in);
        bool no_break_space = c == '\xc2' && in + 1 < end && in[1] == '\xa0';
        if (c == ',' && !has_points && isdigit((unsigned char)in[1])) c = '.';
        if (c == ',' || is_blank(c) || no_break_space) c = ' ';
        in += no_break_space;
        if (c == '.' && (out == start || !isdigit((unsigned char)out[-1]))) *out++ = '0';
        if (c != ' ' || (out > start && out[-1] != ' ')) *out++ = c;
    }
    return out > start && out[-1] == ' ' ? out - 1 : out;
}

/* Assimp wants Kd, Ns and map_Kd, but illum and map_d. */
static void capitalize_for_mtl(char *keyword) {
    char *name = strncmp(keyword, "map_", 4) ? keyword : keyword + 4;
    if (is_one_of(name, "ka kd ks ke ns ni tr tf pr pm ps pc pcr")) *name = (char)toupper(*name);
}

static char *copy_line(const char *extension, const char *in, const char *end, char *out) {
    char keyword[16] = "";
    size_t length = 0;
    while (in < end && is_blank(*in)) in++;
    while (end > in && is_blank(end[-1])) end--;
    for (; in + length < end && length + 1 < sizeof keyword && isgraph((unsigned char)in[length]);
         length++)
        keyword[length] = (char)tolower((unsigned char)in[length]);
    bool names = isalpha((unsigned char)keyword[0]) && keyword[0] != 'v' && keyword[0] != 'f' &&
                 (is_one_of(keyword, naming_keywords) || !strncmp(keyword, "map_", 4));
    char *stop = names ? mempcpy(out, in, (size_t)(end - in)) : copy_values(in, end, out);
    if (isalpha((unsigned char)keyword[0]) && is_one_of(extension, "mtl"))
        capitalize_for_mtl(keyword);
    if (length > 2 && length < 8 && !strcmp(keyword + length - 3, "off"))
        for (size_t i = 0; i < length; i++) keyword[i] = (char)toupper(keyword[i]);
    if (isalpha((unsigned char)keyword[0]) && stop >= out + length) memcpy(out, keyword, length);
    if (stop > out) *stop++ = '\n';
    return stop;
}

bool tidy_text(const char *extension, bytes *file) {
    if (is_one_of(extension, "dae xml x3d irr irrmesh ac ase nff smd md5mesh md5anim bvh ogex ifc"))
        return unwrap_unicode(file);
    if (!is_one_of(extension, "obj mtl ply off")) return true;
    if (!unwrap_unicode(file)) return false;
    char *tidied = malloc(2 * file->size + 2), *out = tidied;
    if (!tidied) return false;
    const char *in = file->data, *end = in + file->size;
    bool ply = is_one_of(extension, "ply"), binary = false, crlf = false;
    for (bool first = true; in < end; first = false) {
        const char *stop = in, *line = out;
        while (stop < end && *stop != '\n' && *stop != '\r') stop++;
        if (first) crlf = stop[0] == '\r' && stop[1] == '\n';
        out = copy_line(extension, in, stop, out);
        *out = 0;
        in = stop + (stop < end) + (crlf && stop[0] == '\r' && stop[1] == '\n');
        binary |= ply && !strncmp(line, "format binary", 13);
        if (!binary || strcmp(line, "end_header\n") != 0) continue;
        /* Assimp would take a first byte of 10 for the rest of a CRLF, so it gets a real one. */
        out = mempcpy(out - 1, "\r\n", 2);
        out = mempcpy(out, in, (size_t)(end - in));
        break;
    }
    *out = 0;
    free(file->data);
    *file = (bytes){tidied, (size_t)(out - tidied)};
    return true;
}

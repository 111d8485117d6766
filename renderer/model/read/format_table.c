#include "format_table.h"

#include "model/read/formats/readers.h"

#include <string.h>

typedef struct format {
    adj_model_format facts;
    format_reader *read;         /* NULL for an archive, which load.c knows by its contents */
    const char *starts[3];       /* of a file with no extension */
    const char *rare_extensions; /* are read, but are too ambiguous to look for */
} format;

#define THROUGH_ASSIMP(extensions, type) \
    { {"more through Assimp", extensions, .mime_types = (type)}, .read = read_through_assimp }

/* The fullest formats come first. Archives within archives are how some model sites keep a source.
 */
static const format formats[] = {
    {{"glTF", "glb", .mime_types = "model/gltf-binary"}, .read = read_gltf},
    {{"glTF", "vrm", .mime_types = "model/x-vrm"}, .read = read_gltf},
    {{"glTF", "gltf", .mime_types = "model/gltf+json"}, read_gltf, .starts = {"{"}},
    {{"3MF", "3mf", .mime_types = "model/3mf application/vnd.ms-3mfdocument"}, .read = NULL},
    {{"FBX", "fbx", .mime_types = "application/vnd.autodesk.fbx"},
     read_fbx,
     .starts = {"Kaydara FBX", "; FBX"}},
    {{"OBJ", "obj", .mime_types = "model/obj"}, read_obj, .starts = {"v ", "mtllib ", "o "}},
    {{"Collada", "dae", .mime_types = "model/vnd.collada+xml"}, .read = read_collada},
    {{"Collada", "zae", .mime_types = "model/x-collada+zip"}, .read = NULL},
#ifdef HAVE_CAD
    {{"STEP", "step stp", .mime_types = "model/step"}, .read = read_cad},
    {{"IGES", "iges igs", .mime_types = "model/iges"}, .read = read_cad},
#endif
    {{"PLY", "ply", .mime_types = "application/x-ply"}, read_ply, .starts = {"ply"}},
    {{"STL", "stl", .mime_types = "model/stl model/x.stl-binary model/x.stl-ascii"},
     read_stl,
     .starts = {"solid"}},
    {{"OFF", "off", .mime_types = "model/x-off"}, read_off, {"OFF", "COFF", "NOFF"}, "coff noff"},
    {{"LAS", "las", .mime_types = "application/vnd.las"}, read_las, {"LASF"}, "laz"},
#ifdef HAVE_LASZIP
    {{"LAS", "laz", .mime_types = "application/vnd.laszip"}, .read = read_las},
#endif
    {{"PCD", "pcd", .mime_types = "application/x-pcd"}, read_pcd, .starts = {"# .PCD"}},
    {{"Gaussian splats", "spz", .mime_types = "model/x-spz"}, read_spz, .starts = {"NGSP"}},
    {{"Gaussian splats", "splat", .mime_types = "model/x-splat"}, .read = read_splat},
    {{"Gaussian splats", "sog", .mime_types = "model/x-sog+zip"}, .read = NULL},
    {{"point lists", "pts xyz", .mime_types = "text/x-point-list"},
     read_point_list,
     .rare_extensions = "xyzn xyzrgb asc"},
#ifdef HAVE_ASSIMP
    THROUGH_ASSIMP("3ds", "image/x-3ds"),
    THROUGH_ASSIMP("amf", "application/x-amf-3d"),
    THROUGH_ASSIMP("x3d", "model/x3d+xml"),
    THROUGH_ASSIMP("lwo", "image/x-lwo"),
    THROUGH_ASSIMP("x", "model/x-directx"),
    THROUGH_ASSIMP("ms3d", "model/x-ms3d"),
    THROUGH_ASSIMP("ac", "model/x-ac3d"),
    THROUGH_ASSIMP("ase", "model/x-ase"),
    THROUGH_ASSIMP("dxf", "image/vnd.dxf"),
    THROUGH_ASSIMP("ifc", "model/x-ifc"),
    THROUGH_ASSIMP("md2 md3 md5mesh", "model/x-quake"),
    THROUGH_ASSIMP("b3d", "model/x-blitz3d"),
    THROUGH_ASSIMP("smd", "model/x-smd"),
    THROUGH_ASSIMP("blend", "application/x-blender"),
#endif
    {{"archives of those", "zip gz", .mime_types = ""}, .read = NULL},
};

/* Extensions, the name of their format, and what to export in its place. */
static const char *const unread_formats[][3] = {
    {"usd usda usdc usdz", "USD", "glTF or FBX"},
    {"vtk vtp vtu vti vts vtr vtm", "VTK", "PLY or STL"},
    {"gcode gco bgcode", "G-code, a printer's instructions",
     "the STL or 3MF that it was sliced from"},
    {"abc", "Alembic", "glTF or FBX"},
    {"skp", "SketchUp's own format", "Collada or glTF"},
    {"max ma mb c4d ztl", "a modelling program's own format", "glTF or FBX"},
    {"sldprt sldasm f3d ipt iam catpart catproduct x_t x_b sat jt 3dm fcstd dwg",
     "a CAD program's own format", "STEP or STL"},
    {"ksplat", "a web viewer's own format for splats", "PLY or SPZ"},
    {"e57", "E57", "LAS or PLY"},
    {"ptx", "PTX, a scanner's grid of points", "PTS, LAS or PLY"},
    {"wrl wrz vrml x3dv x3dvz", "VRML", "STEP, glTF or OBJ"},
};

void refuse_unread_format(loader *l, const char *extension, bytes file) {
    if (starts_with(file, "#VRML V") || starts_with(file, "#X3D V")) extension = "wrl";
    for (size_t i = 0; i < COUNT_OF(unread_formats); i++) {
        const char *const *row = unread_formats[i];
        if (!is_one_of(extension, row[0])) continue;
        refuse(l, "it is %s, which is not read; export %s in its place", row[1], row[2]);
    }
}

const adj_model_format *adj_model_format_at(uint32_t index) {
    return index < COUNT_OF(formats) ? &formats[index].facts : NULL;
}

static bool starts_as_format(const format *f, bytes file) {
    for (size_t i = 0; i < COUNT_OF(f->starts); i++)
        if (f->starts[i] && starts_with(file, f->starts[i])) return true;
    return false;
}

static bool is_in_format(const format *f, const char *extension, bytes file) {
    if (!*extension) return starts_as_format(f, file);
    return is_one_of(extension, f->facts.extensions) ||
           (f->rare_extensions && is_one_of(extension, f->rare_extensions));
}

format_reader *choose_reader(const char *extension, bytes file) {
    if (starts_with(file, "glTF")) return read_gltf;
    if (starts_with(file, "Kaydara FBX Binary")) return read_fbx;
    if (is_one_of(extension, "step stp p21 iges igs") ||
        (!*extension && starts_with(file, "ISO-10303-21")))
        return read_cad;
    if (is_one_of(extension, "json") && is_sog_meta(file)) return read_sog;
    if (is_one_of(extension, "xml") || !*extension)
        if (mentions(file.data, 1024, "<COLLADA")) return read_collada;
    for (const format *f = formats; f < formats + COUNT_OF(formats); f++)
        if (f->read && is_in_format(f, extension, file)) return f->read;
    return read_through_assimp;
}

/* Rows with the same name have the same rank. */
int32_t rank_of_extension(const char *extension) {
    int32_t rank = 0;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (i > 0 && strcmp(formats[i].facts.name, formats[i - 1].facts.name) != 0) rank++;
        if (is_one_of(extension, formats[i].facts.extensions)) return rank;
    }
    return NO_RANK;
}

/* The helper for STEP and IGES: runs Open CASCADE, and answers with its assembly. See
 * read/helper/protocol.h. */
#include "shapes.h"

#include <IGESCAFControl_Reader.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs_DocumentExplorer.hxx>
#include <map>
#include <string>
#include <sys/resource.h>
#include <vector>

namespace {

using document = opencascade::handle<TDocStd_Document>;

/* Its readers want a file. This one has no name in any folder, and goes with the helper. */
template <typename Reader> const char *read_with(bytes contents, document &into) {
    FILE *copy = tmpfile();
    if (!copy || fwrite(contents.data, contents.size, 1, copy) != 1 ||
        fseek(copy, 0, SEEK_SET) != 0)
        return "there is no room for a temporary copy of it";
    Reader reader;
    reader.SetColorMode(true);
    reader.SetNameMode(true);
    if (reader.ReadFile(("/dev/fd/" + std::to_string(fileno(copy))).c_str()) != IFSelect_RetDone)
        return "Open CASCADE cannot read it: its text is damaged";
    const rlimit no_more_files = {0, 0}; /* an assembly may name any path */
    setrlimit(RLIMIT_NOFILE, &no_more_files);
    return reader.Transfer(into) ? nullptr : "it holds no shape that Open CASCADE can read";
}

/* Open CASCADE makes up names such as "=>[0:1:1:2]" and "SOLID" for what has none. */
std::string name_of(const TDF_Label &label) {
    opencascade::handle<TDataStd_Name> attribute;
    if (!label.FindAttribute(TDataStd_Name::GetID(), attribute)) return "";
    std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
    if (name.rfind("=>[", 0) == 0 || name == "SOLID" || name == "COMPOUND" || name == "SHELL")
        return "";
    return adj_make_printable(&name[0]);
}

json_t *matrix_of(const gp_Trsf &placement, const gp_XYZ &origin) {
    gp_Trsf shift;
    shift.SetTranslation(origin);
    const gp_Trsf whole = placement * shift;
    json_t *numbers = json_array();
    for (int column = 1; column <= 4; column++)
        for (int row = 1; row <= 4; row++)
            json_array_append_new(numbers,
                                  json_real(row < 4 ? whole.Value(row, column) : column == 4));
    return numbers;
}

bool has_faces(const document &model) {
    for (XCAFPrs_DocumentExplorer each(model, XCAFPrs_DocumentExplorerFlags_OnlyLeafNodes);
         each.More(); each.Next())
        if (TopExp_Explorer(XCAFDoc_ShapeTool::GetShape(each.Current().RefLabel), TopAbs_FACE)
                .More())
            return true;
    return false;
}

/* Instances of a part share its mesh, unless they are coloured differently. */
std::string mesh_key(const XCAFPrs_DocumentNode &node) {
    const NCollection_Vec4<float> &colour = node.Style.GetColorSurfRGBA();
    std::string key = std::to_string(node.RefLabel.Tag());
    if (node.Style.IsSetColorSurf())
        for (int k = 0; k < 4; k++) key += " " + std::to_string(colour[k]);
    return key;
}

bytes convert_assembly(const document &model) {
    glb_writer glb;
    start_glb(&glb);
    const bool wants_curves = !has_faces(model);
    std::map<std::string, converted_part> parts;
    std::vector<json_t *> ancestors;
    for (XCAFPrs_DocumentExplorer each(model, XCAFPrs_DocumentExplorerFlags_None); each.More();
         each.Next()) {
        const XCAFPrs_DocumentNode &node = each.Current();
        const std::string key = mesh_key(node), product = name_of(node.RefLabel),
                          name = product.empty() ? name_of(node.Label) : product;
        if (!parts.count(key))
            parts[key] =
                node.IsAssembly ? converted_part() : convert_part(&glb, node, wants_curves);
        json_t *json = json_pack("{so}", "matrix",
                                 matrix_of(node.LocalTrsf.Transformation(), parts[key].origin));
        if (!name.empty()) json_object_set_new(json, "name", json_string(name.c_str()));
        if (parts[key].mesh >= 0) set_index(json, "mesh", parts[key].mesh);
        const json_int_t index = append_entry(&glb, "nodes", json);
        ancestors.resize(static_cast<size_t>(each.CurrentDepth()));
        if (!ancestors.empty()) append_to(ancestors.back(), "children", json_integer(index));
        ancestors.push_back(json);
    }
    return finish_glb(&glb);
}

void answer(bytes contents) {
    document model;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", model);
    const char *problem = mentions(contents.data, 4096, "ISO-10303-21")
                              ? read_with<STEPCAFControl_Reader>(contents, model)
                              : read_with<IGESCAFControl_Reader>(contents, model);
    if (problem)
        tell_parent_text(RECORD_ERROR, problem);
    else
        tell_parent(RECORD_GLB, convert_assembly(model));
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs(CAD_HELPER " is run by libadjugate-model, and is of no use alone\n", stderr);
        return EXIT_FAILURE;
    }
    bytes contents;
    if (!receive_file(&contents)) return EXIT_FAILURE;
    confine((size_t{2048} << 20) + 128 * contents.size);
    limit_processor_time(strtod(argv[2], nullptr));
    try {
        answer(contents);
    } catch (...) {
        tell_parent_text(
            RECORD_ERROR,
            "Open CASCADE cannot read it: its shapes are damaged, or need too much memory");
    }
    _Exit(EXIT_SUCCESS); /* quicker than freeing it all */
}

/* The helper for STEP and IGES: runs Open CASCADE, and answers with its assembly. See
 * read/helper/protocol.h. */
#include "shapes.h"

#include <IGESCAFControl_Reader.hxx>
#include <Interface_Graph.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepRepr_ShapeRepresentationRelationshipWithTransformation.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs_DocumentExplorer.hxx>
#include <XSControl_WorkSession.hxx>
#include <cerrno>
#include <map>
#include <stdexcept>
#include <string>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#include <vector>

namespace {

using document = opencascade::handle<TDocStd_Document>;
using refusal = std::runtime_error;

bool write_copy(int file, bytes contents) {
    if (file < 0) return false;
    for (size_t done = 0; done < contents.size;) {
        const ssize_t written =
            pwrite(file, contents.data + done, contents.size - done, static_cast<off_t>(done));
        if (written <= 0) return false;
        done += static_cast<size_t>(written);
    }
    return true;
}

/* Its readers want a file. This one has no name in any folder, and goes with the helper. */
std::string path_of_copy(bytes contents) {
#ifdef MFD_CLOEXEC
    const int in_memory = memfd_create("model", MFD_CLOEXEC);
    if (write_copy(in_memory, contents)) return "/dev/fd/" + std::to_string(in_memory);
#endif
    const char *chosen = getenv("TMPDIR");
    const std::string folder = chosen && *chosen ? chosen : "/tmp";
    std::string name = folder + "/adjugate-XXXXXX";
    const int on_disk = mkstemp(&name[0]);
    if (on_disk >= 0) unlink(name.c_str());
    if (write_copy(on_disk, contents)) return "/dev/fd/" + std::to_string(on_disk);
    throw refusal("a temporary copy of it cannot be made in " + folder + ": " + strerror(errno) +
                  "; set TMPDIR to another folder");
}

/* For each placement, the transfer lists all that refers to the part and to the assembly, which is
 * every other placement. It never looks for them there, so they are taken off those lists. */
void prepare(STEPCAFControl_Reader &reader) {
    const Interface_Graph &graph = reader.Reader().WS()->Graph();
    for (int i = 1; i <= graph.Size(); i++) {
        if (!graph.Entity(i)->IsKind(STANDARD_TYPE(StepShape_ShapeRepresentation))) continue;
        TColStd_ListOfInteger &users = graph.SharingTable()->ChangeValue(i);
        for (TColStd_ListOfInteger::Iterator each(users); each.More();) {
            if (graph.Entity(each.Value())
                    ->IsKind(
                        STANDARD_TYPE(StepRepr_ShapeRepresentationRelationshipWithTransformation)))
                users.Remove(each);
            else
                each.Next();
        }
    }
}

void prepare(IGESCAFControl_Reader &reader) { reader.SetReadVisible(true); }

template <typename Reader> void read_with(bytes contents, document &into) {
    static Reader reader; /* never freed, which would take long */
    reader.SetColorMode(true);
    reader.SetNameMode(true);
    if (reader.ReadFile(path_of_copy(contents).c_str()) != IFSelect_RetDone)
        throw refusal("Open CASCADE cannot read it: its text is damaged");
    const rlimit no_more_files = {0, 0}; /* an assembly may name any path */
    setrlimit(RLIMIT_NOFILE, &no_more_files);
    prepare(reader);
    if (!reader.Transfer(into)) throw refusal("it holds no shape that Open CASCADE can read");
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

json_t *describe_node(const XCAFPrs_DocumentNode &node, const converted_part &part) {
    const std::string product = name_of(node.RefLabel),
                      name = product.empty() ? name_of(node.Label) : product;
    json_t *json =
        json_pack("{so}", "matrix", matrix_of(node.LocalTrsf.Transformation(), part.origin));
    if (!name.empty()) json_object_set_new(json, "name", json_string(name.c_str()));
    if (part.mesh >= 0) set_index(json, "mesh", part.mesh);
    return json;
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
std::string mesh_key(const XCAFPrs_DocumentNode &node, const part_options &options) {
    std::string key = std::to_string(node.RefLabel.Tag()) + (options.is_recoloured ? "*" : "");
    const NCollection_Vec4<float> &colour =
        options.is_recoloured ? options.instance_colour : node.Style.GetColorSurfRGBA();
    if (options.is_recoloured || node.Style.IsSetColorSurf())
        for (int k = 0; k < 4; k++) key += " " + std::to_string(colour[k]);
    return key;
}

/* What a node hands down to those below it. */
struct ancestor {
    json_t *json; /* null if it is hidden */
    part_options options;
};

/* The outermost instance's colour wins, since it was given in the widest context. */
void take_instance_colour(XCAFDoc_ColorTool &colours, const XCAFPrs_DocumentNode &node,
                          part_options &options) {
    if (options.is_recoloured || node.Label == node.RefLabel) return;
    options.is_recoloured =
        colours.GetColor(node.Label, XCAFDoc_ColorSurf, options.instance_colour) ||
        colours.GetColor(node.Label, XCAFDoc_ColorGen, options.instance_colour);
}

/* Returns whether there is anything to draw. */
bool convert_assembly(const document &model, const part_options &for_all, glb_writer *glb) {
    const auto colours = XCAFDoc_DocumentTool::ColorTool(model->Main());
    std::map<std::string, converted_part> parts;
    std::vector<ancestor> ancestors;
    bool has_mesh = false;
    for (XCAFPrs_DocumentExplorer each(model, XCAFPrs_DocumentExplorerFlags_None); each.More();
         each.Next()) {
        const XCAFPrs_DocumentNode &node = each.Current();
        ancestors.resize(static_cast<size_t>(each.CurrentDepth()));
        const bool is_root = ancestors.empty();
        ancestor own = {nullptr, is_root ? for_all : ancestors.back().options};
        const bool is_shown = for_all.shows_hidden ||
                              (colours->IsVisible(node.Label) && colours->IsVisible(node.RefLabel));
        if (is_shown && (is_root || ancestors.back().json)) {
            take_instance_colour(*colours, node, own.options);
            const std::string key = mesh_key(node, own.options);
            if (!parts.count(key))
                parts[key] =
                    node.IsAssembly ? converted_part() : convert_part(glb, node, own.options);
            has_mesh |= parts[key].mesh >= 0;
            own.json = describe_node(node, parts[key]);
            const json_int_t index = append_entry(glb, "nodes", own.json);
            if (!is_root) append_to(ancestors.back().json, "children", json_integer(index));
        }
        ancestors.push_back(own);
    }
    return has_mesh;
}

void tell_failure(const char *cause) {
    if (came_near_memory_limit())
        tell_parent_text(RECORD_OUT_OF_MEMORY, "");
    else
        tell_parent_text(RECORD_ERROR, cause);
}

void answer(bytes contents) {
    document model;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", model);
    if (mentions(contents.data, 4096, "ISO-10303-21"))
        read_with<STEPCAFControl_Reader>(contents, model);
    else
        read_with<IGESCAFControl_Reader>(contents, model);
    part_options options;
    options.wants_curves = !has_faces(model);
    glb_writer glb;
    start_glb(&glb);
    if (!convert_assembly(model, options, &glb)) {
        options.shows_hidden = true;
        start_glb(&glb);
        if (convert_assembly(model, options, &glb))
            tell_parent_text(RECORD_WARNING,
                             "all of its parts are marked as hidden, so all are shown");
    }
    if (came_near_memory_limit()) throw std::bad_alloc();
    tell_parent(RECORD_GLB, finish_glb(&glb));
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
    } catch (const refusal &why) {
        tell_failure(why.what());
    } catch (...) {
        tell_failure(
            "Open CASCADE cannot read it: its shapes are damaged, or need too much memory");
    }
    _Exit(EXIT_SUCCESS); /* quicker than freeing it all */
}

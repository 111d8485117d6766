#include "shapes.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <RWMesh_FaceIterator.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <array>
#include <map>
#include <vector>

namespace {

/* A circle gets at least 36 sides, and no facet strays from its surface by more than this much of
 * the part's size. */
constexpr double WIDEST_ANGLE = 0.35, GREATEST_GAP = 0.0005;

/* Floats keep a hundredth of a millimetre as far out as this. */
constexpr double FAR_MM = 1e5;

using colour = std::array<float, 4>;
constexpr colour NO_COLOUR = {-1, -1, -1, -1};

struct primitive {
    std::vector<float> positions, normals, edge_ends;
    std::vector<uint32_t> indices;
};

void add_vector(std::vector<float> &to, const gp_XYZ &v) {
    for (int k = 1; k <= 3; k++) to.push_back(static_cast<float>(v.Coord(k)));
}

void add_face(const RWMesh_FaceIterator &face, const gp_XYZ &origin, primitive &to) {
    const int first = static_cast<int>(to.positions.size() / 3) - face.NodeLower();
    for (int i = face.NodeLower(); i <= face.NodeUpper(); i++) {
        add_vector(to.positions, face.NodeTransformed(i).XYZ() - origin);
        add_vector(to.normals, face.NormalTransformed(i).XYZ());
    }
    for (int i = face.ElemLower(); i <= face.ElemUpper(); i++)
        for (int k = 1; k <= 3; k++)
            to.indices.push_back(static_cast<uint32_t>(first + face.TriangleOriented(i).Value(k)));
}

/* A seam, where a cylinder meets itself, is no edge to the eye. */
void add_edges(const RWMesh_FaceIterator &face, const gp_XYZ &origin, TopTools_MapOfShape &seen,
               primitive &to) {
    for (TopExp_Explorer each(face.Face(), TopAbs_EDGE); each.More(); each.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(each.Current());
        const auto &line =
            BRep_Tool::PolygonOnTriangulation(edge, face.Triangulation(), face.Face().Location());
        if (line.IsNull() || BRep_Tool::Degenerated(edge) ||
            BRep_Tool::IsClosed(edge, face.Face()) || !seen.Add(edge))
            continue;
        for (int i = 1; i < line->NbNodes(); i++)
            for (const int end : {i, i + 1})
                add_vector(to.edge_ends, face.NodeTransformed(line->Node(end)).XYZ() - origin);
    }
}

json_int_t append_vectors(glb_writer *glb, const std::vector<float> &numbers) {
    return append_accessor(glb, numbers.data(), numbers.size() / 3, 3, false);
}

json_int_t material_for(glb_writer *glb, const colour &linear) {
    static std::map<colour, json_int_t> materials;
    if (!materials.count(linear))
        materials[linear] =
            append_entry(glb, "materials",
                         json_pack("{sbsss{sosfsf}}", "doubleSided", 1, "alphaMode",
                                   linear[3] < 1 ? "BLEND" : "OPAQUE", "pbrMetallicRoughness",
                                   "baseColorFactor", json_floats(linear.data(), 4),
                                   "metallicFactor", 0.0, "roughnessFactor", 0.5));
    return materials[linear];
}

json_t *describe(glb_writer *glb, const primitive &p, const colour &linear) {
    constexpr colour steel_grey = {0.5f, 0.52f, 0.55f, 1};
    return json_pack(
        "{s{sIsI}sIsIs{sI}}", "attributes", "POSITION", append_vectors(glb, p.positions), "NORMAL",
        append_vectors(glb, p.normals), "indices",
        append_accessor(glb, p.indices.data(), p.indices.size(), 1, true), "material",
        material_for(glb, linear == NO_COLOUR ? steel_grey : linear), "extras", "adjugateEdges",
        append_vectors(glb, p.edge_ends.empty() ? std::vector<float>(3) : p.edge_ends));
}

void add_curves(glb_writer *glb, const TopoDS_Shape &shape, const gp_XYZ &origin, double gap,
                json_t *primitives) {
    constexpr int LINES = 1;
    std::vector<float> ends;
    for (TopExp_Explorer each(shape, TopAbs_EDGE); each.More(); each.Next()) {
        if (!BRep_Tool::IsGeometric(TopoDS::Edge(each.Current()))) continue;
        const GCPnts_TangentialDeflection points(BRepAdaptor_Curve(TopoDS::Edge(each.Current())),
                                                 WIDEST_ANGLE / 2, gap);
        for (int i = 1; i < points.NbPoints(); i++)
            for (const int end : {i, i + 1}) add_vector(ends, points.Value(end).XYZ() - origin);
    }
    if (ends.empty()) return;
    json_array_append_new(
        primitives, json_pack("{s{sI}sisI}", "attributes", "POSITION", append_vectors(glb, ends),
                              "mode", LINES, "material", material_for(glb, {0.8f, 0.8f, 0.8f, 1})));
}

/* They are kept as if the face were not reversed. */
void store_normals(const TopoDS_Face &face, Poly_Triangulation &triangles) {
    const BRepGProp_Face surface(TopoDS::Face(face.Oriented(TopAbs_FORWARD)));
    triangles.AddNormals();
    for (int i = 1; i <= triangles.NbNodes(); i++) {
        gp_Pnt point;
        gp_Vec normal;
        surface.Normal(triangles.UVNode(i).X(), triangles.UVNode(i).Y(), point, normal);
        triangles.SetNormal(i, normal.Magnitude() > gp::Resolution() ? gp_Dir(normal) : gp::DZ());
    }
}

/* The mesher gives up on some cones, but takes the same surfaces as splines. */
void retry_lost_faces(const TopoDS_Shape &shape, double gap) {
    TopLoc_Location place;
    for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) {
        const TopoDS_Face face = TopoDS::Face(each.Current().Located(TopLoc_Location()));
        if (!BRep_Tool::Triangulation(face, place).IsNull()) continue;
        try {
            const TopoDS_Face spline =
                TopoDS::Face(BRepBuilderAPI_NurbsConvert(face, true).Shape());
            BRepMesh_IncrementalMesh(spline, gap, false, WIDEST_ANGLE, false).IsDone();
            const auto &triangles = BRep_Tool::Triangulation(spline, place);
            if (triangles.IsNull()) throw Standard_Failure();
            store_normals(spline, *triangles);
            BRep_Builder().UpdateFace(face, triangles);
        } catch (const Standard_Failure &) {
            tell_parent_text(
                RECORD_WARNING,
                "some of its faces are left out, since they could not be cut into triangles");
        }
    }
}

/* What the file says of a part's solids, shells and faces, one by one. */
struct face_marks {
    TopTools_MapOfShape hidden, coloured;
};

void find_marks(const TDF_Label &part, face_marks &marks) {
    const auto colours = XCAFDoc_DocumentTool::ColorTool(part);
    TDF_LabelSequence pieces;
    XCAFDoc_ShapeTool::GetSubShapes(part, pieces);
    for (const TDF_Label &piece : pieces) {
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(piece);
        if (shape.IsNull()) continue;
        if (shape.ShapeType() == TopAbs_FACE &&
            (colours->IsSet(piece, XCAFDoc_ColorSurf) || colours->IsSet(piece, XCAFDoc_ColorGen)))
            marks.coloured.Add(shape.Located(TopLoc_Location()));
        if (colours->IsVisible(piece)) continue;
        for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next())
            marks.hidden.Add(each.Current().Located(TopLoc_Location()));
    }
}

colour colour_of(const NCollection_Vec4<float> &linear) {
    return {linear.r(), linear.g(), linear.b(), linear.a()};
}

} // namespace

converted_part convert_part(glb_writer *glb, const XCAFPrs_DocumentNode &node,
                            const part_options &options) {
    converted_part out;
    const TopoDS_Shape shape =
        XCAFDoc_ShapeTool::GetShape(node.RefLabel).Located(TopLoc_Location());
    Bnd_Box box;
    BRepBndLib::Add(shape, box);
    if (box.IsVoid()) return out;
    const double gap = std::max(GREATEST_GAP * std::sqrt(box.SquareExtent()), 1e-6);
    if (!box.IsOpen() && box.CornerMin().XYZ().Modulus() > FAR_MM)
        out.origin = box.CornerMin().XYZ();
    BRepMesh_IncrementalMesh(shape, gap, false, WIDEST_ANGLE, false).IsDone();
    retry_lost_faces(shape, gap);
    std::map<colour, primitive> by_colour;
    TopTools_MapOfShape seen_edges;
    face_marks marks;
    find_marks(node.RefLabel, marks);
    for (RWMesh_FaceIterator face(node.RefLabel, TopLoc_Location(), true, node.Style); face.More();
         face.Next()) {
        const TopoDS_Shape key = face.Face().Located(TopLoc_Location());
        if (face.IsEmptyMesh() || (marks.hidden.Contains(key) && !options.shows_hidden)) continue;
        const bool takes_instance_colour = options.is_recoloured && !marks.coloured.Contains(key);
        primitive &p = by_colour[takes_instance_colour ? colour_of(options.instance_colour)
                                 : face.HasFaceColor() ? colour_of(face.FaceColor())
                                                       : NO_COLOUR];
        add_face(face, out.origin, p);
        add_edges(face, out.origin, seen_edges, p);
    }
    json_t *primitives = json_array();
    for (const auto &each : by_colour)
        json_array_append_new(primitives, describe(glb, each.second, each.first));
    if (options.wants_curves) add_curves(glb, shape, out.origin, gap, primitives);
    if (json_array_size(primitives))
        out.mesh = append_entry(glb, "meshes", json_pack("{so}", "primitives", primitives));
    return out;
}

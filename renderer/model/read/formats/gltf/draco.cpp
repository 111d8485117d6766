#include "draco.h"

#include <draco/compression/decode.h>

void *draco_decode(const char *data, size_t size, uint32_t *vertex_count,
                   uint32_t *triangle_count) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(data, size);
        auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
        if (!decoded.ok()) return nullptr;
        *vertex_count = decoded.value()->num_points();
        *triangle_count = decoded.value()->num_faces();
        return std::move(decoded).value().release();
    } catch (const std::exception &) {
        return nullptr;
    }
}

void draco_release(void *mesh) { delete static_cast<draco::Mesh *>(mesh); }

void draco_read_indices(const void *mesh, uint32_t *out) {
    const auto *source = static_cast<const draco::Mesh *>(mesh);
    for (draco::FaceIndex face(0); face < source->num_faces(); ++face)
        for (const auto &corner : source->face(face)) *out++ = corner.value();
}

bool draco_read_attribute(const void *mesh, uint32_t id, uint32_t width, float *out) {
    const auto *source = static_cast<const draco::Mesh *>(mesh);
    const draco::PointAttribute *stored = source->GetAttributeByUniqueId(id);
    if (!stored || stored->num_components() != width) return false;
    draco::GeometryAttribute raw = *stored;
    raw.set_normalized(false);
    for (draco::PointIndex point(0); point < source->num_points(); ++point, out += width) {
        draco::AttributeValueIndex value = stored->mapped_index(point);
        if (value.value() >= stored->size() || !raw.ConvertValue<float>(value, out)) return false;
    }
    return true;
}

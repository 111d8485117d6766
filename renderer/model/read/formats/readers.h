/* One function for each format. Each may change or free `file`, which the loader owns. */
#ifndef MODEL_READ_READERS_H
#define MODEL_READ_READERS_H

#include "model/read/shared/loader.h"

void read_gltf(loader *l, bytes file);
void read_stl(loader *l, bytes file);
void read_obj(loader *l, bytes file);
void read_ply(loader *l, bytes file);
void read_off(loader *l, bytes file);
void read_point_list(loader *l, bytes file);
void read_3mf(loader *l, const struct archive *package);
void read_fbx(loader *l, bytes file);
void read_collada(loader *l, bytes file);
void read_las(loader *l, bytes file);
void read_pcd(loader *l, bytes file);
void read_splat(loader *l, bytes file);
void read_spz(loader *l, bytes file);
bool is_sog_meta(bytes file);
void read_sog(loader *l, bytes file); /* from its meta.json; the pictures are companions */
void read_cad(loader *l, bytes file);
void read_through_assimp(loader *l, bytes file);

#endif

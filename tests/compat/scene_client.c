/* A program written for version 1.2.0, which calls every function that it added.
 * Usage: scene_client MODEL.glb, in an empty folder. It prints pixels, then what must stay exact.
 */
#include <adjugate_debug.h>
#include <adjugate_model.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 150, HEIGHT = 100, PIXELS = WIDTH * HEIGHT };

static adj_error error;
static uint8_t pixels[PIXELS][4], masks[2][PIXELS];
static uint32_t instances[PIXELS];

static void must(adj_status status) {
    if (status == ADJ_OK) return;
    fprintf(stderr, "%s\n", error.text);
    exit(EXIT_FAILURE);
}

static void draw_scene(adj_stage *stage, const adj_model *model, const adj_model *box) {
    const adj_instance tinted = {.tint = {1, 0.5f, 0.25f, 1}, .has_time = true, .time_s = 0.7};
    const adj_placed_model both[2] = {
        {model, .instance = &tinted},
        {box, .transform = {1, [5] = 1, [10] = 1, [12] = 1, [15] = 1}}};
    adj_view view = {.models = both,
                     .model_count = 2,
                     .shot = {.side = ADJ_SIDE_ISOMETRIC, .projection = ADJ_ORTHOGRAPHIC},
                     .look = {.plain = true, .shading = ADJ_LOOK_LAMBERT, .edges = ADJ_ON}};
    adj_picture picture = {WIDTH, HEIGHT, pixels, .instances = instances, .amodal_masks = masks[0]};
    must(adj_stage_render(stage, &view, &picture, &error));
    fwrite(pixels, sizeof pixels, 1, stdout);
    fwrite(instances, sizeof instances, 1, stdout);
    fwrite(masks, sizeof masks, 1, stdout);
    adj_calibration camera = adj_stage_calibration(stage);
    printf("%d %.3f %.3f\n", camera.orthographic, camera.intrinsics[0], camera.pose[0]);
}

static void shade_by_shadow(void *user, const adj_fragments *fragments) {
    (void)user;
    adj_fragments_unshadowed(fragments, 0, fragments->colour[0]);
}

/* With a light, an override, a shader, an inspection and the passes' figures. */
static void draw_composed(adj_stage *stage, const adj_model *box) {
    const adj_light lamp = {ADJ_LIGHT_POINT, {9, 9, 9}, {1, 3, 2}, .flags = ADJ_LIGHT_CASTS_SHADOW};
    const adj_node_override shaded = {0, .material = &(adj_material){.shader = shade_by_shadow}};
    adj_view view = {box, .overrides = &shaded, .override_count = 1, .light_count = 1,
                     .lights = &lamp};
    adj_stats stats;
    adj_pixel_details details = {0};
    adj_inspection found = {WIDTH / 2, HEIGHT / 3, .details = &details};
    adj_frame frame = {.target = {pixels, WIDTH, HEIGHT}};
    must(adj_stage_compose(stage, &view, &frame, NULL, &error));
    frame.stats = &stats;
    frame.debug = &(adj_debug){.inspection = &found};
    must(adj_render(adj_stage_renderer(stage), &frame));
    double to_model[16], of_node[16];
    adj_stage_to_model(stage, to_model);
    printf("%d %u %u %.3f %.3f %s\n", adj_stage_node_transform(stage, 0, of_node),
           adj_stage_node_of(stage, found.id.draw), found.id.triangle, details.position[1],
           to_model[5], stats.passes[stats.pass_count - 1].name);
    adj_mesh_facts mesh = adj_mesh_describe(frame.draws[found.id.draw].mesh);
    printf("%zu %d\n", mesh.triangle_count, adj_mesh_read(&frame.draws[found.id.draw], NULL, NULL));
}

static void draw_splat(adj_renderer *renderer) {
    const adj_splats splat = {(float[]){0.3f, 0.1f, 0.1f}, (float[]){0, 0, 0, 1},
                              .colours = (float[]){1, 0, 0, 0.9f}};
    adj_mesh *mesh;
    must(adj_mesh_create(&(adj_mesh_desc){(float[]){0, 0, 0}, .vertex_count = 1,
                                          .topology = ADJ_SPLATS, .splats = &splat},
                         &mesh));
    must(adj_render(renderer, &(adj_frame){.target = {pixels, WIDTH, HEIGHT},
                                           .draws = &(adj_draw){.mesh = mesh},
                                           .draw_count = 1}));
    printf("%d\n", pixels[HEIGHT / 2 * WIDTH + WIDTH / 2][3] / 8);
    adj_mesh_destroy(mesh);
}

int main(int argc, char **argv) {
    if (argc != 2) return EXIT_FAILURE;
    adj_model *model, *box;
    adj_stage *stage;
    must(adj_model_load(&(adj_load_desc){.path = argv[1]}, &model, &error));
    must(adj_model_create_shape(&(adj_shape_desc){ADJ_SHAPE_BOX, .size = {1, 2, 3}}, &box, &error));
    must(adj_stage_create(NULL, &stage, &error));
    draw_scene(stage, model, box);
    draw_composed(stage, box);
    draw_splat(adj_stage_renderer(stage));

    adj_measures measures;
    must(adj_model_measure(box, &measures, &error));
    printf("%.3f %.3f %d %s\n", measures.area, measures.volume, measures.closed,
           adj_model_format_at(0)->name);
    const adj_texture_desc one_texel = {pixels[0], .width = 1, .height = 1};
    adj_texture *texture;
    must(adj_texture_create(&one_texel, &texture));
    must(adj_texture_update(texture, &one_texel));
    must(adj_file_write("text", 4, &(adj_write_desc){.path = "out.txt"}, &error));
    adj_texture_destroy(texture);
    adj_stage_destroy(stage);
    adj_model_destroy(box);
    adj_model_destroy(model);
    return EXIT_SUCCESS;
}

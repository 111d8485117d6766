/* A program written for version 1.1.0, which calls every function of adjugate_model.h.
 * Usage: model_client MODEL.glb, in an empty folder. It prints pixels, then what must stay exact.
 */
#include <adjugate_model.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 150, HEIGHT = 100, PIXELS = WIDTH * HEIGHT };

static adj_error error;
static uint8_t pixels[PIXELS][4];
static float depth[PIXELS], normals[PIXELS][3], light[PIXELS][4];
static adj_id ids[PIXELS];

static void must(adj_status status) {
    if (status == ADJ_OK) return;
    fprintf(stderr, "%s\n", error.text);
    exit(EXIT_FAILURE);
}

static bool count_reports(void *user, float share) {
    *(int *)user += share >= 0 && share <= 1;
    return true;
}

/* A triangle that is made in one place and then moved. */
static adj_model *make_triangle(void) {
    float corners[9] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    adj_part part = {.mesh = {.positions = corners, .vertex_count = 3},
                     .material = &(adj_material){.base_colour = {1, 0.25f, 0, 1}}};
    adj_model_desc desc = {.parts = &part, .part_count = 1};
    adj_model *model;
    must(adj_model_create(&desc, &model, &error));
    corners[7] = -1.5f;
    corners[3] = -1;
    must(adj_model_update(model, &desc, &error));
    return model;
}

static void print_surfaces(void) {
    fwrite(ids, sizeof ids, 1, stdout);
    for (int i = 0; i < PIXELS; i += 97)
        printf("%.2f %.1f\n", (double)depth[i], round((double)normals[i][1] * 4) / 4 + 0.0);
}

static void print_facts(const adj_model *model, const char *path) {
    const adj_model_facts *f = adj_model_describe(model);
    printf("%s %d %u %u %u %u %s %.3f %.3f %d\n", f->format, f->z_up, (unsigned)f->triangles,
           f->draw_count, f->material_count, f->warning_count, f->animations[0].name,
           f->animations[0].duration_s, f->high[1], adj_model_was_read_from(model, path));
}

/* In the default look, under an environment from a file, by way of a composed frame. */
static void draw_composed(adj_stage *stage, const adj_model *model) {
    FILE *file = fopen("grey.hdr", "wb");
    if (!file) exit(EXIT_FAILURE);
    fputs("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n@@@\x81@@@\x81", file);
    fclose(file);
    adj_environment *grey;
    must(adj_environment_load("grey.hdr", 0, &grey, &error));
    adj_view settled, view = {.model = model, .look = {.environment = grey, .refine = 2}};
    adj_frame frame = {.target = {pixels, WIDTH, HEIGHT, .light = light[0]}};
    must(adj_stage_compose(stage, &view, &frame, &settled, &error));
    must(adj_render(adj_stage_renderer(stage), &frame));
    float direction[3];
    adj_environment_direction(grey, direction);
    printf("%u %d %d %.2f %d\n", settled.look.samples, settled.look.shadows, settled.shot.has_eye,
           settled.shot.fov_deg, light[0][3] == 1);
    adj_environment_destroy(grey);
}

int main(int argc, char **argv) {
    if (argc != 2) return EXIT_FAILURE;
    int reports = 0;
    adj_model *model, *triangle = make_triangle(), *missing;
    adj_load_desc load = {.path = argv[1], .on_progress = count_reports, .user = &reports};
    must(adj_model_load(&load, &model, &error));
    adj_stage *stage;
    must(adj_stage_create(NULL, &stage, &error));

    const adj_placed_model both[2] = {
        {.model = model}, {triangle, .transform = {1, [5] = 1, [10] = 1, [12] = 1.5, [15] = 1}}};
    adj_view view = {
        .models = both,
        .model_count = 2,
        .animation = "swim",
        .time_s = 0.5,
        .shot = {.has_eye = true, .eye = {1, 0, 6}, .intrinsics = {120, 120, 70, 45, 0}},
        .look = {.plain = true, .shading = ADJ_LOOK_LAMBERT},
        .clip_plane_count = 1,
        .clip_planes = {{0, 1, 0, 1.25}}};
    adj_picture picture = {WIDTH,     HEIGHT, pixels, .depth = depth, .normals = normals[0],
                           .ids = ids};
    must(adj_stage_render(stage, &view, &picture, &error));
    must(adj_picture_write(&picture, &(adj_write_desc){.path = "out.png"}, &error));
    fwrite(pixels, sizeof pixels, 1, stdout);
    print_surfaces();
    print_facts(model, argv[1]);
    draw_composed(stage, model);

    adj_status status = adj_model_load(&(adj_load_desc){.path = "none.glb"}, &missing, &error);
    printf("%d %d %d\n", status, strstr(error.text, "none.glb") != NULL,
           adj_file_format_of("a.JPG"));
    printf("%a %a %a %s\n", adj_sine(0.1), adj_angle_of(1, 2), adj_raise(2, 0.5),
           adj_make_printable((char[]){"a\tb"}));
    adj_stage_destroy(stage);
    adj_model_destroy(triangle);
    adj_model_destroy(model);
    return EXIT_SUCCESS;
}

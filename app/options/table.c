#include "table.h"

#define AT(field) offsetof(settings, field)
#define HUGE_NUMBER 1e30
#define ANY_NUMBERS(field, n) .kind = NUMBERS, AT(field), n, -HUGE_NUMBER, HUGE_NUMBER
#define ONE_OF(field, names) .kind = CHOICE, AT(field), .choices = names

const char *const shading_names[] = {"lambert", "unlit", "pbr", NULL};
const char *const traversal_names[] = {"hierarchical", "bbox", "scanline", "screen", NULL};
const char *const what_if_names[] = {"none",        "ties-all", "ties-none", "affine",
                                     "undivided-z", "depth16",  NULL};
const char *const isa_names[] = {"auto", "portable", "avx2", "avx512", "neon", NULL};
const char *const step_names[] = {"box", "tiles", "blocks", "quads", "pixels", NULL};
const char *const format_names[] = {"png", "jpg", NULL};
const char *const surroundings_names[] = {"studio", "sky", "white", "none", NULL};
static const char *const off_on[] = {"off", "on", NULL};

const option options[] = {
    {.help = "What to show"},
    {"--scene", "NAME", "a built-in scene, in place of MODEL (showcase)", .kind = TEXT, AT(scene)},
    {"--gltf-scene", "N", "which of a glTF file's scenes (its default)", .kind = WHOLES,
     AT(gltf_scene), 1, 0, 1e9},
    {"--animation", "N|NAME|none", "which animation (the first)", .kind = TEXT, AT(animation)},
    {"--time", "S", "start time in seconds (0)", ANY_NUMBERS(time_s, 1)},
    {"--frames", "N", "how many frames; the window closes after them", .kind = WHOLES, AT(frames),
     1, 1, 1e9},
    {"--first-frame", "K", "the number of the first frame (0)", .kind = WHOLES, AT(first_frame), 1,
     0, 1e9},
    {"--fps", "F", "frame i shows time S + i/F (60)", .kind = NUMBERS, AT(fps), 1, 0.001, 1e6},
    {"--size", "WxH", "of the image or window (1280x720)", .kind = WHOLES, AT(size), 2, 1,
     ADJ_MAX_SIZE},

    {.help = "Camera, in the model's own units and axes"},
    {"--eye", "X,Y,Z", "where it stands (so as to frame the model)", ANY_NUMBERS(eye, 3)},
    {"--target", "X,Y,Z", "what it looks at (the model's centre)", ANY_NUMBERS(target, 3)},
    {"--up", "X,Y,Z", "which way is up (0,1,0)", ANY_NUMBERS(up, 3)},
    {"--fov", "DEG", "vertical field of view (35)", .kind = NUMBERS, AT(fov_deg), 1, 0.001, 179.9},
    {"--near", "D", "distance to the near plane", .kind = NUMBERS, AT(near), 1, 1e-30, HUGE_NUMBER},
    {"--far", "D", "distance to the far plane (infinite)", .kind = NUMBERS, AT(far), 1, 1e-30,
     HUGE_NUMBER},
    {"--camera", "N", "use the file's own camera", .kind = WHOLES, AT(camera), 1, 0, 1e9},
    {"--orbit", "DEG", "frame i turns the eye i x DEG about +Y", ANY_NUMBERS(orbit_deg, 1)},
    {"--clip-plane", "A,B,C,D", "keep Ax+By+Cz+D >= 0; up to 8 times", .kind = CLIP_PLANE,
     AT(clip_planes), 4, -HUGE_NUMBER, HUGE_NUMBER},

    {.help = "Look"},
    {"--shading", "NAME", "how surfaces are lit (pbr)", ONE_OF(shading, shading_names)},
    {"--environment", "FILE|NAME", "an .hdr file, or studio, sky, white or none", .kind = TEXT,
     AT(environment)},
    {"--background", "RRGGBB", "or transparent, or environment", .kind = BACKGROUND,
     AT(background)},
    {"--msaa", "1|4", "samples a pixel (4)", .kind = SAMPLES, AT(samples)},
    {"--shadows", "on|off", "soft shadows from the key light (on)", ONE_OF(shadows, off_on)},
    {"--floor", "on|off", "a floor that catches a model's shadow (on)", ONE_OF(floor, off_on)},
    {"--tone-map", "on|off", "Khronos PBR Neutral (on)", ONE_OF(tone_map, off_on)},
    {"--exposure", "STOPS", "brighter or darker PBR lighting (0)", .kind = NUMBERS,
     AT(exposure_stops), 1, -30, 30},
    {"--dither", "on|off", "noise that hides banding (on)", ONE_OF(dither, off_on)},
    {"--point-size", "PIXELS", "width of points and lines", .kind = NUMBERS, AT(point_size), 1, 0.1,
     256},
    {"--plain", NULL, "the model alone on black, one sample a pixel", .kind = FLAG, AT(plain)},

    {.help = "Seeing the algorithm"},
    {"--overlay", "NAME[,NAME]", "draw what the pipeline did", .kind = OVERLAYS, AT(overlays)},
    {"--legends", "on|off", "the overlays' legends (on)", ONE_OF(legends, off_on)},
    {"--what-if", "NAME", "break one rule (none)", ONE_OF(what_if, what_if_names)},
    {"--traversal", "NAME", "how pixels are found (hierarchical)",
     ONE_OF(traversal, traversal_names)},
    {"--inspect", "X,Y", "render prints that pixel's story as JSON", .kind = WHOLES, AT(inspect), 2,
     0, ADJ_MAX_SIZE - 1},
    {"--step", "NAME", "show one step for the inspected triangle", ONE_OF(step, step_names)},

    {.help = "Output"},
    {"--output", "FILE", "or -o: .png, .jpg, frame%04d.png, a folder, or - for Y4M", .kind = TEXT,
     AT(output), .only = IN_RENDER | IN_BENCH},
    {"--format", "png|jpg", "of the images written to a folder (png)", ONE_OF(format, format_names),
     .only = IN_RENDER},
    {"--depth", "FILE.pfm", "also write distances along the view axis", .kind = TEXT,
     AT(depth_output), .only = IN_RENDER},
    {"--normals", "FILE", "also write normals, as .png or .pfm", .kind = TEXT, AT(normal_output),
     .only = IN_RENDER},
    {"--json", NULL, "bench and info print JSON", .kind = FLAG, AT(json),
     .only = IN_BENCH | IN_INFO},

    {.help = "Speed"},
    {"--threads", "N", "how many (the cores available)", .kind = WHOLES, AT(threads), 1, 1,
     ADJ_MAX_THREADS},
    {"--isa", "NAME", "instruction set (auto)", ONE_OF(isa, isa_names)},
    {"--auto-scale", "on|off", "a slow window draws fewer pixels in motion (on)",
     ONE_OF(auto_scale, off_on)},
    {"--warm-up", "N", "untimed frames before bench starts (5)", .kind = WHOLES, AT(warm_up), 1, 0,
     1e6, .only = IN_BENCH},
    {"--window", NULL, "bench shows its frames, and times that too", .kind = FLAG, AT(window),
     .only = IN_BENCH},
    {"--compare", "OLD.json", "bench shows the change from an earlier run", .kind = TEXT,
     AT(compare), .only = IN_BENCH},
    {"--import-timeout", "S", "processor time that Assimp may take", .kind = NUMBERS,
     AT(import_limit_s), 1, 0.001, 1e6},

    {.help = "Other"},
    {"--verbose", NULL, "the window's messages go to the terminal too", .kind = FLAG, AT(verbose)},
    {"--list-scenes", NULL, "list the built-in scenes", .kind = FLAG, AT(list_scenes)},
    {"--help", NULL, "print this", .kind = FLAG, AT(help)},
    {"--version", NULL, "print the version", .kind = FLAG, AT(version)},
    {0},
};

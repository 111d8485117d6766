#include "resolve.h"

#include "core/pipeline/jobs.h"

/* A probe is inside something if more than this share of its rays meet a back face nearby. One
 * that lies beyond the corner of a room of single sheets sees only about an eighth. */
#define INSIDE_SHARE 0.1f

/* Or if this share of the rays along one axis cross a slab. In the corner of a room, 0.75 do. */
#define SLAB_SHARE 0.85f

/* There is a wall on a side if this share of its rays stop at once. At 0.85, a wall that is turned
 * from the grid gets stripes. */
#define WALL_SHARE 0.97f

/* In the blur, two neighbours count less for each other once one is this many times as bright. */
#define MOST_CONTRAST 3

/* How far the first probe in front of a surface is from it, on average. */
#define EXTRAPOLATED_CELLS 0.5f

enum { REPLACING_ROUNDS = 3, NO_PROBE = -1 };

typedef struct resolving {
    const probe_fill *fill;
    probe_grid *grid;
    side_light scales[PROBE_SIDES];     /* from a sum to its mean */
    side_light brightness[PROBE_SIDES]; /* of each channel */
    /* For each probe. */
    side_light *light[2]; /* of the side in hand; a step reads the first and writes the second */
    int32_t *sources[2];  /* the probe whose sums it takes, likewise */
    float *total_brightness;
    uint8_t *walls; /* a bit for each side that has a wall */
    float *peaks;   /* for each slice */
    int side, axis;
} resolving;

static float brightness_of(side_light light, side_light weights) {
    side_light terms = light * weights;
    return (terms[0] + terms[1]) + (terms[2] + terms[3]);
}

static const probe_sums *block_of(const resolving *r, int32_t probe) {
    return (const probe_sums *)r->fill->sums.data + (uint32_t)probe / PROBES_A_BLOCK;
}

static size_t lane_of(int32_t probe) { return (uint32_t)probe % PROBES_A_BLOCK; }

static side_light mean_of(const resolving *r, int32_t probe, int side) {
    const float(*sums)[PROBES_A_BLOCK] = block_of(r, probe)->sides[side];
    size_t lane = lane_of(probe);
    return (side_light){sums[0][lane], sums[1][lane], sums[2][lane], sums[3][lane]} *
           r->scales[side];
}

static int32_t step_to(const probe_grid *g, int side) {
    return side % 2 ? -probe_stride(g, side / 2) : probe_stride(g, side / 2);
}

/* A bit for each side on which the probe has a neighbour. */
static unsigned neighbours_of(const probe_grid *g, int32_t probe) {
    unsigned bits = 0;
    for (int axis = 0; axis < 3; axis++) {
        int32_t place = probe % g->counts[axis];
        bits |= ((place + 1 < g->counts[axis] ? 1U : 0) | (place > 0 ? 2U : 0)) << 2 * axis;
        probe /= g->counts[axis];
    }
    return bits;
}

/* Each job takes one slice of the grid, of constant z. */
static int32_t start_of(const resolving *r, uint32_t slice) {
    return (int32_t)slice * probe_stride(r->grid, 2);
}

static void judge_probes(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    const probe_weights *totals = &r->fill->totals;
    float peak = 1e-20f;
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        const probe_sums *sums = block_of(r, i);
        unsigned walls = 0;
        float total = 0;
        for (int side = 0; side < PROBE_SIDES; side++) {
            side_light mean = mean_of(r, i, side);
            total += brightness_of(mean, r->brightness[side]);
            peak = max_f(max_f(max_f(mean[0], mean[1]), mean[2]), peak);
            if (sums->stopped[side][lane_of(i)] >= WALL_SHARE * totals->cosines[side])
                walls |= 1U << side;
        }
        r->total_brightness[i] = total;
        r->walls[i] = (uint8_t)walls;
        bool is_buried = sums->backs[lane_of(i)] > INSIDE_SHARE * totals->rays;
        for (size_t axis = 0; axis < 3; axis++)
            is_buried |= sums->slabs[axis][lane_of(i)] > SLAB_SHARE * totals->cosines[2 * axis];
        r->sources[0][i] = is_buried ? NO_PROBE : i;
    }
    r->peaks[slice] = peak;
}

/* A probe that is inside something takes the place of its darkest neighbour that is not. */
static void replace_buried(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        int32_t darkest = r->sources[0][i];
        for (unsigned sides = darkest == NO_PROBE ? neighbours_of(r->grid, i) : 0; sides;
             sides &= sides - 1) {
            int32_t other = r->sources[0][i + step_to(r->grid, (int)lowest_bit(sides))];
            if (other != NO_PROBE &&
                (darkest == NO_PROBE || r->total_brightness[other] < r->total_brightness[darkest]))
                darkest = other;
        }
        r->sources[1][i] = darkest;
    }
}

/* Afterwards the second of the sources has a bit for each side with a neighbour across a wall, and
 * above those a bit for each with a neighbour in the open. */
static void find_walls(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        unsigned neighbours = neighbours_of(r->grid, i), walls = r->walls[i];
        for (int side = 0; side < PROBE_SIDES; side++)
            if (neighbours >> side & 1)
                walls |= (r->walls[i + step_to(r->grid, side)] >> (side ^ 1) & 1U) << side;
        r->sources[1][i] = (int32_t)((neighbours & walls) | (neighbours & ~walls) << PROBE_SIDES);
        if (r->sources[0][i] == NO_PROBE) r->sources[0][i] = i;
    }
}

static side_light mean_light(const resolving *r, int32_t probe) {
    return mean_of(r, r->sources[0][probe], r->side);
}

static bool has_wall(const resolving *r, int32_t probe, int side) {
    return r->sources[1][probe] >> side & 1;
}
static bool is_open(const resolving *r, int32_t probe, int side) {
    return r->sources[1][probe] >> (PROBE_SIDES + side) & 1;
}

/* A surface reads the two probes in front of it, which see more of a window than it does itself. So
 * both take the light that they point to, back at the surface. It may not be much brighter than
 * either, since that is how a leak looks. */
static side_light light_at_surface(const resolving *r, int32_t probe) {
    int behind = r->side ^ 1;
    int32_t step = step_to(r->grid, r->side),
            first = is_open(r, probe, behind) ? probe - step : probe;
    if (!has_wall(r, first, behind) || !is_open(r, first, r->side)) return mean_light(r, probe);
    side_light nearer = mean_light(r, first), farther = mean_light(r, first + step), light = nearer;
    for (int c = 0; c < 4; c++)
        light[c] = clamp_f(nearer[c] + EXTRAPOLATED_CELLS * (nearer[c] - farther[c]), nearer[c] / 2,
                           min_f(1.25f * nearer[c], 1.5f * farther[c]));
    return light;
}

/* A floor that runs up to a wall reads the probes on both sides of that. So the sides that run
 * along a wall take the light from across it, if that is darker. */
static void darken_along_walls(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    side_light weights = r->brightness[r->side];
    unsigned along = ((1U << PROBE_SIDES) - 1) & ~(3U << (r->side & ~1));
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        side_light light = light_at_surface(r, i);
        for (unsigned sides = (unsigned)r->sources[1][i] & along; sides; sides &= sides - 1) {
            side_light other = light_at_surface(r, i + step_to(r->grid, (int)lowest_bit(sides)));
            if (brightness_of(other, weights) < brightness_of(light, weights)) light = other;
        }
        r->light[1][i] = light;
    }
}

static void blur(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    const side_light *from = r->light[0], weights = r->brightness[r->side];
    int32_t step = probe_stride(r->grid, r->axis);
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        side_light sum = from[i];
        float total = 1, own = brightness_of(sum, weights) + 1e-30f;
        for (int way = 0; way < 2; way++) {
            if (!(r->sources[1][i] >> (PROBE_SIDES + 2 * r->axis + way) & 1)) continue;
            side_light other = from[way ? i - step : i + step];
            float its = brightness_of(other, weights) + 1e-30f;
            float weight = 0.5f * min_f(MOST_CONTRAST * min_f(own, its) / max_f(own, its), 1);
            sum += other * weight;
            total += weight;
        }
        r->light[1][i] = sum * (1 / total);
    }
}

static void encode(void *context, uint32_t slice, uint32_t thread) {
    (void)thread;
    resolving *r = context;
    float inverse_peak = 1 / r->grid->peak;
    side_light scale = {inverse_peak, inverse_peak, inverse_peak, 1};
    wide_texel *texels = r->grid->texels + (ptrdiff_t)r->side * r->grid->count;
    for (int32_t i = start_of(r, slice), end = start_of(r, slice + 1); i < end; i++) {
        side_light shares = r->light[0][i] * scale;
        for (int c = 0; c < 4; c++) texels[i].channels[c] = to_wide(sqrtf(shares[c]));
    }
}

static bool lay_out(buffer *memory, resolving *r) {
    size_t count = (size_t)r->grid->count, slices = (size_t)r->grid->counts[2];
    size_t bytes =
        count * (2 * sizeof(side_light) + 3 * sizeof(float) + 1) + slices * sizeof(float);
    if (!have_bytes(memory, bytes)) return false;
    r->light[0] = memory->data;
    r->light[1] = r->light[0] + count;
    r->sources[0] = (int32_t *)(r->light[1] + count);
    r->sources[1] = r->sources[0] + count;
    r->total_brightness = (float *)(r->sources[1] + count);
    r->peaks = r->total_brightness + count;
    r->walls = (uint8_t *)(r->peaks + slices);
    return true;
}

static void weigh_sides(resolving *r) {
    const probe_weights *totals = &r->fill->totals;
    for (int side = 0; side < PROBE_SIDES; side++) {
        const float *sky = r->fill->sky[side];
        r->scales[side] = 1 / (totals->sides[side] + 1e-30f);
        r->brightness[side] =
            (side_light){1, 1, 1, (sky[0] + sky[1] + sky[2]) / (totals->cosines[side] + 1e-30f)};
    }
}

static void run_step(adj_renderer *renderer, pool_job *step, resolving *r) {
    adj_run_jobs(renderer, "resolve", (uint32_t)r->grid->counts[2], step, r);
}

static void run_step_on_light(adj_renderer *renderer, pool_job *step, resolving *r) {
    run_step(renderer, step, r);
    side_light *written = r->light[1];
    r->light[1] = r->light[0];
    r->light[0] = written;
}

bool adj_resolve_probes(adj_renderer *renderer, probe_fill *f, probe_grid *grid) {
    resolving r = {f, .grid = grid};
    if (!lay_out(&f->resolving, &r)) return false;
    weigh_sides(&r);
    run_step(renderer, judge_probes, &r);
    grid->peak = 0;
    for (int32_t slice = 0; slice < grid->counts[2]; slice++)
        grid->peak = max_f(r.peaks[slice], grid->peak);
    for (int round = 0; round < REPLACING_ROUNDS; round++) {
        run_step(renderer, replace_buried, &r);
        int32_t *written = r.sources[1];
        r.sources[1] = r.sources[0];
        r.sources[0] = written;
    }
    run_step(renderer, find_walls, &r);
    for (r.side = 0; r.side < PROBE_SIDES; r.side++) {
        run_step_on_light(renderer, darken_along_walls, &r);
        for (r.axis = 0; r.axis < 3; r.axis++)
            if (r.axis != r.side / 2) run_step_on_light(renderer, blur, &r);
        run_step(renderer, encode, &r);
    }
    return true;
}

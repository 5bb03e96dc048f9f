// Convection and diffusion, by second-order central differences in flux form. Convection conserves
// kinetic energy, so nothing damps the turbulence but viscosity.
#include "flow.h"

// A number for each face of a control volume.
typedef struct {
  float outer, inner, next, previous, downstream, upstream;
} Faces;

// `outflow` is the volume flux through each face, in the axes' directions, over the volume.
static inline float convection(const float *q, Faces outflow) {
  return -0.5f * (outflow.outer * (q[OUT] + *q) - outflow.inner * (q[-OUT] + *q) +
                  outflow.next * (q[ROUND] + *q) - outflow.previous * (q[-ROUND] + *q) +
                  outflow.downstream * (q[ALONG] + *q) - outflow.upstream * (q[-ALONG] + *q));
}

// The Laplacian's weights on the neighbours and on the cell itself, times the diffusivity.
typedef struct {
  float outer, inner, round, along, own;
} Stencil;

static inline float diffusion(const float *q, Stencil s) {
  return s.outer * q[OUT] + s.inner * q[-OUT] + s.round * (q[ROUND] + q[-ROUND]) +
         s.along * (q[ALONG] + q[-ALONG]) + s.own * *q;
}

// The area of each face of a cell, over its volume.
typedef struct {
  float outer, inner, round, along;
} Areas;

static Areas areas(const Flow *flow, int ring) {
  const Ring *r = flow->rings + ring;
  const double section = r->centre * r->thickness;
  return (Areas){r[1].inner / section, r->inner / section, 1 / (r->centre * flow->angle), 1 / flow->step};
}

static Stencil centred_stencil(const Flow *flow, int ring, int field) {
  const Ring *r = flow->rings + ring;
  const Areas a = areas(flow, ring);
  const double d = flow->diffusivity[field];
  Stencil s = {d * a.outer / r[1].gap, d * a.inner / r->gap, d * a.round * a.round, d * a.along * a.along};
  s.own = -(s.outer + s.inner + 2 * s.round + 2 * s.along);
  return s;
}

#define VELOCITIES(flow, ring)                           \
  const float *u = ring_of((flow)->value[RADIAL], ring), \
              *v = ring_of((flow)->value[SWIRL], ring), *w = ring_of((flow)->value[AXIAL], ring)

static void temperature_rate(Flow *flow, int ring, int field, float kept) {
  VELOCITIES(flow, ring);
  const float *t = ring_of(flow->value[field], ring);
  float *rate = ring_of(flow->rate[field], ring);
  const Areas a = areas(flow, ring);
  const Stencil s = centred_stencil(flow, ring, field);
  EACH_CELL(c) {
    const Faces flux = {a.outer * u[c + OUT],   a.inner * u[c], a.round * v[c + ROUND], a.round * v[c],
                        a.along * w[c + ALONG], a.along * w[c]};
    rate[c] = kept * rate[c] + convection(t + c, flux) + diffusion(t + c, s);
  }
}

// A velocity's control volume is half of each cell beside it, so its fluxes are means of theirs.
static void axial_rate(Flow *flow, int ring, float kept) {
  VELOCITIES(flow, ring);
  float *rate = ring_of(flow->rate[AXIAL], ring);
  const Areas a = areas(flow, ring);
  const Stencil s = centred_stencil(flow, ring, AXIAL);
  EACH_CELL(c) {
    const long b = c - ALONG;
    const Faces twice = {a.outer * (u[c + OUT] + u[b + OUT]),     a.inner * (u[c] + u[b]),
                         a.round * (v[c + ROUND] + v[b + ROUND]), a.round * (v[c] + v[b]),
                         a.along * (w[c + ALONG] + w[c]),         a.along * (w[c] + w[b])};
    rate[c] = kept * rate[c] + 0.5f * convection(w + c, twice) + diffusion(w + c, s);
  }
}

static void swirl_rate(Flow *flow, int ring, float kept) {
  VELOCITIES(flow, ring);
  float *rate = ring_of(flow->rate[SWIRL], ring);
  const Areas a = areas(flow, ring);
  const float curvature = 1 / flow->rings[ring].centre, viscosity = flow->diffusivity[SWIRL];
  const float turning = viscosity * curvature * a.round;
  Stencil s = centred_stencil(flow, ring, SWIRL);
  s.own -= viscosity * curvature * curvature;
  EACH_CELL(c) {
    const long b = c - ROUND;
    const Faces twice = {a.outer * (u[c + OUT] + u[b + OUT]),     a.inner * (u[c] + u[b]),
                         a.round * (v[c + ROUND] + v[c]),         a.round * (v[c] + v[b]),
                         a.along * (w[c + ALONG] + w[b + ALONG]), a.along * (w[c] + w[b])};
    const float u_here = u[c] + u[c + OUT], u_before = u[b] + u[b + OUT];
    const float coriolis = 0.125f * curvature * ((v[c] + v[c + ROUND]) * u_here + (v[c] + v[b]) * u_before);
    rate[c] = kept * rate[c] + 0.5f * convection(v + c, twice) - coriolis + diffusion(v + c, s) +
              turning * (u_here - u_before);
  }
}

static void radial_rate(Flow *flow, int ring, float kept) {
  VELOCITIES(flow, ring);
  float *rate = ring_of(flow->rate[RADIAL], ring);
  const Ring *r = flow->rings + ring, *inside = r - 1;
  const double section = r->inner * r->gap, viscosity = flow->diffusivity[RADIAL];
  // Areas over the volume: of three radial faces in a row, and of the two cells' other faces.
  const float outer = r[1].inner / section, middle = r->inner / section, inner = inside->inner / section;
  const float part = r->thickness / section, part_inside = inside->thickness / section;
  const float round = part / flow->angle, round_inside = part_inside / flow->angle;
  const float along = part * r->centre / flow->step, along_inside = part_inside * inside->centre / flow->step;
  // Radially the viscous term is d/dr (1/r d(ru)/dr).
  const double beyond = viscosity / (r->centre * r->thickness * r->gap);
  const double within = viscosity / (inside->centre * inside->thickness * r->gap);
  const double arc = r->inner * flow->angle;
  Stencil s = {beyond * r[1].inner, within * inside->inner, viscosity / (arc * arc),
               viscosity / (flow->step * flow->step)};
  s.own = -((beyond + within) * r->inner + 2 * s.round + 2 * s.along);
  const float turning = viscosity / (r->inner * arc);
  EACH_CELL(c) {
    const long b = c - OUT;
    const Faces twice = {outer * u[c + OUT] + middle * u[c],
                         middle * u[c] + inner * u[b],
                         round * v[c + ROUND] + round_inside * v[b + ROUND],
                         round * v[c] + round_inside * v[b],
                         along * w[c + ALONG] + along_inside * w[b + ALONG],
                         along * w[c] + along_inside * w[b]};
    const float v_here = v[c] + v[c + ROUND], v_inside = v[b] + v[b + ROUND];
    const float centrifugal = 0.125f * (part * v_here * v_here + part_inside * v_inside * v_inside);
    rate[c] = kept * rate[c] + 0.5f * convection(u + c, twice) + centrifugal + diffusion(u + c, s) -
              turning * (v[c + ROUND] + v[b + ROUND] - v[c] - v[b]);
  }
}

// Each field's running rate becomes `kept` times itself, plus the present rate of change.
void add_rates(Flow *flow, int ring, float kept) {
  if (ring > 0) radial_rate(flow, ring, kept);
  swirl_rate(flow, ring, kept);
  axial_rate(flow, ring, kept);
  for (int field = TEMPERATURE; field < FIELDS; field++) temperature_rate(flow, ring, field, kept);
}

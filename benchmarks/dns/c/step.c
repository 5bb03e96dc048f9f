// One time step: Williamson's three-stage Runge-Kutta scheme, with a pressure correction at each.
// A stage is one sweep outwards and one inwards, so that a ring is used while it is in the cache.
#include "flow.h"

static const struct {
  float kept, weight, fraction;  // of the running rate; on that rate; of the step that it covers
} STAGES[] = {{0, 1 / 3.f, 1 / 3.f}, {-5 / 9.f, 15 / 16.f, 5 / 12.f}, {-153 / 128.f, 8 / 15.f, 1 / 4.f}};

// What drives a field: `constant` + `own` x[c] + `other` x[c + offset].
typedef struct {
  const float *x;
  long offset;
  float own, other, constant;
} Source;

static Source source(const Flow *flow, int ring, int field) {
  const Ring *r = flow->rings + ring;
  const float drive = flow->drive[field];
  if (field >= TEMPERATURE) return (Source){ring_of(flow->value[AXIAL], ring), ALONG, drive / 2, drive / 2, 0};
  const long offset[] = {[RADIAL] = -OUT, [SWIRL] = -ROUND, [AXIAL] = -ALONG};
  const float distance[] = {[RADIAL] = r->gap, [SWIRL] = r->centre * flow->angle, [AXIAL] = flow->step};
  return (Source){ring_of(flow->pressure, ring), offset[field], -1 / distance[field], 1 / distance[field], drive};
}

// Inlined into the sweep, gcc 12 takes these loops for cold and does not vectorise them.
__attribute__((noinline)) static void advance_field(Flow *flow, int ring, int field, float weight, float interval) {
  const Ring *r = flow->rings + ring;
  float *value = ring_of(flow->value[field], ring);
  const float *rate = ring_of(flow->rate[field], ring), *drag = ring_of(flow->drag[field], ring);
  const Source s = source(flow, ring, field);
  EACH_CELL(c) value[c] += weight * rate[c] + interval * (s.constant + s.own * s.x[c] + s.other * s.x[c + s.offset]);
  // Implicit, since the drag is without bound as a point nears the wall.
  if (r->wall) EACH_CELL(c) value[c] /= 1 + interval * drag[c];
  if (r->waves) filter_ring(value, r->waves);
  wrap_ring(value);
}

static void advance_ring(Flow *flow, int ring, float weight, float interval) {
  // The temperatures go first, since their source is the axial velocity before its change.
  for (int field = FIELDS - 1; field >= 0; field--)
    if (ring > 0 || field != RADIAL) advance_field(flow, ring, field, weight, interval);
}

void advance(Flow *flow, double time_step) {
  for (int stage = 0; stage < 3; stage++) {
    const float weight = STAGES[stage].weight * time_step, interval = STAGES[stage].fraction * time_step;
    // A ring may change once the one outside it has its rates.
    for (int ring = 0; ring < RINGS + 2; ring++) {
      if (ring < RINGS) add_rates(flow, ring, STAGES[stage].kept);
      if (ring >= 1 && ring <= RINGS) advance_ring(flow, ring - 1, weight, interval);
      if (ring >= 2) eliminate_outwards(flow, ring - 2, interval);
    }
    correct_inwards(flow, interval);
  }
}

// Makes a field that was set from outside fit to start from. It leaves the pressure arbitrary.
void project(Flow *flow) {
  for (int ring = 0; ring < RINGS; ring++)
    for (int field = 0; field < FIELDS; field++) {
      float *value = ring_of(flow->value[field], ring);
      if (flow->rings[ring].waves) filter_ring(value, flow->rings[ring].waves);
      wrap_ring(value);
    }
  for (int ring = 0; ring < RINGS; ring++) eliminate_outwards(flow, ring, 1);
  correct_inwards(flow, 1);
}

// The state of a simulation, and how its cells are found. kernel.py mirrors these structures.
//
// The grid is staggered: a cell holds its pressure and temperatures at its centre, and each
// velocity on its inner, previous or upstream face. RINGS, SECTORS and LAYERS are given to the
// compiler, so that every neighbour is at a constant offset.
#pragma once

enum { RADIAL, SWIRL, AXIAL, TEMPERATURE, TEMPERATURES = 2, FIELDS = TEMPERATURE + TEMPERATURES };

// From a cell to its neighbours. Each direction has a ghost cell at both ends, and a row along
// the tube is padded to whole vectors.
enum { ALONG = 1, ROUND = LAYERS + 8, OUT = ROUND * (SECTORS + 2) };

#define EACH_CELL(c)                                 \
  for (long sector = 0; sector < SECTORS; sector++)  \
  _Pragma("GCC ivdep") for (long layer = 0, c = sector * ROUND; layer < LAYERS; layer++, c++)

typedef struct {
  double inner;      // the radius of the inner face
  double centre;
  double thickness;
  double gap;        // from the centre of the ring inside to this one's
  double waves;      // the most waves round the ring that are kept; 0 keeps all
  double wall;       // 1 if any cell of the ring is in the wall or next to it
} Ring;

typedef struct {
  double angle, step;           // a cell's extent round and along the tube
  double diffusivity[FIELDS];
  double drive[FIELDS];         // the pressure gradient for AXIAL, and each temperature's source
  const Ring *rings;            // RINGS + 1: the last is the ghost beyond the wall
  float *value[FIELDS];
  float *rate[FIELDS];          // the Runge-Kutta scheme's running rate of change
  const float *drag[FIELDS];    // the immersed wall's pull towards zero, per unit time
  float *pressure;
} Flow;

static inline float *ring_of(const float *field, int ring) { return (float *)field + (long)ring * OUT; }

// ghosts.c
void wrap_ring(float *cells);
void fill_axis(Flow *flow);
// transport.c
void add_rates(Flow *flow, int ring, float kept);
// axis_filter.c
void filter_ring(float *cells, int waves);
// pressure.c
void prepare_pressure(const Flow *flow);
void eliminate_outwards(const Flow *flow, int ring, float interval);
void correct_inwards(Flow *flow, float interval);

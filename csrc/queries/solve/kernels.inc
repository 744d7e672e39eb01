/* Every kernel is written once, against weights.h, and this list is compiled once per weight type.
 * All but PT_SOLVE is static. A file may use those above it. */
#include "solver/weights.h"

#include "solver/state.inc"
#include "solver/cycles.inc"
#include "solver/scan.inc"
#include "solver/deque.inc"
#include "solver/by_component.inc"

#include "methods/bellman_ford.inc"
#include "methods/pape.inc"
#include "methods/two_q.inc"
#include "methods/thresh.inc"
#include "methods/gor.inc"
#include "methods/gor1.inc"
#include "methods/tarjan.inc"
#include "methods/pot.inc"
#include "methods/pot1.inc"
#include "methods/dijkstra.inc"
#include "methods/dag.inc"
#include "methods/two_levels.inc"
#include "methods/saunders_takaoka.inc"
#include "methods/cantone_faro.inc"

#include "auto/auto.inc"

#include "solver/round_off.inc"
#include "queries/solve/driver.inc"

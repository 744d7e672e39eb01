/* The text for each public constant. */
#include "potentia.h"

const char *pt_method_name(pt_method method) {
    static const char *const names[PT_NUM_METHODS] = {
        [PT_AUTO] = "auto",
        [PT_POT] = "pot",
        [PT_POT1] = "pot1",
        [PT_BF] = "bf",
        [PT_BFP] = "bfp",
        [PT_PAPE] = "pape",
        [PT_TWO_Q] = "two_q",
        [PT_THRESH] = "thresh",
        [PT_GOR] = "gor",
        [PT_GOR1] = "gor1",
        [PT_TARJAN] = "tarjan",
        [PT_DIJKSTRA] = "dijkstra",
        [PT_DAG] = "dag",
        [PT_TWO_LEVELS] = "two_levels",
        [PT_SAUNDERS_TAKAOKA] = "saunders_takaoka",
        [PT_CANTONE_FARO] = "cantone_faro",
    };
    return (unsigned)method < PT_NUM_METHODS ? names[method] : NULL;
}

const char *pt_status_message(pt_status status) {
    switch (status) {
    case PT_OK:
        return "success";
    case PT_NEGATIVE_CYCLE:
        return "the graph has a negative cycle";
    case PT_NO_MEMORY:
        return "out of memory";
    case PT_OVERFLOW:
        return "a distance is too large for 64 bits; scale the weights down";
    case PT_TIMEOUT:
        return "the time limit was reached";
    case PT_INTERRUPTED:
        return "interrupted";
    case PT_BAD_ARGUMENT:
        return "an argument is out of range";
    case PT_BAD_NODE:
        return "a node is not in the graph";
    case PT_BAD_WEIGHT:
        return "a weight is NaN or -inf";
    case PT_NEGATIVE_EDGE:
        return "the method needs non-negative weights";
    case PT_EDGE_ON_CYCLE:
        return "the method needs a graph whose reachable part is acyclic";
    case PT_NEGATIVE_EDGE_ON_CYCLE:
        return "the method needs a graph with no negative edge on a reachable cycle";
    case PT_INFEASIBLE:
        return "no flow meets the supplies within the bounds";
    }
    return "unknown status";
}

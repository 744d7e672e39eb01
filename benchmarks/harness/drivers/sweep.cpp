// The floor for any solver: read every edge once and compare the labels at its ends.
#include <cstdint>
#include <limits>

template <typename Weight>
static int count_violations(int nodes, const int32_t *offsets, const int32_t *heads,
                            const Weight *weights, const Weight *labels, Weight unreached,
                            Weight slack) {
    int violations = 0;
    for (int u = 0; u < nodes; u++) {
        if (labels[u] >= unreached) {
            continue;
        }
        const Weight label = labels[u] + slack;
        for (int32_t e = offsets[u]; e < offsets[u + 1]; e++) {
            violations += label + weights[e] < labels[heads[e]];
        }
    }
    return violations;
}

extern "C" int sweep_int(int nodes, const int32_t *offsets, const int32_t *heads,
                         const int64_t *weights, const int64_t *labels) {
    return count_violations<int64_t>(nodes, offsets, heads, weights, labels, int64_t{1} << 62, 0);
}

// The slack suits Market, the one family with float weights, whose labels are near 1.
extern "C" int sweep_float(int nodes, const int32_t *offsets, const int32_t *heads,
                           const double *weights, const double *labels) {
    return count_violations(nodes, offsets, heads, weights, labels,
                            std::numeric_limits<double>::infinity(), 1e-9);
}

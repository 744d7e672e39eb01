// The C interface that each library's driver exports, for both weight types.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

using Ends = std::vector<std::pair<int, int>>;

struct Solver {
    virtual ~Solver() = default;
    // Returns false if there is a negative cycle.
    virtual bool solve(const std::string &method, int source) = 0;
    virtual void copy_distances(double *out) const = 0;
};

constexpr double unreached = std::numeric_limits<double>::infinity();

// Each driver defines this; `ends` is sorted by tail.
template <typename Weight> Solver *make_solver(int nodes, const Ends &ends, const Weight *weights);

extern "C" Solver *build(int nodes, int edges, const int32_t *tails, const int32_t *heads,
                         const void *weights, int integral) {
    Ends ends(edges);
    for (int e = 0; e < edges; e++) {
        ends[e] = {tails[e], heads[e]};
    }
    return integral ? make_solver(nodes, ends, static_cast<const int64_t *>(weights))
                    : make_solver(nodes, ends, static_cast<const double *>(weights));
}

extern "C" int solve(Solver *solver, const char *method, int source) {
    return solver->solve(method, source);
}

extern "C" void copy_distances(const Solver *solver, double *out) {
    solver->copy_distances(out);
}

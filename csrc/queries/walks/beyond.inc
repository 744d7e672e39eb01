/* Walks that weigh more than a distance can hold. They are followed all the same: a later round may
 * bring a lighter walk to their node, or a negative edge bring them back into range. */
#include "solver/weights.h"

/* The end of a walk as a round left it. */
typedef struct walk_end {
    weight_t distance, rank;
    int64_t step;
    pt_node node;
    int32_t excess; /* zero within the distances' range; ends are ordered by this, then by rank */
} walk_end;

#if PT_FLOAT

/* Whole numbers have no round-off to forgive. */
PT_INLINE double slack_for(double weight, double slack) {
    return pt_is_whole(weight) ? 0 : slack;
}

PT_INLINE bool leaves_range(weight_t from, weight_t weight) {
    return !isfinite(from + weight);
}

/* With an excess of one, the distance and the rank are held scaled down. */
static walk_end add_beyond(walk_end end, weight_t weight, bool ranked, double slack) {
    const double scale = 0x1p-64, from = end.excess > 0 ? 1 : scale;
    end.distance = end.distance * from + weight * scale;
    end.rank = ranked ? add_with_slack(end.rank * from, weight * scale, slack) : end.distance;
    end.excess = (end.distance > DBL_MAX * scale) - (end.distance < -DBL_MAX * scale);
    if (end.excess == 0) {
        end.distance /= scale;
        end.rank = fmin(end.rank / scale, DBL_MAX);
    }
    return end;
}

#else

PT_INLINE bool leaves_range(weight_t from, weight_t weight) {
    return weight > 0 ? from >= UNREACHED - weight : underflows(from, weight);
}

/* The excess counts laps of the distances' range, which is two short of 2^64. */
static walk_end add_beyond(walk_end end, weight_t weight, bool ranked, double slack) {
    (void)ranked, (void)slack;
    const int laps = !leaves_range(end.distance, weight) ? 0 : weight > 0 ? 1 : -1;
    end.distance = end.rank = add(add(end.distance, weight), 2 * laps);
    end.excess += laps;
    return end;
}

#endif

/* The verdict: pending edges are repaired one by one, until one closes a negative cycle.
 *
 * A cycle of negative cost that the tolerance forgives leaves its edge in doubt. The first few such
 * cycles raise the slack in the costs, after which hardly any is left. An edge that stays in doubt
 * is repaired as far as its cycle allows, and pt_solve judges the few edges around it. */
#include "queries/dynamic/dynamic.h"

#include "base/allocate.h"
#include "base/status.h"
#include "base/arith/rounding.h"

/* The slack starts at round-off and grows by steps, so that paths are no less exact than need be.
 */
static const double FIRST_SLACK = PT_ROUND_OFF, SLACK_GROWTH = 32;

/* The work of a cheap repair. */
enum {
    TRIAGE_COST = 4
};

/* PT_NEGATIVE_CYCLE if the cycle in hand is one, and PT_OK otherwise. */
static pt_status judge_cycle(pt_dynamic *d, double tolerance) {
    const pt_steps *cycle = &d->cycle;
    if (d->grid.exact) {
        pt_int128 sum = WIDE_ZERO;
        for (uint32_t i = 0; i < cycle->count; i++) {
            int64_t scaled = 0;
            pt_scaled_weight(cycle->items[i].weight, d->grid.denominator, &scaled);
            sum = wide_add(sum, wide_of(scaled));
        }
        return wide_is_negative(sum) ? PT_NEGATIVE_CYCLE : PT_OK;
    }
    PT_TRY(PT_RESERVE(d->reals, cycle->count));
    for (uint32_t i = 0; i < cycle->count; i++) {
        d->reals.items[i] = pt_real_of(cycle->items[i].weight);
    }
    return pt_cycle_is_negative(d->reals.items, cycle->count, tolerance) ? PT_NEGATIVE_CYCLE
                                                                         : PT_OK;
}

/* A cycle is reported until a change breaks it, whatever else happens meanwhile. */
static pt_status judge_last_cycle(pt_dynamic *d) {
    for (uint32_t i = 0; i < d->cycle.count; i++) {
        const pt_slot slot = pt_slot_of(d, d->cycle.items[i].id);
        if (slot == PT_NONE || pt_is_off(d->edges.items[slot].weight)) {
            return PT_OK;
        }
        d->cycle.items[i].weight = d->edges.items[slot].weight;
    }
    return d->cycle.count > 0 ? judge_cycle(d, d->tolerance) : PT_OK;
}

/* Potentials stay zero in an undirected graph, where a negative edge is a cycle by itself. */
static pt_status go_there_and_back(pt_dynamic *d, const pt_edge_record *edge) {
    PT_TRY(PT_RESERVE(d->cycle, 2));
    d->cycle.items[0] = pt_step_from(edge, edge->ends[0]);
    d->cycle.items[1] = pt_step_from(edge, edge->ends[1]);
    d->cycle.count = edge->ends[0] == edge->ends[1] ? 1 : 2;
    return PT_NEGATIVE_CYCLE;
}

/* PT_TOLERATED_CYCLE leaves the edge violated by just the cost of the cycle in hand, and
 * PT_PAUSED, when hubs are shunned, as it was. */
static pt_status repair(pt_dynamic *d, pt_watch *watch, const pt_edge_record *edge,
                        pt_haste haste) {
    if (PT_UNLIKELY(wide_less(wide_power(DRIFT_BITS), d->extreme))) {
        PT_TRY(pt_centre(d, watch));
    }
    if (!pt_is_violated(d, edge)) {
        return pt_watch_step(watch, 1);
    }
    if (d->undirected) {
        return go_there_and_back(d, edge);
    }
    const pt_int128 violation = wide_negated(pt_reduced_cost(d, edge));
    pt_meeting meeting;
    for (;; haste = SCAN_HUBS) {
        PT_TRY(pt_meet(d, watch, edge->ends[1], edge->ends[0], violation, haste, &meeting));
        if (meeting.node != PT_NONE) {
            PT_TRY(pt_trace(d, meeting.node, &d->cycle));
            d->cycle.items[d->cycle.count++] = pt_step_from(edge, edge->ends[0]);
            PT_TRY(judge_cycle(d, d->tolerance));
        }
        if (!meeting.was_hasty) {
            break;
        }
        if (haste == SHUN_HUBS) {
            if (wide_less(d->triage.gap, meeting.gap)) {
                d->triage.gap = meeting.gap;
                d->triage.worst = (pt_slot)(edge - d->edges.items);
            }
            return PT_PAUSED;
        }
    }
    pt_move_apart(d, meeting.length);
    PT_ASSERT(meeting.node != PT_NONE || !pt_is_violated(d, edge));
    return meeting.node == PT_NONE ? PT_OK : PT_TOLERATED_CYCLE;
}

/* Tries for costs under which the tolerated cycle in hand is not negative. */
static pt_status refine_costs(pt_dynamic *d, pt_watch *watch, bool *refined) {
    pt_grid *grid = &d->grid;
    const int old_shift = grid->shift;
    *refined = false;
    for (double tried = 0; grid->slack < d->tolerance && judge_cycle(d, tried) == PT_NEGATIVE_CYCLE;
         tried = grid->slack) {
        grid->slack = fmin(fmax(SLACK_GROWTH * grid->slack, FIRST_SLACK), d->tolerance);
        *refined = d->misfit = true;
    }
    if (d->misfit || pt_may_fit_grid(d)) {
        PT_TRY(pt_fit_grid(d, watch));
    }
    *refined = *refined || grid->shift != old_shift;
    return PT_OK;
}

/* In a noisy market, repairs in any old order push the hubs to and fro, at a scan each. So once
 * such scans have paid for it, all cheap repairs go first, and then the one that pushes furthest.
 */
static pt_status triage(pt_dynamic *d, pt_watch *watch, uint32_t num_doubts) {
    pt_triage *t = &d->triage;
    pt_slot *pending = d->pending.items;
    for (t->num_left = t->num_left < d->pending.count ? t->num_left : d->pending.count;
         t->num_left > num_doubts; t->num_left--) {
        pt_edge_record *edge = &d->edges.items[pending[t->num_left - 1]];
        const pt_status status = repair(d, watch, edge, SHUN_HUBS);
        if (status == PT_OK) {
            edge->pending = false;
            pending[t->num_left - 1] = pending[--d->pending.count];
        } else if (status != PT_PAUSED && status != PT_TOLERATED_CYCLE) {
            return status;
        }
    }
    for (uint32_t i = num_doubts; i < d->pending.count; i++) {
        if (pending[i] == t->worst) {
            pending[i] = pending[d->pending.count - 1];
            pending[d->pending.count - 1] = t->worst;
        }
    }
    *t = (pt_triage){0};
    return PT_OK;
}

/* The first `*num_doubts` pending edges are in doubt. PT_PAUSED once the work passes `limit`. */
static pt_status repair_until(pt_dynamic *d, pt_watch *watch, int64_t limit, uint32_t *num_doubts) {
    while (d->pending.count > *num_doubts) {
        if (d->work > limit || d->cold) {
            return PT_PAUSED;
        }
        if (d->pending.count > HUB_DEGREE &&
            d->triage.dear_work > TRIAGE_COST * (int64_t)d->pending.count) {
            d->triage = (pt_triage){.num_left = d->pending.count};
        }
        if (d->triage.num_left > 0) {
            PT_TRY(triage(d, watch, *num_doubts));
            continue;
        }
        pt_slot *last = &d->pending.items[d->pending.count - 1];
        const pt_slot slot = *last;
        const pt_status status =
            repair(d, watch, &d->edges.items[slot], d->is_thorough ? SCAN_HUBS : PROBE_HUBS);
        if (status == PT_OK) {
            d->edges.items[slot].pending = false;
            d->pending.count--;
        } else if (status == PT_TOLERATED_CYCLE) {
            *last = d->pending.items[*num_doubts];
            d->pending.items[(*num_doubts)++] = slot;
            bool refined;
            PT_TRY(refine_costs(d, watch, &refined));
            *num_doubts = refined ? 0 : *num_doubts;
        } else {
            return status;
        }
    }
    return PT_OK;
}

static int64_t work_after_passes(const pt_dynamic *d, int passes) {
    return d->work + passes * pt_size_of(d);
}

/* There is no negative cycle, and what is violated is round-off. Where paths tie, repairing that
 * edge by edge would move the same long chains again and again. */
static pt_status repair_round_off(pt_dynamic *d, pt_watch *watch) {
    for (bool refined = true; refined && !d->cold;) {
        const pt_status status = pt_solve_violations(d, watch);
        if (status != PT_NEGATIVE_CYCLE) {
            return status == PT_OVERFLOW ? PT_OK : status;
        }
        PT_TRY(refine_costs(d, watch, &refined));
    }
    return PT_OK;
}

static pt_status repair_all(pt_dynamic *d, pt_watch *watch) {
    uint32_t num_doubts = 0;
    pt_status status = repair_until(d, watch, work_after_passes(d, 2), &num_doubts);
    bool cleared = false, tried_at_once = false;
    /* Many repairs can cost far more than one solve. What that leaves violated is round-off. */
    while (status == PT_PAUSED) {
        if (!cleared || d->cold) {
            status = pt_solve_afresh(d, watch);
            if (status != PT_OK && status != PT_OVERFLOW) {
                return status;
            }
            cleared = cleared || status == PT_OK;
            num_doubts = 0;
        } else if (!tried_at_once) {
            PT_TRY(repair_round_off(d, watch));
            tried_at_once = true;
            num_doubts = 0;
        } else if (num_doubts > 0) {
            return PT_OK;
        }
        const int64_t limit = cleared ? work_after_passes(d, 2) : INT64_MAX;
        status = repair_until(d, watch, limit, &num_doubts);
    }
    return status == PT_OK && num_doubts > 0 && !cleared ? pt_solve_doubts(d, watch) : status;
}

pt_status pt_check(pt_dynamic *d, pt_watch *watch) {
    if (d->checked) {
        return d->cycle.count > 0 ? PT_NEGATIVE_CYCLE : PT_OK;
    }
    if (d->solved_potentials != NULL) {
        pt_free(d->solved_potentials);
        d->solved_potentials = NULL;
    }
    if (d->misfit) {
        PT_TRY(pt_fit_grid(d, watch));
    }
    pt_status status = judge_last_cycle(d);
    if (status == PT_OK) {
        status = repair_all(d, watch);
    }
    if (status != PT_NEGATIVE_CYCLE) {
        d->cycle.count = 0;
    }
    d->cold = d->cold && status != PT_OK;
    d->checked = status == PT_OK || status == PT_NEGATIVE_CYCLE;
    return status;
}

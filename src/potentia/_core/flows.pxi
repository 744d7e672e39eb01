# The binding of pt_min_cost_flow.

from libc.stdint cimport int32_t

from potentia cimport libpotentia as c

import numpy as np


def solve_flow(CoreGraph graph not None, problem, initial, double tolerance):
    """The outcome's name, the nodes or edges that prove it, and what an optimum consists of."""
    cdef Call call = Call()
    amounts = np.empty(graph.num_edges, problem.supply.dtype)
    potentials = np.empty(graph.num_nodes, np.int64 if graph.exact else np.float64)
    proof = np.empty(graph.num_nodes, np.int32)
    cdef c.pt_flow_problem asked
    asked.type, asked.supplies = type_of(amounts), call.hold(problem.supply)
    asked.lower, asked.capacities = call.hold(problem.lower), call.hold(problem.capacity)
    asked.goal = <c.pt_flow_goal><int>("supplies", "cheapest", "max").index(problem.goal)
    asked.source, asked.target = problem.source, problem.target
    asked.initial_amounts, asked.initial_potentials = call.hold(initial[0]), call.hold(initial[1])
    asked.method, asked.tolerance = c.PT_FLOW_AUTO, tolerance
    cdef c.pt_flow flow
    flow.amounts, flow.potentials = call.hold(amounts), call.hold(potentials)
    flow.proof = <int32_t *>call.hold(proof)
    asked.stop = call.stop()[0]
    with nogil:
        status = c.pt_min_cost_flow(graph.graph, &asked, &flow)
    proof = proof[:flow.proof_size].copy()
    if status == c.PT_INFEASIBLE:
        return "infeasible", proof, None
    if status == c.PT_NEGATIVE_CYCLE:
        return "unbounded", proof, None
    call.check(status, flow.bad_edge)
    cost = <object>flow.int_cost if flow.exact else <object>flow.cost
    amount = <object>flow.int_amount if asked.type == c.PT_INT64 else <object>flow.amount
    return "optimal", proof, (amounts, potentials, cost, amount, flow.method.decode())

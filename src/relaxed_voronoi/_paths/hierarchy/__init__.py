"""Gaussian elimination in the (min, +) semiring, and the distances that follow from it.

Eliminating a vertex joins its neighbours to each other, so that the distances among the rest stay
as they were. The arcs that a vertex has when its turn comes all lead *up*, to later vertices, and
any two vertices then have a shortest path that first goes up and then down.

Vertices of low degree go one by one (`sparse`). The *core* that is left is put in order (`order`,
`quotient`) and goes in dense blocks (`fronts`, `dense`). `elimination` runs those steps, which give
threads `parts` that do not depend on their number. `tree` picks out what some terminals need of the
result, and `sweeps` reads their distances from that.
"""

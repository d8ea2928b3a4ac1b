"""
    curve(model, measure, times; optimum = :range, options...) -> (; values, outcome)

Enclose a time-bounded measure at ascending `times`, from the initial states or those of `focus`. Each time replaces
the measure's `time`, and also its `start` if the two are equal and not 0.
"""
function curve(model::MarkovModel, measure::Measure, times::AbstractVector; optimum = :range, options...)
    points, described = exact(times), c_measure(model, with_horizon(measure), optimum)
    lower, upper = similar(points), similar(points)
    outcome = solve_for_outcome(model; options...) do o, outcome
        C.cb_curve(model.handle, described, points, length(points), o, lower, upper, outcome)
    end
    return (values = Enclosure.(lower, upper), outcome)
end

# The horizon is replaced anyway, so the caller need not give one.
with_horizon(measure::Until) = is_timed(measure) ? measure : Until(measure.target; measure.safe, time = 1)
with_horizon(measure::Globally) = is_timed(measure) ? measure : Globally(measure.safe; time = 1)
with_horizon(measure::Measure) = measure

"""
    transient(model, initial, time; options...) -> Bounds

Enclose the probability of each state at `time`, from the `initial` probability of each.
"""
function transient(model::MarkovModel, initial::AbstractVector, time::Real; options...)
    arguments = (model.handle, exact(initial), length(initial), exact(time))
    return solve_for_bounds(C.cb_transient_distribution, model, arguments...; options...)
end

function c_renewal(model, time, steps, points, start, rate, departure)
    return Pinned{C.cb_renewal}(;
        states = nstates(model), time = exact(time), steps, points = positive(points, "points"),
        map(values -> by_state(model, exact(values)), (; start, rate, departure))...,
    )
end

"""
    renewal_bounds(model, time; steps, points = 1, start, rate, departure, options...) -> (; values, outcome)

Mercier's bounds, for a point CTMC, on the expectation of `start` in the last state, plus `rate` for each unit of
time and `departure` for each jump. These are vectors by state, and 0 if left out.

`values[state, point]` is for that starting state, after `point` of the `points` equal parts of `time`.
"""
function renewal_bounds(
    model::MarkovModel, time::Real; steps, points = 1, start = nothing, rate = nothing, departure = nothing, options...,
)
    renewal = c_renewal(model, time, steps, points, start, rate, departure)
    lower, upper = zeros(nstates(model), points), zeros(nstates(model), points)
    outcome = solve_for_outcome(model; options...) do o, outcome
        C.cb_renewal_bounds(model.handle, renewal, o, lower, upper, length(lower), outcome)
    end
    return (values = Enclosure.(lower, upper), outcome)
end

const SCHEMES = (upper = C.CB_UPPER_GEOMETRIC, lower = C.CB_LOWER_GEOMETRIC, middle = C.CB_MIDDLE_OF_BOUNDS)

"""
    renewal_approximation(model, time; scheme = :upper, steps, ...) -> Matrix{Float64}

Approximate what [`renewal_bounds`](@ref) encloses, by the scheme `:upper` (UGA), `:lower` (LGA) or `:middle` (MB).
The values are **not bounds**.
"""
function renewal_approximation(
    model::MarkovModel, time::Real;
    scheme = :upper, steps, points = 1, start = nothing, rate = nothing, departure = nothing, options...,
)
    renewal = c_renewal(model, time, steps, points, start, rate, departure)
    code, unproved = code_of(SCHEMES, scheme, "scheme"), zeros(nstates(model), points)
    solve(o -> C.cb_renewal_approximate(model.handle, renewal, code, o, unproved, length(unproved)), model; options...)
    return unproved
end

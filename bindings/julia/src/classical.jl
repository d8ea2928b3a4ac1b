const STATIONARY_METHODS = (
    auto = C.cb_stationary, polyhedral = C.cb_stationary_polyhedral, nabla = C.cb_stationary_nabla,
)

"""
    stationary(model; method = :auto, a, b, options...) -> Bounds

Enclose the long-run probability of each state, by `:auto`, `:polyhedral` or `:nabla`. The last may begin at `a`
and `b`: see [`Nabla`](@ref).
"""
function stationary(model::MarkovModel; method = :auto, a = nothing, b = nothing, options...)
    getter = code_of(STATIONARY_METHODS, method, "method")
    method == :nabla || a === b === nothing || throw(ArgumentError("only the method :nabla takes a and b"))
    start = method == :nabla ? (c_nabla_start(a, b),) : ()
    return solve_for_bounds(getter, model, model.handle, start...; options...)
end

function c_nabla_start(a, b)
    a === b === nothing && return C_NULL
    states = length(something(a, b))
    b === nothing || length(b) == states || throw(DimensionMismatch("a and b differ in length"))
    below(values) = values === nothing ? nothing : doubles(round_down, values::AbstractVector)
    return Pinned{C.cb_nabla_start}(; states, a = below(a), b = below(b))
end

"""
    forward_distribution(model, initial, steps; options...) -> Bounds

Enclose the probability of each state of a DTMC after `steps`, from lower bounds on the `initial` probabilities.
"""
forward_distribution(model::MarkovModel, initial::AbstractVector, steps::Integer; options...) =
    forward(C.cb_forward_distribution, model, initial, steps; options...)

"""
    forward_absorption(model, initial, steps; options...) -> Bounds

As [`forward_distribution`](@ref), for the probability of ever being absorbed in each state. More steps narrow it.
"""
forward_absorption(model::MarkovModel, initial::AbstractVector, steps::Integer; options...) =
    forward(C.cb_forward_absorption, model, initial, steps; options...)

function forward(getter, model, initial, steps; options...)
    least = doubles(round_down, initial)
    return solve_for_bounds(getter, model, model.handle, least, length(least), steps; options...)
end

const CONDITIONAL_METHODS = (sharp = C.CB_CONDITIONAL_SHARP, classical = C.CB_CONDITIONAL_CLASSICAL)

"""
    conditional_reward(model, subset; reward = 1, method = :sharp, options...) -> (; value, outcome)

Enclose the long-run reward while the chain is in `subset`, from the rows of the subset alone. The method
`:classical` is that of Haddad and Moreaux.
"""
function conditional_reward(model::MarkovModel, subset; reward = 1, method = :sharp, options...)
    code = code_of(CONDITIONAL_METHODS, method, "method")
    arguments = (model.handle, flags(model, subset), nstates(model), reward_number(model, reward), code)
    return solve_for_value(C.cb_conditional_reward, model, arguments...; options...)
end

"""
    Nabla(model, measure = nothing; from = 1, a, b)

The iterations IVL and IVU towards the stationary distribution and a `measure`: a long-run one, or the time or reward
from the state `from` to a target. With a target, state 1 of the iterated chain stands for all targets, and the others
follow in their order. See [`advance!`](@ref) and [`envelope`](@ref).

`a` is a first lower bound on the stationary distribution, which is taken on trust. `b` is at most the minimum of
each column.
"""
struct Nabla
    handle::Handle{C.cb_nabla}

    function Nabla(model::MarkovModel, measure::Union{Measure,Nothing} = nothing; from = 1, a = nothing, b = nothing)
        checkbounds(1:nstates(model), from)
        handle = Handle{C.cb_nabla}(C.cb_nabla_free)
        described = measure === nothing ? C_NULL : c_measure(model, measure, :range)
        succeed(C.cb_nabla_new(model.handle, described, from - 1, c_nabla_start(a, b), handle))
        return new(handle)
    end
end

info(iteration::Nabla) = filled(C.cb_nabla_info, C.cb_nabla_get_info, iteration.handle)
nstates(iteration::Nabla) = Int(info(iteration).states)
Base.finalize(iteration::Nabla) = finalize(iteration.handle)

function Base.show(io::IO, iteration::Nabla)
    iteration.handle.pointer == C_NULL && return print(io, "freed Nabla")
    print(io, "Nabla on $(nstates(iteration)) states after $(info(iteration).steps) steps")
end

"""
    advance!(iteration, steps = 1; options...) -> outcome

Take more steps. If the outcome is not `:converged`, the options stopped it and the iteration stays where it was.
"""
function advance!(iteration::Nabla, steps::Integer = 1; options...)
    return solve_for_outcome(iteration; options...) do o, outcome
        C.cb_nabla_advance(iteration.handle, steps, o, outcome)
    end
end

"""
    envelope(iteration) -> (; value, distribution, steps, gap)

What is proved so far of the measure and of each stationary probability. `gap` is the greatest sum of the widths in
one chain, which tends to 0.
"""
function envelope(iteration::Nabla)
    about = info(iteration)
    distribution = Enclosure.(copied_ends(about.states, C.cb_nabla_get_envelope, iteration.handle)...)
    return (value = Enclosure(about.lower, about.upper), distribution, steps = Int(about.steps), gap = about.gap)
end

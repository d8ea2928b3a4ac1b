"""
    Bounds <: AbstractVector{Enclosure}

Proved bounds for each state, also as the vectors `lower` and `upper`, with the `method` and its `iterations`.

They are valid whatever the `outcome`: `:converged`, `:precision_limit`, `:iteration_limit`, `:time_limit` or
`:cancelled`.
"""
struct Bounds <: AbstractVector{Enclosure}
    lower::Vector{Float64}
    upper::Vector{Float64}
    outcome::Symbol
    method::String
    iterations::Int
    handle::Handle{C.cb_result}
end

Base.size(bounds::Bounds) = size(bounds.lower)
Base.getindex(bounds::Bounds, state::Int) = Enclosure(bounds.lower[state], bounds.upper[state])
Base.finalize(bounds::Bounds) = finalize(bounds.handle)

function Base.summary(io::IO, bounds::Bounds)
    print(io, "Bounds for $(length(bounds)) states ($(bounds.outcome); $(bounds.method))")
end

# As `solve`, for a call that ends with its options and a result.
function solve_for_bounds(@nospecialize(getter), space, @nospecialize(arguments...); options...)
    handle = Handle{C.cb_result}(C.cb_result_free)
    solve(o -> getter(arguments..., o, handle), space; options...)
    about = filled(C.cb_result_info, C.cb_result_get_info, handle)
    method = GC.@preserve handle unsafe_string(about.method)
    lower, upper = copied_ends(about.states, C.cb_result_get_bounds, handle)
    return Bounds(lower, upper, name_of(OUTCOMES, about.outcome), method, about.iterations, handle)
end

const BOUND_METHODS = (
    auto = C.cb_bound, polyhedral = C.cb_bound_polyhedral, nabla = C.cb_bound_nabla, geometric = C.cb_bound_geometric,
)

"""
    bound(model, measure; optimum = :range, method = :auto, steps, options...) -> Bounds
    bound(lumping, measure; optimum = :range, options...) -> Bounds

Enclose a [`Measure`](@ref) from every state: for every chain of the model, or its `:min` or `:max` over them.

`method` is `:auto`, which is sharp, `:polyhedral`, `:nabla`, or `:geometric` with a number of `steps`.

# Options

Every function that computes takes these. A limit is no error: it gives valid, wider bounds.

- `precision = 1e-6`: the relative distance from the true extreme at which an end counts as converged.
- `time_limit` in seconds, `max_iterations`, `threads`.
- `focus`: the states that must reach the precision.
- `witness = false`: keep the extreme chains for [`witness`](@ref).
- `progress`: a function of `(phase, done, total)`, which may return `:stop`. `total` is 0 if it is unknown.
"""
function bound(model::MarkovModel, measure::Measure; optimum = :range, method = :auto, steps = nothing, options...)
    getter = code_of(BOUND_METHODS, method, "method")
    (method == :geometric) == (steps !== nothing) ||
        throw(ArgumentError("the method :geometric needs steps, and no other takes them"))
    arguments = steps === nothing ? () : (steps,)
    return solve_for_bounds(getter, model, model.handle, c_measure(model, measure, optimum), arguments...; options...)
end

"""
    extreme(bounds, optimum) -> Vector{Enclosure}

The enclosure of the `:min` or the `:max` over the chains, in each state. A range has both.
"""
function extreme(bounds::Bounds, optimum::Symbol)
    code = code_of(OPTIMA, optimum, "optimum")
    return Enclosure.(copied_ends(length(bounds), C.cb_result_get_extreme, bounds.handle, code)...)
end

"""
    witness(bounds, optimum) -> MarkovModel

The point chain that attains the `:min` or the `:max` of an unbounded measure that was bounded with `witness = true`.
"""
function witness(bounds::Bounds, optimum::Symbol)
    model = MarkovModel()
    succeed(C.cb_result_witness(bounds.handle, code_of(OPTIMA, optimum, "optimum"), model.handle))
    return model
end

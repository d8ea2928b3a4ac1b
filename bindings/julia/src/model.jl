"""
    MarkovModel

A set of Markov chains with labels and rewards, made by [`dtmc`](@ref), [`ctmc`](@ref) or [`read_model`](@ref).

Any number of tasks may use a model at once, but none while it is changed. The garbage collector does not know its
size; `finalize(model)` frees it at once.
"""
struct MarkovModel
    handle::Handle{C.cb_model}
end

MarkovModel() = MarkovModel(Handle{C.cb_model}(C.cb_model_free))

Base.finalize(model::MarkovModel) = finalize(model.handle)
Base.broadcastable(model::MarkovModel) = Ref(model)

const CHAIN_TYPES = (dtmc = C.CB_DTMC, ctmc = C.CB_CTMC)

"""
    dtmc(lower, upper = lower; lower_only = false, initial = 1, labels = (), row_sum_tolerance = 1e-5)

The discrete-time chains whose probability from `i` to `j` lies from `lower[i, j]` to `upper[i, j]`. The matrices
may be sparse or dense, and are copied. Numbers that are not doubles, such as `1//3`, are rounded outward.

With `lower_only` there is no `upper`, and the mass that a row lacks may go to any state. `labels` holds pairs of a
name and a set of states. A set is a state, a collection of states, a `Bool` for each state, or the name of a label.
"""
dtmc(lower::AbstractMatrix, upper::AbstractMatrix = lower; settings...) = new_model(:dtmc, lower, upper; settings...)

"""
    ctmc(lower, upper = lower; initial = 1, labels = ())

As [`dtmc`](@ref), with rates. The diagonal holds self-loops, not the negative sums of a generator.
"""
ctmc(lower::AbstractMatrix, upper::AbstractMatrix = lower; settings...) = new_model(:ctmc, lower, upper; settings...)

function new_model(type, lower, upper; lower_only = false, initial = nothing, labels = (), row_sum_tolerance = nothing)
    lower_only && upper !== lower && throw(ArgumentError("a lower-only model takes no upper bounds"))
    below, above = rounded_outward(lower, upper)
    options = Pinned{C.cb_model_options}(;
        chain_type = CHAIN_TYPES[type], lower_only, all_positive((; row_sum_tolerance))...,
    )
    model = MarkovModel()
    succeed(C.cb_model_new(c_matrix(below), lower_only ? C_NULL : or_null(c_matrix(above)), options, model.handle))
    for (name, states) in labels
        set_label!(model, name, states)
    end
    return initial === nothing ? model : set_label!(model, "init", initial)
end

# In C a setting of 0 asks for the default, which is not what a caller means by it.
positive(value::Real, name) = value > 0 ? value : throw(ArgumentError("$name is $value, but must be positive"))
positive(::Nothing, name) = nothing

all_positive(@nospecialize(settings::NamedTuple)) =
    Pair{Symbol,Any}[name => positive(settings[name], name) for name in keys(settings)]

function side(matrix)
    rows, columns = size(matrix)
    return rows == columns ? rows : throw(DimensionMismatch("the matrix is $rows by $columns, but must be square"))
end

c_matrix(::Nothing) = nothing

function c_matrix(matrix::Matrix{Float64})
    return Pinned{C.cb_matrix}(;
        layout = C.CB_DENSE_COLUMNS, states = side(matrix), entries = length(matrix), values = matrix,
    )
end

function c_matrix(matrix::SparseMatrixCSC{Float64,Index}) where {Index}
    return Pinned{C.cb_matrix}(;
        layout = C.CB_COMPRESSED_COLUMNS, base = 1, row_bits = 8sizeof(Index), column_bits = 8sizeof(Index),
        states = side(matrix), entries = nnz(matrix), rows = matrix.rowval, columns = matrix.colptr,
        values = matrix.nzval,
    )
end

# One byte for each state of `space`, which is a model or a lumping.
flags(space, ::Nothing) = nothing
flags(space, label::AbstractString) = flags(space, labelled(space, label))

function flags(space, states)
    bytes = zeros(UInt8, nstates(space))
    members = states isa Integer ? [states] : collect(states)
    if eltype(members) == Bool && length(members) != length(bytes)
        throw(DimensionMismatch("$(length(members)) flags were given for $(length(bytes)) states"))
    end
    bytes[members] .= 1
    return bytes
end

"""
    set_label!(model, name, states) -> model

Add or replace a label. `"init"` sets the initial states.
"""
function set_label!(model::MarkovModel, name::AbstractString, states)
    succeed(C.cb_model_set_label(model.handle, name, flags(model, states), nstates(model)))
    return model
end

"""
    add_variable!(model, name, values) -> model

Append a variable that properties can use, as in `x>2`, with an integer or a `Bool` for each state.
"""
function add_variable!(model::MarkovModel, name::AbstractString, values::AbstractVector)
    succeed(C.cb_model_add_variable(model.handle, name, Vector{Int64}(values), length(values), eltype(values) == Bool))
    return model
end

"""
    add_reward!(model, name = ""; states, transitions) -> model
    add_reward!(lumping, name = ""; states) -> lumping

Append a reward structure, to which measures refer by name or position. `states` is a vector of what each state
earns per step or unit of time, and `transitions` a matrix of what each jump earns. Either may be left out, or be a
pair `(lower, upper)`.
"""
function add_reward!(model::MarkovModel, name::AbstractString = ""; states = nothing, transitions = nothing)
    succeed(C.cb_model_add_reward(model.handle, c_reward(model, name, states, transitions)))
    return model
end

function c_reward(space, name, states, transitions)
    state_lower, state_upper = states === nothing ? (nothing, nothing) : rounded_outward(ends(states)...)
    lower, upper = transitions === nothing ? (nothing, nothing) : rounded_outward(ends(transitions)...)
    return Pinned{C.cb_reward}(;
        name, states = nstates(space),
        state_lower = by_state(space, state_lower), state_upper = by_state(space, state_upper),
        transition_lower = c_matrix(lower), transition_upper = c_matrix(upper),
    )
end

# Where C takes one length for several arrays, it cannot check them.
function by_state(space, values)
    values === nothing || size(values) == (nstates(space),) ||
        throw(DimensionMismatch("$(join(size(values), " by ")) values were given for $(nstates(space)) states"))
    return values
end

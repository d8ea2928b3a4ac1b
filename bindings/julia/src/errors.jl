"""
    ChainBoundsError

A refusal by the library, with a `message`, and the `line` of a file and the `state` at fault, or `nothing`.

`kind` is `:argument`, `:model`, `:syntax`, `:unsupported`, `:io`, `:limit`, `:memory`, `:callback`,
`:floating_point_mode`, `:internal` or, from a newer library, `:other`.
"""
struct ChainBoundsError <: Exception
    kind::Symbol
    message::String
    line::Union{Int,Nothing}
    state::Union{Int,Nothing}
end

function Base.showerror(io::IO, failure::ChainBoundsError)
    print(io, "ChainBoundsError: ", failure.message)
    failure.state === nothing || print(io, " (this text counts states from 0; in Julia it is state $(failure.state))")
end

const ERROR_KINDS = (
    argument = C.CB_ERROR_ARGUMENT, model = C.CB_ERROR_MODEL, syntax = C.CB_ERROR_SYNTAX,
    unsupported = C.CB_ERROR_UNSUPPORTED, io = C.CB_ERROR_IO, limit = C.CB_ERROR_LIMIT, memory = C.CB_ERROR_MEMORY,
    callback = C.CB_ERROR_CALLBACK, floating_point_mode = C.CB_ERROR_FLOATING_POINT_MODE,
    internal = C.CB_ERROR_INTERNAL,
)

# The error is kept by thread, so nothing may yield between a call and this check of its status.
function succeed(status)
    status == C.CB_OK && return nothing
    line, state = C.cb_last_error_line(), C.cb_last_error_state()
    message = unsafe_string(C.cb_last_error())
    kind = name_of(ERROR_KINDS, status)
    throw(ChainBoundsError(kind, message, line < 0 ? nothing : line, from_zero(state)))
end

from_zero(state) = state < 0 ? nothing : Int(state) + 1

name_of(@nospecialize(table::NamedTuple), code) = something(findfirst(==(code), table), :other)

function code_of(@nospecialize(table::NamedTuple), name::Symbol, what)
    haskey(table, name) && return table[name]
    throw(ArgumentError("$what is $(repr(name)), but must be one of $(join(repr.(keys(table)), ", "))"))
end

"""
    Property

One property of a list, with its `name`, which may be empty, and its `text`. See [`parse_properties`](@ref).
"""
struct Property
    name::String
    text::String
    list::Handle{C.cb_properties}
    index::Int
end

Base.broadcastable(property::Property) = Ref(property)

function Base.show(io::IO, property::Property)
    print(io, isempty(property.name) ? "" : "$(repr(property.name)): ", property.text)
end

"""
    parse_properties(text; constants = "", max_nesting = 200) -> Vector{Property}

Parse the text of a property file, for [`check`](@ref). `constants` gives values, as in `"T=100,N=4"`.
"""
parse_properties(text::AbstractString; settings...) = property_list(C.cb_properties_new, text; settings...)

"""
    read_properties(path; constants = "", max_nesting = 200, max_file_size) -> Vector{Property}

As [`parse_properties`](@ref), from a file.
"""
read_properties(path::AbstractString; settings...) = property_list(C.cb_properties_read, path; settings...)

function property_list(maker, source; constants = "", max_nesting = nothing, max_file_size = nothing)
    options = Pinned{C.cb_property_options}(;
        constants = isempty(constants) ? nothing : constants, all_positive((; max_nesting, max_file_size))...,
    )
    list, count = Handle{C.cb_properties}(C.cb_properties_free), Ref{Csize_t}()
    succeed(maker(source, options, list))
    succeed(C.cb_properties_count(list, count))
    return map(0:Int(count[])-1) do index
        name = copied_text(C.cb_properties_get_name, list, index)
        Property(name, copied_text(C.cb_properties_get_text, list, index), list, index)
    end
end

"""
    validate(model, property::Property)

Throw what [`check`](@ref) would if a name, type or time does not fit the model, without solving anything.
"""
validate(model::MarkovModel, property::Property) =
    succeed(C.cb_properties_validate(property.list, property.index, model.handle))

"""
    Answer

The result of [`check`](@ref).

- `value` encloses the property in `states`, the initial ones or those of its filter. For a threshold it holds the
  quantity that was compared.
- `verdict` is `:holds` for every chain, `:fails` for every chain, `:mixed`, `:unknown`, or `:none` for a number.
- `outcome` is as for [`Bounds`](@ref).
- `bounds` and `verdicts` are by state, before any filter.
"""
struct Answer
    value::Enclosure
    verdict::Symbol
    outcome::Symbol
    states::Vector{Int}
    bounds::Bounds
    verdicts::Vector{Symbol}
end

function Base.show(io::IO, answer::Answer)
    answer.verdict == :none || print(io, answer.verdict, ": ")
    print(io, answer.value, " ($(answer.outcome))")
end

const VERDICTS = (
    none = C.CB_VERDICT_NONE, holds = C.CB_VERDICT_TRUE, fails = C.CB_VERDICT_FALSE, mixed = C.CB_VERDICT_MIXED,
    unknown = C.CB_VERDICT_UNKNOWN,
)

const CHECK_METHODS = (
    auto = C.CB_METHOD_AUTO, polyhedral = C.CB_METHOD_POLYHEDRAL, nabla = C.CB_METHOD_NABLA,
    geometric = C.CB_METHOD_GEOMETRIC, lump_interval = C.CB_METHOD_LUMP_INTERVAL, lump_order = C.CB_METHOD_LUMP_ORDER,
)

"""
    check(model, property; method = :auto, steps, partition, options...) -> Answer

Bound a property in PRISM's syntax, given as text or as a [`Property`](@ref).

The methods and options are those of [`bound`](@ref), and `:lump_interval` and `:lump_order` with a `partition`:
the number of the block of each state.
"""
function check(
    model::MarkovModel, property::Union{AbstractString,Property};
    method = :auto, steps = nothing, partition = nothing, options...,
)
    keys, partition_length = block_keys(partition)
    code = code_of(CHECK_METHODS, method, "method")
    how = Pinned{C.cb_method}(; kind = code, steps, partition = keys, partition_length)
    getter, which =
        property isa Property ? (C.cb_check_listed, (property.list, property.index)) : (C.cb_check, (property,))
    return Answer(solve_for_bounds(getter, model, model.handle, which..., how; options...))
end

block_keys(::Nothing) = (C_NULL, 0)
block_keys(partition::AbstractVector) = (Vector{Int64}(partition), length(partition))

function Answer(bounds::Bounds)
    answer = filled(C.cb_answer, C.cb_result_get_answer, bounds.handle)
    states = copied_states(length(bounds), C.cb_result_get_answer_states, bounds.handle)
    codes = copied(UInt8, length(bounds), C.cb_result_get_verdicts, bounds.handle)
    names = Dict(code => name_of(VERDICTS, code) for code in unique(codes))
    return Answer(
        Enclosure(answer.lower, answer.upper), name_of(VERDICTS, answer.verdict), name_of(OUTCOMES, answer.outcome),
        states, bounds, [names[code] for code in codes],
    )
end

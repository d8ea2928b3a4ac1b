# Owns one object of the library. `ccall` keeps it alive, and fills it where a call makes the object.
mutable struct Handle{T}
    pointer::Ptr{T}

    function Handle{T}(free) where {T}
        return finalizer(new{T}(C_NULL)) do handle
            free(handle.pointer)
            handle.pointer = C_NULL
        end
    end
end

Base.unsafe_convert(::Type{Ptr{T}}, handle::Handle{T}) where {T} = handle.pointer
Base.unsafe_convert(::Type{Ptr{Ptr{T}}}, handle::Handle{T}) where {T} = Ptr{Ptr{T}}(pointer_from_objref(handle))

# A copy of the pointer would outlive the object.
Base.deepcopy_internal(::Handle, ::IdDict) = throw(ArgumentError("objects of the library cannot be copied"))

# A size-prefixed C struct, with everything that its pointers lead to. Fields are converted as `ccall` converts
# arguments; those that are absent or `nothing` are 0.
mutable struct Pinned{T}
    value::T
    roots::Vector{Any}
end

Pinned{T}(; fields...) where {T} = pin(T, Dict{Symbol,Any}(fields))::Pinned{T}

function pin(@nospecialize(T::DataType), fields::Dict{Symbol,Any})
    fields[:size] = sizeof(T)
    values, roots = Any[], Any[]
    for index in 1:fieldcount(T)
        type, given = fieldtype(T, index), pop!(fields, fieldname(T, index), nothing)
        root = Base.cconvert(type, given !== nothing ? given : type <: Number ? 0 : C_NULL)
        push!(roots, root)
        push!(values, Base.unsafe_convert(type, root))
    end
    isempty(fields) || error("$T has no field $(first(keys(fields)))")
    return Pinned{T}(T(values...), roots)
end

Base.unsafe_convert(::Type{Ptr{T}}, pinned::Pinned{T}) where {T} = Ptr{T}(pointer_from_objref(pinned))

or_null(value) = something(value, C_NULL)

# The struct that `getter` fills in.
function filled(::Type{T}, getter, arguments...) where {T}
    pinned = Pinned{T}()
    succeed(getter(arguments..., pinned))
    return pinned.value
end

# The text that `getter` copies.
function copied_text(getter, arguments...)
    size = Ref{Csize_t}()
    succeed(getter(arguments..., C_NULL, 0, size))
    buffer = Vector{UInt8}(undef, size[])
    succeed(getter(arguments..., buffer, length(buffer), size))
    return String(buffer[1:end-1])
end

# The `count` elements that `getter` copies.
function copied(::Type{T}, count, getter, arguments...) where {T}
    values = Vector{T}(undef, count)
    succeed(getter(arguments..., values, count))
    return values
end

copied_states(count, getter, arguments...) = findall(!iszero, copied(UInt8, count, getter, arguments...))

# The `count` lower and upper ends that `getter` copies.
function copied_ends(count, getter, arguments...)
    lower, upper = Vector{Float64}(undef, count), Vector{Float64}(undef, count)
    succeed(getter(arguments..., lower, upper, count))
    return (; lower, upper)
end

# What the callbacks of one call share: the caller's functions, and the exception that one of them threw.
mutable struct Host{F}
    functions::F
    failure::Union{Some,Nothing}
end

Host(functions) = Host(functions, nothing)

Base.unsafe_convert(::Type{Ptr{Cvoid}}, host::Host) = pointer_from_objref(host)

# Runs the body of a callback. An exception must not unwind through the library, so it waits in the host.
function guarded(body, user_data::Ptr{Cvoid})::Int32
    host = unsafe_pointer_to_objref(user_data)::Host
    try
        return reenable_sigint(() -> body(host.functions))
    catch failure
        host.failure = Some(failure)
        return C.CB_FAIL
    end
end

# Makes a call that has callbacks, and throws what they threw. Ctrl-C is held back until one of them is guarded, and
# the task stays on its thread even if one yields.
function with_callbacks(@nospecialize(call), hosts::Vector{Host})
    task = current_task()
    was_sticky, task.sticky = task.sticky, true
    try
        status = disable_sigint(call)
        for host in hosts
            host.failure === nothing || throw(something(host.failure))
        end
        succeed(status)
    finally
        task.sticky = was_sticky
    end
end

"""
    Enclosure(lower, upper)

A closed interval that holds a true value: `x in enclosure`, or `lower, upper = enclosure`. It is shown rounded
outward, so the text is a bound too. The `IOContext` key `:digits` sets the significant digits, from 1 to 19.
"""
struct Enclosure
    lower::Float64
    upper::Float64

    Enclosure(lower::Real, upper::Real) = new(round_down(lower), round_up(upper))
end

Base.in(x::Real, enclosure::Enclosure) = enclosure.lower <= x <= enclosure.upper
Base.issubset(inner::Enclosure, outer::Enclosure) = outer.lower <= inner.lower && inner.upper <= outer.upper
Base.iterate(enclosure::Enclosure, index = 1) = iterate((enclosure.lower, enclosure.upper), index)
Base.length(::Enclosure) = 2
Base.broadcastable(enclosure::Enclosure) = Ref(enclosure)

function Base.show(io::IO, enclosure::Enclosure)
    print(io, copied_text(C.cb_format_interval, enclosure.lower, enclosure.upper, get(io, :digits, 9)))
end

# Julia compares numbers of different types exactly, but may be off by several units when it converts a fraction.
function round_down(x::Real)
    rounded = Float64(x isa Rational ? BigFloat(x) : x)
    while rounded > x
        rounded = prevfloat(rounded)
    end
    return rounded
end

function round_up(x::Real)
    rounded = round_down(x)
    while rounded < x
        rounded = nextfloat(rounded)
    end
    return rounded
end

# For numbers that the library takes only as points, where rounding would change the question.
function exact(x::Real)
    rounded = round_down(x)
    rounded < x && throw(ArgumentError("$x is not a Float64; convert it if the nearest one will do"))
    return rounded
end

exact(::Nothing) = nothing
exact(values::AbstractVector) = Float64[exact(x) for x in values]

# A pair of lower and upper values, from such a pair or from a point.
ends(pair::Union{Tuple{Any,Any},NamedTuple{(:lower, :upper)},Enclosure}) = Tuple(pair)
ends(point) = (point, point)

# Arrays of doubles that enclose the given ones. The upper is `nothing` if it equals the lower.
function rounded_outward(lower::AbstractArray, upper::AbstractArray)
    below, above = doubles(round_down, lower), doubles(round_up, upper)
    return below, (below === above || below == above ? nothing : above)
end

doubles(rounding, values::Union{Array{Float64},SparseMatrixCSC{Float64,<:Union{Int32,Int64}}}) = values

function doubles(rounding, values::AbstractArray)
    values isa AbstractMatrix && issparse(values) || return Float64[rounding(x) for x in values]
    stored = sparse(values)
    entries = 1:nnz(stored)
    offsets, rows = Vector{Int}(stored.colptr), Vector{Int}(stored.rowval[entries])
    return SparseMatrixCSC(size(stored)..., offsets, rows, doubles(rounding, stored.nzval[entries]))
end

"""
    RewardEnvelope(coefficients; growth = 1)

The bound `(c[1] + c[2] L + c[3] L^2 + ...) * growth^L` on the rewards of level `L`. Where a [`Band`](@ref) takes one,
a vector of coefficients or a constant, which may be infinite, will do too.
"""
struct RewardEnvelope
    coefficients::Vector{Real}
    growth::Float64
end

RewardEnvelope(coefficients::AbstractVector; growth = 1) =
    RewardEnvelope(coefficients, exact(positive(growth, "growth")))
RewardEnvelope(constant::Real; growth = 1) = RewardEnvelope([constant]; growth)
RewardEnvelope(envelope::RewardEnvelope) = envelope

"""
    Band(first_level; down, up, reward)
    Band(first_level; like_level, reward)
    Band(first_level)

What holds from `first_level` up to the next band.

1. The rate down is at least `down`, and that of jumps up by `d` levels at most `up[d]`.
2. No level is worse than `like_level`, whose rates are derived from its states.
3. Nothing is assumed, and every level is enumerated.

`reward` is a [`RewardEnvelope`](@ref), or a pair `(least, greatest)` of them.
"""
struct Band
    first_level::Int
    like_level::Union{Int,Nothing}
    down::Union{Float64,Nothing}
    up::Vector{Float64}
    reward::Union{NTuple{2,RewardEnvelope},Nothing}
end

function Band(first_level::Integer; like_level = nothing, down = nothing, up = nothing, reward = nothing)
    given = (like_level, down, up, reward) .!== nothing
    given in ((false, true, true, true), (true, false, false, true), (false, false, false, false)) ||
        throw(ArgumentError("a band takes down, up and reward; or like_level and reward; or none of them"))
    return Band(
        first_level, like_level, down === nothing ? nothing : round_down(down),
        Float64[round_up(rate) for rate in something(up, ())],
        reward === nothing ? nothing : map(RewardEnvelope, ends(reward)),
    )
end

function c_band(band::Band)
    band.reward === nothing && return Pinned{C.cb_band}(; kind = C.CB_BAND_ENUMERATED, band.first_level)
    least, greatest = band.reward
    return Pinned{C.cb_band}(;
        kind = band.like_level === nothing ? C.CB_BAND_STATED : C.CB_BAND_LIKE_LEVEL,
        band.first_level, band.like_level, band.down,
        up = isempty(band.up) ? nothing : band.up, up_length = length(band.up),
        least = doubles(round_down, least.coefficients), least_length = length(least.coefficients),
        least_growth = least.growth,
        greatest = doubles(round_up, greatest.coefficients), greatest_length = length(greatest.coefficients),
        greatest_growth = greatest.growth,
    )
end

function c_tail(bands, last_level, detour)
    tail = Handle{C.cb_tail}(C.cb_tail_free)
    succeed(C.cb_tail_new(tail))
    foreach(band -> succeed(C.cb_tail_add_band(tail, c_band(band))), bands)
    last_level === nothing || succeed(C.cb_tail_set_last_level(tail, last_level))
    detour === nothing || succeed(C.cb_tail_set_detour(tail, detour))
    return tail
end

"""
    Measure

What [`bound`](@ref) encloses. A set of states is a state, a collection of states, a `Bool` for each state, or the
name of a label. A reward is a name or a position. Times of a DTMC are whole steps.
"""
abstract type Measure end

"""
    Next(target)

The probability that the next transition leads into `target`.
"""
struct Next <: Measure
    target::Any
end

"""
    Until(target; safe = nothing, start = 0, time = Inf)

The probability of being in `target` at some time from `start` to `time`, and in `safe` until then.
"""
struct Until <: Measure
    target::Any
    safe::Any
    start::Float64
    time::Float64
end

Until(target; safe = nothing, start = 0, time = Inf) = Until(target, safe, exact(start), exact(time))

"""
    Globally(safe; start = 0, time = Inf)

The probability of being in `safe` at all times from `start` to `time`.
"""
struct Globally <: Measure
    safe::Any
    start::Float64
    time::Float64
end

Globally(safe; start = 0, time = Inf) = Globally(safe, exact(start), exact(time))

"""
    RewardUntil(target; reward = 1)

The expected reward until `target` is reached; infinite if it may be missed.
"""
struct RewardUntil <: Measure
    target::Any
    reward::Union{Integer,AbstractString}
end

RewardUntil(target; reward = 1) = RewardUntil(target, reward)

"""
    TimeUntil(target)

The expected steps or time until `target` is reached: the MTTF.
"""
struct TimeUntil <: Measure
    target::Any
end

"""
    CumulativeReward(time; reward = 1)

The expected reward earned before `time`.
"""
struct CumulativeReward <: Measure
    time::Float64
    reward::Union{Integer,AbstractString}
end

CumulativeReward(time; reward = 1) = CumulativeReward(exact(time), reward)

"""
    InstantaneousReward(time; reward = 1)

The expected state reward at `time`.
"""
struct InstantaneousReward <: Measure
    time::Float64
    reward::Union{Integer,AbstractString}
end

InstantaneousReward(time; reward = 1) = InstantaneousReward(exact(time), reward)

"""
    LongRunShare(target)

The long-run share of steps or time spent in `target`.
"""
struct LongRunShare <: Measure
    target::Any
end

"""
    LongRunReward(; reward = 1)

The long-run reward per step or unit of time.
"""
Base.@kwdef struct LongRunReward <: Measure
    reward::Union{Integer,AbstractString} = 1
end

is_timed(measure::Union{Until,Globally}) = (measure.start, measure.time) != (0, Inf)

kind(::Next) = C.CB_NEXT
kind(measure::Until) = is_timed(measure) ? C.CB_TIMED_UNTIL : C.CB_UNTIL
kind(measure::Globally) = is_timed(measure) ? C.CB_TIMED_GLOBALLY : C.CB_GLOBALLY
kind(::RewardUntil) = C.CB_REWARD_UNTIL
kind(::TimeUntil) = C.CB_TIME_UNTIL
kind(::CumulativeReward) = C.CB_CUMULATIVE_REWARD
kind(::InstantaneousReward) = C.CB_INSTANTANEOUS_REWARD
kind(::LongRunShare) = C.CB_LONG_RUN_SHARE
kind(::LongRunReward) = C.CB_LONG_RUN_REWARD

const OPTIMA = (range = C.CB_RANGE, min = C.CB_MIN, max = C.CB_MAX)

function reward_number(space, reward)
    names = reward_names(space)
    position = reward isa Integer ? reward : findfirst(==(reward), names)
    position in eachindex(names) && return position - 1
    throw(ArgumentError("there is no reward $(repr(reward)) among [$(join(repr.(names), ", "))]"))
end

function c_measure(space, @nospecialize(measure::Measure), optimum::Symbol)
    field(name) = hasfield(typeof(measure), name) ? getfield(measure, name) : nothing
    timed = !(kind(measure) in (C.CB_UNTIL, C.CB_GLOBALLY))
    return Pinned{C.cb_measure}(;
        kind = kind(measure), optimum = code_of(OPTIMA, optimum, "optimum"), states = nstates(space),
        target = flags(space, field(:target)), safe = flags(space, field(:safe)),
        reward = field(:reward) === nothing ? 0 : reward_number(space, field(:reward)),
        start = field(:start), time = timed ? field(:time) : nothing,
    )
end

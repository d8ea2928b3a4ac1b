"""
    Lumping

Small chains on the blocks of a partition, made by [`lump`](@ref) or [`lump_events`](@ref). [`bound`](@ref) takes it
in place of a model; sets, rewards and results are over the original states or macro-states.
"""
struct Lumping
    handle::Handle{C.cb_lumping}
    states::Int
    labels::Dict{String,Vector{Int}}
    reward_names::Vector{String}
end

Lumping(states, labels, reward_names) = Lumping(Handle{C.cb_lumping}(C.cb_lumping_free), states, labels, reward_names)

nstates(lumping::Lumping) = lumping.states
reward_names(lumping::Lumping) = lumping.reward_names
labelled(lumping::Lumping, name) =
    get(() -> throw(ArgumentError("there is no label $(repr(name))")), lumping.labels, name)

Base.finalize(lumping::Lumping) = finalize(lumping.handle)
Base.broadcastable(lumping::Lumping) = Ref(lumping)
Base.show(io::IO, lumping::Lumping) = print(io, "Lumping of $(lumping.states) states")

const LUMPING_METHODS = (
    interval = C.CB_LUMPING_INTERVAL, ll = C.CB_LUMPING_LL, ll1 = C.CB_LUMPING_LL1, ll2 = C.CB_LUMPING_LL2,
)

"""
    lump(model, partition; method = :interval, options...) -> Lumping

Lump the states that have the same number in `partition`. `method` is `:interval`; `:ll`, `:ll1` or `:ll2`, for which
the numbers order the blocks; or a [`PartialOrder`](@ref) in which the point chain is monotone.
"""
function lump(model::MarkovModel, partition::AbstractVector; method = :interval, options...)
    lumping = Lumping(nstates(model), labels(model), reward_names(model))
    maker, how = method isa PartialOrder ? (C.cb_lumping_from_monotone_model, method.handle) :
        (C.cb_lumping_from_model, code_of(LUMPING_METHODS, method, "method"))
    solve(o -> maker(model.handle, block_keys(partition)..., how, o, lumping.handle), model; options...)
    return lumping
end

"""
    Event(targets, rate; tag = 0)

Something that can happen in the states of a macro-state. It leads to the macro-state `targets`, or into that range
of them. `rate` is its probability or rate, or a pair `(lower, upper)`, which starts at 0 if some state lacks the
event. `tag` is free, to know the event again in `joint_rate`.
"""
struct Event
    targets::UnitRange{Int}
    rate::Enclosure
    tag::UInt64
end

function Event(targets::Union{Integer,UnitRange}, rate; tag = 0)
    1 <= first(targets) <= last(targets) || throw(ArgumentError("$targets is no range of macro-states from 1 on"))
    return Event(first(targets):last(targets), Enclosure(ends(rate)...), tag)
end

Event(event::C.cb_event) = Event(event.lowest+1:event.highest+1, Enclosure(event.lower, event.upper), event.tag)

c_event(event::Event) = C.cb_event(first(event.targets) - 1, last(event.targets) - 1, event.rate..., event.tag)

function list_events(user_data, macro_state, buffer, capacity, count)
    return guarded(user_data) do functions
        listed = 0
        for event in functions.events(Int(macro_state) + 1)
            listed += 1
            listed <= capacity && unsafe_store!(buffer, c_event(event), listed)
        end
        unsafe_store!(count, listed)
        C.CB_CONTINUE
    end
end

function give_joint_rate(user_data, macro_state, group, count, lower, upper)
    return guarded(user_data) do functions
        events = Event[Event(unsafe_load(group, index)) for index in 1:count]
        store_ends(lower, upper, functions.joint_rate(Int(macro_state) + 1, events))
    end
end

# Hands over the answer of a callback that may have none.
function store_ends(lower, upper, answer)
    answer === nothing || foreach(unsafe_store!, (lower, upper), Enclosure(ends(answer)...))
    return C.CB_CONTINUE
end

"""
    lump_events(events, type, macro_states; method = :interval, joint_rate, partition, options...) -> Lumping

Lump a `:dtmc` or `:ctmc` whose states are never listed. `events(macro_state)` returns the [`Event`](@ref)s of one of
`1:macro_states`; in a DTMC, staying put is one too. The bounds are as true as this description.

`joint_rate(macro_state, events)` may return `(lower, upper)` for the sum of the rates of those events, or `nothing`.
`partition` joins macro-states into fewer blocks. `method` is `:interval`, `:ll`, `:ll1` or `:ll2`.
"""
function lump_events(
    events, type::Symbol, macro_states::Integer;
    method = :interval, joint_rate = nothing, partition = nothing, options...,
)
    host, code = Host((; events, joint_rate)), code_of(LUMPING_METHODS, method, "method")
    description = Pinned{C.cb_event_model}(;
        chain_type = code_of(CHAIN_TYPES, type, "type"), macro_states, user_data = host,
        events = C.@cb_events_callback(list_events),
        joint_rate = joint_rate === nothing ? nothing : C.@cb_joint_rate_callback(give_joint_rate),
    )
    lumping = Lumping(macro_states, Dict(), String[])
    solve(lumping, host; options...) do o
        C.cb_lumping_from_events(description, block_keys(partition)..., code, o, lumping.handle)
    end
    return lumping
end

function add_reward!(lumping::Lumping, name::AbstractString = ""; states)
    succeed(C.cb_lumping_add_reward(lumping.handle, c_reward(lumping, name, states, nothing)))
    push!(lumping.reward_names, name)
    return lumping
end

function bound(lumping::Lumping, measure::Measure; optimum = :range, options...)
    described = c_measure(lumping, measure, optimum)
    return solve_for_bounds(C.cb_lumping_bound, lumping, lumping.handle, described; options...)
end

const LUMPED_CHAINS = (
    lower = C.CB_LOWER_CHAIN, upper = C.CB_UPPER_CHAIN, lower_rows = C.CB_LOWER_ROWS, upper_rows = C.CB_UPPER_ROWS,
)

"""
    lumped_chain(lumping, which; options...) -> MarkovModel

The `:lower` or the `:upper` small chain, or with `:lower_rows` and `:upper_rows` that chain before it is made
monotone. For interval lumping all four are the interval chain.
"""
function lumped_chain(lumping::Lumping, which::Symbol; options...)
    model, code = MarkovModel(), code_of(LUMPED_CHAINS, which, "which")
    solve(o -> C.cb_lumping_chain(lumping.handle, code, o, model.handle), lumping; options...)
    return model
end

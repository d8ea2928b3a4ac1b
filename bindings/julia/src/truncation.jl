"""
    ChainGenerator(initial; successors, level, reward, hidden_states, entry_share)

A CTMC that is explored on demand, for [`bound_long_run`](@ref). A state is an integer, or a tuple, named tuple or
vector of integers of 32 bits; the functions get states of the same kind as `initial`.

- `successors(state)` returns pairs `target => rate`. No jump may go down by more than one level.
- `level(state)` counts from 0. Each level has finitely many states.
- `reward(state)` is earned per unit of time.
- `hidden_states(level)`, if given, returns the states of that level that exploring upward would miss.
- `entry_share(state)`, if given, returns `nothing` or `(lower, upper)` for the long-run share of the jumps down into
  its level that land in `state`.
"""
struct ChainGenerator{State,Successors,Level,Reward,Hidden,Share}
    initial::State
    successors::Successors
    level::Level
    reward::Reward
    hidden_states::Hidden
    entry_share::Share
end

function ChainGenerator(initial; successors, level, reward, hidden_states = nothing, entry_share = nothing)
    return ChainGenerator(initial, successors, level, reward, hidden_states, entry_share)
end

Base.show(io::IO, generator::ChainGenerator) = print(io, "ChainGenerator from the state ", generator.initial)

function encoded(like, state)
    like isa AbstractVector || length(state) == length(like) ||
        throw(ArgumentError("the state $state does not have the length of the initial state $like"))
    fields = like isa NamedTuple && state isa NamedTuple ? NamedTuple{keys(like)}(state) : state
    return state isa Integer ? Int32[state] : Int32[x for x in fields]
end

# Coordinates come back as Int, so that arithmetic on them does not wrap, or as Bool where the initial state has one.
decoded(like::Integer, state, _) = like isa Bool ? Bool(unsafe_load(state)) : Int(unsafe_load(state))
decoded(::AbstractVector, state, count) = Int[unsafe_load(state, index) for index in 1:count]
decoded(like::Tuple, state, _) =
    ntuple(index -> decoded(like[index], state + (index - 1) * sizeof(Int32), 1), length(like))
decoded(like::NamedTuple, state, count) = NamedTuple{keys(like)}(decoded(Tuple(like), state, count))

function list_successors(user_data, state, count, list)
    return guarded(user_data) do generator
        for (target, rate) in generator.successors(decoded(generator.initial, state, count))
            coordinates = encoded(generator.initial, target)
            succeed(C.cb_successors_add(list, coordinates, length(coordinates), exact(rate)))
        end
        C.CB_CONTINUE
    end
end

function give_level(user_data, state, count, level)
    return guarded(user_data) do generator
        unsafe_store!(level, generator.level(decoded(generator.initial, state, count)))
        C.CB_CONTINUE
    end
end

function give_reward(user_data, state, count, reward)
    return guarded(user_data) do generator
        unsafe_store!(reward, exact(generator.reward(decoded(generator.initial, state, count))))
        C.CB_CONTINUE
    end
end

function list_hidden_states(user_data, level, list)
    return guarded(user_data) do generator
        for state in generator.hidden_states(Int(level))
            coordinates = encoded(generator.initial, state)
            succeed(C.cb_state_list_add(list, coordinates, length(coordinates)))
        end
        C.CB_CONTINUE
    end
end

function give_entry_share(user_data, state, count, lower, upper)
    return guarded(user_data) do generator
        store_ends(lower, upper, generator.entry_share(decoded(generator.initial, state, count)))
    end
end

function c_generator(host)
    generator = host.functions
    initial = encoded(generator.initial, generator.initial)
    return Pinned{C.cb_generator}(;
        user_data = host, initial, initial_length = length(initial),
        successors = C.@cb_successors_callback(list_successors),
        level = C.@cb_level_callback(give_level),
        reward = C.@cb_reward_callback(give_reward),
        hidden_states =
            generator.hidden_states === nothing ? nothing : C.@cb_hidden_states_callback(list_hidden_states),
        entry_share = generator.entry_share === nothing ? nothing : C.@cb_entry_share_callback(give_entry_share),
    )
end

const ASSUMPTIONS = (
    rates = C.CB_ASSUMES_RATES, rewards = C.CB_ASSUMES_REWARDS, level_structure = C.CB_ASSUMES_LEVEL_STRUCTURE,
    last_level = C.CB_ASSUMES_LAST_LEVEL, entry_states = C.CB_ASSUMES_ENTRY_STATES,
    entry_shares = C.CB_ASSUMES_ENTRY_SHARES,
)

const Assumption = @NamedTuple{kind::Symbol, first_level::Int, last_level::Union{Int,Nothing}, text::String}

"""
    LongRun

The result of [`bound_long_run`](@ref). `value` holds the long-run reward, whatever the `outcome`, if the
`assumptions` are true. Each of those has a `kind`, a `first_level`, a `last_level` or `nothing`, and a `text`.
The `states` of the first `levels` were solved for, and `explored` states were asked for their successors.
"""
struct LongRun
    value::Enclosure
    outcome::Symbol
    states::Int
    levels::Int
    explored::Int
    assumptions::Vector{Assumption}
end

function LongRun(result::Handle{C.cb_long_run})
    about = filled(C.cb_long_run_info, C.cb_long_run_get_info, result)
    assumptions = GC.@preserve result map(1:about.assumptions) do index
        stated = filled(C.cb_assumption, C.cb_long_run_get_assumption, result, index - 1)
        last_level = stated.last_level == typemax(Csize_t) ? nothing : stated.last_level
        Assumption((name_of(ASSUMPTIONS, stated.kind), stated.first_level, last_level, unsafe_string(stated.text)))
    end
    value, outcome = Enclosure(about.lower, about.upper), name_of(OUTCOMES, about.outcome)
    return LongRun(value, outcome, about.states, about.levels, about.explored, assumptions)
end

Base.show(io::IO, result::LongRun) = print(io, result.value, " ($(result.outcome); $(result.states) states)")

function Base.show(io::IO, ::MIME"text/plain", result::LongRun)
    print(io, result, isempty(result.assumptions) ? "" : ", assuming")
    foreach(assumption -> print(io, "\n  ", assumption.text), result.assumptions)
end

"""
    bound_long_run(generator, bands; last_level, detour, width, relative_width, limits..., options...) -> LongRun

Enclose the long-run reward of an infinite or huge CTMC from its first levels, and from a [`Band`](@ref) or several
in ascending order that describe the rest.

- `last_level`: no state lies above it.
- `detour`: each state can be reached without passing more than so many levels above its own.
- Levels are added until either `width` or `relative_width` is met; by default a width of 1e-6.
- The limits are `max_states` to solve for and `max_enumerated`.
"""
function bound_long_run(
    generator::ChainGenerator, bands; last_level = nothing, detour = nothing, width = nothing,
    relative_width = nothing, max_states = nothing, max_enumerated = nothing, options...,
)
    haskey(options, :focus) && throw(ArgumentError("a generated chain has no numbered states to focus on"))
    host, tail = Host(generator), c_tail(bands isa Band ? [bands] : bands, last_level, detour)
    described, result = c_generator(host), Handle{C.cb_long_run}(C.cb_long_run_free)
    goal = Pinned{C.cb_goal}(; all_positive((; width, relative_width, max_states, max_enumerated))...)
    solve(o -> C.cb_bound_long_run(described, tail, goal, o, result), nothing, host; options...)
    return LongRun(result)
end

const EXIT_METHODS = (sharp = C.CB_EXIT_SHARP, haddad_moreaux = C.CB_EXIT_HADDAD_MOREAUX, carrasco = C.CB_EXIT_CARRASCO)

"""
    exit_rate(model, inside, target; method = :sharp, jumps, options...) -> (; value, outcome)

Enclose the long-run rate of a CTMC from the set `inside` into `target`, per unit of time spent inside. The other
methods are `:carrasco` and `:haddad_moreaux`, which can use `jumps`: a DTMC whose lower bounds hold for the next jump.
"""
function exit_rate(model::MarkovModel, inside, target; method = :sharp, jumps = nothing, options...)
    subset = Pinned{C.cb_subset}(;
        states = nstates(model), inside = flags(model, inside), target = flags(model, target),
        jumps = jumps === nothing ? nothing : (jumps::MarkovModel).handle,
    )
    code = code_of(EXIT_METHODS, method, "method")
    return solve_for_value(C.cb_bound_exit_rate, model, model.handle, subset, code; options...)
end

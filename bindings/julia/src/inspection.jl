info(model::MarkovModel) = filled(C.cb_model_info, C.cb_model_get_info, model.handle)

"The number of states of a model, or of the states or macro-states that a lumping was made from."
nstates(model::MarkovModel) = Int(info(model).states)

"`:dtmc` or `:ctmc`."
chain_type(model::MarkovModel) = name_of(CHAIN_TYPES, info(model).chain_type)

listed_names(getter, model, count) = String[copied_text(getter, model.handle, index - 1) for index in 1:count]
label_names(model) = listed_names(C.cb_model_get_label_name, model, info(model).labels)
reward_names(model::MarkovModel) = listed_names(C.cb_model_get_reward_name, model, info(model).rewards)
labelled(model::MarkovModel, name) = copied_states(nstates(model), C.cb_model_get_label, model.handle, name)

"A dictionary from the name of each label to its states."
labels(model::MarkovModel) = Dict(name => labelled(model, name) for name in label_names(model))

"A dictionary from the name of each variable to its value in each state: an `Int64` or a `Bool`."
function variables(model::MarkovModel)
    names = listed_names(C.cb_model_get_variable_name, model, info(model).variables)
    return Dict{String,Vector}(name => variable_values(model, index - 1) for (index, name) in enumerate(names))
end

function variable_values(model, number)
    values, boolean = copied(Int64, nstates(model), C.cb_model_get_variable, model.handle, number), Ref{UInt32}()
    succeed(C.cb_model_variable_is_boolean(model.handle, number, boolean))
    return boolean[] == 0 ? values : Vector{Bool}(values)
end

function transition_list(model)
    count = info(model).stored_transitions
    sources, targets = Vector{Csize_t}(undef, count), Vector{Csize_t}(undef, count)
    lower, upper = copied_ends(count, C.cb_model_get_transitions, model.handle, sources, targets)
    return (sources = Int.(sources) .+ 1, targets = Int.(targets) .+ 1, lower, upper)
end

"""
    transitions(model) -> (; lower, upper)

The bounds as sparse matrices of the nearest doubles. Transitions between the same two states are added up.
"""
function transitions(model::MarkovModel)
    list, states = transition_list(model), nstates(model)
    return map(values -> sparse(list.sources, list.targets, values, states, states), (; list.lower, list.upper))
end

"""
    rewards(model)

Each reward structure as `(; name, states, transitions)`, with pairs `(; lower, upper)` of vectors and of sparse
matrices. Of several transitions between the same two states, these hold the least and the greatest reward.
"""
function rewards(model::MarkovModel)
    list, count = transition_list(model), nstates(model)
    matrix(values, combine) = sparse(list.sources, list.targets, values, count, count, combine)
    return map(enumerate(reward_names(model))) do (index, name)
        states = copied_ends(count, C.cb_model_get_state_rewards, model.handle, index - 1)
        lower, upper = copied_ends(length(list.sources), C.cb_model_get_transition_rewards, model.handle, index - 1)
        (; name, states, transitions = (lower = matrix(lower, min), upper = matrix(upper, max)))
    end
end

"""
    findstates(model, formula; options...)

The states in which a formula such as `"\\"up\\" & x>2"` holds.
"""
function findstates(model::MarkovModel, formula::AbstractString; options...)
    states = zeros(UInt8, nstates(model))
    solve(o -> C.cb_model_select(model.handle, formula, o, states, length(states)), model; options...)
    return findall(!iszero, states)
end

function Base.show(io::IO, model::MarkovModel)
    model.handle.pointer == C_NULL && return print(io, "freed MarkovModel")
    sizes = info(model)
    kind = sizes.lower_only != 0 ? "lower-only " : sizes.interval != 0 ? "interval " : ""
    print(io, kind, uppercase(string(chain_type(model))))
    print(io, " with $(sizes.states) states and $(sizes.transitions) transitions")
end

function Base.show(io::IO, ::MIME"text/plain", model::MarkovModel)
    show(io, model)
    model.handle.pointer == C_NULL && return
    for (title, names) in ("labels" => label_names(model), "rewards" => reward_names(model))
        isempty(names) || print(io, "\n  $title: ", join(repr.(names), ", "))
    end
end

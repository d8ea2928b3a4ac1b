"""
    read_model(path or io; type, lower_only = false, row_sum_tolerance, files..., limits...)

Read a DRN, UMB, `.pexp` or `.tra` file, plain or compressed. State 0 of the file becomes state 1.

- `type` is `:dtmc` or `:ctmc`, for a file that does not state it.
- `label_file`, `state_file`, `state_reward_files` and `transition_reward_files` replace the files beside a `.tra`.
- The limits are `max_states`, `max_transitions`, `max_isolated_states`, `max_names`, `max_line_length` and
  `max_decompressed_size`.
"""
function read_model(path::AbstractString; settings...)
    model = MarkovModel()
    succeed(C.cb_model_read(path, c_read_options(; settings...), model.handle))
    return model
end

function read_model(io::IO; settings...)
    model, bytes = MarkovModel(), read(io)
    succeed(C.cb_model_read_bytes(bytes, length(bytes), c_read_options(; settings...), model.handle))
    return model
end

function c_read_options(;
    type = nothing, lower_only = false, row_sum_tolerance = nothing, label_file = nothing, state_file = nothing,
    state_reward_files::AbstractVector = String[], transition_reward_files::AbstractVector = String[],
    max_states = nothing, max_transitions = nothing, max_isolated_states = nothing, max_names = nothing,
    max_line_length = nothing, max_decompressed_size = nothing,
)
    limits = (;
        row_sum_tolerance, max_states, max_transitions, max_isolated_states, max_names, max_line_length,
        max_decompressed_size,
    )
    return Pinned{C.cb_read_options}(;
        chain_type = type === nothing ? nothing : code_of(CHAIN_TYPES, type, "type"),
        lower_only, label_file, state_file,
        state_reward_files = Vector{String}(state_reward_files),
        state_reward_file_count = length(state_reward_files),
        transition_reward_files = Vector{String}(transition_reward_files),
        transition_reward_file_count = length(transition_reward_files), all_positive(limits)...,
    )
end

"""
    write_model(path, model)

Write a model in the format that the suffix names: `.tra` with its companion files, `.drn`, or otherwise `.pexp`.
"""
write_model(path::AbstractString, model::MarkovModel) = succeed(C.cb_model_write(model.handle, path))

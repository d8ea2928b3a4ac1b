# Generated from chainbounds.h by gen/generate.jl; do not edit.

"The C ABI as it is: see `chainbounds.h`."
module C

# The path is set when the package is loaded.
library = ""

use_library(path) = (global library = path)

const CB_VERDICT_NONE = 0
const CB_VERDICT_TRUE = 1
const CB_VERDICT_FALSE = 2
const CB_VERDICT_MIXED = 3
const CB_VERDICT_UNKNOWN = 4
const CB_CONDITIONAL_SHARP = 0
const CB_CONDITIONAL_CLASSICAL = 1
const CB_UPPER_GEOMETRIC = 1
const CB_LOWER_GEOMETRIC = 2
const CB_MIDDLE_OF_BOUNDS = 3
const CB_LUMPING_INTERVAL = 0
const CB_LUMPING_LL = 1
const CB_LUMPING_LL1 = 2
const CB_LUMPING_LL2 = 3
const CB_LOWER_CHAIN = 1
const CB_UPPER_CHAIN = 2
const CB_LOWER_ROWS = 3
const CB_UPPER_ROWS = 4
const CB_COMPRESSED_ROWS = 1
const CB_COMPRESSED_COLUMNS = 2
const CB_TRIPLETS = 3
const CB_DENSE_ROWS = 4
const CB_DENSE_COLUMNS = 5
const CB_RANGE = 0
const CB_MIN = 1
const CB_MAX = 2
const CB_NEXT = 1
const CB_UNTIL = 2
const CB_TIMED_UNTIL = 3
const CB_GLOBALLY = 4
const CB_TIMED_GLOBALLY = 5
const CB_REWARD_UNTIL = 6
const CB_TIME_UNTIL = 7
const CB_CUMULATIVE_REWARD = 8
const CB_INSTANTANEOUS_REWARD = 9
const CB_LONG_RUN_SHARE = 10
const CB_LONG_RUN_REWARD = 11
const CB_DTMC = 1
const CB_CTMC = 2
const CB_CONTINUE = 0
const CB_STOP = 1
const CB_FAIL = -1
const CB_METHOD_AUTO = 0
const CB_METHOD_POLYHEDRAL = 1
const CB_METHOD_NABLA = 2
const CB_METHOD_GEOMETRIC = 3
const CB_METHOD_LUMP_INTERVAL = 4
const CB_METHOD_LUMP_ORDER = 5
const CB_CONVERGED = 1
const CB_PRECISION_LIMIT = 2
const CB_ITERATION_LIMIT = 3
const CB_TIME_LIMIT = 4
const CB_CANCELLED = 5
const CB_BAND_STATED = 1
const CB_BAND_LIKE_LEVEL = 2
const CB_BAND_ENUMERATED = 3
const CB_ASSUMES_RATES = 1
const CB_ASSUMES_REWARDS = 2
const CB_ASSUMES_LEVEL_STRUCTURE = 3
const CB_ASSUMES_LAST_LEVEL = 4
const CB_ASSUMES_ENTRY_STATES = 5
const CB_ASSUMES_ENTRY_SHARES = 6
const CB_EXIT_SHARP = 0
const CB_EXIT_HADDAD_MOREAUX = 1
const CB_EXIT_CARRASCO = 2
const CB_ABI_VERSION = 1
const CB_OK = 0
const CB_ERROR_ARGUMENT = 1
const CB_ERROR_MODEL = 2
const CB_ERROR_SYNTAX = 3
const CB_ERROR_UNSUPPORTED = 4
const CB_ERROR_IO = 5
const CB_ERROR_LIMIT = 6
const CB_ERROR_MEMORY = 7
const CB_ERROR_CALLBACK = 8
const CB_ERROR_FLOATING_POINT_MODE = 9
const CB_ERROR_INTERNAL = 10

abstract type cb_long_run end
abstract type cb_lumping end
abstract type cb_model end
abstract type cb_nabla end
abstract type cb_partial_order end
abstract type cb_properties end
abstract type cb_result end
abstract type cb_state_list end
abstract type cb_successors end
abstract type cb_tail end

struct cb_answer
    size::Csize_t
    lower::Float64
    upper::Float64
    verdict::UInt32
    outcome::UInt32
end

struct cb_measure
    size::Csize_t
    kind::UInt32
    optimum::UInt32
    states::Csize_t
    target::Ptr{UInt8}
    safe::Ptr{UInt8}
    reward::Csize_t
    start::Float64
    time::Float64
end

struct cb_options
    size::Csize_t
    precision::Float64
    time_limit::Float64
    max_iterations::UInt64
    threads::UInt32
    witness::UInt32
    focus::Ptr{UInt8}
    focus_length::Csize_t
    progress::Ptr{Cvoid}
    user_data::Ptr{Cvoid}
end

struct cb_read_options
    size::Csize_t
    chain_type::UInt32
    lower_only::UInt32
    row_sum_tolerance::Float64
    label_file::Cstring
    state_file::Cstring
    state_reward_files::Ptr{Cstring}
    state_reward_file_count::Csize_t
    transition_reward_files::Ptr{Cstring}
    transition_reward_file_count::Csize_t
    max_states::UInt64
    max_transitions::UInt64
    max_isolated_states::UInt64
    max_names::UInt64
    max_line_length::UInt64
    max_decompressed_size::UInt64
end

struct cb_renewal
    size::Csize_t
    states::Csize_t
    start::Ptr{Float64}
    rate::Ptr{Float64}
    departure::Ptr{Float64}
    time::Float64
    steps::UInt64
    points::UInt64
end

struct cb_event
    lowest::Csize_t
    highest::Csize_t
    lower::Float64
    upper::Float64
    tag::UInt64
end

struct cb_event_model
    size::Csize_t
    chain_type::UInt32
    reserved::UInt32
    macro_states::Csize_t
    events::Ptr{Cvoid}
    joint_rate::Ptr{Cvoid}
    user_data::Ptr{Cvoid}
end

struct cb_matrix
    size::Csize_t
    layout::UInt32
    base::UInt32
    row_bits::UInt32
    column_bits::UInt32
    states::Csize_t
    entries::Csize_t
    rows::Ptr{Cvoid}
    row_stride::Csize_t
    columns::Ptr{Cvoid}
    column_stride::Csize_t
    values::Ptr{Float64}
    value_stride::Csize_t
end

struct cb_reward
    size::Csize_t
    name::Cstring
    states::Csize_t
    state_lower::Ptr{Float64}
    state_upper::Ptr{Float64}
    transition_lower::Ptr{cb_matrix}
    transition_upper::Ptr{cb_matrix}
end

struct cb_model_options
    size::Csize_t
    chain_type::UInt32
    lower_only::UInt32
    row_sum_tolerance::Float64
end

struct cb_model_info
    size::Csize_t
    chain_type::UInt32
    interval::UInt16
    lower_only::UInt16
    states::Csize_t
    transitions::Csize_t
    stored_transitions::Csize_t
    labels::Csize_t
    rewards::Csize_t
    variables::Csize_t
end

struct cb_nabla_start
    size::Csize_t
    states::Csize_t
    a::Ptr{Float64}
    b::Ptr{Float64}
end

struct cb_nabla_info
    size::Csize_t
    states::Csize_t
    steps::UInt64
    gap::Float64
    lower::Float64
    upper::Float64
end

struct cb_method
    size::Csize_t
    kind::UInt32
    steps::UInt32
    partition::Ptr{Int64}
    partition_length::Csize_t
end

struct cb_property_options
    size::Csize_t
    constants::Cstring
    max_nesting::Csize_t
    max_file_size::Csize_t
end

struct cb_result_info
    size::Csize_t
    outcome::UInt32
    optimum::UInt32
    states::Csize_t
    iterations::UInt64
    method::Cstring
end

struct cb_band
    size::Csize_t
    kind::UInt32
    reserved::UInt32
    first_level::Csize_t
    like_level::Csize_t
    down::Float64
    up::Ptr{Float64}
    up_length::Csize_t
    least::Ptr{Float64}
    least_length::Csize_t
    least_growth::Float64
    greatest::Ptr{Float64}
    greatest_length::Csize_t
    greatest_growth::Float64
end

struct cb_generator
    size::Csize_t
    user_data::Ptr{Cvoid}
    initial::Ptr{Int32}
    initial_length::Csize_t
    successors::Ptr{Cvoid}
    level::Ptr{Cvoid}
    reward::Ptr{Cvoid}
    hidden_states::Ptr{Cvoid}
    entry_share::Ptr{Cvoid}
end

struct cb_goal
    size::Csize_t
    width::Float64
    relative_width::Float64
    max_states::Csize_t
    max_enumerated::Csize_t
end

struct cb_long_run_info
    size::Csize_t
    lower::Float64
    upper::Float64
    outcome::UInt32
    reserved::UInt32
    states::Csize_t
    levels::Csize_t
    explored::Csize_t
    assumptions::Csize_t
end

struct cb_assumption
    size::Csize_t
    kind::UInt32
    reserved::UInt32
    first_level::Csize_t
    last_level::Csize_t
    text::Cstring
end

struct cb_subset
    size::Csize_t
    states::Csize_t
    inside::Ptr{UInt8}
    target::Ptr{UInt8}
    jumps::Ptr{cb_model}
end

macro cb_progress_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Cstring, UInt64, UInt64))))
end

macro cb_events_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Csize_t, Ptr{C.cb_event}, Csize_t, Ptr{Csize_t}))))
end

macro cb_joint_rate_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Csize_t, Ptr{C.cb_event}, Csize_t, Ptr{Float64}, Ptr{Float64}))))
end

macro cb_successors_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Ptr{Int32}, Csize_t, Ptr{C.cb_successors}))))
end

macro cb_level_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Ptr{Int32}, Csize_t, Ptr{Csize_t}))))
end

macro cb_reward_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Ptr{Int32}, Csize_t, Ptr{Float64}))))
end

macro cb_hidden_states_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Csize_t, Ptr{C.cb_state_list}))))
end

macro cb_entry_share_callback(f)
    return esc(:(@cfunction($f, Int32, (Ptr{Cvoid}, Ptr{Int32}, Csize_t, Ptr{Float64}, Ptr{Float64}))))
end

cb_result_get_answer(result, answer) =
    @ccall library.cb_result_get_answer(result::Ptr{cb_result}, answer::Ptr{cb_answer})::Int32

cb_result_get_answer_states(result, states, capacity) =
    @ccall library.cb_result_get_answer_states(result::Ptr{cb_result}, states::Ptr{UInt8}, capacity::Csize_t)::Int32

cb_result_get_verdicts(result, verdicts, capacity) =
    @ccall library.cb_result_get_verdicts(result::Ptr{cb_result}, verdicts::Ptr{UInt8}, capacity::Csize_t)::Int32

cb_bound_polyhedral(model, measure, options, result) =
    @ccall library.cb_bound_polyhedral(model::Ptr{cb_model}, measure::Ptr{cb_measure}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_bound_nabla(model, measure, options, result) =
    @ccall library.cb_bound_nabla(model::Ptr{cb_model}, measure::Ptr{cb_measure}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_stationary(model, options, result) =
    @ccall library.cb_stationary(model::Ptr{cb_model}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_stationary_polyhedral(model, options, result) =
    @ccall library.cb_stationary_polyhedral(model::Ptr{cb_model}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_forward_distribution(model, initial, states, steps, options, result) =
    @ccall library.cb_forward_distribution(model::Ptr{cb_model}, initial::Ptr{Float64}, states::Csize_t, steps::UInt64, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_forward_absorption(model, initial, states, steps, options, result) =
    @ccall library.cb_forward_absorption(model::Ptr{cb_model}, initial::Ptr{Float64}, states::Csize_t, steps::UInt64, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_conditional_reward(model, subset, states, reward, method, options, lower, upper, outcome) =
    @ccall library.cb_conditional_reward(model::Ptr{cb_model}, subset::Ptr{UInt8}, states::Csize_t, reward::Csize_t, method::UInt32, options::Ptr{cb_options}, lower::Ptr{Float64}, upper::Ptr{Float64}, outcome::Ptr{UInt32})::Int32

cb_model_read(path, options, model) =
    @ccall library.cb_model_read(path::Cstring, options::Ptr{cb_read_options}, model::Ptr{Ptr{cb_model}})::Int32

cb_model_read_bytes(bytes, length, options, model) =
    @ccall library.cb_model_read_bytes(bytes::Ptr{Cvoid}, length::Csize_t, options::Ptr{cb_read_options}, model::Ptr{Ptr{cb_model}})::Int32

cb_model_write(model, path) =
    @ccall library.cb_model_write(model::Ptr{cb_model}, path::Cstring)::Int32

cb_successors_add(successors, target, length, rate) =
    @ccall library.cb_successors_add(successors::Ptr{cb_successors}, target::Ptr{Int32}, length::Csize_t, rate::Float64)::Int32

cb_state_list_add(states, state, length) =
    @ccall library.cb_state_list_add(states::Ptr{cb_state_list}, state::Ptr{Int32}, length::Csize_t)::Int32

cb_bound_geometric(model, measure, steps, options, result) =
    @ccall library.cb_bound_geometric(model::Ptr{cb_model}, measure::Ptr{cb_measure}, steps::UInt64, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_renewal_bounds(model, renewal, options, lower, upper, capacity, outcome) =
    @ccall library.cb_renewal_bounds(model::Ptr{cb_model}, renewal::Ptr{cb_renewal}, options::Ptr{cb_options}, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t, outcome::Ptr{UInt32})::Int32

cb_renewal_approximate(model, renewal, scheme, options, unproved, capacity) =
    @ccall library.cb_renewal_approximate(model::Ptr{cb_model}, renewal::Ptr{cb_renewal}, scheme::UInt32, options::Ptr{cb_options}, unproved::Ptr{Float64}, capacity::Csize_t)::Int32

cb_lumping_from_events(description, keys, length, method, options, lumping) =
    @ccall library.cb_lumping_from_events(description::Ptr{cb_event_model}, keys::Ptr{Int64}, length::Csize_t, method::UInt32, options::Ptr{cb_options}, lumping::Ptr{Ptr{cb_lumping}})::Int32

cb_lumping_from_model(model, keys, length, method, options, lumping) =
    @ccall library.cb_lumping_from_model(model::Ptr{cb_model}, keys::Ptr{Int64}, length::Csize_t, method::UInt32, options::Ptr{cb_options}, lumping::Ptr{Ptr{cb_lumping}})::Int32

cb_lumping_from_monotone_model(model, keys, length, order, options, lumping) =
    @ccall library.cb_lumping_from_monotone_model(model::Ptr{cb_model}, keys::Ptr{Int64}, length::Csize_t, order::Ptr{cb_partial_order}, options::Ptr{cb_options}, lumping::Ptr{Ptr{cb_lumping}})::Int32

cb_lumping_free(lumping) =
    @ccall library.cb_lumping_free(lumping::Ptr{cb_lumping})::Cvoid

cb_lumping_add_reward(lumping, reward) =
    @ccall library.cb_lumping_add_reward(lumping::Ptr{cb_lumping}, reward::Ptr{cb_reward})::Int32

cb_lumping_bound(lumping, measure, options, result) =
    @ccall library.cb_lumping_bound(lumping::Ptr{cb_lumping}, measure::Ptr{cb_measure}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_lumping_chain(lumping, which, options, model) =
    @ccall library.cb_lumping_chain(lumping::Ptr{cb_lumping}, which::UInt32, options::Ptr{cb_options}, model::Ptr{Ptr{cb_model}})::Int32

cb_bound(model, measure, options, result) =
    @ccall library.cb_bound(model::Ptr{cb_model}, measure::Ptr{cb_measure}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_model_new(lower, upper, options, model) =
    @ccall library.cb_model_new(lower::Ptr{cb_matrix}, upper::Ptr{cb_matrix}, options::Ptr{cb_model_options}, model::Ptr{Ptr{cb_model}})::Int32

cb_model_free(model) =
    @ccall library.cb_model_free(model::Ptr{cb_model})::Cvoid

cb_model_set_label(model, name, states, length) =
    @ccall library.cb_model_set_label(model::Ptr{cb_model}, name::Cstring, states::Ptr{UInt8}, length::Csize_t)::Int32

cb_model_add_reward(model, reward) =
    @ccall library.cb_model_add_reward(model::Ptr{cb_model}, reward::Ptr{cb_reward})::Int32

cb_model_get_info(model, info) =
    @ccall library.cb_model_get_info(model::Ptr{cb_model}, info::Ptr{cb_model_info})::Int32

cb_model_get_transitions(model, sources, targets, lower, upper, capacity) =
    @ccall library.cb_model_get_transitions(model::Ptr{cb_model}, sources::Ptr{Csize_t}, targets::Ptr{Csize_t}, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_model_get_label_name(model, label, buffer, capacity, size) =
    @ccall library.cb_model_get_label_name(model::Ptr{cb_model}, label::Csize_t, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_model_get_label(model, name, states, capacity) =
    @ccall library.cb_model_get_label(model::Ptr{cb_model}, name::Cstring, states::Ptr{UInt8}, capacity::Csize_t)::Int32

cb_model_get_reward_name(model, reward, buffer, capacity, size) =
    @ccall library.cb_model_get_reward_name(model::Ptr{cb_model}, reward::Csize_t, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_model_get_state_rewards(model, reward, lower, upper, capacity) =
    @ccall library.cb_model_get_state_rewards(model::Ptr{cb_model}, reward::Csize_t, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_model_get_transition_rewards(model, reward, lower, upper, capacity) =
    @ccall library.cb_model_get_transition_rewards(model::Ptr{cb_model}, reward::Csize_t, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_model_get_variable_name(model, variable, buffer, capacity, size) =
    @ccall library.cb_model_get_variable_name(model::Ptr{cb_model}, variable::Csize_t, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_model_get_variable(model, variable, values, capacity) =
    @ccall library.cb_model_get_variable(model::Ptr{cb_model}, variable::Csize_t, values::Ptr{Int64}, capacity::Csize_t)::Int32

cb_stationary_nabla(model, start, options, result) =
    @ccall library.cb_stationary_nabla(model::Ptr{cb_model}, start::Ptr{cb_nabla_start}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_nabla_new(model, measure, from, start, iteration) =
    @ccall library.cb_nabla_new(model::Ptr{cb_model}, measure::Ptr{cb_measure}, from::Csize_t, start::Ptr{cb_nabla_start}, iteration::Ptr{Ptr{cb_nabla}})::Int32

cb_nabla_free(iteration) =
    @ccall library.cb_nabla_free(iteration::Ptr{cb_nabla})::Cvoid

cb_nabla_advance(iteration, steps, options, outcome) =
    @ccall library.cb_nabla_advance(iteration::Ptr{cb_nabla}, steps::UInt64, options::Ptr{cb_options}, outcome::Ptr{UInt32})::Int32

cb_nabla_get_info(iteration, info) =
    @ccall library.cb_nabla_get_info(iteration::Ptr{cb_nabla}, info::Ptr{cb_nabla_info})::Int32

cb_nabla_get_envelope(iteration, lower, upper, capacity) =
    @ccall library.cb_nabla_get_envelope(iteration::Ptr{cb_nabla}, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_partial_order_new(states, lesser, greater, pairs, order) =
    @ccall library.cb_partial_order_new(states::Csize_t, lesser::Ptr{Csize_t}, greater::Ptr{Csize_t}, pairs::Csize_t, order::Ptr{Ptr{cb_partial_order}})::Int32

cb_partial_order_free(order) =
    @ccall library.cb_partial_order_free(order::Ptr{cb_partial_order})::Cvoid

cb_partial_order_distribution_is_below(order, lower, upper, length, options, is_below) =
    @ccall library.cb_partial_order_distribution_is_below(order::Ptr{cb_partial_order}, lower::Ptr{Float64}, upper::Ptr{Float64}, length::Csize_t, options::Ptr{cb_options}, is_below::Ptr{UInt32})::Int32

cb_partial_order_comparison_fault(order, lower, upper, options, state) =
    @ccall library.cb_partial_order_comparison_fault(order::Ptr{cb_partial_order}, lower::Ptr{cb_model}, upper::Ptr{cb_model}, options::Ptr{cb_options}, state::Ptr{Int64})::Int32

cb_partial_order_monotonicity_fault(order, model, options, lesser, greater) =
    @ccall library.cb_partial_order_monotonicity_fault(order::Ptr{cb_partial_order}, model::Ptr{cb_model}, options::Ptr{cb_options}, lesser::Ptr{Int64}, greater::Ptr{Int64})::Int32

cb_check(model, property, method, options, result) =
    @ccall library.cb_check(model::Ptr{cb_model}, property::Cstring, method::Ptr{cb_method}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_model_select(model, formula, options, states, capacity) =
    @ccall library.cb_model_select(model::Ptr{cb_model}, formula::Cstring, options::Ptr{cb_options}, states::Ptr{UInt8}, capacity::Csize_t)::Int32

cb_properties_new(text, options, properties) =
    @ccall library.cb_properties_new(text::Cstring, options::Ptr{cb_property_options}, properties::Ptr{Ptr{cb_properties}})::Int32

cb_properties_read(path, options, properties) =
    @ccall library.cb_properties_read(path::Cstring, options::Ptr{cb_property_options}, properties::Ptr{Ptr{cb_properties}})::Int32

cb_properties_free(properties) =
    @ccall library.cb_properties_free(properties::Ptr{cb_properties})::Cvoid

cb_properties_count(properties, count) =
    @ccall library.cb_properties_count(properties::Ptr{cb_properties}, count::Ptr{Csize_t})::Int32

cb_properties_get_text(properties, index, buffer, capacity, size) =
    @ccall library.cb_properties_get_text(properties::Ptr{cb_properties}, index::Csize_t, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_properties_get_name(properties, index, buffer, capacity, size) =
    @ccall library.cb_properties_get_name(properties::Ptr{cb_properties}, index::Csize_t, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_check_listed(model, properties, index, method, options, result) =
    @ccall library.cb_check_listed(model::Ptr{cb_model}, properties::Ptr{cb_properties}, index::Csize_t, method::Ptr{cb_method}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_properties_validate(properties, index, model) =
    @ccall library.cb_properties_validate(properties::Ptr{cb_properties}, index::Csize_t, model::Ptr{cb_model})::Int32

cb_result_free(result) =
    @ccall library.cb_result_free(result::Ptr{cb_result})::Cvoid

cb_result_get_info(result, info) =
    @ccall library.cb_result_get_info(result::Ptr{cb_result}, info::Ptr{cb_result_info})::Int32

cb_result_at(result, state, lower, upper) =
    @ccall library.cb_result_at(result::Ptr{cb_result}, state::Csize_t, lower::Ptr{Float64}, upper::Ptr{Float64})::Int32

cb_result_get_bounds(result, lower, upper, capacity) =
    @ccall library.cb_result_get_bounds(result::Ptr{cb_result}, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_result_get_extreme(result, optimum, lower, upper, capacity) =
    @ccall library.cb_result_get_extreme(result::Ptr{cb_result}, optimum::UInt32, lower::Ptr{Float64}, upper::Ptr{Float64}, capacity::Csize_t)::Int32

cb_result_witness(result, optimum, model) =
    @ccall library.cb_result_witness(result::Ptr{cb_result}, optimum::UInt32, model::Ptr{Ptr{cb_model}})::Int32

cb_format_interval(lower, upper, digits, buffer, capacity, size) =
    @ccall library.cb_format_interval(lower::Float64, upper::Float64, digits::UInt32, buffer::Ptr{UInt8}, capacity::Csize_t, size::Ptr{Csize_t})::Int32

cb_last_error() =
    @ccall library.cb_last_error()::Cstring

cb_last_error_line() =
    @ccall library.cb_last_error_line()::Int64

cb_last_error_state() =
    @ccall library.cb_last_error_state()::Int64

cb_tail_new(tail) =
    @ccall library.cb_tail_new(tail::Ptr{Ptr{cb_tail}})::Int32

cb_tail_free(tail) =
    @ccall library.cb_tail_free(tail::Ptr{cb_tail})::Cvoid

cb_tail_add_band(tail, band) =
    @ccall library.cb_tail_add_band(tail::Ptr{cb_tail}, band::Ptr{cb_band})::Int32

cb_tail_set_last_level(tail, level) =
    @ccall library.cb_tail_set_last_level(tail::Ptr{cb_tail}, level::Csize_t)::Int32

cb_tail_set_detour(tail, levels) =
    @ccall library.cb_tail_set_detour(tail::Ptr{cb_tail}, levels::Csize_t)::Int32

cb_curve(model, measure, times, count, options, lower, upper, outcome) =
    @ccall library.cb_curve(model::Ptr{cb_model}, measure::Ptr{cb_measure}, times::Ptr{Float64}, count::Csize_t, options::Ptr{cb_options}, lower::Ptr{Float64}, upper::Ptr{Float64}, outcome::Ptr{UInt32})::Int32

cb_transient_distribution(model, initial, states, time, options, result) =
    @ccall library.cb_transient_distribution(model::Ptr{cb_model}, initial::Ptr{Float64}, states::Csize_t, time::Float64, options::Ptr{cb_options}, result::Ptr{Ptr{cb_result}})::Int32

cb_bound_long_run(generator, tail, goal, options, result) =
    @ccall library.cb_bound_long_run(generator::Ptr{cb_generator}, tail::Ptr{cb_tail}, goal::Ptr{cb_goal}, options::Ptr{cb_options}, result::Ptr{Ptr{cb_long_run}})::Int32

cb_long_run_free(result) =
    @ccall library.cb_long_run_free(result::Ptr{cb_long_run})::Cvoid

cb_long_run_get_info(result, info) =
    @ccall library.cb_long_run_get_info(result::Ptr{cb_long_run}, info::Ptr{cb_long_run_info})::Int32

cb_long_run_get_assumption(result, index, assumption) =
    @ccall library.cb_long_run_get_assumption(result::Ptr{cb_long_run}, index::Csize_t, assumption::Ptr{cb_assumption})::Int32

cb_bound_exit_rate(model, subset, method, options, lower, upper, outcome) =
    @ccall library.cb_bound_exit_rate(model::Ptr{cb_model}, subset::Ptr{cb_subset}, method::UInt32, options::Ptr{cb_options}, lower::Ptr{Float64}, upper::Ptr{Float64}, outcome::Ptr{UInt32})::Int32

cb_model_add_variable(model, name, values, length, boolean) =
    @ccall library.cb_model_add_variable(model::Ptr{cb_model}, name::Cstring, values::Ptr{Int64}, length::Csize_t, boolean::UInt32)::Int32

cb_model_variable_is_boolean(model, variable, boolean) =
    @ccall library.cb_model_variable_is_boolean(model::Ptr{cb_model}, variable::Csize_t, boolean::Ptr{UInt32})::Int32

cb_abi_version() =
    @ccall library.cb_abi_version()::UInt32

cb_version() =
    @ccall library.cb_version()::Cstring

end

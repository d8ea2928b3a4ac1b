const OUTCOMES = (
    converged = C.CB_CONVERGED, precision_limit = C.CB_PRECISION_LIMIT, iteration_limit = C.CB_ITERATION_LIMIT,
    time_limit = C.CB_TIME_LIMIT, cancelled = C.CB_CANCELLED,
)

function report_progress(user_data, phase, done, total)
    return guarded(user_data) do progress
        stop = progress !== nothing && progress(unsafe_string(phase), done % Int64, total % Int64) === :stop
        stop ? C.CB_STOP : C.CB_CONTINUE
    end
end

# Passes the options that `bound` documents to `call`, which returns a status. `host` serves its other callbacks.
function solve(
    @nospecialize(call), @nospecialize(space), @nospecialize(host = nothing);
    precision = nothing, time_limit = nothing, max_iterations = nothing, threads = nothing, witness::Bool = false,
    focus = nothing, progress = nothing,
)
    # The progress callback is always set, because it is also where Ctrl-C is heard.
    listener = Host{Any}(progress, nothing)
    focus = flags(space, focus)
    options = Pinned{C.cb_options}(;
        all_positive((; precision, time_limit, max_iterations, threads))..., witness,
        focus, focus_length = focus === nothing ? 0 : length(focus),
        progress = C.@cb_progress_callback(report_progress), user_data = listener,
    )
    with_callbacks(() -> call(options), host === nothing ? Host[listener] : Host[listener, host])
end

# As `solve`, for a call that also takes a place for its outcome.
function solve_for_outcome(@nospecialize(call), space; options...)
    outcome = Ref{UInt32}()
    solve(o -> call(o, outcome), space; options...)
    return name_of(OUTCOMES, outcome[])
end

# As `solve`, for a call that ends with its options, two ends and an outcome.
function solve_for_value(getter, space, arguments...; options...)
    lower, upper = Ref{Float64}(), Ref{Float64}()
    outcome = solve_for_outcome((o, outcome) -> getter(arguments..., o, lower, upper, outcome), space; options...)
    return (value = Enclosure(lower[], upper[]), outcome)
end

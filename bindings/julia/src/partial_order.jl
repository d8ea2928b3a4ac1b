"""
    PartialOrder(states, pairs)

The least order on `1:states` that holds each pair `lesser => greater`.
"""
struct PartialOrder
    handle::Handle{C.cb_partial_order}
    states::Int

    function PartialOrder(states::Integer, pairs)
        lesser, greater = Csize_t[], Csize_t[]
        for (below, above) in pairs
            checkbounds(1:states, [below, above])
            push!(lesser, below - 1)
            push!(greater, above - 1)
        end
        handle = Handle{C.cb_partial_order}(C.cb_partial_order_free)
        succeed(C.cb_partial_order_new(states, lesser, greater, length(lesser), handle))
        return new(handle, states)
    end
end

nstates(order::PartialOrder) = order.states
Base.show(io::IO, order::PartialOrder) = print(io, "PartialOrder on $(order.states) states")

"""
    is_stochastically_below(order, lower, upper; options...)

Whether the distribution `lower` is stochastically below `upper`. Masses within a relative 2^-46 count as equal.
"""
function is_stochastically_below(order::PartialOrder, lower::AbstractVector, upper::AbstractVector; options...)
    masses, is_below = map(values -> by_state(order, Vector{Float64}(values)), (lower, upper)), Ref{UInt32}()
    solve(order; options...) do o
        C.cb_partial_order_distribution_is_below(order.handle, masses..., order.states, o, is_below)
    end
    return is_below[] != 0
end

"""
    comparison_fault(order, lower, upper; options...)

The first state whose row in the point chain `lower` is not stochastically below its row in `upper`, or `nothing`.
"""
function comparison_fault(order::PartialOrder, lower::MarkovModel, upper::MarkovModel; options...)
    state = Ref{Int64}()
    solve(order; options...) do o
        C.cb_partial_order_comparison_fault(order.handle, lower.handle, upper.handle, o, state)
    end
    return from_zero(state[])
end

"""
    monotonicity_fault(order, model; options...)

Two states `lesser => greater` whose rows in a point chain are not in that order, or `nothing` if it is monotone.
"""
function monotonicity_fault(order::PartialOrder, model::MarkovModel; options...)
    lesser, greater = Ref{Int64}(), Ref{Int64}()
    solve(o -> C.cb_partial_order_monotonicity_fault(order.handle, model.handle, o, lesser, greater), order; options...)
    return lesser[] < 0 ? nothing : from_zero(lesser[]) => from_zero(greater[])
end

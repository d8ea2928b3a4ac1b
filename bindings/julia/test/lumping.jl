@testset "a model" begin
    rows = [0.5 0.25 0.25; 0.25 0.25 0.5; 0.25 0.25 0.5]
    model = add_reward!(dtmc(rows; labels = ["top" => 3]), "gain"; states = [0.0, 0, 6])
    order = PartialOrder(3, [1 => 2, 2 => 3])
    for method in Any[:interval, :ll, :ll1, :ll2, order]
        lumping = lump(model, [1, 1, 2]; method)
        @test sharp(bound(lumping, LongRunShare("top"))[1], 1//3, 1//2)
        @test sharp(bound(lumping, LongRunReward(reward = "gain"))[3], 2, 3)
    end
    for method in (:lump_interval, :lump_order)
        @test sharp(check(model, """S=? [ "top" ]"""; method, partition = [1, 1, 2]).value, 1//3, 1//2)
    end
    lumping = lump(model, [1, 1, 2]; method = :ll)
    @test transitions(lumped_chain(lumping, :lower)).lower ≈ [0.75 0.25; 0.5 0.5]
    @test transitions(lumped_chain(lumping, :upper)).lower ≈ [0.5 0.5; 0.5 0.5]
    @test_throws ChainBoundsError lump(model, [1, 2])

    flipped = dtmc(rows[[1, 2, 1], :])
    @test is_stochastically_below(order, rows[1, :], rows[2, :])
    @test !is_stochastically_below(order, rows[2, :], rows[1, :])
    @test monotonicity_fault(order, model) === comparison_fault(order, flipped, model) === nothing
    @test monotonicity_fault(order, flipped) == (2 => 3)
    @test comparison_fault(order, model, flipped) == 3
    @test_throws DimensionMismatch is_stochastically_below(order, rows[1, :], [1.0])
    @test_throws ChainBoundsError PartialOrder(2, [1 => 2, 2 => 1])
end

@testset "events" begin
    # Macro-state k + 1 has k broken machines. There are more causes of failure than the first buffer holds, none of
    # them certain, with a joint rate from 1/64 to 1/32.
    causes = 100
    function events(state)
        failures = Event[Event(state + 1, (0, 1 / 32); tag = 7) for _ in 1:(state < 4 ? causes : 0)]
        return state > 1 ? push!(failures, Event(state - 1, 1)) : failures
    end
    function joint_rate(state, group)
        count(event -> event.tag == 7 && event.targets == state+1:state+1, group) == causes || return nothing
        return length(group) - causes .+ (1 / 64, 1 / 32)
    end
    all_broken(load) = load^3 * (1 - load) / (1 - load^4)
    for method in (:interval, :ll2)
        lumping = add_reward!(lump_events(events, :ctmc, 4; joint_rate, method), "loss"; states = [0.0, 0, 0, 5])
        @test sharp(bound(lumping, LongRunShare(4))[1], all_broken(1//64), all_broken(1//32))
        @test sharp(bound(lumping, LongRunReward(reward = "loss"))[1], 5all_broken(1//64), 5all_broken(1//32))
    end
    @test nstates(lumped_chain(lump_events(events, :ctmc, 4; partition = [1, 2, 2, 3]), :upper)) == 3
    @test_throws DomainError lump_events(state -> sqrt(-state), :ctmc, 4)
    @test_throws ArgumentError Event(0, 1)
end

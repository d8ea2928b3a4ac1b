@testset "kinds of matrices" begin
    narrow = SparseMatrixCSC{Float32,Int16}(COIN)
    adjoints = (permutedims(COIN)', sparse(COIN')')
    for matrix in Any[COIN, sparse(COIN), SparseMatrixCSC{Float64,Int32}(COIN), narrow, adjoints...]
        @test transitions(dtmc(matrix)) == (lower = COIN, upper = COIN)
    end
    patterns = ctmc(sparse([2], [1], [4.0], 2, 2), [0 2.0; 8 0])
    @test transitions(patterns) == (lower = [0 0; 4 0], upper = [0 2; 8 0])
    @test (nstates(patterns), chain_type(patterns)) == (2, :ctmc)
end

@testset "numbers that are not doubles are rounded outward" begin
    lower, upper = transitions(ctmc([0 1//3; 1//10 0]))
    @test lower[1, 2] < 1//3 < upper[1, 2] == nextfloat(lower[1, 2])
    @test lower[2, 1] < 1//10 < upper[2, 1] == nextfloat(lower[2, 1])
    @test sharp(bound(dtmc([2//3 1//3; 0 1]), TimeUntil(2))[1], 3)
    @test Tuple(Enclosure(2^53 + 1, 2^53 + 1)) == (2^53, 2^53 + 2)
    @test_throws ArgumentError Until(1; time = 1//3)
end

@testset "sets of states" begin
    model = dtmc(COIN; initial = 2)
    for states in Any[2, [2], 2:2, Set([2]), [false, true], "init"]
        @test labels(set_label!(model, "größe", states))["größe"] == [2]
    end
    @test isempty(labels(set_label!(model, "none", []))["none"])
    @test findstates(model, "!\"init\"") == [1]
    @test_throws BoundsError set_label!(model, "x", 0)
    @test_throws DimensionMismatch set_label!(model, "x", [true])
    @test_throws ArgumentError set_label!(model, "x\0", 1)
end

@testset "rewards" begin
    model = add_reward!(dtmc(COIN), "toll"; states = ([1.0, 0], [2.0, 0]), transitions = sparse([0 8.0; 0 0]))
    toll = only(rewards(model))
    @test (toll.name, toll.states.upper, toll.transitions.lower) == ("toll", [2, 0], [0 8; 0 0])
    @test sharp(bound(model, RewardUntil(2; reward = "toll"))[1], 12, 16)
    @test_throws DimensionMismatch add_reward!(model; states = ([1.0, 0], [2.0]))
    @test_throws ArgumentError bound(model, LongRunReward(reward = 2))
end

@testset "variables" begin
    model = add_variable!(add_variable!(dtmc(COIN), "x", [-3, 2^40]), "on", [true, false])
    @test findstates(model, "on & x = -3") == [1]
    @test variables(model)["x"] == [-3, 2^40] && variables(model)["on"] isa Vector{Bool}
    @test_throws ChainBoundsError add_variable!(model, "short", [1])
end

@testset "files" begin
    path = joinpath(REPOSITORY, "examples", "pumps.tra")
    pumps = read_model(path)
    @test variables(pumps) == Dict("failed" => [0, 1, 2, 3])
    @test labels(pumps)["down"] == findstates(pumps, "failed = 3") == [4]
    mktempdir() do folder
        write_model(joinpath(folder, "pumps.drn"), pumps)
        @test transitions(open(read_model, joinpath(folder, "pumps.drn"))) == transitions(pumps)
        write(joinpath(folder, "other"), "4 1\n1 7\n")
        other = read_model(path; state_reward_files = [joinpath(folder, "other")])
        @test only(rewards(other)).states.lower == [0, 7, 0, 0]
        @test thrown(() -> read_model(joinpath(folder, "pumps.drn"); max_states = 3)).kind == :limit
        @test thrown(() -> read_model(joinpath(folder, "absent"))).kind == :io
    end
    @test chain_type(read_model(IOBuffer("2 1\n0 1 0.5\n"); type = :ctmc)) == :ctmc
    @test thrown(() -> read_model(IOBuffer("2 2\n0 1 1\n1 x 1\n"))).line == 3
end

@testset "bad models" begin
    failure = thrown(() -> dtmc([1 0; 0.25 0.25]))
    @test (failure.kind, failure.state) == (:model, 2)
    @test endswith(sprint(showerror, failure), "in Julia it is state 2)")
    @test_throws DimensionMismatch dtmc(ones(2, 3))
    @test_throws ChainBoundsError dtmc(COIN, ones(3, 3))
    @test_throws ChainBoundsError ctmc([0 NaN; 1 0])
    @test_throws ArgumentError dtmc(COIN, ones(2, 2); lower_only = true)
end

@testset "show" begin
    @test repr("text/plain", machine()) ==
          "interval CTMC with 2 states and 2 transitions\n  labels: \"init\", \"up\", \"down\"\n  rewards: \"cost\""
    @test repr(Enclosure(1//9, 1//3); context = :digits => 3) == "[0.111, 0.334]"
    listing = repr("text/plain", bound(machine(), TimeUntil(2)))
    @test occursin(r"^Bounds for 2 states \(converged; .*\n \[0, 0\]$"s, listing)
end

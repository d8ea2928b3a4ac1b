# An M/M/1 queue with the load 1/2, whose mean length is 1.
queue_jumps(n) = n == 0 ? [1 => 1.0] : [n + 1 => 1.0, n - 1 => 2.0]
queue(; successors = queue_jumps, extras...) =
    ChainGenerator(0; successors, level = identity, reward = identity, extras...)

const QUEUE_TAIL = Band(1; down = 2, up = [1], reward = [0, 1])

@testset "an infinite queue" begin
    mean = bound_long_run(queue(), QUEUE_TAIL; width = 1e-9)
    @test sharp(mean.value, 1; precision = 1e-9) && mean.outcome == :converged
    rates = only(filter(assumption -> assumption.kind == :rates, mean.assumptions))
    @test (rates.first_level, rates.last_level) == (mean.levels, nothing)
    @test occursin(rates.text, repr("text/plain", mean))

    loose = Band(1; down = 1.5, up = [1], reward = (0, RewardEnvelope(2; growth = 1.375)))
    @test sharp(bound_long_run(queue(), loose; relative_width = 1e-6).value, 1)
    cut = bound_long_run(queue(), loose; max_states = 5)
    @test cut.outcome == :iteration_limit && 1 in cut.value
    @test thrown(() -> bound_long_run(queue(), Band(1; down = 1, up = [1], reward = [0, 1]))).kind == :model
    @test_throws ArgumentError Band(1; down = 2, reward = 1)
end

@testset "a finite tail" begin
    short = queue(successors = n -> n == 5 ? [4 => 2.0] : queue_jumps(n))
    @test sharp(bound_long_run(short, [Band(1)]; last_level = 5, detour = 0).value, 57//63; precision = 2e-6)
end

@testset "kinds of states" begin
    named = ChainGenerator(
        (busy = false, length = 0); level = state -> state.length, reward = state -> state.busy,
        successors = state -> [(length = n, busy = n > 0) => rate for (n, rate) in queue_jumps(state.length)],
    )
    @test sharp(bound_long_run(named, Band(1; like_level = 1, reward = 1)).value, 1//2; precision = 2e-6)
    growing = ChainGenerator(
        Int[]; level = length, reward = length,
        successors = state -> [fill(-7, n) => rate for (n, rate) in queue_jumps(length(state))],
    )
    @test sharp(bound_long_run(growing, QUEUE_TAIL).value, 1)
end

@testset "hidden states and entry shares" begin
    # Batches of two at the rate 1 and service at the rate 4 give a mean length of 3/2.
    levels, entries = Int[], Int[]
    batches = queue(
        successors = n -> n == 0 ? [2 => 1.0] : [n + 2 => 1.0, n - 1 => 4.0],
        hidden_states = level -> (push!(levels, level); [level]), entry_share = n -> (push!(entries, n); (1, 1)),
    )
    @test sharp(bound_long_run(batches, Band(1; down = 4, up = [0, 1], reward = [0, 1]); detour = 0).value, 3//2)
    @test 1 in levels && !isempty(entries)
end

@testset "failing generators" begin
    @test_throws DomainError bound_long_run(queue(successors = n -> n < 3 ? queue_jumps(n) : sqrt(-n)), QUEUE_TAIL)
    @test_throws InexactError bound_long_run(queue(successors = n -> [2^31 => 1.0]), QUEUE_TAIL)
    @test_throws ChainBoundsError bound_long_run(queue(successors = n -> [n + 1 => -1.0]), QUEUE_TAIL)
end

@testset "the rate out of a set" begin
    # Two phases, each at a rate from 1 to 2. The set may be entered in either.
    phases = ctmc([0 1.0 0; 0 0 1; 0 0 0], [0 2.0 0; 0 0 2; 0 0 0])
    @test sharp(exit_rate(phases, 1:2, 3).value, 1//2, 2)
    jumps = dtmc([0 1.0 0; 0 0 1; 0 0 1])
    @test sharp(exit_rate(phases, 1:2, 3; method = :haddad_moreaux, jumps).value, 1//2, 2)
    @test 0.4999 < exit_rate(phases, 1:2, 3; method = :carrasco).value.lower <= 0.5
end

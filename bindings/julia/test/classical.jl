# A quarter of each row is missing, so state 2 is entered with a probability from 1/4 to 1/2.
partial() = dtmc([0.5 0.25; 0.5 0.25]; lower_only = true, labels = ["two" => 2])

@testset "long-run values by $method" for method in (:auto, :polyhedral, :nabla)
    @test sharp(bound(partial(), LongRunShare(2); method)[1], 1//4, 1//2; precision = 1e-5)
    @test sharp(check(partial(), """S=? [ "two" ]"""; method).value, 1//4, 1//2; precision = 1e-5)
    @test sharp(stationary(dtmc(COIN); method)[2], 1//3; precision = 1e-5)
end

@testset "stepping IVL and IVU" begin
    iteration = Nabla(dtmc(COIN), LongRunShare(2); b = [0.5, 0.125])
    @test advance!(iteration) == :converged
    early = envelope(iteration)
    advance!(iteration, 30)
    late = envelope(iteration)
    @test (early.steps, late.steps) == (1, 31)
    @test late.value ⊆ early.value && late.gap < 1e-9 < early.gap
    @test sharp(late.value, 1//3) && sharp(late.distribution[1], 2//3)
    @test repr(iteration) == "Nabla on 2 states after 31 steps"

    to_target = Nabla(dtmc(COIN), TimeUntil(1); from = 2)
    advance!(to_target, 60)
    @test sharp(envelope(to_target).value, 2)
    @test_throws ChainBoundsError stationary(dtmc(COIN); method = :nabla, b = [0.9, 0.9])
    @test_throws DimensionMismatch Nabla(dtmc(COIN); a = [0.1, 0.1], b = [0.1])
end

@testset "forward bounds" begin
    @test sharp(forward_distribution(dtmc(COIN), [1, 0], 2)[2], 5//16)
    @test sharp(forward_absorption(dtmc([0.5 0.125 0.375; 0 1 0; 0 0 1]), [1, 0, 0], 60)[2], 1//4)
end

@testset "a reward conditioned on a subset" begin
    # Entered at 1, the subset sees one visit to each state; entered at 2, only one to state 2.
    model = add_reward!(dtmc([0 1.0 0; 0 0 1; 1 0 0]); states = [2.0, 4, 100])
    for method in (:sharp, :classical)
        @test sharp(conditional_reward(model, 1:2; method).value, 3, 4)
    end
end

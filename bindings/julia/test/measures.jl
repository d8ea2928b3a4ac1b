# The probability that a machine with these rates is down at a time.
down_at(time, failure, repair) = failure / big(failure + repair) * -expm1(-big(time) * (failure + repair))

@testset "each measure" begin
    model = machine()
    cost_until(time, failure, repair) = 9 * (failure * time - down_at(time, failure, repair)) / (failure + repair)
    for (measure, least, greatest) in Any[
        (Next("down"), 1, 1),
        (Until("down"), 1, 1),
        (Until("down"; safe = "down"), 0, 0),
        (Until("down"; time = 1), -expm1(big(-1)), -expm1(big(-2))),
        (Until("down"; start = 1, time = 1), down_at(1, 1, 8), down_at(1, 2, 4)),
        (Globally("up"), 0, 0),
        (Globally("up"; time = 1), exp(big(-2)), exp(big(-1))),
        (TimeUntil("down"), 1//2, 1),
        (CumulativeReward(2), cost_until(2, 1, 8), cost_until(2, 2, 4)),
        (InstantaneousReward(1; reward = "cost"), 9down_at(1, 1, 8), 9down_at(1, 2, 4)),
        (LongRunShare("down"), 1//9, 1//3),
        (LongRunReward(), 1, 3),
    ]
        @test sharp(bound(model, measure)[1], least, greatest)
    end
end

@testset "extremes and witnesses" begin
    bounds = bound(machine(), LongRunShare("down"); witness = true, precision = 1e-10, threads = 1)
    @test bounds.outcome == :converged
    @test sharp(extreme(bounds, :min)[2], 1//9; precision = 1.01e-10)
    @test transitions(witness(bounds, :max)).lower == [0 2; 4 0]
    @test sharp(bound(machine(), TimeUntil("down"); optimum = :min)[1], 1//2)
    @test_throws ChainBoundsError witness(bound(machine(), TimeUntil("down")), :max)
    @test_throws ArgumentError bound(machine(), TimeUntil("down"); optimum = :least)
end

@testset "properties" begin
    answer = check(machine(), """S<0.2 [ "down" ]""")
    @test (answer.verdict, answer.verdicts, answer.states) == (:mixed, [:mixed, :mixed], [1])
    @test sharp(answer.value, 1//9, 1//3)
    @test startswith(repr(answer), "mixed: [0.1111")

    list = parse_properties("""const T;\n"soon": P>0.5 [ F<=T "down" ]\nT=? [ F "down" ]"""; constants = "T=1")
    @test [property.name for property in list] == ["soon", ""]
    @test [check(machine(), property).verdict for property in list] == [:holds, :none]
    @test validate(machine(), list[2]) === nothing
    @test_throws ChainBoundsError validate(dtmc(COIN), list[2])
    from_file = read_properties(joinpath(REPOSITORY, "examples", "pumps.props"))
    @test repr(first(from_file)) == "\"mttf\": T=? [ F \"down\" ]"
    @test thrown(() -> check(machine(), "S=? [")).kind == :syntax
end

@testset "curves and distributions" begin
    values, outcome = curve(machine(), Until("down"), 1:3)
    @test outcome == :converged
    @test all(sharp(values[time], -expm1(big(-time)), -expm1(big(-2time))) for time in 1:3)
    @test sharp(transient(machine(), [1, 0], 1)[2], down_at(1, 1, 8), down_at(1, 2, 4))
end

@testset "Mercier's method" begin
    model = ctmc([0 1.0; 4 0]; labels = ["down" => 2])
    for bounds in (
        bound(model, Until(2; time = 1); method = :geometric, steps = 1000)[1],
        check(model, """P=? [ F<=1 "down" ]"""; method = :geometric, steps = 1000).value,
    )
        @test sharp(bounds, -expm1(big(-1)); precision = 1e-2)
    end
    @test_throws ArgumentError bound(model, Until(2; time = 1); method = :geometric)

    renewal = renewal_bounds(model, 2; steps = 20_000, points = 4, start = [0, 1])
    @test size(renewal.values) == (2, 4)
    @test all(sharp(renewal.values[1, point], down_at(point / 2, 1, 4); precision = 1e-2) for point in 1:4)
    for scheme in (:upper, :lower, :middle)
        @test renewal_approximation(model, 1; scheme, steps = 1000, start = [0, 1])[1] ≈ down_at(1, 1, 4) rtol = 1e-2
    end
    @test_throws DimensionMismatch renewal_bounds(model, 1; steps = 10, rate = [1])
end

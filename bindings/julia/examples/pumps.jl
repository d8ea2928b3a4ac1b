# Three pumps with uncertain rates and one repair crew. State k + 1 has k failed pumps, and rates are per hour.
#
#   julia --project=bindings/julia bindings/julia/examples/pumps.jl
using ChainBounds, SparseArrays

rates(failure, repair) = spdiagm(1 => [3, 2, 1] * failure, -1 => fill(repair, 3))

pumps = ctmc(rates(1e-4, 0.05), rates(2e-4, 0.1); labels = ["down" => 4])
add_reward!(pumps, "cost"; states = [0, 80, 80, 5000])

println("MTTF in hours:  ", bound(pumps, TimeUntil("down"))[1])
println("unavailability: ", bound(pumps, LongRunShare("down"))[1])
println("cost of a year: ", bound(pumps, CumulativeReward(8760; reward = "cost"))[1])
println("meets target:   ", check(pumps, """P<=0.001 [ F<=8760 "down" ]"""))

worst = witness(bound(pumps, TimeUntil("down"); optimum = :min, witness = true), :min)
println("the first pump of the worst chain fails at the rate ", transitions(worst).lower[1, 2])

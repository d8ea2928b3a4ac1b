# The mean number of customers in an infinite tandem of two queues, each with two phases of service.
#
#   julia --project=bindings/julia bindings/julia/examples/tandem_queue.jl
using ChainBounds

function successors((first, p, second, q))
    jumps = [(first + 1, p, second, q) => 0.18]
    first > 0 && push!(jumps, (first - p, 1 - p, second + p, q) => 1.0)
    second > 0 && push!(jumps, (first, p, second - q, 1 - q) => 1.0)
    return jumps
end

customers((first, _, second, _)) = first + second

tandem = ChainGenerator((0, 0, 0, 0); successors, level = customers, reward = customers)

# On any level the next departure is at most four phases away, as it is on level 1. The reward on level L is 0 + 1 L.
mean = bound_long_run(tandem, Band(1; like_level = 1, reward = [0, 1]); width = 1e-9)
show(IOContext(stdout, :digits => 12), MIME("text/plain"), mean)
println()

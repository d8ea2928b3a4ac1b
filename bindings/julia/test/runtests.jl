using ChainBounds, SparseArrays, Test

const PACKAGE = dirname(@__DIR__)
const REPOSITORY = dirname(dirname(PACKAGE))

# Whether the bounds hold the exact range, and are within the relative precision of it.
function sharp(bounds::Enclosure, least, greatest = least; precision = 1.01e-6)
    return least - precision * abs(least) <= bounds.lower <= least &&
           greatest <= bounds.upper <= greatest + precision * abs(greatest)
end

function thrown(action)
    try
        action()
    catch failure
        return failure
    end
end

# Fails at a rate from 1 to 2, and is repaired at one from 4 to 8.
function machine()
    model = ctmc([0 1.0; 4 0], [0 2.0; 8 0]; labels = ["up" => 1, "down" => 2])
    return add_reward!(model, "cost"; states = [0.0, 9.0])
end

# Its stationary distribution is [2//3, 1//3].
const COIN = [0.75 0.25; 0.5 0.5]

# Almost all the time of a test goes into compiling it.
Base.Experimental.@optlevel 0

@testset "ChainBounds" begin
    for file in ("header", "models", "measures", "classical", "lumping", "truncation", "host")
        @testset "$file" begin
            include("$file.jl")
        end
    end
end

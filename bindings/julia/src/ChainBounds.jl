"""
Guaranteed bounds for Markov chains that are uncertain or too large to solve.

Make a model with [`dtmc`](@ref), [`ctmc`](@ref) or [`read_model`](@ref), then call [`bound`](@ref) or
[`check`](@ref). States count from 1. In a matrix, rows are sources and columns are targets.

The shared library is the one that `CHAINBOUNDS_LIBRARY` names, or else `libchainbounds` on the system's path.
"""
module ChainBounds

using Libdl: Libdl
using SparseArrays: SparseMatrixCSC, issparse, nnz, sparse

export ChainBoundsError, Enclosure, library_version
export MarkovModel, dtmc, ctmc, read_model, write_model, set_label!, add_reward!, add_variable!
export nstates, chain_type, transitions, labels, rewards, variables, findstates
export Measure, Next, Until, Globally, RewardUntil, TimeUntil
export CumulativeReward, InstantaneousReward, LongRunShare, LongRunReward
export Bounds, bound, extreme, witness
export Answer, Property, check, validate, parse_properties, read_properties
export curve, transient, renewal_bounds, renewal_approximation
export stationary, forward_distribution, forward_absorption, conditional_reward, Nabla, advance!, envelope
export Lumping, Event, lump, lump_events, lumped_chain
export PartialOrder, is_stochastically_below, comparison_fault, monotonicity_fault
export ChainGenerator, Band, RewardEnvelope, LongRun, bound_long_run, exit_rate

include("C.jl")
include("errors.jl")
include("interop.jl")
include("numbers.jl")
include("model.jl")
include("files.jl")
include("inspection.jl")
include("options.jl")
include("measures.jl")
include("bounds.jl")
include("properties.jl")
include("transient.jl")
include("classical.jl")
include("partial_order.jl")
include("lumping.jl")
include("tail.jl")
include("truncation.jl")

"The version of the loaded shared library."
library_version() = VersionNumber(unsafe_string(C.cb_version()))

function find_library()
    named = get(ENV, "CHAINBOUNDS_LIBRARY", "")
    # An installation without development files has only the versioned name.
    names = isempty(named) ? ["libchainbounds.so.$(C.CB_ABI_VERSION)", "libchainbounds", "chainbounds"] : [named]
    failures = String[]
    for name in names
        try
            return Libdl.dlpath(Libdl.dlopen(name))
        catch failure
            push!(failures, sprint(showerror, failure))
        end
    end
    error("libchainbounds was not loaded; set CHAINBOUNDS_LIBRARY to its path\n", first(failures))
end

function __init__()
    path = abspath(find_library())
    C.use_library(path)
    found = C.cb_abi_version()
    found == C.CB_ABI_VERSION || error("$path has ABI version $found, but this package needs $(C.CB_ABI_VERSION)")
end

end

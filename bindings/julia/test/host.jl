# A step of this measure changes its value, so a solve lasts until it is stopped.
slow(; options...) = bound(dtmc([1-2.0^-40 2.0^-40; 0 1]), Until(2; time = 2^40); options...)

const SLOW_VALUE = 1 - (1 - big(2.0)^-40)^(2^40)

@testset "stopping early" begin
    phases = String[]
    progress = (phase, done, total) -> (push!(phases, phase); GC.gc(false); yield(); :stop)
    for (bounds, outcome) in (
        slow(; progress) => :cancelled, slow(time_limit = 0.01) => :time_limit,
        slow(max_iterations = 5) => :iteration_limit,
    )
        @test bounds.outcome == outcome && SLOW_VALUE in bounds[1]
    end
    @test !isempty(first(phases))
    @test_throws ArgumentError slow(time_limit = 0)
    @test_throws DomainError slow(progress = (_...) -> sqrt(-1))
end

@testset "lifetimes" begin
    model = machine()
    bounds = bound(model, TimeUntil("down"); witness = true, focus = "up")
    @test_throws ArgumentError deepcopy(model)
    finalize(model)
    finalize(model)
    GC.gc()
    @test repr(model) == "freed MarkovModel"
    @test_throws ChainBoundsError nstates(model)
    @test transitions(witness(bounds, :min)).lower[1, 2] == 2
end

function run_julia(code, environment...)
    output = IOBuffer()
    command = addenv(`$(Base.julia_cmd()) -O0 --startup-file=no --project=$PACKAGE -e $code`, environment...)
    run(pipeline(ignorestatus(command); stdout = output, stderr = output))
    return String(take!(output))
end

@testset "loading" begin
    @test occursin("set CHAINBOUNDS_LIBRARY", run_julia("using ChainBounds", "CHAINBOUNDS_LIBRARY" => "/absent.so"))
    if Sys.islinux() && Sys.which("cc") !== nothing
        mktempdir() do folder
            source = IOBuffer("unsigned cb_abi_version(void) { return 999; }")
            run(pipeline(`cc -shared -fPIC -o $folder/libchainbounds.so.$(C.CB_ABI_VERSION) -xc -`; stdin = source))
            on_path = ("CHAINBOUNDS_LIBRARY" => "", "LD_LIBRARY_PATH" => folder)
            @test occursin("has ABI version 999", run_julia("using ChainBounds", on_path...))
        end
    else
        println(stderr, "SKIPPED: the search of the system's path, which needs Linux and cc")
    end
end

Sys.isunix() && @testset "Ctrl-C" begin
    @test run_julia("""
        using ChainBounds
        Base.exit_on_sigint(false)
        sent = Ref(false)
        interrupt(_...) = sent[] || (sent[] = true; ccall(:kill, Cint, (Cint, Cint), getpid(), 2))
        try
            bound(dtmc([1-2.0^-40 2.0^-40; 0 1]), Until(2; time = 2^40); progress = interrupt, time_limit = 60)
        catch failure
            print(typeof(failure), " ", check(dtmc(ones(1, 1)), "true").verdict)
        end""") == "InterruptException holds"
end

@testset "examples" begin
    for (name, expected) in ("pumps" => "meets target:   holds", "tandem_queue" => "[0.99549020")
        mktemp() do path, file
            redirect_stdout(() -> Base.include(Module(), joinpath(PACKAGE, "examples", "$name.jl")), file)
            close(file)
            @test occursin(expected, read(path, String))
        end
    end
end

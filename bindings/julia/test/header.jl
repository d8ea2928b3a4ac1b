include(joinpath(PACKAGE, "gen", "generate.jl"))

const C = ChainBounds.C
const C_NAMES = filter(name -> startswith(string(name), "cb_"), names(C; all = true))

@testset "src/C.jl is what gen/generate.jl makes of the header" begin
    is_current = read(Generate.OUTPUT, String) == Generate.source()
    @test is_current
end

@testset "every call of the header is declared, exported and wrapped" begin
    code = replace(read(Generate.HEADER, String), r"//.*" => "")
    calls = [Symbol(m[1]) for m in eachmatch(r"(cb_\w+)\(", code)]
    @test Set(calls) == Set(filter(name -> getfield(C, name) isa Function, C_NAMES))

    library = ChainBounds.Libdl.dlopen(C.library)
    @test isempty(filter(name -> ChainBounds.Libdl.dlsym(library, name; throw_error = false) === nothing, calls))

    wrapper = join(read(file, String) for file in readdir(joinpath(PACKAGE, "src"); join = true))
    # The bounds of all states are copied at once.
    @test filter(name -> !occursin(Regex("C\\.$name\\b"), wrapper), calls) == [:cb_result_at]
end

@testset "a C compiler finds the same layouts" begin
    program = IOBuffer()
    println(program, "#include \"$(Generate.HEADER)\"")
    same(expression, value) = println(program, "_Static_assert($expression == $value, \"$expression\");")
    structs = filter(type -> type isa DataType && isconcretetype(type), Any[getfield(C, name) for name in C_NAMES])
    @test C.cb_options in structs
    for type in structs
        same("sizeof($(nameof(type)))", sizeof(type))
        for (index, field) in enumerate(fieldnames(type))
            same("offsetof($(nameof(type)), $field)", fieldoffset(type, index))
            same("sizeof((($(nameof(type)) *)0)->$field)", sizeof(fieldtype(type, index)))
        end
    end
    if Sys.which("cc") === nothing
        println(stderr, "SKIPPED: the check of struct layouts, because there is no cc")
    else
        @test success(pipeline(`cc -std=c11 -fsyntax-only -xc -`; stdin = seekstart(program), stderr))
    end
end

@testset "every exported name has a docstring" begin
    documented = Set(binding.var for binding in keys(Docs.meta(ChainBounds)))
    @test isempty(setdiff(names(ChainBounds), documented))
    @test library_version() >= v"0.1.0"
end

# Translates include/chainbounds.h into src/C.jl. Run it after the header changes:
#
#   julia bindings/julia/gen/generate.jl
module Generate

const HEADER = normpath(@__DIR__, "..", "..", "..", "include", "chainbounds.h")
const OUTPUT = normpath(@__DIR__, "..", "src", "C.jl")

const SCALARS = Dict(
    "void" => "Cvoid", "char" => "UInt8", "double" => "Float64", "size_t" => "Csize_t", "cb_status" => "Int32",
    "int32_t" => "Int32", "int64_t" => "Int64",
    "uint8_t" => "UInt8", "uint16_t" => "UInt16", "uint32_t" => "UInt32", "uint64_t" => "UInt64",
)

function julia_type(c_type)
    name = only(setdiff(split(replace(c_type, "*" => " ")), ["const", "struct"]))
    depth = count(==('*'), c_type)
    endswith(name, "_callback") && return "Ptr{Cvoid}"
    type = name == "cb_status" || !startswith(name, "cb_") ? SCALARS[name] : name
    if startswith(c_type, "const char *")
        type, depth = "Cstring", depth - 1
    end
    return "Ptr{"^depth * type * "}"^depth
end

# The names and Julia types in a list of fields or parameters.
function declarations(list, separator)
    items = filter(!in(("", "void")), strip.(split(list, separator)))
    return [(name = m[2], type = julia_type(m[1])) for m in match.(r"^(.*[ *])(\w+)$", items)]
end

tuple_of(items) = "(" * join(items, ", ") * (length(items) == 1 ? ",)" : ")")

function translate(io, header)
    code = replace(header, r"//.*" => "")
    println(io, "# Generated from chainbounds.h by gen/generate.jl; do not edit.\n")
    println(io, "\"The C ABI as it is: see `chainbounds.h`.\"\nmodule C\n")
    println(io, "# The path is set when the package is loaded.\nlibrary = \"\"\n")
    println(io, "use_library(path) = (global library = path)\n")
    for m in eachmatch(r"#define (CB_\w+) (.+)", code)
        println(io, "const $(m[1]) = $(parse(Int, m[2]))")
    end
    println(io)
    for m in eachmatch(r"typedef struct (\w+) \w+;", code)
        println(io, "abstract type $(m[1]) end")
    end
    for m in eachmatch(r"typedef struct (\w+) \{([^}]*)\}", code)
        println(io, "\nstruct $(m[1])")
        foreach(field -> println(io, "    $(field.name)::$(field.type)"), declarations(m[2], ';'))
        println(io, "end")
    end
    for m in eachmatch(r"typedef (\w+) \(\*(\w+)\)\(([^)]*)\);", code)
        types = tuple_of([parameter.type for parameter in declarations(m[3], ',')])
        println(io, "\nmacro $(m[2])(f)")
        println(io, "    return esc(:(@cfunction(\$f, $(julia_type(m[1])), $(qualified(types)))))\nend")
    end
    for m in eachmatch(r"^(\w[\w ]*[ *])(cb_\w+)\(([^)]*)\);"m, code)
        parameters = declarations(m[3], ',')
        println(io, "\n$(m[2])(", join([p.name for p in parameters], ", "), ") =")
        arguments = join(["$(p.name)::$(p.type)" for p in parameters], ", ")
        println(io, "    @ccall library.$(m[2])($arguments)::$(julia_type(m[1]))")
    end
    println(io, "\nend")
end

# The callback macros expand outside the module.
qualified(types) = replace(types, "cb_" => "C.cb_")

source() = sprint(translate, read(HEADER, String))

end

if abspath(PROGRAM_FILE) == @__FILE__
    write(Generate.OUTPUT, Generate.source())
end

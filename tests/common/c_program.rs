//! Compiles a C or C++ program against the library that Cargo built for these tests, and runs it.
//!
//! With `CHAINBOUNDS_VALGRIND` set, the program runs under valgrind, and any error or leak fails the test.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::process::Command;

/// Builds `source`, a path within the crate, runs it there with `arguments`, and returns what it printed.
/// Panics on a warning or a failing exit status. The program may include `tests/common/check.h`.
pub fn run(source: &str, arguments: &[&str]) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = folder.path().join("program");
    let library =
        std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}chainbounds{DLL_SUFFIX}"));
    let cpp = source.ends_with(".cpp");
    let host = host_triple();
    let mut build = cc::Build::new();
    build.cargo_metadata(false).host(&host).target(&host).opt_level(0).debug(true).out_dir(folder.path());
    build
        .cpp(cpp)
        .std(if cpp { "c++17" } else { "c11" })
        .includes([root.join("include"), root.join("tests/common")]);
    let mut compiler = build.get_compiler().to_command();
    compiler.args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-pthread"]);
    succeed(compiler.arg(root.join(source)).arg(library).args(["-lm", "-o"]).arg(&program));

    let mut command = Command::new(&program);
    if std::env::var_os("CHAINBOUNDS_VALGRIND").is_some() {
        command = Command::new("valgrind");
        command.args(["--quiet", "--error-exitcode=99", "--leak-check=full"]);
        // Rust keeps interior pointers to the data of threads, which valgrind calls possibly lost.
        command.args(["--errors-for-leak-kinds=definite,indirect", "--show-leak-kinds=definite,indirect"]);
        command.arg(&program);
    }
    succeed(command.args(arguments).current_dir(root))
}

fn host_triple() -> String {
    let version = succeed(Command::new(env!("CARGO")).arg("-vV"));
    version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap().to_owned()
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} ended with {}\n{printed}{errors}", output.status);
    printed
}

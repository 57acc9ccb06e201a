//! Compiles the C programs beside this file as C99, and runs them.

use std::process::Command;

use crate::in_project;
use crate::tools::{libraries, run, rustc, scratch};

fn compile_and_run(name: &str, unit_bits: u32) {
    let host = run(rustc().arg("--print=host-tuple"));
    let program = scratch(&format!("{name}_{unit_bits}"));
    let compiler = cc::Build::new()
        .host(host.trim())
        .target(host.trim())
        .opt_level(0)
        .cargo_metadata(false)
        .std("c99")
        .flags(["-Wpedantic", "-Wconversion", "-Wshadow"])
        .warnings_into_errors(true)
        .include(in_project("include"))
        .define("UNIT", format!("uint{unit_bits}_t").as_str())
        .define("VERSION", concat!('"', env!("CARGO_PKG_VERSION"), '"'))
        .get_compiler();
    run(compiler
        .to_command()
        .arg(in_project(&format!("tests/c_abi/{name}.c")))
        .arg(libraries().join("libstdrex.a"))
        .args(["-lpthread", "-ldl", "-lm", "-o"])
        .arg(&program));
    run(&mut Command::new(program));
}

#[test]
fn every_operation_works_on_each_size_of_unit() {
    for unit_bits in [8, 16, 32] {
        compile_and_run("operations", unit_bits);
    }
}

#[test]
fn sets_work_on_each_size_of_unit() {
    for unit_bits in [8, 16, 32] {
        compile_and_run("sets", unit_bits);
    }
}

#[test]
fn bad_arguments_are_refused() {
    compile_and_run("arguments", 16);
}

#[test]
#[cfg(linux_assembly)]
fn a_thread_may_end_in_a_callback() {
    compile_and_run("thread_exit", 16);
}

#[test]
fn traits_come_from_a_vtable_or_a_locale() {
    for unit_bits in [8, 32] {
        compile_and_run("traits", unit_bits);
    }
}

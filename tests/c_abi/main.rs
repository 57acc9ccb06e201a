//! The C interface, from outside: its header, and programs in C.

#[cfg(unix)]
mod callers;
mod header;
#[cfg(unix)]
mod read_back;

use std::path::PathBuf;

fn in_project(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[cfg(unix)]
mod tools {
    use std::env;
    use std::path::{Path, PathBuf};
    use std::process::Command;

    /// Where cargo put this test, and every form of the library that it was built against.
    pub fn libraries() -> PathBuf {
        env::current_exe().unwrap().parent().unwrap().to_owned()
    }

    pub fn scratch(name: &str) -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
    }

    pub fn rustc() -> Command {
        Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
    }

    /// The standard output of a command that must succeed.
    pub fn run(command: &mut Command) -> String {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{command:?}: {}\n{errors}", output.status);
        String::from_utf8(output.stdout).unwrap()
    }
}

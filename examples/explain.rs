//! Prints the strategy that a pattern gets on a text.
//!
//! `cargo run --example explain -- [-i] [-m] [-s] [-u] [-E] [--lines] PATTERN FILE`

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use stdrex::{Grammar, Options, Regex, testing};

const USAGE: &str = "usage: explain [-i] [-m] [-s] [-u] [-E] [--lines] PATTERN FILE";

fn explain() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [switches @ .., pattern, path] = &arguments[..] else { return Err(USAGE.into()) };
    let (mut options, mut by_line) = (Options::new(), false);
    for switch in switches {
        match &switch[..] {
            "-i" => options = options.icase(true),
            "-m" => options = options.multiline(true),
            "-s" => options = options.dotall(true),
            "-u" => options = options.unicode(true),
            "-E" => options = options.grammar(Grammar::Extended),
            "--lines" => by_line = true,
            _ => return Err(USAGE.into()),
        }
    }
    let regex = Regex::with_options(pattern, &options)?;
    let text = fs::read(path).map_err(|error| format!("{path}: {error}"))?;
    let count = || -> Result<usize, stdrex::Error> {
        if by_line {
            let lines = text.split(|&byte| byte == b'\n');
            return lines.map(|line| Ok(usize::from(regex.captures(line)?.is_some()))).sum();
        }
        regex.captures_iter(&text).map(|found| found.map(|_| 1)).sum()
    };
    // A regex settles with use.
    count()?;
    count()?;
    let before = testing::steps();
    let matches = count()?;
    print!("{}", testing::explain(&regex));
    println!("{matches} matches in {} units took {} steps", text.len(), testing::steps() - before);
    Ok(())
}

fn main() -> ExitCode {
    explain().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

//! Replays the cases in `cases/`, or in the folder that `STDREX_CASES` names.
//! `cases/README.md` gives their format.

use std::path::PathBuf;
use std::{env, fs};

use serde_json::{Value, json};
use stdrex::testing::Tuning;
use stdrex::{
    Captures, Error, Grammar, Match, MatchFlags, Options, Regex, Subject, Traits, Unit, ecma,
};

use crate::model::text::Encoding;

fn text<'c>(case: &'c Value, field: &str, default: &'c str) -> &'c str {
    case[field].as_str().unwrap_or(default)
}

fn names<'c>(case: &'c Value, field: &str) -> impl Iterator<Item = &'c str> + use<'c> {
    case[field].as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn options<U: Unit>(case: &Value) -> Options {
    let traits = Traits::from_locale::<U>(text(case, "locale", "C")).unwrap();
    names(case, "syntax").fold(Options::new().traits(traits), |options, name| match name {
        "ECMAScript" => options,
        "basic" => options.grammar(Grammar::Basic),
        "extended" => options.grammar(Grammar::Extended),
        "awk" => options.grammar(Grammar::Awk),
        "grep" => options.grammar(Grammar::Grep),
        "egrep" => options.grammar(Grammar::Egrep),
        "icase" => options.icase(true),
        "nosubs" => options.nosubs(true),
        "collate" => options.collate(true),
        "multiline" => options.multiline(true),
        "dotall" => options.dotall(true),
        "unicode" => options.unicode(true),
        "unicode_sets" => options.unicode_sets(true),
        "unicode_words" => options.unicode_words(true),
        "perl_syntax" => options.perl_syntax(true),
        _ => panic!("unknown option {name}"),
    })
}

fn subject<'t, U: Unit>(case: &Value, units: &'t [U]) -> Subject<'t, U> {
    let (mut flags, mut start) = (MatchFlags::default(), 0);
    for name in names(case, "flags") {
        match name {
            "match_not_bol" => flags |= MatchFlags::NOT_BOL,
            "match_not_eol" => flags |= MatchFlags::NOT_EOL,
            "match_not_bow" => flags |= MatchFlags::NOT_BOW,
            "match_not_eow" => flags |= MatchFlags::NOT_EOW,
            "match_not_null" => flags |= MatchFlags::NOT_NULL,
            "match_continuous" => flags |= MatchFlags::CONTINUOUS,
            "format_no_copy" => flags |= MatchFlags::NO_COPY,
            "format_first_only" => flags |= MatchFlags::FIRST_ONLY,
            "match_prev_avail" => start = 1,
            "format_sed" | "format_perl" => {}
            _ => panic!("unknown flag {name}"),
        }
    }
    Subject::new(units).start_at(start).flags(flags)
}

/// Text is compared as units, so that a result cut inside a character is still reported.
fn units<U: Unit>(text: impl AsRef<[U]>) -> Value {
    text.as_ref().iter().map(|&unit| Value::from(unit.into())).collect()
}

fn with_text_as_units<U: Encoding>(value: &Value) -> Value {
    match value {
        Value::String(text) => units(U::encode(text)),
        Value::Array(items) => items.iter().map(with_text_as_units::<U>).collect(),
        other => other.clone(),
    }
}

fn spans<U: Unit>(groups: Captures<U>) -> Value {
    groups.iter().map(|group| json!(group.map(|group| [group.start(), group.end()]))).collect()
}

/// A case may list only the first groups, unless it is `exact`.
fn listed_spans<U: Unit>(case: &Value, found: Option<Captures<U>>, is_match: bool) -> Value {
    match (found.map(spans), case["expect"].as_array()) {
        (found, _) if found.is_some() != is_match => json!("differs without groups"),
        (Some(Value::Array(spans)), Some(listed)) if case["exact"] != true => {
            spans.into_iter().take(listed.len()).collect()
        }
        (found, _) => json!(found),
    }
}

fn outcome<U: Encoding>(case: &Value, options: &Options) -> Result<Value, Error> {
    let [pattern, haystack, format] =
        ["pattern", "subject", "format"].map(|field| U::encode(text(case, field, "")));
    let regex = Regex::with_options(pattern, options)?;
    let subject = subject(case, &haystack);
    let has_flag = |flag: &str| names(case, "flags").any(|name| name == flag);
    let piece = |piece: Option<Match<U>>| json!(piece.map(units));
    match text(case, "op", "search") {
        "search" => Ok(listed_spans(case, regex.captures(subject)?, regex.is_match(subject)?)),
        "match" => {
            Ok(listed_spans(case, regex.whole_captures(subject)?, regex.is_whole_match(subject)?))
        }
        "iterate" => regex.captures_iter(subject).map(|found| found.map(spans)).collect(),
        "split" => regex.split(subject).map(|field| field.map(units)).collect(),
        "replace" if has_flag("format_perl") => regex.replace_perl(subject, format).map(units),
        "replace" if has_flag("format_sed") => regex.replace_sed(subject, format).map(units),
        "replace" => regex.replace(subject, format).map(units),
        "ecma_match_all" => {
            ecma::match_all(subject, &regex).map(|found| found.map(spans)).collect()
        }
        "ecma_replace" => ecma::replace(subject, &regex, format).map(units),
        "ecma_split" => Ok(ecma::split(subject, &regex, None)?.into_iter().map(piece).collect()),
        other => panic!("unknown operation {other}"),
    }
}

fn is_expected(case: &Value, error: &Error) -> bool {
    let code = format!("error_{:?}", error.kind()).to_lowercase();
    case["error"] == true || names(case, "error").any(|accepted| accepted == code)
}

/// All of them, or those that `STDREX_TUNINGS` lists with commas between.
fn tunings() -> impl Iterator<Item = (&'static str, Tuning)> {
    let all = Tuning::all();
    let named = |name: &str| *all.iter().find(|each| each.0 == name).expect("the name of a tuning");
    match env::var("STDREX_TUNINGS") {
        Ok(names) => names.split(',').map(named).collect::<Vec<_>>().into_iter(),
        Err(_) => all.into_iter(),
    }
}

/// What the first tuning that disagrees with the case gave.
fn failure<U: Encoding>(case: &Value) -> Option<String> {
    let (options, expected) = (options::<U>(case), with_text_as_units::<U>(&case["expect"]));
    tunings().find_map(|(name, tuning)| {
        let got = match outcome::<U>(case, &options.clone().tuning(tuning)) {
            Ok(value) if case["error"].is_null() && value == expected => return None,
            Err(error) if is_expected(case, &error) => return None,
            Ok(value) => value.to_string(),
            Err(error) => format!("{error:?}"),
        };
        Some(format!("{case}\n    {name} gave {got}"))
    })
}

#[test]
fn recorded_cases_pass_under_every_tuning() {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/conformance/cases");
    let folder = env::var_os("STDREX_CASES").map_or(default.into(), PathBuf::from);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let (mut failures, mut total) = (Vec::new(), 0);
    for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "jsonl")) {
        for line in fs::read_to_string(path).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let lacks_unicode = !cfg!(feature = "unicode") && line.contains("\"unicode");
            let lacks_locale = !cfg!(unix) && text(&case, "locale", "C") != "C";
            if lacks_unicode || lacks_locale {
                continue;
            }
            failures.extend(match text(&case, "char", "char") {
                "char" => failure::<u8>(&case),
                "char16_t" => failure::<u16>(&case),
                _ => failure::<u32>(&case),
            });
            total += 1;
        }
    }
    assert!(total > 0, "no cases were found");
    let shown = failures[..failures.len().min(40)].join("\n");
    assert!(failures.is_empty(), "{} of {total} cases failed:\n{shown}", failures.len());
}

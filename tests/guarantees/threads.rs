//! A regex may be used from any thread, from within its own search, and while a thread ends.

use std::cell::RefCell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, OnceLock, Weak, mpsc};
use std::thread;

use stdrex::{CharTraits, ClassHandle, ClassicTraits, Options, Regex, Traits, TraitsError};

use crate::{extended, on_every_engine};

/// Each has the number in `x12=x12;` as its second group.
fn patterns() -> impl Iterator<Item = (&'static str, Regex)> {
    [
        (r"(x)(\d+)=", Options::new()),
        (r"(?<=(x))(\d+)(?==)", Options::new()),
        (r"(x)(\d+)=\1\2", Options::new()),
        ("(x|xy)([0-9]+|y)*(=|=x)", extended()),
        (r"(x|xy)([0-9]*).*\2;", extended()),
    ]
    .into_iter()
    .flat_map(|(pattern, options)| on_every_engine(pattern, &options).collect::<Vec<_>>())
}

fn finds_number(regex: &Regex, number: usize) -> bool {
    let text = format!("{}x{number}=x{number};", "-".repeat(number % 300));
    let groups = regex.captures(&text).unwrap();
    groups
        .and_then(|groups| groups.get(2))
        .is_some_and(|found| found.units() == number.to_string().as_bytes())
}

#[test]
fn many_threads_share_one_regex_from_its_first_search() {
    const THREADS: usize = 12;
    for (engine, regex) in patterns() {
        let start = Barrier::new(THREADS);
        thread::scope(|scope| {
            for first in 0..THREADS {
                let (regex, start) = (&regex, &start);
                scope.spawn(move || {
                    start.wait();
                    let mut numbers = (first..1200).step_by(THREADS);
                    assert!(numbers.all(|number| finds_number(regex, number)), "{engine}");
                });
            }
        });
    }
}

#[test]
fn a_replacement_callback_may_use_the_same_regex() {
    fn mirror(regex: &Regex, text: &[u8]) -> Vec<u8> {
        let inside_out = regex.replace_with(text, |groups| {
            let [first, middle, last] = [1, 2, 3].map(|group| groups.get(group).unwrap().units());
            [last, &mirror(regex, middle), first].concat()
        });
        inside_out.unwrap()
    }
    for options in [Options::new(), extended()] {
        for (engine, regex) in on_every_engine("([a-z]|--)([a-z]*)([a-z])", &options) {
            assert_eq!(mirror(&regex, b"stressed live"), b"desserts evil", "{engine}");
        }
    }
}

/// The "C" locale, in which a wide character is of every class if the regex itself says so.
struct Reentrant {
    regex: Arc<OnceLock<Weak<Regex<u32>>>>,
    calls: Arc<AtomicUsize>,
}

impl CharTraits for Reentrant {
    fn isctype(&self, ch: u32, class: ClassHandle) -> Result<bool, TraitsError> {
        match self.regex.get().and_then(Weak::upgrade) {
            Some(regex) if ch > 0x400 => {
                self.calls.fetch_add(1, Ordering::Relaxed);
                let inner = [ch - 1, u32::from(b'a')];
                Ok(regex.captures(&inner).map_err(|_| TraitsError)?.is_some())
            }
            _ => ClassicTraits.isctype(ch, class),
        }
    }
}

#[test]
fn a_traits_member_may_use_the_regex_that_called_it() {
    let pattern: Vec<u32> = "([[:alpha:]]|ab)+".chars().map(u32::from).collect();
    for options in [Options::new(), extended()] {
        for (engine, tuning) in stdrex::testing::Tuning::all() {
            let (slot, calls) = (Arc::new(OnceLock::new()), Arc::new(AtomicUsize::new(0)));
            let traits = Traits::new(Reentrant { regex: slot.clone(), calls: calls.clone() });
            let options = options.clone().traits(traits).tuning(tuning);
            let regex = Arc::new(Regex::with_options(&pattern, &options).unwrap());
            slot.set(Arc::downgrade(&regex)).unwrap();
            let groups = regex.captures(&[0x2D, 0x403, 0x61, 0x406, 0x2D]).unwrap().unwrap();
            assert_eq!((groups.whole().range(), groups.get(1).unwrap().range()), (1..4, 3..4));
            assert!(calls.load(Ordering::Relaxed) >= 6, "{engine}");
        }
    }
}

struct SearchesWhenDropped(Arc<Regex>, mpsc::Sender<bool>);

impl Drop for SearchesWhenDropped {
    fn drop(&mut self) {
        let fresh = Regex::new(r"(x)(\d+)").unwrap();
        self.1.send(finds_number(&self.0, 7) && finds_number(&fresh, 8)).unwrap();
    }
}

#[test]
fn thread_local_destructors_may_search() {
    thread_local! {
        static BEFORE: RefCell<Option<SearchesWhenDropped>> = const { RefCell::new(None) };
        static AFTER: RefCell<Option<SearchesWhenDropped>> = const { RefCell::new(None) };
    }
    for (engine, regex) in patterns() {
        let (regex, (sender, results)) = (Arc::new(regex), mpsc::channel());
        // Whichever way destructors are ordered, one runs after any of the library's own.
        let thread = thread::spawn(move || {
            BEFORE.set(Some(SearchesWhenDropped(regex.clone(), sender.clone())));
            assert!(finds_number(&regex, 6));
            AFTER.set(Some(SearchesWhenDropped(regex, sender)));
        });
        thread.join().unwrap();
        assert_eq!(results.iter().collect::<Vec<_>>(), [true, true], "{engine}");
    }
}

//! The vector scans against the portable ones, on texts that touch an unmapped page at either end.

use super::*;
use crate::charset::ByteSet;
use crate::text::Unit;

/// Readable pages with a forbidden one on each side.
struct Fenced {
    mapping: *mut u8,
    page: usize,
}

impl Fenced {
    fn new() -> Self {
        // SAFETY: a fresh private mapping of three pages, of which the middle one is opened.
        unsafe {
            let page = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).unwrap();
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let mapping = libc::mmap(std::ptr::null_mut(), 3 * page, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            let open = libc::PROT_READ | libc::PROT_WRITE;
            assert_eq!(libc::mprotect(mapping.byte_add(page), page, open), 0);
            Self { mapping: mapping.cast(), page }
        }
    }

    fn place<U: Unit>(&mut self, text: &[U], at_the_end: bool) -> &[U] {
        // SAFETY: the middle page is aligned, zeroed at first, and borrowed through `self`.
        let room = unsafe {
            std::slice::from_raw_parts_mut(
                self.mapping.add(self.page).cast(),
                self.page / size_of::<U>(),
            )
        };
        let start = if at_the_end { room.len() - text.len() } else { 0 };
        room[start..][..text.len()].copy_from_slice(text);
        &room[start..][..text.len()]
    }
}

impl Drop for Fenced {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's own, and nothing borrows it any more.
        unsafe { libc::munmap(self.mapping.cast(), 3 * self.page) };
    }
}

struct Random(u64);

impl Random {
    const UNITS: [u32; 8] = [0, 0x7F, 0x61, 0x62, 0xE1, 0x161, 0xFFFF, 0x8000_0061];

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn signature(&mut self) -> u8 {
        crate::text::signature(Self::UNITS[self.below(8)])
    }

    /// Mostly one unit, so that runs are long and hits are far apart.
    fn text<U: Unit>(&mut self, len: usize) -> Vec<U> {
        let (common, rarity) = (self.below(8), 1 << self.below(7));
        let mut pick = || if self.below(rarity) == 0 { self.below(8) } else { common };
        (0..len).map(|_| U::truncate(Self::UNITS[pick()])).collect()
    }

    fn wild(&mut self) -> u8 {
        [0, 0x80][self.below(2)]
    }

    fn set(&mut self) -> NibbleSet {
        (0..=self.below(8)).map(|_| self.signature()).collect::<ByteSet>().into()
    }

    fn scanner<U>(&mut self) -> Scanner {
        let spread = 1 + self.below(BLOCK);
        let unit = |random: &mut Self| {
            let care = [0xFF, 0xDF][random.below(2)] & if size_of::<U>() > 1 { 0x7F } else { 0xFF };
            UnitProbe { offset: random.below(spread) as u8, value: random.signature() & care, care }
        };
        Scanner::new(match self.below(5) {
            0 => Probes::Units(self.several(1, 6, unit)),
            4 if size_of::<U>() > 1 => {
                Probes::Wilds(self.several(1, 3, |random| WildProbe(unit(random))))
            }
            1 => Probes::Sets(self.several(1, 4, |random| SetProbe {
                offset: random.below(spread) as u8,
                set: random.set(),
            })),
            2 => Probes::Buckets(self.several(2, 6, |random| {
                let [low, high] = [(); 2].map(|()| {
                    std::array::from_fn(|_| (random.below(256) & random.below(256)) as u8)
                });
                BucketProbe { offset: random.below(spread) as u8, low, high, wild: random.wild() }
            })),
            _ => Probes::Streak { set: self.set(), len: spread.max(2) },
        })
    }

    fn several<T, C: FromIterator<T>>(
        &mut self,
        least: usize,
        most: usize,
        make: impl Fn(&mut Self) -> T,
    ) -> C {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }
}

fn all_hits<U>(reader: &impl Reader, scanner: &Scanner, mut from: usize, len: usize) -> Vec<usize> {
    let mut found = Vec::new();
    loop {
        let Hits { base, mask } = with_shape!(scanner, U, SHAPE => {
            let nearby = match found.len() % 2 {
                0 => reader.scan_nearby::<SHAPE>(scanner, from),
                _ => Err(from),
            };
            nearby.unwrap_or_else(|further| reader.scan::<SHAPE>(scanner, further))
        });
        if mask == 0 {
            return found;
        }
        found.extend(
            (0..BLOCK)
                .filter(|bit| mask >> bit & 1 != 0)
                .map(|bit| base + bit)
                .filter(|&hit| hit < len),
        );
        from = base + mask.ilog2() as usize + 1;
    }
}

fn compare<U>(vector: &impl Reader, portable: &impl Reader, len: usize, random: &mut Random) {
    let (from, set) = (random.below(len + 1), random.set());
    let to = if random.below(2) == 0 { len } else { from + random.below(len - from + 1) };
    let follow = Follow { first: random.set(), second: random.set(), offset: random.below(8) };
    assert_eq!(vector.run_end(&set, from, to), portable.run_end(&set, from, to));
    assert_eq!(vector.run_start(&set, from, to), portable.run_start(&set, from, to));
    assert_eq!(
        vector.run_until(&set, &follow, from, to),
        portable.run_until(&set, &follow, from, to)
    );
    assert_eq!(vector.last_fit(&follow, from, to), portable.last_fit(&follow, from, to));
    let (a, b) = (random.signature(), random.signature());
    let sets = [ByteSet::range(a.min(b), a.max(b)), !ByteSet::of(a)].into_iter();
    for members in
        sets.filter(|&set| size_of::<U>() == 1 || NibbleSet::from(set).is_uniform_outside_ascii())
    {
        let (set, stops) = (members.into(), Interval::of(!members));
        let expected = portable.short_run_len(&set, None, from);
        assert_eq!(vector.short_run_len(&set, None, from).min(len - from), expected);
        assert!(stops.is_some() || members == ByteSet::FULL);
        assert_eq!(vector.short_run_len(&set, stops.as_ref(), from).min(len - from), expected);
        assert_eq!(portable.short_run_len(&set, stops.as_ref(), from), expected);
    }
    assert_eq!(
        vector.find_run(&follow.first, &set, from),
        portable.find_run(&follow.first, &set, from)
    );
    let run = portable.find_run(&set, &set, from);
    for found in
        [vector.find_short_run::<false>(&set, from), portable.find_short_run::<false>(&set, from)]
    {
        assert_eq!(found.map(|(start, _)| start), run.map(|(start, _)| start));
        if let (Some((_, end)), Some((_, expected))) = (found, run) {
            assert!(end == Some(expected) || end.is_none() && expected >= from + BLOCK);
        }
    }
    let [quick, plain] =
        [vector.find_short_run::<true>(&set, from), portable.find_short_run::<true>(&set, from)];
    assert_eq!(quick.map(|(start, _)| start), plain.map(|(start, _)| start));
    assert!(quick.is_none_or(|(_, end)| end.is_none()) || quick == plain);
    if size_of::<U>() > 1 {
        let stretch = Stretch { first: 0x61, width: [0, 0x100, 0xFF9E][random.below(3)] };
        assert_eq!(vector.count_within(stretch, from), portable.count_within(stretch, from));
        assert_eq!(
            vector.find_run_of_script(&set, stretch, from),
            portable.find_run_of_script(&set, stretch, from)
        );
    }
    let scanner = random.scanner::<U>();
    assert_eq!(
        all_hits::<U>(vector, &scanner, from, len),
        all_hits::<U>(portable, &scanner, from, len),
        "{scanner:?}"
    );
}

/// Makes a stencil that the text nearly or wholly fits, and holds both readers against its sets.
fn check_stencil<U: Unit>(vector: &impl Reader, text: &[U], random: &mut Random) {
    let (from, mut stencil, mut fits) = (random.below(text.len() + 1), Stencil::new(), true);
    for at in from..=from + random.below(BLOCK) {
        let found = text.get(at).map(|&unit| crate::text::signature(unit.into()));
        let member = found.filter(|_| random.below(40) != 0).unwrap_or_else(|| random.signature());
        let members = match random.below(8) {
            0 => [0, 0x61, 0xE1, 0xFF].into_iter().collect(),
            1 => ByteSet::of(member) | ByteSet::of(0x30),
            2 => ByteSet::of(member) | ByteSet::of(member ^ 0x20),
            3 => !ByteSet::of(member ^ 3),
            _ => ByteSet::of(member),
        };
        if !stencil.push(members, 1) {
            break;
        }
        fits &= found.is_some_and(|signature| members.contains(signature));
    }
    assert_eq!(vector.fits_stencil(&stencil, from), fits, "{stencil:?}");
    assert_eq!(Portable(text).fits_stencil(&stencil, from), fits, "{stencil:?}");
}

/// Holds each kind of vector that the processor has against the portable scans.
fn kernels_agree_inside_the_text<U: Unit>() {
    #[cfg(kernels = "avx2")]
    if let Some(cpu) = arch::avx2::Cpu::detect() {
        vectors_agree::<arch::avx2::Avx2, U>(cpu, |text, padding| cpu.pad(text, padding));
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = arch::ssse3::Cpu::detect() {
        vectors_agree::<arch::ssse3::Ssse3, U>(cpu, |text, padding| Blocks::new(text, padding));
    }
    #[cfg(kernels = "neon")]
    vectors_agree::<arch::neon::Neon, U>(arch::neon::Cpu, |text, padding| {
        Blocks::new(text, padding)
    });
}

fn vectors_agree<V: arch::Vector, U: Unit>(
    cpu: V::Cpu,
    pad: impl for<'t> Fn(&'t [U], &'t mut Padding<U>) -> Blocks<'t, U>,
) {
    let (mut fenced, mut random) = (Fenced::new(), Random(7));
    for (len, at_the_end) in (0..400).flat_map(|len| [(len, false), (len, true)]) {
        for _ in 0..30 {
            let text = fenced.place(&random.text::<U>(len), at_the_end);
            let mut padding = Padding::new();
            let blocks = pad(text, &mut padding);
            let reader = Simd::<V, U>::new(cpu, blocks, len);
            compare::<U>(&reader, &Portable(text), len, &mut random);
            check_stencil(&reader, text, &mut random);
            for at in 0..len {
                let bytes = crate::text::as_bytes(&text[at..]);
                let known = bytes.len().min(8);
                assert_eq!(blocks.word(at).to_le_bytes()[..known], bytes[..known]);
            }
        }
    }
}

#[test]
fn kernels_agree_on_bytes() {
    kernels_agree_inside_the_text::<u8>();
}

#[test]
fn kernels_agree_on_16_bit_units() {
    kernels_agree_inside_the_text::<u16>();
}

#[test]
fn kernels_agree_on_32_bit_units() {
    kernels_agree_inside_the_text::<u32>();
}

#[test]
fn a_nibble_set_has_the_members_it_was_made_from() {
    for member in 0..=255 {
        let set = NibbleSet::from(ByteSet::of(member));
        assert!((0..=255).all(|signature| set.contains(signature) == (signature == member)));
    }
}

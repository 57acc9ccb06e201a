"""Seeded lines of the kinds that programs parse. Every name and address in them is made up."""

from random import Random

WORDS = """alpha build cache delta event frame graph index lunar metric node order parse queue route
shard token unit value worker""".split()


def _words(random: Random, separator: str, least: int, most: int) -> str:
    return separator.join(random.choices(WORDS, k=random.randint(least, most)))


def _address(random: Random) -> str:
    return ".".join(str(random.randrange(256)) for _ in range(4))


def _date(random: Random) -> str:
    return f"{random.randint(1990, 2030)}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"


def _time(random: Random) -> str:
    return ":".join(f"{random.randrange(limit):02}" for limit in (24, 60, 60))


def _email(random: Random) -> str:
    return f"{_words(random, '.', 2, 2)}{random.randrange(99)}@{random.choice(WORDS)}.example"


def _uuid(random: Random) -> str:
    return "-".join(f"{random.getrandbits(4 * size):0{size}x}" for size in (8, 4, 4, 4, 12))


def _version(random: Random) -> str:
    numbers = ".".join(str(random.randrange(limit)) for limit in (9, 30, 99))
    return numbers + random.choice(["", "-rc.1"])


def _number(random: Random) -> str:
    return f"{random.uniform(-1e4, 1e4):.{random.randint(0, 6)}{random.choice('fe')}}"


def url(random: Random) -> str:
    scheme = random.choice(["http", "https"])
    tail = random.choice(["", f"?{random.choice(WORDS)}={random.randrange(999)}", "#top"])
    return f"{scheme}://{random.choice(WORDS)}.example/{_words(random, '/', 1, 4)}{tail}"


def field(random: Random) -> str:
    return random.choice([_email, _address, _date, _uuid, _version, _number, url])(random)


def access_log(random: Random) -> str:
    method = random.choice(["GET", "GET", "POST", "PUT"])
    status = random.choice([200, 200, 200, 304, 404, 500])
    return (
        f"{_address(random)} - {random.choice(WORDS)} [{_date(random)}T{_time(random)}Z] "
        f'"{method} /{_words(random, "/", 1, 4)} HTTP/1.1" {status} {random.randrange(99999)} '
        f'"{url(random)}"'
    )


def config(random: Random) -> str:
    padding = " " * random.randrange(4)
    key = _words(random, "_", 2, 2)
    plain = f"{padding}{key} = {field(random)}{padding}"
    quoted = f'{key}="{_words(random, " ", 4, 4)}"'
    return random.choice([plain] * 4 + [quoted, f"[{key}]", f"# {key} {_date(random)}"])


def html(random: Random) -> str:
    tag = random.choice(["p", "li", "span", "td", "h2"])
    link = f'<a href="{url(random)}">{random.choice(WORDS)}</a>'
    return f'<{tag} class="{random.choice(WORDS)}">{_words(random, " ", 2, 12)} {link}</{tag}>'


def table_row(random: Random) -> str:
    key = f"{random.getrandbits(16):04X}"
    name = _words(random, " ", 2, 5).upper()
    note = random.choice(["", "", _words(random, " ", 1, 3)])
    kind = random.choice(["Lu", "Ll", "Nd", "So"])
    return f"{key};{name};{kind};{random.randrange(240)};L;{note};;;{random.choice('YN')};;;{key};"


def file_name(random: Random) -> str:
    extension = random.choice(["tar.gz", "tar.xz", "gz", "txt", "log"])
    return f"{_words(random, '/', 1, 4)}-{_version(random)}.{extension}"


def assignment(random: Random) -> str:
    return f"{random.choice(WORDS)}={random.choice([random.randrange(10**6), 'none'])}"


def dna(random: Random) -> str:
    return "".join(random.choices("acgt", weights=[3, 2, 2, 3], k=60))

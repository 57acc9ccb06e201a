"""Seeded text with the letters, word lengths and punctuation of English or Russian prose."""

from dataclasses import dataclass
from itertools import accumulate, product
from random import Random

LINE_WIDTH = 72


@dataclass(frozen=True)
class Language:
    """Word lists, each separated by spaces; the common words are in order of frequency."""

    common: str
    prefixes: str
    stems: str
    endings: str
    names: tuple[str, ...]


ENGLISH = Language(
    common="""the and of to I a in that it was he you his is my with have as had at which for not
    but be me we this there from on said so him her she very your no all been what one then were
    by are an would out when up man do has into who will little could now if our see some down
    should well they or over more can think room know about shall before time only come must us
    than other two did door here how face matter just may them hand way yes never much night house
    back right day good quite like it's don't I'll we've help next six danger box error""",
    prefixes="re un over mis inter dis fore out",
    stems="""walk look turn open light mark call paint watch form count cover print point land work
    start join pack fix talk question answer work read trust claim fold press stand sign order
    quick connect collect direct appear expect develop govern jump guard burn follow""",
    endings="s ed ing er ers ment ings able ingly ation",
    names=("Marlow Finch", "Edith Crane", "Captain Orrery", "Doctor Vane", "Jasper Quill"),
)

RUSSIAN = Language(
    common="""и в не я что на ты он с это как а мы вы то все она так но да его к у же за бы по мне
    только было вот от меня еще нет о из ему теперь когда даже ну если уже или быть был до вас
    там потом себя ничего может они тут где есть надо для тебя чем была сам без чего раз тоже
    будет тогда кто этот здесь сейчас человек время хорошо дело жизнь день ещё почему""",
    prefixes="по пере за про вы от при до",
    stems="""работ чит дум игр дел слуш реш встреч отвеч понима получ гул мечт помог собир
    счит меш кид лет беж спраш рассказыв откры закры нач конч изуч повтор объясн""",
    endings="ать ает ают ал ала али аем аешь ание ающий",
    names=("Марлоу Финч", "Эдит Крейн", "капитан Орри", "доктор Вейн", "Джаспер Квилл"),
)


def _vocabulary(language: Language, random: Random) -> list[str]:
    stems = language.stems.split()
    endings = ["", *language.endings.split()]
    plain = ["".join(parts) for parts in product(stems, endings)]
    prefixed = ["".join(parts) for parts in product(language.prefixes.split(), plain)]
    random.shuffle(plain)
    random.shuffle(prefixed)
    return language.common.split() + plain + prefixed


def _sentence(words: list[str], language: Language, random: Random) -> list[str]:
    if random.random() < 0.08:
        name = random.choice(language.names)
        words[random.randrange(len(words))] = random.choice([name, name, name.split()[-1]])
    if random.random() < 0.03:
        words[random.randrange(len(words))] = str(random.randrange(2000))
    clauses = [word + "," if random.random() < 0.08 else word for word in words[:-1]]
    text = " ".join([*clauses, words[-1]]) + random.choice("......?!")
    text = text[0].upper() + text[1:]
    return (f'"{text}"' if random.random() < 0.25 else text).split()


def prose(language: Language, characters: int, random: Random) -> str:
    """About that many characters, with words drawn by Zipf's law and wrapped into lines."""
    vocabulary = _vocabulary(language, random)
    weights = list(accumulate(1 / (rank + 3) for rank in range(len(vocabulary))))
    lines = [""]
    while len(lines) * LINE_WIDTH < characters:
        words = random.choices(vocabulary, cum_weights=weights, k=random.randint(3, 22))
        for word in _sentence(words, language, random):
            if len(lines[-1]) + len(word) < LINE_WIDTH:
                lines[-1] = f"{lines[-1]} {word}".lstrip()
            else:
                lines.append(word)
    return "\n".join(lines) + "\n"

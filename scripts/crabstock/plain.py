"""A message for the assessor, as other readers need it: without the config's names or commands."""

import re
from collections.abc import Mapping

SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z`“]|\w+[._]\w)")
FILE = r"[\w-]+\.(?:csv|tsv|txt|gz|xlsx|parquet|dat|ctl|prj|pin|out)\b"
NAME = re.compile(rf"({FILE})|(?<![\w.])[a-z]\w*(?:\.[a-z]\w+)*", re.I)
HINT = re.compile(r"`|(?<![\w-])--[a-z]|\bconfig\b|(?<![\w.])[a-z]+[._][a-z]\w")
GREEK = "gamma", "xi", "mu", "kappa"
# A name such as "slope" is also a word, unless it is an item of a list.
IN_A_LIST, ITEM_END = (", ", ": ", " for "), re.compile(r"[,.]| and \d+ more")


def plain(text: str, labels: Mapping[str, str] = {}) -> str:
    """A name takes its label, or becomes words. A later sentence that is about the config goes."""

    def labelled(match: re.Match[str]) -> str:
        name = match[0].rpartition(".")[2]
        is_listed = text[: match.start()].endswith(IN_A_LIST) and ITEM_END.match(text, match.end())
        is_word = match[0].isalpha() and name not in GREEK and not is_listed
        return f"“{labels[name]}”" if name in labels and not (is_word or match[1]) else match[0]

    def in_words(match: re.Match[str]) -> str:
        return match[1] or re.sub("[._]", " ", match[0])

    first, *later = SENTENCE_END.split(NAME.sub(labelled, text))
    kept = (sentence for sentence in later if not HINT.search(re.sub(FILE, "", sentence)))
    return " ".join([NAME.sub(in_words, first).replace("`", ""), *kept])

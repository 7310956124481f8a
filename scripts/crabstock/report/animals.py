"""The report's own sentences, for an animal that is no crab."""

import re
from collections.abc import Iterator

from jinja2.ext import Extension
from jinja2.lexer import TOKEN_DATA, TOKEN_STRING, Token, TokenStream

from crabstock.config.stock import Stock
from crabstock.report.wording import capital

_SPECIES = "".join(f"(?<!{word} )" for word in ("swimmer", "mud", "king", "snow", "spanner"))
# Not the name of a species, nor the config's key.
CRAB = re.compile(rf"(\b[Aa] )?{_SPECIES}(?<![`.“\w])([Cc])rab(s?)(?![\w`]|: (caught|kept))")


def renamed(text: str, stock: Stock) -> str:
    def word(found: re.Match[str]) -> str:
        article, initial, plural, _ = found.groups(default="")
        name = stock.animals or f"{stock.animal}s" if plural else stock.animal
        article = f"{article[0]}n " if article and name[0].lower() in "aeiou" else article
        return article + (capital(name) if initial == "C" else name)

    return CRAB.sub(word, text)


def renaming(stock: Stock) -> type[Extension]:
    """It rewrites the templates as they are read, and so never what they are filled with."""

    class Renaming(Extension):
        def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
            for token in stream:
                is_text = token.type in (TOKEN_DATA, TOKEN_STRING) and token.value != "crabs"
                yield token._replace(value=renamed(token.value, stock)) if is_text else token

    return Renaming

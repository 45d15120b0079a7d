"""Translation of the engine's sentences, without depending on a web framework."""

from collections.abc import Callable, Iterable
from gettext import NullTranslations

_translate: Callable[[str], str] = NullTranslations().gettext
_translate_plural: Callable[[str, str, int], str] = NullTranslations().ngettext


def install(singular: Callable[[str], str], plural: Callable[[str, str, int], str]) -> None:
    """Send every later sentence through an application's own gettext and ngettext."""
    global _translate, _translate_plural
    _translate, _translate_plural = singular, plural


def gettext(message: str) -> str:
    return _translate(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translate_plural(singular, plural, count)


def gettext_noop(message: str) -> str:
    """Mark a label for extraction. It is translated when it is shown."""
    return message


def all_of(words: Iterable[object]) -> str:
    """'A, B and C'."""
    return _joined(words, gettext("%(others)s and %(last)s"))


def any_of(words: Iterable[object]) -> str:
    """'A, B or C'."""
    return _joined(words, gettext("%(others)s or %(last)s"))


def _joined(words: Iterable[object], template: str) -> str:
    texts = [str(word) for word in words]
    if len(texts) < 2:
        return "".join(texts)
    return template % {"others": ", ".join(texts[:-1]), "last": texts[-1]}


def number(value: float) -> str:
    """3 for 3.0 and 0.1 for 0.1, never an exponent."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


def decimal(value: float) -> str:
    """`number` for a sentence. Files and form values keep the point."""
    return number(value).translate(_marks())


def grouped(count: int) -> str:
    return f"{count:,}".translate(_marks())


def _marks() -> dict[int, int]:
    sample = gettext("1,234.5")
    return str.maketrans(",.", sample[1] + sample[5])


def classes(count: int) -> str:
    return ngettext("%(count)d class", "%(count)d classes", count) % {"count": count}


def periods(count: int) -> str:
    return ngettext("%(count)d period", "%(count)d periods", count) % {"count": count}


def minutes(count: int) -> str:
    return ngettext("%(count)d minute", "%(count)d minutes", count) % {"count": count}


def days(count: int) -> str:
    return ngettext("%(count)d day", "%(count)d days", count) % {"count": count}

"""How the kernel is compiled, and its bit operations and random numbers."""

from collections.abc import Callable
from math import log
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.extending import intrinsic

from scheduler.solving.search import cache, layout
from scheduler.solving.search.general import layout as general

AnyState = layout.State | general.State

Function = TypeVar("Function", bound=Callable[..., Any])

# Without `_nrt=False`, every call would count references to each of the state's arrays.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inlined(function: Function) -> Function:
    """Compiled into its callers, since passing the whole state costs more than most functions do."""
    compiled = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    # Left alone, numba compiles a copy for each width of integer and for each constant.
    template_for = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template_for([_widest(one) for one in given], named)
    return cast(Function, compiled)


def _widest(kind: Any) -> Any:
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


def entry_point(function: Function) -> Function:
    before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache.folder())
    try:
        keep = cache.is_compiled() or cache.has_room()  # a save that fails would end the solve
        return cast(Function, numba.njit(cache=keep, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


def _instruction(build: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def declare(context: Any, word: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, arguments: build(builder, arguments[0])

    return cast(Callable[[int], int], intrinsic(declare))


def _folded_square(builder: Any, word: Any) -> Any:
    """The two halves of a 128-bit product, combined: a cheap and thorough mix of the bits."""
    wide = type(word.type)(128)
    other = builder.xor(word, word.type(0x67037ED1A0B428DB))
    product = builder.mul(builder.zext(word, wide), builder.zext(other, wide))
    high = builder.trunc(builder.lshr(product, wide(64)), word.type)
    return builder.xor(high, builder.trunc(product, word.type))


count_bits = _instruction(lambda builder, word: builder.ctpop(word))
lowest_bit = _instruction(lambda builder, word: builder.cttz(word, type(word.type)(1)(0)))
leading_zeros = _instruction(lambda builder, word: builder.ctlz(word, type(word.type)(1)(0)))
_mixed = _instruction(_folded_square)


@inlined
def below(s: AnyState, limit: int) -> int:
    """A random whole number from zero up to the limit, which is left out."""
    ledger = s.ledger[0]
    ledger.random = (ledger.random + 0x2D358DCCAA6C78A5) & 0x3FFFFFFFFFFFFFFF
    return ((_mixed(ledger.random) & 0x7FFFFFFF) * limit) >> 31


@inlined
def between(s: AnyState, first: int, end: int) -> int:
    return first + below(s, end - first)


@inlined
def one_in(s: AnyState, times: int) -> bool:
    return below(s, times) == 0


@inlined
def exponential(s: AnyState) -> float:
    return -log((below(s, 1 << 31) + 1) / (1 << 31))

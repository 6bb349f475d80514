"""Turn the arguments of `search` into a question and a conjecture, or refuse them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

from ordinal_mms.api.arguments import (
    Ratio,
    checked_ell,
    checked_out_of,
    checked_ratio,
    whole_number,
)
from ordinal_mms.readers.formula import evaluate_formula, formula_value
from ordinal_mms.readers.numbers import quoted
from ordinal_mms.spec.envy import NOTIONS
from ordinal_mms.spec.errors import InputError
from ordinal_mms.spec.question import Question
from ordinal_mms.spec.settings import setting
from ordinal_mms.spec.types import Value, simplest
from ordinal_mms.verification.search.conjectures.allocations import our_algorithm
from ordinal_mms.verification.search.conjectures.fillings import SnakeFilling
from ordinal_mms.verification.search.conjectures.function import UserFunction
from ordinal_mms.verification.search.conjectures.model import Conjecture
from ordinal_mms.verification.search.conjectures.named import NAMED, Named
from ordinal_mms.verification.search.conjectures.users import (
    users_algorithm,
    users_predicate,
    users_threshold,
)

# A function, or FILE.py:FUNCTION.
Code: TypeAlias = str | Callable[..., Any]

MOST_AGENTS = 100
MOST_GOODS = 200
MOST_OUT_OF = 10_000
# A certificate has a clause for each order of the agents.
MOST_AGENTS_FOR_ANY_GOODS = 7
ONLY_EXISTENCE = "applies only to existence (whether some allocation is fair)"
_EXTREME_RATIO = 10**6
_CODE_THAT_TAKES = {
    "ordered": ("algorithm", "predicate", "threshold"),
    "kinds": ("algorithm", "predicate"),
    "also": ("algorithm",),
}
_USERS = {"algorithm": users_algorithm, "threshold": users_threshold, "predicate": users_predicate}


@dataclass(frozen=True)
class Subject:
    """What is conjectured: a name, or one kind of code, or with neither, existence."""

    name: str
    named: Named | None = None
    code: Code | None = None

    @classmethod
    def of(cls, conjecture: str | None, code: Mapping[str, Code | None]) -> "Subject":
        """The subject that the arguments name: at most one conjecture or piece of code."""
        given = {kind: each for kind, each in code.items() if each is not None}
        if len(given) + (conjecture is not None) > 1:
            raise InputError(
                "Give only one of a conjecture, `algorithm`, `threshold`, `predicate`."
            )
        for kind, each in given.items():
            if not (isinstance(each, str) or callable(each)):
                raise InputError(f"`{kind}` must be FILE.py:FUNCTION, not {quoted(each)}.")
            return cls(kind, code=each)
        if conjecture is None:
            return cls("existence")
        if not isinstance(conjecture, str) or conjecture not in NAMED:
            choices = ", ".join(NAMED)
            raise InputError(f"There is no conjecture {quoted(conjecture)}; choose from {choices}.")
        return cls(conjecture, NAMED[conjecture])

    @property
    def is_existence(self) -> bool:
        return self.code is None and (self.named is None or self.named.build is None)

    def question(
        self, agents: int | str, goods: int | str, ell: int, out_of: int | str | None, ratio: Ratio
    ) -> Question:
        """The question to ask about this subject, from the checked sizes and ratio."""
        n = whole_number(agents, "`agents`", 1, MOST_AGENTS)
        ell = checked_ell(ell)
        if ell > 1 and self.named and self.named.only_ell_1:
            raise InputError(f"`ell` is {ell}, but {self.name} is about 1-out-of-D shares.")
        if out_of is None:
            formula = self.named.out_of if self.named else "ell*n"
            out_of = evaluate_formula(formula, {"n": n, "ell": ell}, "`out_of`")
            if out_of < ell:
                raise InputError(f"`agents` is {n}, too few for the default `out_of`, {formula}.")
        d = whole_number(checked_out_of(out_of, n, ell), "`out_of`", 1, MOST_OUT_OF)
        if is_best(ratio) and not self.is_existence and self.name != "algorithm":
            raise InputError(f'`ratio="best"` {ONLY_EXISTENCE} and to an algorithm; give a number.')
        exact = 1 if is_best(ratio) else _ratio_at(ratio, n, ell)
        if not Fraction(1, _EXTREME_RATIO) <= exact <= _EXTREME_RATIO:
            raise InputError(f"`ratio` must be between 1/{_EXTREME_RATIO} and {_EXTREME_RATIO}.")
        if exact != 1 and self.name in ("threshold", "predicate"):
            raise InputError(f"`ratio` does not apply to `{self.name}`.")
        return Question(n, self._goods(goods, n, ell), ell, d, exact)

    def restricted(
        self,
        question: Question,
        kinds: int | None,
        distinct_values: int | None,
        every: str | None,
        also: str | None,
        ordered: bool,
    ) -> Question:
        """The question for a class of instances, or about fair allocations."""
        question = replace(
            question,
            kinds=_count(kinds, "`kinds`", MOST_AGENTS),
            distinct_values=_count(distinct_values, "`distinct_values`", MOST_GOODS),
            every=_notion(every, "`every`"),
            also=_notion(also, "`also`"),
            ordered=bool(ordered),
        )
        for name in question.options:
            option = setting(name)
            self._require_option(name)
            if question.m is None and name in ("every", "also"):
                raise InputError(f'{option} needs a number of goods, not `goods="any"`.')
        if question.every and question.also:
            raise InputError("Give only one of `every` and `also`.")
        return question

    def _require_option(self, name: str) -> None:
        takers = _CODE_THAT_TAKES.get(name, ())
        for_existence = name != "ordered"
        if self.name in takers or (self.is_existence and for_existence):
            return
        code = " or ".join(map(setting, takers))
        if not for_existence:
            raise InputError(f"{setting(name)} applies only to code given as {code}.")
        others = f" and to code given as {code}" if code else ""
        raise InputError(f"{setting(name)} {ONLY_EXISTENCE}{others}, not to {self.name}.")

    def _goods(self, goods: int | str, n: int, ell: int) -> int | None:
        """The number of goods, or None for any number."""
        if not isinstance(goods, str):
            return whole_number(goods, "`goods`", 1, MOST_GOODS)
        if goods.strip().lower() != "any":
            if not (goods.strip().isdecimal() and len(goods) < 20):
                raise InputError(f"`goods` must be a whole number or 'any', not {quoted(goods)}.")
            return self._goods(int(goods), n, ell)
        if not self.is_existence:
            raise InputError(f'`goods="any"` {ONLY_EXISTENCE}; give a number of goods.')
        if ell != 1:
            raise InputError(f'`goods="any"` needs `ell=1`, not {ell}.')
        if n > MOST_AGENTS_FOR_ANY_GOODS:
            raise InputError(f'`goods="any"` takes at most {MOST_AGENTS_FOR_ANY_GOODS} agents.')
        return None

    def function(self) -> UserFunction | None:
        is_ours = (
            self.name == "algorithm"
            and isinstance(self.code, str)
            and not (":" in self.code or self.code.endswith(".py"))
        )
        return None if self.code is None or is_ours else UserFunction(self.code)

    def conjecture(self, question: Question, seeks_ratio: bool = False) -> Conjecture | None:
        """None for existence, which has searches of its own."""
        function = self.function()
        if function:
            return _USERS[self.name](function, question)
        # The proof for one agent's clones says nothing of envy, or of how far a ratio goes.
        if self.code == "snake" and not (question.also or seeks_ratio):
            return SnakeFilling(question)
        if isinstance(self.code, str):
            return our_algorithm(self.code, question)
        return self.named.build(question) if self.named and self.named.build else None


def is_best(ratio: Ratio) -> bool:
    return isinstance(ratio, str) and ratio.strip().lower() == "best"


def _ratio_at(ratio: Ratio, n: int, ell: int) -> Value:
    """R from a number, or from a formula in n and ell."""
    if not (isinstance(ratio, str) and re.search(r"\b(n|ell)\b|\dn\b|[ℓ(]", ratio)):
        return checked_ratio(ratio)
    exact = formula_value(ratio, {"n": n, "ell": ell}, "`ratio`")
    if exact <= 0:
        raise InputError(f"`ratio` must be more than 0, but for n = {n} it is {exact}.")
    return simplest(exact)


def _count(given: int | None, option: str, most: int) -> int | None:
    return None if given is None else whole_number(given, option, 1, most)


def _notion(given: str | None, option: str) -> str | None:
    if given is not None and not (isinstance(given, str) and given.lower() in NOTIONS):
        raise InputError(f"{option} must be {' or '.join(NOTIONS)}, not {quoted(given)}.")
    return given and given.lower()

"""The results of `allocate`, `share` and `check` in a terminal."""

from collections.abc import Callable, Iterable, Sequence

from ordinal_mms.api.allocate import AllocateResult
from ordinal_mms.api.check import CheckResult
from ordinal_mms.api.closeness import bounds_lines
from ordinal_mms.api.share import Share, ShareResult
from ordinal_mms.output.terminal import counted, say, show_table, show_verdict
from ordinal_mms.spec.definitions import value
from ordinal_mms.spec.instance import Instance
from ordinal_mms.spec.types import Valuation, Value


def share_lines(share: Share, text: Callable[[Value], str] = str) -> list[str]:
    return bounds_lines(share.lower, share.upper, text)


def share_text(share: Share, text: Callable[[Value], str] = str) -> str:
    return " ".join(share_lines(share, text))


def goods_text(goods: Sequence[str]) -> str:
    return ", ".join(goods) or "nothing"


def bundle_text(goods: Iterable[str]) -> str:
    return "{" + ", ".join(goods) + "}"


def size_text(instance: Instance) -> str:
    return f"{counted(instance.n, 'agent')} × {counted(instance.m, 'good')}"


def show_size(instance: Instance, facts: Sequence[str]) -> None:
    """How the table was read."""
    facts = [*_some_names(instance), *facts]
    say(size_text(instance) + (f" ({'; '.join(facts)})" if facts else ""))
    say()


def _some_names(instance: Instance) -> list[str]:
    """The first names of each side, which show a table that was read the wrong way round."""
    sides = {"agents": instance.agents[:4], "goods": instance.goods[:4]}
    if all(name == f"{side[0]}{i}" for side in sides for i, name in enumerate(sides[side], 1)):
        return []
    return [
        f"{side}: {', '.join(map(_short, names[:3]))}{', …' * (len(names) > 3)}"
        for side, names in sides.items()
        if names
    ]


def _short(name: str) -> str:
    return name if len(name) <= 20 else f"{name[:19]}…"


def show_allocation(result: AllocateResult) -> None:
    share = f"{result.ell}-out-of-{result.out_of} share"
    text = result.instance.notation.text
    rows = [
        (a.name, goods_text(a.bundle), text(a.value), text(a.threshold), share_lines(a.share, text))
        for a in result.agents
    ]
    numeric = ("Value", "Threshold", share)
    show_table(("Agent", "Bundle", *numeric), rows, numeric)
    show_verdict(result.verdict, result.scope)


def show_shares(result: ShareResult, instance: Instance) -> None:
    shares = [agent.share for agent in result.agents]
    show_partitions(shares, instance, f"{result.ell}-out-of-{result.out_of} share")
    show_verdict(result.verdict, result.scope)


def show_partitions(shares: Sequence[Share], instance: Instance, heading: str) -> None:
    rows = [
        (
            name,
            share_lines(share, instance.notation.text),
            valued_bundles(share.partition, v, instance),
        )
        for name, v, share in zip(instance.agents, instance.valuations, shares, strict=True)
    ]
    show_table(("Agent", heading, "Partition"), rows, (heading,))


def show_check(result: CheckResult, instance: Instance) -> None:
    share = f"{result.ell}-out-of-{result.out_of} share"
    text = instance.notation.text
    rows = [
        (a.name, goods_text(a.bundle), text(a.value), share_lines(a.share, text), a.verdict)
        for a in result.agents
    ]
    show_table(("Agent", "Bundle", "Value", share, "Verdict"), rows, ("Value", share))
    given = {good for agent in result.agents for good in agent.bundle}
    if left := [good for good in instance.goods if good not in given]:
        say()
        say(f"Nobody gets {counted(len(left), 'good')}: {goods_text(left)}.")
    for agent, v in zip(result.agents, instance.valuations, strict=True):
        if agent.partition is not None:
            say()
            has = text(agent.value)
            secures = text(agent.share.lower)
            say(f"{agent.name} has {has}, but secures {secures} by splitting so:")
            for line in valued_bundles(agent.partition, v, instance):
                say(f"  {line}")
    show_verdict(result.verdict, result.scope)


def valued_bundles(
    partition: Sequence[tuple[str, ...]], v: Valuation, instance: Instance
) -> list[str]:
    """Least valuable first, with the empty bundles counted instead of listed."""
    position = {name: g for g, name in enumerate(instance.goods)}
    filled = filter(None, partition)
    valued = sorted((value(v, map(position.__getitem__, goods)), goods) for goods in filled)
    lines = [f"{bundle_text(goods)} = {instance.notation.text(worth)}" for worth, goods in valued]
    empty = len(partition) - len(lines)
    return [counted(empty, "empty bundle"), *lines] if empty else lines

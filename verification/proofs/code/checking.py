"""Check the text of one function against its contract, and find all that the proof rests on."""

from collections.abc import Sequence
from dataclasses import dataclass

from ordinal_mms.verification.proofs.checking import Proved, Unproved, check_step
from ordinal_mms.verification.proofs.code.generator.contracts import Contract
from ordinal_mms.verification.proofs.code.generator.source import Refused
from ordinal_mms.verification.proofs.code.generator.statements import read
from ordinal_mms.verification.proofs.code.generator.values import described
from ordinal_mms.verification.proofs.kernel import printing
from ordinal_mms.verification.proofs.kernel.rules import AXIOMS, Theorem
from ordinal_mms.verification.runner.deadline import Deadline


@dataclass(frozen=True)
class TextProof:
    """What must be shown of a function's text, or the `refusal` that says why that is unknown.

    The function meets its contract if these obligations, the `lemmas` and the callees' proofs hold.
    """

    contract: Contract
    obligations: tuple[Theorem, ...] = ()
    callees: tuple[Contract, ...] = ()
    lemmas: frozenset[Theorem] = frozenset()
    refusal: str = ""

    @property
    def name(self) -> str:
        return self.contract.name.removeprefix("ordinal_mms.")

    def check(self, deadline: Deadline) -> dict[str, Proved]:
        """Discharge its own obligations."""
        if self.refusal:
            raise Unproved(f"the text of {self.name} is not proved: {self.refusal}")
        proved = {}
        for each in self.obligations:
            try:
                proved[each.name] = check_step(each, deadline)
            except Unproved as cause:
                line, _, needed = each.sentence.partition(": ")
                reason = f"{line}: it is not shown that {needed} ({cause})"
                raise Unproved(f"the text of {self.name} is not proved: {reason}") from None
        return proved


def text_proof(contract: Contract, contracts: Sequence[Contract]) -> TextProof:
    """Read the function as it is now. It may call only those before it in `contracts`."""
    try:
        reading = read(contract, contracts[: contracts.index(contract)])
        beneath = frozenset[Theorem]().union(*(each.foundation for each in reading.obligations))
    except Refused as refusal:
        return TextProof(contract, refusal=str(refusal))
    except Exception as error:  # A proof may speak of a list where the text now has a number.
        return TextProof(contract, refusal=f"it no longer fits its proof ({error!r})")
    lemmas = beneath - {*reading.obligations, *AXIOMS}
    callees = tuple(dict.fromkeys(reading.callees))
    return TextProof(contract, tuple(reading.obligations), callees, lemmas)


def with_callees(tops: Sequence[Contract], contracts: Sequence[Contract]) -> list[TextProof]:
    """The proofs of these functions, and of all that they call."""
    found = {}
    waiting = list(tops)
    for contract in waiting:
        if contract not in found:
            found[contract] = text_proof(contract, contracts)
            waiting += found[contract].callees
    return list(found.values())


def contract_text(contract: Contract, in_full: bool) -> str:
    """The contract as it is proved, and if `in_full`, every definition that it uses."""
    parameters = ", ".join(f"{name}: {described(shape)}" for name, shape in contract.takes.items())
    ghosts = f" and all {', '.join(contract.for_all)}" if contract.for_all else ""
    witnesses = f", for some {', '.join(contract.for_some)}," if contract.for_some else ""
    lines = [f"For all {parameters}{ghosts}, and every choice of the chooser:"]
    lines += _listed("if", list(map(printing.text, contract.before)))
    function = contract.name.rpartition(".")[2]
    outcome = f"{function} ends, raises nothing, and{witnesses} returns a"
    conclusions = [f"{outcome} result: {described(contract.returns)}"]
    lines += _listed("then", [*conclusions, *map(printing.text, contract.after)])
    if in_full:
        used = printing.definitions_in([*contract.before, *contract.after])
        beneath = [_NOTATION, *printing.records_text(used), *map(printing.definition_text, used)]
        lines += _listed("where", beneath, "")
    return "\n".join(lines)


_NOTATION = (
    "x(k) is x[k], len_x is len(x), len_in_x(i) is len(x[i]), count_x(i, g) is x[i].count(g), "
    "and has_x(i) says that i is a key of x"
)


def _listed(first: str, lines: Sequence[str], later: str = "and") -> list[str]:
    return [f"{later if i else first:>6} {line}" for i, line in enumerate(lines)]

"""`ordinal-mms search`."""

from typing import Annotated, Any

import typer

from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.defaults import SEARCH_TIME_LIMIT

_CONJECTURE = "A name from --list. Without one, the claim is that a fair allocation always exists."
_RATIO = "The part of her share that each agent needs, or a formula in n; best seeks the most."
_CODE = "FILE.py:FUNCTION"


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def search(
    conjecture: Annotated[
        str | None, typer.Argument(metavar="CONJECTURE", help=_CONJECTURE)
    ] = None,
    agents: Annotated[str | None, _option("N|A..B", "The number of agents, or a range.")] = None,
    goods: Annotated[str | None, _option("M|A..B|any", "The number of goods, or a range.")] = None,
    ell: options.Ell = 1,
    out_of: options.OptionalOutOf = None,
    ratio: Annotated[str, _option("R|best", _RATIO)] = "1",
    ordered: Annotated[
        bool,
        typer.Option("--ordered", help="For code: only values that descend from good to good."),
    ] = False,
    kinds: Annotated[int | None, _option("K", "At most K different valuations.")] = None,
    distinct_values: Annotated[
        int | None, _option("K", "At most K different values in each valuation.")
    ] = None,
    every: Annotated[
        str | None, _option("ef1|efx", "Claim that every such allocation gives the shares.")
    ] = None,
    also: Annotated[
        str | None, _option("ef1|efx", "The allocation must also be EF1, or EFX.")
    ] = None,
    algorithm: Annotated[
        str | None, _option(_CODE, "Does f(valuations), or a named algorithm, give the shares?")
    ] = None,
    threshold: Annotated[str | None, _option(_CODE, "Is f(values, n) always reasonable?")] = None,
    predicate: Annotated[str | None, _option(_CODE, "Is f(valuations) always True?")] = None,
    method: Annotated[str, _option("NAME", "For code: auto, symbolic or random.")] = "auto",
    samples: Annotated[
        int | None, _option("COUNT", "For code: how many random instances; 10,000 by default.")
    ] = None,
    families: Annotated[
        bool, typer.Option(help="For code: try the stored tight instances first.")
    ] = True,
    top_goods: Annotated[
        int | None, _option("K", "For any number of goods: how many a strategy may name.")
    ] = None,
    certificate: Annotated[
        str | None, _option("FILE", "Write a proof that needs no solver here.")
    ] = None,
    save: Annotated[str | None, _option("FILE", "Write a counterexample here.")] = None,
    latex: Annotated[str | None, _option("FILE", "Write the grid of sizes here, as LaTeX.")] = None,
    report: options.Report = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    time_limit: options.TimeLimit = SEARCH_TIME_LIMIT,
    seed: options.Seed = None,
    list_names: Annotated[bool, typer.Option("--list", help="List the named conjectures.")] = False,
    as_json: options.Json = False,
) -> None:
    """Find a counterexample, or prove that there is none."""
    from ordinal_mms.api.search import verb as api
    from ordinal_mms.spec.errors import InputError

    if list_names:
        finish(api.named_conjectures(), as_json)
    if agents is None or goods is None:
        raise InputError(
            "A search needs both --agents and --goods, as in --agents 1 --goods 4 for a claim "
            "about one valuation. --list shows the named conjectures."
        )
    result = with_progress(
        "Sizes" if ".." in agents + goods else "Pieces",
        api.search,
        conjecture,
        agents=agents,
        goods=goods,
        ell=ell,
        out_of=out_of,
        ratio=ratio,
        kinds=kinds,
        distinct_values=distinct_values,
        every=every,
        also=also,
        ordered=ordered,
        algorithm=algorithm,
        threshold=threshold,
        predicate=predicate,
        method=method,
        samples=api.SAMPLES if samples is None else samples,
        families=families,
        top_goods=top_goods,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        checkpoint=checkpoint,
        certificate=certificate,
        save=save,
        latex=latex,
        time_limit=time_limit,
    )

    remarks = []
    if certificate is not None and result.certificate is None:
        remarks.append("No certificate was written.")
    elif certificate is not None:
        remarks.append(f"The certificate is in {certificate}.")
    if save is not None and result.witness is not None:
        saved = "counterexample" if result.counterexample else "instance"
        remarks.append(f"The {saved} is in {save}.")
    if latex is not None:
        remarks.append(f"The grid is in {latex}.")
    finish(result, as_json, remarks=remarks, report=report)

"""`ordinal-mms conform`."""

from typing import Annotated, Any

import typer

from ordinal_mms.api.destinations import Content, File
from ordinal_mms.cli import options
from ordinal_mms.cli.finish import finish, with_progress
from ordinal_mms.cli.spelling import as_options

conform = typer.Typer(help="Test your own share solver or allocator.", no_args_is_help=True)


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def _flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


_Python = Annotated[str | None, _option("--python", "FILE.py:FUNCTION", "The function to test.")]
_Command = Annotated[
    str | None, _option("--command", "'PROGRAM ...'", "A program that speaks the JSON protocol.")
]
_Ells = Annotated[str | None, _option("--ell", "L,...", "Which ℓ to try.  [default: 1,2,3]")]
_Interpreter = Annotated[
    str | None, _option("--interpreter", "PYTHON", "Load the function in this Python instead.")
]
_Part = Annotated[str, _option("--ratio", "R", "Accept from R times the share up to the share.")]
_OnlyOutOf = Annotated[str | None, _option("--out-of", "D", "Try only this number of bundles.")]
_Tolerance = Annotated[str, _option("--tolerance", "T", "Allow an error of T × max(1, share).")]
_Also = Annotated[str | None, _option("--also", "ef1|efx", "Each allocation must be so, too.")]
_Integers = Annotated[bool, _flag("--integers", "Leave out fractions.")]
_NoZeros = Annotated[bool, _flag("--no-zeros", "Leave out goods worth 0.")]
_NoDegenerate = Annotated[
    bool, _flag("--no-degenerate", "Leave out too few goods, ℓ = d and a lone agent.")
]
_Ordered = Annotated[bool, _flag("--ordered", "Send values in descending order only.")]
_MaxValue = Annotated[int | None, _option("--max-value", "V", "Send no value above V.")]
_MaxGoods = Annotated[int | None, _option("--max-goods", "M", "Send at most M goods.")]
_MinBundles = Annotated[int | None, _option("--min-bundles", "D", "Ask for at least D bundles.")]
_MaxBundles = Annotated[int | None, _option("--max-bundles", "D", "Ask for at most D bundles.")]
_MinAgents = Annotated[int | None, _option("--min-agents", "N", "Send at least N agents.")]
_MaxAgents = Annotated[int | None, _option("--max-agents", "N", "Send at most N agents.")]
_Cases = Annotated[int | None, _option("--cases", "N", "Stop after N cases.")]
_TimeLimit = Annotated[
    float | None,
    _option(
        "--time-limit",
        "SECONDS",
        "End within this time.  [default: 30 from the first answer, or none with --cases]",
    ),
]
_NoVectors = Annotated[bool, _flag("--no-vectors", "Use generated cases only.")]
_FailFast = Annotated[bool, _flag("--fail-fast", "Stop at the first failure.")]
_Patience = Annotated[
    float | None,
    _option(
        "--patience", "SECONDS", "Silence this long on a small input is a hang.  [default: 10]"
    ),
]
_Replay = Annotated[str | None, _option("--replay", "JSON", "Try only this input.")]
_Junit = Annotated[str | None, _option("--junit", "FILE.xml", "Also write JUnit XML.")]


@conform.command()
def share(
    context: typer.Context,
    python: _Python = None,
    command: _Command = None,
    interpreter: _Interpreter = None,
    ell: _Ells = None,
    out_of: _OnlyOutOf = None,
    ratio: _Part = "1",
    tolerance: _Tolerance = "0",
    integers: _Integers = False,
    no_zeros: _NoZeros = False,
    no_degenerate: _NoDegenerate = False,
    ordered: _Ordered = False,
    max_value: _MaxValue = None,
    max_goods: _MaxGoods = None,
    min_bundles: _MinBundles = None,
    max_bundles: _MaxBundles = None,
    cases: _Cases = None,
    time_limit: _TimeLimit = None,
    seed: options.Seed = None,
    no_vectors: _NoVectors = False,
    fail_fast: _FailFast = False,
    patience: _Patience = None,
    replay: _Replay = None,
    junit: _Junit = None,
    report: options.Report = None,
    as_json: options.Json = False,
) -> None:
    """Test f(values, ell, out_of), which returns the share or a partition."""
    _run("share", context.params)


@conform.command()
def allocate(
    context: typer.Context,
    out_of: options.OutOf,
    python: _Python = None,
    command: _Command = None,
    interpreter: _Interpreter = None,
    ell: options.Ell = 1,
    ratio: options.Ratio = "1",
    also: _Also = None,
    integers: _Integers = False,
    no_zeros: _NoZeros = False,
    no_degenerate: _NoDegenerate = False,
    ordered: _Ordered = False,
    max_value: _MaxValue = None,
    max_goods: _MaxGoods = None,
    min_agents: _MinAgents = None,
    max_agents: _MaxAgents = None,
    cases: _Cases = None,
    time_limit: _TimeLimit = None,
    seed: options.Seed = None,
    no_vectors: _NoVectors = False,
    fail_fast: _FailFast = False,
    patience: _Patience = None,
    replay: _Replay = None,
    junit: _Junit = None,
    report: options.Report = None,
    as_json: options.Json = False,
) -> None:
    """Test f(valuations), which returns a list of positions for each agent."""
    _run("allocate", context.params)


def _run(task: str, parameters: dict[str, Any]) -> None:
    """Test with the options that Typer parsed. Each has the name of the API's argument."""
    from ordinal_mms.api.conform import verb as api
    from ordinal_mms.api.conform.junit import junit_xml

    # The API's default stands in for an option that was not given.
    arguments = {name: item for name, item in parameters.items() if item is not None}
    arguments["vectors"] = not arguments.pop("no_vectors")
    junit = arguments.pop("junit", None)
    report = arguments.pop("report", None)
    as_json = arguments.pop("as_json")
    label = "Cases" if "cases" in arguments else "Seconds"
    result = with_progress(label, api.conform, task, **arguments)

    files: dict[File, Content] = {} if junit is None else {junit: junit_xml(result, as_options)}
    finish(result, as_json, report=report, files=files)

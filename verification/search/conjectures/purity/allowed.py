"""The parts of libraries that a function may use and still be proved. All else is refused.

Each of them depends on its arguments alone, and handles a number only through the methods that an
unknown has or refuses.
"""

import builtins
import enum
from fractions import Fraction
from types import FunctionType, GetSetDescriptorType, MemberDescriptorType

from ordinal_mms.verification.symbolic.number import Quotient, Symbolic

_BUILTINS = """
    abs all any bin bool bytearray bytes callable chr classmethod complex dict divmod enumerate
    filter float format frozenset int isinstance iter len list map max min next object ord pow
    print property range repr reversed round set slice sorted staticmethod str sum super tuple zip
"""
_FUNCTOOLS = "cache cmp_to_key lru_cache partial reduce total_ordering wraps"
_EXCEPTIONS = [name for name in vars(builtins) if name.endswith(("Error", "Exception", "Warning"))]
# Of these modules only some names are allowed, and of those in `_ALL` every name but `_EXCEPT`.
_SOME = {
    "builtins": {*_BUILTINS.split(), *_EXCEPTIONS, "StopIteration", "SystemExit"},
    "abc": {"ABC", "abstractmethod"},
    "argparse": {"Namespace"},
    "collections": {"ChainMap", "Counter", "OrderedDict", "defaultdict", "deque", "namedtuple"},
    "copy": {"copy", "deepcopy"},
    "dataclasses": {"asdict", "astuple", "dataclass", "field", "replace"},
    "enum": {"Enum", "IntEnum", "ReprEnum", "StrEnum"},
    "fractions": {"Fraction"},
    "functools": set(_FUNCTOOLS.split()),
    "logging": {"critical", "debug", "error", "info", "warning"},
    "numpy": {"inf"},
    "statistics": {"mean", "median", "median_high", "median_low"},
    "sys": {"maxsize"},
    "types": {"SimpleNamespace"},
}
_ALL = {
    "bisect",
    "collections.abc",
    "heapq",
    "itertools",
    "math",
    "numbers",
    "operator",
    "string",
    "typing",
}
_EXCEPT = {"is_", "is_not", "methodcaller", "get_type_hints", "RandomChooser"}
_OURS = (
    "ordinal_mms.conjectures",
    "ordinal_mms.reference",
    "ordinal_mms.spec.checkers",
    "ordinal_mms.spec.definitions",
    "ordinal_mms.spec.envy",
    "ordinal_mms.spec.formulas",
    "ordinal_mms.spec.responsive",
    "ordinal_mms.spec.types",
    "ordinal_mms.spec.verdict",
    "ordinal_mms.verification.search.conjectures.share",
    "ordinal_mms.verification.search.conjectures.steps",
)
_OURS_WITH_FLOATS = "ordinal_mms.reference.bin_covering"

# Other names with two underscores lead to an object's type, or out of the function's reach.
_SPECIAL = {"__contains__", "__getitem__", "__init__", "__len__", "__name__", "__post_init__"}
_FRAMES = {"ag_frame", "cr_frame", "gi_frame", "tb_frame", "cache_info", "mro"}

_MAKE_CLASSES = ("abc", "collections", "dataclasses", "enum", "functools", "reprlib", "typing")
_BOOKKEEPING = ("_abc_impl", "_fields", "_field_defaults")
# From Python 3.14, a class has its annotations in a function, which a run never calls.
_ANNOTATIONS = ("__annotate__", "__annotate_func__")

SHARE_ADVICE = "call share(values, ell, out_of) from ordinal_mms.conjectures"
ONLY_UNKNOWNS_HAVE = {*dir(Symbolic), *dir(Quotient)} - {*dir(int), *dir(Fraction)}
_TELLING = {"type", "hasattr", "getattr", "issubclass", "id", "dir", "vars", "is_", "is_not"}
_OUTSIDE = "which reaches outside the function; put what it needs in constants"
_WHY = {
    **dict.fromkeys(("random", "secrets", "uuid"), "which draws random numbers; fix each choice"),
    **dict.fromkeys(("time", "datetime"), "which reads the clock; take that out"),
    **dict.fromkeys(("os", "posix", "nt", "io", "pathlib", "subprocess", "sys"), _OUTSIDE),
}
_ARRAYS = "keep the values in lists, so that `V[i][g]` replaces `V[i, g]`"
_INSTEAD_OF_NUMPY = {
    **dict.fromkeys(("array", "asarray", "ndarray"), _ARRAYS),
    **{name: f"write `{name}(v)`" for name in ("sum", "max", "min", "any", "all")},
    "abs": "write `abs(x)`",
    "arange": "write `list(range(m))`",
    "argmax": "write `max(range(len(v)), key=lambda g: v[g])`",
    "argmin": "write `min(range(len(v)), key=lambda g: v[g])`",
    "argsort": "write `sorted(range(len(v)), key=lambda g: v[g])`",
    "cumsum": "write `list(itertools.accumulate(v))`",
    "dot": "write `sum(v[g] for g in bundle)`",
    "full": "write `[x] * m`",
    "isclose": "write `a == b`, since the numbers are exact",
    "allclose": "write `v == w`, since the numbers are exact",
    "mean": "write `sum(v) / len(v)`",
    "ones": "write `[1] * m`",
    "sort": "write `sorted(v)`",
    "where": "write `[g for g in range(m) if …]`",
    "zeros": "write `[0] * m`",
}


def is_ours(module: str) -> bool:
    return module.startswith(_OURS)


def is_allowed(module: str, name: str) -> bool:
    """`module` may be the C half of a standard module, such as `_heapq`."""
    if name in _EXCEPT:
        return False
    if is_ours(module):
        return not module.startswith(_OURS_WITH_FLOATS)
    module = module.lstrip("_")
    return module in _ALL or name in _SOME.get(module, ())


def is_allowed_attribute(name: str) -> bool:
    is_special = name.startswith("__") and name.endswith("__")
    return name in _SPECIAL if is_special else name not in _FRAMES


def is_boilerplate(kind: type, name: str, member: object) -> bool:
    """What `class`, `dataclass`, `NamedTuple` or `Enum` put in a class, as against its author."""
    member = getattr(member, "__func__", member)
    if isinstance(member, FunctionType):
        return _is_generated(member, name)
    if isinstance(member, MemberDescriptorType | GetSetDescriptorType | enum.property):
        return True
    if issubclass(kind, enum.Enum) and name.startswith("_") and name.endswith("_"):
        return name != "_member_map_"
    is_special = name.startswith("__") and name.endswith("__") and not callable(member)
    return is_special or name in _BOOKKEEPING or type(member).__name__ == "_tuplegetter"


def _is_generated(method: FunctionType, name: str) -> bool:
    home = str(method.__globals__.get("__name__"))
    qualified = method.__code__.co_qualname
    if qualified.startswith("__create_fn__") or home.startswith("namedtuple_"):
        return True
    if name in _ANNOTATIONS:
        return True
    return home in _MAKE_CLASSES and name.startswith("_") and "dispatch" not in qualified


def refusal(module: str, name: str) -> str:
    """What is used, why that stands in the way, and what to change."""
    module = module.lstrip("_")
    top = module.partition(".")[0]
    shown = name if module == "builtins" or name == "open" else f"{module}.{name}"
    if (top, name) == ("ordinal_mms", "share"):
        return f"ordinal_mms.share, which takes only numbers; {SHARE_ADVICE}"
    if name in _TELLING:
        return f"{shown}, which can tell an unknown from a number; treat all values alike"
    if top == "numpy" and "random" not in shown:
        instead = _INSTEAD_OF_NUMPY.get(name, f"{_ARRAYS}, and use sum, max and sorted")
        return f"numpy.{name}, which takes only machine numbers; {instead}"
    why = _WHY.get("random" if "random" in shown else top)
    return f"{shown}, {why or 'which is not known to be pure; write that step in plain Python'}"

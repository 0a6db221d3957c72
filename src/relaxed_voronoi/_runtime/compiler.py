"""How Numba compiles a kernel: as `njit` does, but without the work that ours do not need.

Numba has no public switch for most of that. Each shortcut is taken only where the private hooks
that it needs are found, so that another version of Numba is at worst slower.
"""

import gc
import pkgutil
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
from numba.extending import is_jitted


def hook(path: str) -> Any:
    """What `path` names under `numba.core`, such as "cpu:CPUTargetOptions"; None if it is gone."""
    try:
        return pkgutil.resolve_name(f"numba.core.{path}")
    except (ImportError, AttributeError):
        return None


def jit(function: Callable[..., Any], **wishes: bool) -> Any:
    wishes |= {"no_cfunc_wrapper": True, "_nrt": False}
    options = {name: value for name, value in wishes.items() if hasattr(_KNOWN_OPTIONS, name)}
    return numba.njit(nogil=True, error_model="numpy", **options, **_PIPELINE)(function)


def widen_arguments(compiled: Any) -> Any:
    """Numba would compile anew for an int32 and for each constant that a caller passes."""
    if is_jitted(compiled) and (resolve := getattr(compiled, "get_call_template", None)):

        def resolve_widened(arguments: Any, keywords: Any) -> Any:
            plain = map(numba.types.unliteral, arguments)
            return resolve(tuple(numba.int64 if t == numba.int32 else t for t in plain), keywords)

        compiled.get_call_template = resolve_widened
    return compiled


def _lean_pipeline() -> type:
    """Optimise and assemble each kernel once, with all its parts.

    Numba does both for each part alone, and again for every function above it.
    """
    from numba.core.codegen import JITCodeLibrary
    from numba.core.compiler import Compiler

    class Part(JITCodeLibrary):  # type: ignore[misc]
        _shared_module: Any

        def _optimize_final_module(self) -> None:
            if self._shared_module is None:  # What its callers link in.
                self._shared_module = self._final_module.clone()
            _relink(self._shared_module, "external", "linkonce_odr")
            for linkage in ("external", "linkonce_odr"):  # Nothing is left to assemble.
                _relink(self._final_module, linkage, "available_externally")

    class Whole(JITCodeLibrary):  # type: ignore[misc]
        def _optimize_functions(self, module: Any) -> None:
            module.data_layout = self._final_module.data_layout

        def _optimize_final_module(self) -> None:
            # A part that nothing else can call sheds the arguments that it does not use.
            _relink(self._final_module, "linkonce_odr", "internal")
            super()._optimize_final_module()

    class Lean(Compiler):  # type: ignore[misc]
        def __init__(self, *arguments: Any, **keywords: Any) -> None:
            super().__init__(*arguments, **keywords)
            self._plain = partial(Compiler, *arguments, **keywords)

        def compile_extra(self, function: Callable[..., Any]) -> Any:
            collecting = gc.isenabled()
            gc.disable()  # Compiling makes millions of objects, and sweeping them frees few.
            try:
                kind = Part if self.state.flags.no_cpython_wrapper else Whole
                self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
                self.state.library.enable_object_caching()
                return super().compile_extra(function)
            except AttributeError:  # A hook that only shows on an instance is gone.
                return self._plain().compile_extra(function)
            finally:
                if collecting:
                    gc.enable()

    return Lean


def _relink(module: Any, old: str, new: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name == old:
            function.linkage = new


_KNOWN_OPTIONS = hook("cpu:CPUTargetOptions")
_HOOKS = (
    "compiler:Compiler.compile_extra",
    "codegen:JITCodeLibrary._optimize_final_module",
    "codegen:JITCodeLibrary._optimize_functions",
    "codegen:JITCodeLibrary._get_module_for_linking",
)
_PIPELINE = {"pipeline_class": _lean_pipeline()} if all(map(hook, _HOOKS)) else {}

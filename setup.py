"""Builds libseobnrv6ehm_lal.so into the package; pyproject.toml has the rest."""

import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

COMPANION = "libseobnrv6ehm_lal"


class BuildCompanion(build_ext):
    def get_ext_filename(self, name: str) -> str:
        """It is no Python module, so its name has no tag."""
        tagged = Path(super().get_ext_filename(name))
        return str(tagged.with_name(f"{COMPANION}.so") if name.endswith(COMPANION) else tagged)


companion = Extension(
    f"seobnrv6ehm.{COMPANION}",
    sources=sorted(map(str, Path("companion").glob("*.c"))),
    include_dirs=["include"],
    define_macros=[("LIBRARY", '"_native.abi3.so"')],
    libraries=["dl"],
    extra_compile_args=["-fvisibility=hidden"],
    extra_link_args=[f"-Wl,-soname,{COMPANION}.so"],
)
setup(ext_modules=[companion] if sys.platform == "linux" else [], cmdclass={"build_ext": BuildCompanion})

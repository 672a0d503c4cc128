"""Import JAX from here, so that it is always 64-bit and reuses what it compiled before."""

import jax
import jax.numpy as jnp

from analysis_py.paths import cache_folder

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_platforms", "cpu")
# The path is part of each key, so a link must lead to the same one.
jax.config.update("jax_compilation_cache_dir", str((cache_folder() / "jax").resolve()))
jax.config.update("jax_persistent_cache_min_compile_time_secs", 0.1)

__all__ = ["jax", "jnp"]

"""What the other packages may use of this one: the names in internal.pyi, each loaded on first use.

Users are promised none of it.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub("instance_gen", __file__)
